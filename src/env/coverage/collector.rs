//! Takes coverage from one display's pins.

use std::cmp::Ordering;

use super::groups::{BETWEEN_WINDOWS, Group, LONGEST_WINDOW, NoisePoint, timing_point};
use super::points::Coverage;
use super::settings;
use crate::base::units::Time;
use crate::display::model::command::Control;
use crate::display::model::device::Model;
use crate::display::model::pins::{Edges, Pin, Pins};
use crate::display::model::serial::Window;
use crate::display::model::state::Effect;
use crate::display::rules::checker::Checker;
use crate::display::rules::rule::Rule;
use crate::display::table::Family;

/// A pulse within this time of an edge is ringing.
const RINGING: Time = Time::ns(50);

#[derive(Default)]
pub struct Collector {
    pub coverage: Coverage,
    /// The control word that the next byte meets.
    control: Option<Control>,
    /// SDCLK's rises since LOAD rose: how many, the last, and the shortest period.
    idle: (u32, Time, Time),
    /// The style of the clock before the open window.
    style: usize,
    /// When LOAD last rose.
    last_rise: Time,
}

impl Collector {
    /// Takes an interval that a timing rule has measured.
    #[inline(always)]
    pub fn observe_interval(&mut self, family: Family, rule: Rule, length: Time) {
        let side = length.cmp(&family.timing().minimum(rule));
        self.coverage.hit(Group::Timing, timing_point(rule, side));
    }

    /// `checker` has taken the event. What comes while the design is not `checked` does not count.
    #[inline(always)]
    pub fn observe(
        &mut self,
        edges: &Edges,
        window: Option<&Window>,
        checker: &Checker,
        checked: bool,
    ) {
        if edges.changed(Pin::Load) || edges.changed(Pin::Rst) {
            self.observe_load_or_rst(*edges, window, checker, checked);
        } else if edges.now.is_high(Pin::Load) && edges.rose(Pin::Sdclk) {
            let (count, last, shortest) = self.idle;
            let shortest = match count {
                0 => Time::MAX,
                _ => shortest.min(edges.time - last),
            };
            self.idle = (count + 1, edges.time, shortest);
        }
    }

    /// Takes the levels that were `seen` in a pulse of noise. `model` is yet to take the `clean` ones.
    pub fn observe_noise(&mut self, now: Time, clean: Pins, seen: Pins, model: &Model) {
        let is_noisy = |pin| clean.level(pin) != seen.level(pin);
        let sdclk_rose = model.pins().is_low(Pin::Sdclk) && seen.is_high(Pin::Sdclk);
        let bits = model.open_window().map(|window| window.bits);
        let on_load = match bits {
            Some(_) if sdclk_rose => NoisePoint::OverBit,
            Some(0) => NoisePoint::BeforeBits,
            Some(1..8) => NoisePoint::AmongBits,
            Some(_) => NoisePoint::AfterBits,
            None if sdclk_rose => NoisePoint::OverOtherClock,
            None if now - self.last_rise <= RINGING => NoisePoint::AfterRise,
            None => NoisePoint::InGap,
        };
        let on_rst = bits.map_or(NoisePoint::RstInGap, |_| NoisePoint::RstInWindow);
        for (pin, point) in [(Pin::Load, on_load), (Pin::Rst, on_rst)] {
            if is_noisy(pin) {
                self.coverage.hit(Group::Noise, point as usize);
            }
        }
    }

    fn observe_load_or_rst(
        &mut self,
        edges: Edges,
        window: Option<&Window>,
        checker: &Checker,
        checked: bool,
    ) {
        let state = checker.model().state();
        let before = std::mem::replace(&mut self.control, state.control());
        if edges.rose(Pin::Load) {
            self.last_rise = edges.time;
        }
        if edges.fell(Pin::Load) {
            self.style = match std::mem::take(&mut self.idle) {
                (0 | 1, ..) => (edges.now.is_high(Pin::Sdclk) != edges.changed(Pin::Sdclk)).into(),
                (_, _, period) if period >= state.family().timing().t_sdclk => 2,
                _ => 3,
            };
        }
        // Where LOAD rises before SDCLK falls, there is no interval to measure.
        if checker.just_broken().contains(Rule::TLdh) {
            self.coverage
                .hit(Group::Timing, timing_point(Rule::TLdh, Ordering::Less));
        }
        if !checked {
            return;
        }
        let phase = window
            .or(checker.model().open_window())
            .map_or(BETWEEN_WINDOWS, |window| window.bits.min(8) as usize);
        let mut hit = |group, point| self.coverage.hit(group, point);
        if edges.fell(Pin::Rst) {
            hit(Group::ResetFall, phase);
        }
        if edges.rose(Pin::Rst) {
            hit(Group::ResetRise, phase);
        }
        let Some(window) = window.filter(|window| !window.touched_reset) else {
            return;
        };
        let Some(byte) = window.byte else { return };
        hit(Group::Byte, byte.into());
        hit(Group::ClockStyle, self.style);
        if let Some(control) = before {
            let point = 256 * settings::state_number(control) + usize::from(byte);
            hit(Group::ByteInState, point);
        }
        if window.bits as usize <= LONGEST_WINDOW {
            hit(Group::WindowLength, window.bits as usize);
        }
        match window.effect {
            Some(Effect::Wrote { character, row, .. }) => hit(
                Group::Cell,
                usize::from(character) * Family::MAX_ROWS + usize::from(row),
            ),
            Some(Effect::Set(control)) => {
                hit(Group::Brightness, settings::mode_number(control.mode))
            }
            _ => {}
        }
    }
}
