//! The rules about windows, bytes, unknown levels and the LED limit.

use super::finding::Findings;
use super::rule::Rule;
use crate::base::units::Time;
use crate::display::model::command::{Command, Mode};
use crate::display::model::pins::{Edges, Pin};
use crate::display::model::serial::Window;
use crate::display::model::state::{Effect, State};
use crate::display::table::Family;

#[derive(Clone, Debug)]
pub(super) struct ProtocolRules {
    family: Family,
    /// The RAM has been reset or cleared.
    initialised: bool,
    /// SDCLK had a level once, and has none now.
    sdclk_lost: bool,
    /// Since when too much has been lit, and the most dots in that time.
    overload: Option<(Time, u32)>,
    /// Of the windows that have ended.
    longest: Option<Time>,
}

impl ProtocolRules {
    pub fn new(state: &State) -> Self {
        let initialised = state.ram().unknown_in(0) == 0;
        Self {
            family: state.family(),
            initialised,
            sdclk_lost: false,
            overload: None,
            longest: None,
        }
    }

    /// Forgets what was running when a gap began.
    pub fn restart(&mut self) {
        (self.sdclk_lost, self.overload) = (false, None);
    }

    /// `state` is the one after the event.
    #[inline(always)]
    pub fn step(
        &mut self,
        edges: &Edges,
        window: Option<&Window>,
        state: &State,
        found: &mut Findings,
    ) {
        self.levels(edges, found);
        self.initialised |= edges.in_reset();
        if let Some(window) = window {
            self.window(window, found);
        }
        if window.is_some() || edges.changed(Pin::Rst) || edges.lost(Pin::Load) {
            self.light(edges.time, state, found);
        }
    }

    #[inline(always)]
    fn levels(&mut self, edges: &Edges, found: &mut Findings) {
        let mut unknown = |pin: Pin, when: &str| {
            found.add(Rule::UnknownLevel, edges.time, || {
                format!("{pin} was X or Z{when}")
            });
        };
        for pin in [Pin::Rst, Pin::Load] {
            if edges.lost(pin) {
                unknown(pin, "");
            }
        }
        if edges.changed(Pin::Sdclk) {
            self.sdclk_lost = edges.lost(Pin::Sdclk);
        }
        let opened = edges.changed(Pin::Load) && edges.now.is_low(Pin::Load);
        if edges.lost(Pin::Sdclk) && edges.selected() || self.sdclk_lost && opened {
            unknown(Pin::Sdclk, " while LOAD was low");
        }
        if edges.shifts() && edges.now.level(Pin::Data).is_none() {
            unknown(Pin::Data, " when SDCLK rose");
        }
    }

    fn window(&mut self, window: &Window, found: &mut Findings) {
        let (now, bits, family) = (window.end, window.bits, self.family);
        let judged = !window.cut && !window.touched_reset;
        self.longest = self.longest.max(Some(now - window.start));
        if window.cut {
            found.add(Rule::CutWindow, window.start, || {
                "the capture starts while LOAD is low".into()
            });
        } else if window.touched_reset && bits > 0 {
            let message =
                || "a LOAD window overlapped a reset, so its byte is lost or garbled".into();
            found
                .add(Rule::ByteInReset, now, message)
                .since
                .get_or_insert(window.start);
        } else if judged && bits == 0 {
            let message = || "LOAD pulsed with no rise of SDCLK".into();
            found
                .add(Rule::EmptyLoad, now, message)
                .since
                .get_or_insert(window.start);
        } else if judged && bits != 8 {
            let message = || {
                format!(
                    "a LOAD window held {bits} bit{}, not 8",
                    if bits == 1 { "" } else { "s" }
                )
            };
            found
                .add(Rule::BitCount, now, message)
                .since
                .get_or_insert(window.start);
        }
        let Some((byte, effect)) = window.byte.zip(window.effect) else {
            return;
        };
        if judged && !Command::is_defined(family, byte) {
            let message =
                || format!("the {family} datasheet does not define the byte 0x{byte:02X}");
            found
                .add(Rule::UndefinedOpcode, now, message)
                .since
                .get_or_insert(window.start);
        }
        if let Effect::Wrote {
            character,
            overrun: true,
            ..
        } = effect
        {
            found.add(Rule::RowOverrun, now, || {
                format!(
                    "character {character} got more than its {} rows",
                    family.rows()
                )
            });
        }
        self.initialised |= effect == Effect::Cleared;
        if !self.initialised
            && matches!(
                effect,
                Effect::Wrote { .. } | Effect::WroteSomewhere | Effect::Dropped
            )
        {
            found.add(Rule::NoReset, now, || {
                "row data came with no reset or clear before it".into()
            });
        }
    }

    fn light(&mut self, now: Time, state: &State, found: &mut Findings) {
        let Some(limit) = self.family.ratings().max_lit_dots else {
            return;
        };
        let level = state
            .control()
            .map_or(0, |control| control.level().fifteenths());
        // Only 100 % can pass the limit: every dot at 53 % stays below it.
        let dots = if level == 15 {
            state.ram().lit_count()
        } else {
            0
        };
        if dots > limit {
            let (_, most) = self.overload.get_or_insert((now, dots));
            *most = dots.max(*most);
        } else if let Some(overload) = self.overload.take()
            // The frame is no whole number of picoseconds, and `cycles` rounds up.
            && now - overload.0 >= Family::NOMINAL_OSCILLATOR.cycles(self.family.frame_clocks())
        {
            self.report_overload(overload, found);
        }
    }

    fn report_overload(&self, (since, dots): (Time, u32), found: &mut Findings) {
        let limit = self.family.ratings().max_lit_dots.unwrap_or(0);
        found.add(Rule::LedLimit, since, || {
            format!(
                "{dots} dots were lit at 100 %; the {} allows {limit}",
                self.family
            )
        });
    }

    /// The findings that only the end of a stream shows.
    pub fn finish(&self, end: Time, open: Option<&Window>, state: &State, found: &mut Findings) {
        if let Some(overload) = self.overload {
            self.report_overload(overload, found);
        }
        if let Some(window) = open {
            found.add(Rule::CutWindow, window.start, || {
                "the capture ends while LOAD is low".into()
            });
            let (length, bits) = (end - window.start, window.bits);
            if bits > 8 || self.longest.is_some_and(|longest| length / 10 > longest) {
                let message =
                    || format!("LOAD is low for the last {length}, with {bits} of a byte's 8 bits");
                found.add(Rule::StuckLoad, window.start, message);
            }
        }
        if state.is_in(Mode::LampTest) {
            found.add(Rule::LampTestOn, end, || {
                "the lamp test is still on at the end, and hides the RAM".into()
            });
        }
    }
}
