//! Random steps for a clone.
//!
//! A clone that states its lag gets everything. One that is judged by its light alone gets only
//! defined bytes at legal timing, and more pauses in which to be watched.

use rand::seq::SliceRandom;

use super::{random_noise, random_timing};
use crate::base::units::{Frequency, Time};
use crate::display::model::command::{Command, Control};
use crate::display::model::pins::Pin;
use crate::display::rules::rule::{Rule, RuleSet};
use crate::display::table::Family;
use crate::display::timing::Timing;
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;
use crate::env::coverage::settings::{control_states, lightings};
use crate::env::stimulus::bytes;
use crate::env::stimulus::random::Random;
use crate::env::stimulus::weights::{Weights, weight_if};
use crate::env::times::watching_time;
use crate::scenario::step::{Bits, MuxClock, Pulse, Send, Step};

/// The actions of one case: about 300 bytes.
const ACTIONS: usize = 80;
/// Longer than any reset that is laid over windows.
const AFTER_RESET: Time = Time::us(15);

struct Generator<'a> {
    target: &'a Target,
    random: &'a mut Random,
    family: Family,
    limits: Timing,
    exact: bool,
    clock: MuxClock,
    /// What control words are to say, to suit the clock.
    prescale: bool,
    /// The rows since the last address, for a clone whose row counter must not be overrun.
    rows_sent: usize,
    steps: Vec<Step>,
}

type CloneAction<'a> = fn(&mut Generator<'a>);

pub fn steps(target: &Target, weights: &Weights, index: usize, random: &mut Random) -> Vec<Step> {
    let family = target.part.family();
    let exact = target.lag.is_some();
    let mut generator = Generator {
        target,
        random,
        family,
        limits: family.timing(),
        exact,
        clock: MuxClock::Internal,
        prescale: false,
        rows_sent: 0,
        steps: Vec::new(),
    };
    let any_bytes = if exact {
        Generator::any_bytes
    } else {
        Generator::character
    };
    let resets = weight_if(family.has_pin(Pin::Rst), weights.reset);
    let timing_errors = weight_if(exact, weights.timing_error);
    let mux_clocks = weight_if(target.wiring.has(PortKey::Clkio), weights.mux_clock);
    let frames = u32::from(weights.frames) * if target.has_exact_scan() { 1 } else { 3 };
    let actions: [(CloneAction<'_>, u32); 10] = [
        (Generator::character, weights.character.into()),
        (any_bytes, weights.any_bytes.into()),
        (Generator::control, weights.control.into()),
        (Generator::clear, weights.clear.into()),
        (Generator::odd_window, weight_if(exact, weights.odd_window)),
        (Generator::reset, resets),
        (Generator::timing_error, timing_errors),
        (Generator::mux_clock, mux_clocks),
        (Generator::pause, weights.pause.into()),
        (Generator::frames, frames),
    ];

    generator.start();
    generator.sweep_bytes(index);
    generator.sweep_light(index);
    for _ in 0..ACTIONS {
        generator.random.weighted(&actions)(&mut generator);
    }
    if !target.has_exact_scan() {
        generator.show_full_light();
    }
    generator.steps
}

/// The slowest and the fastest external clock for that setting of the prescaler.
fn clock_range(prescale: bool) -> [Frequency; 2] {
    if prescale {
        Family::PRESCALED_CLOCK
    } else {
        Family::MUX_CLOCK
    }
}

impl Generator<'_> {
    /// Usually a reset. Without one, the design must work from its random registers.
    fn start(&mut self) {
        if self.random.percent(85) {
            self.restart();
        } else {
            self.clear_and_set();
        }
    }

    /// Brings the display to a known state, with RST if it has that pin.
    fn restart(&mut self) {
        match self.family.has_pin(Pin::Rst) {
            true => self.plain_reset(),
            false => self.clear_and_set(),
        }
    }

    fn clear_and_set(&mut self) {
        self.clear();
        self.control();
    }

    /// A quarter of all bytes, in one control state.
    fn sweep_bytes(&mut self, index: usize) {
        const QUARTERS: usize = 4;
        let states = control_states(self.target);
        let (state, quarter) = (states[index % states.len()], index / states.len());
        if !self.exact || quarter >= QUARTERS {
            return;
        }
        let mut bytes: Vec<u8> = (0..=u8::MAX).skip(quarter).step_by(QUARTERS).collect();
        bytes.shuffle(&mut self.random.0);
        let family = self.family;
        for run in bytes.split_inclusive(|&byte| Command::decode(family, byte).control().is_some())
        {
            self.set(state);
            self.send(run.to_vec());
        }
        self.control();
    }

    /// Whole frames of one mode on one clock.
    fn sweep_light(&mut self, index: usize) {
        let Some(&lighting) = lightings(self.target).get(index) else {
            return;
        };
        if lighting.external {
            let [_, fastest] = clock_range(lighting.prescale);
            self.switch_clock(MuxClock::External(fastest), lighting.prescale);
        }
        // Every row has a lit dot, by which the frames are found.
        let row_byte = |row| {
            Command::for_row(self.family, row, self.random.byte() & 0x1F | 1).encode(self.family)
        };
        let rows = (0..self.family.rows() as u8).filter_map(row_byte).collect();
        self.clear();
        self.send(rows);
        self.rows_sent = self.family.rows();
        self.set(lighting.control());
        let length = if self.target.has_exact_scan() {
            self.family.longest_frame() * 6 / 5
        } else {
            watching_time(self.target)
        };
        self.steps.push(Step::Wait(length));
        self.control();
    }

    fn set(&mut self, control: Control) {
        self.send(self.target.control_byte(control).into_iter().collect());
    }

    /// Ends with a picture at 100 %, which the other levels are measured against.
    fn show_full_light(&mut self) {
        if self.clock != MuxClock::Internal {
            self.switch_clock(MuxClock::External(Family::MUX_CLOCK[1]), false);
        }
        self.set(Control::RESET);
        self.character();
        self.character();
        self.frames();
    }

    fn send(&mut self, bytes: Vec<u8>) {
        let mut send = random_timing::legal(Send::bytes(bytes), &self.limits, self.random);
        if let Some(longest) = self.target.noise {
            send.noise = random_noise::noise(longest, &send.timing, self.family, self.random);
        }
        self.steps.push(Step::Send(send));
    }

    fn character(&mut self) {
        let mut bytes = bytes::character(self.family, self.random);
        if self.family.datasheet().has_row_counter && !self.exact {
            bytes.retain(|&byte| {
                let is_row = matches!(Command::decode(self.family, byte), Command::NextRow(_));
                self.rows_sent = if is_row { self.rows_sent + 1 } else { 0 };
                self.rows_sent <= self.family.rows()
            });
        }
        self.send(bytes);
    }

    fn any_bytes(&mut self) {
        let bytes = bytes::any(self.random);
        self.send(bytes);
    }

    fn control(&mut self) {
        let byte = bytes::control(self.target, self.prescale, self.random);
        self.send(vec![byte]);
    }

    fn clear(&mut self) {
        self.rows_sent = 0;
        let byte = bytes::clear(self.target, self.random);
        self.send(vec![byte]);
        // Whether such a clear ends by itself is not known.
        if self.family.datasheet().clear_sets_control && !self.exact {
            self.control();
        }
    }

    fn odd_window(&mut self) {
        let count = self.random.below(25) as u32;
        let value = self.random.below(1 << count);
        let window = Send::bits(Bits { value, count });
        let mut send = random_timing::legal(window, &self.limits, self.random);
        if count == 0 && self.random.percent(50) {
            send.timing.t_lds = Some(Time::ps(1));
        }
        self.steps.push(Step::Send(send));
    }

    fn plain_reset(&mut self) {
        self.rows_sent = 0;
        let length = self.random.at_least(self.limits.t_rc, Time::us(10));
        self.steps.push(Step::reset(length));
    }

    /// Between windows, or anywhere among them.
    fn reset(&mut self) {
        if !self.exact || self.random.percent(30) {
            return self.plain_reset();
        }
        let length = self.random.at_least(self.limits.t_rc, Time::us(6));
        let windows = Send::bytes(bytes::any(self.random));
        let mut send = random_timing::legal(windows, &self.limits, self.random);
        let rise = send.timing.byte_length();
        // Now and then RST falls or rises within a picosecond of LOAD's rise.
        let near = rise + Time::ps(self.random.below(3)) - Time::ps(1);
        let anywhere = self.random.between(Time::ZERO, rise + Time::ns(700));
        let choices = [(anywhere, 6), (near, 1), (near - length, 1)];
        let after = self.random.weighted(&choices);
        send.rst = Some(Pulse { after, length });
        self.steps.push(Step::Send(send));
    }

    fn timing_error(&mut self) {
        let is_error = |&rule: &Rule| RuleSet::TIMING_ERRORS.contains(rule);
        let rules: Vec<Rule> = self.family.timing_rules().filter(is_error).collect();
        let rule = self.random.pick(&rules);
        // Nothing is judged in a reset, so an earlier one must be over.
        self.steps.push(Step::Wait(AFTER_RESET));
        self.steps.push(match rule {
            Rule::TRc => Step::Reset {
                length: self.random.below_minimum(self.limits.t_rc),
                breaks: Some(rule),
            },
            _ => Step::Send(random_timing::broken(rule, &self.limits, self.random)),
        });
        self.restart();
    }

    fn switch_clock(&mut self, clock: MuxClock, prescale: bool) {
        self.clock = clock;
        self.steps.push(Step::MuxClock(clock));
        if std::mem::replace(&mut self.prescale, prescale) != prescale {
            self.control();
        }
    }

    fn mux_clock(&mut self) {
        let prescale = self.family.datasheet().has_prescaler && self.random.percent(50);
        let [slowest, mut fastest] = clock_range(prescale);
        if let Some(tolerated) = self.family.datasheet().tolerated_clock
            && self.exact
            && self.random.percent(30)
        {
            fastest = tolerated;
        }
        let inside =
            Frequency::hz(slowest.as_hz() + self.random.below(fastest.as_hz() - slowest.as_hz()));
        let rates = [slowest, fastest, fastest, inside, inside];
        let external = MuxClock::External(self.random.pick(&rates));
        let internal = 3 * u32::from(self.target.wiring.has(PortKey::Clksel));
        let clock = self.random.weighted(&[
            (external, 6),
            (MuxClock::Internal, internal),
            (MuxClock::Stopped, self.exact.into()),
        ]);
        self.switch_clock(clock, prescale && clock == external);
    }

    fn pause(&mut self) {
        let limits = [(Time::us(2), 4), (Time::us(20), 3), (Time::us(300), 1)];
        let longest = self.random.weighted(&limits);
        let length = self.random.between(Time::ZERO, longest);
        self.steps.push(Step::Wait(length));
    }

    fn frames(&mut self) {
        let mut length = watching_time(self.target);
        if self.target.has_exact_scan() {
            let rate = match self.clock {
                MuxClock::External(rate) => rate,
                _ => Family::NOMINAL_OSCILLATOR,
            };
            let divisor = if self.prescale { Family::PRESCALE } else { 1 };
            let frame = rate.cycles(self.family.frame_clocks() * divisor);
            length = self.random.between(frame, frame * 3 / 2);
        }
        self.steps.push(Step::Wait(length));
    }
}
