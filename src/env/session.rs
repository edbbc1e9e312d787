//! A design in a running simulation, with its scoreboard listening.

use super::inputs::{InputField, InputWords, signal_of};
use super::scoreboard::case::CaseScoreboard;
use super::scoreboard::latency::LatencyCheck;
use super::times::INSTANT;
use super::verdict::{Driven, Stop, Verdict, fail, timed_out};
use crate::base::error::Result;
use crate::base::units::{Frequency, Time};
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;
use crate::hdl::port::Direction;
use crate::scenario::step::Recipient;
use crate::sim::counts::Counts;
use crate::sim::signal::{Change, SignalHandle};
use crate::sim::simulator::{Halt, Simulation, Stopped};

/// The design's own reset falls here, after the starting levels and before any clock edge.
const RESET_AT: Time = Time::ns(1);
const FIRST_RISE: Time = Time::ns(2);
/// Enough for a reset to pass through a synchroniser, and take hold.
const RESET_CLOCKS: u64 = 8;

pub struct Session<'a> {
    pub target: &'a Target,
    pub sim: &'a mut dyn Simulation,
    pub scoreboard: &'a mut CaseScoreboard,
    /// Inputs that take effect together, when the simulation next runs.
    pending: Vec<Change>,
    words: InputWords,
    /// The inputs among the design's ports.
    pins: [Option<InputField>; PortKey::ALL.len()],
    clock: Option<SignalHandle>,
    reset: Option<InputField>,
    /// The inputs that the manifest's steps drive, each with the value that a reset gives it.
    stepped: Vec<(InputField, u64)>,
    /// Whatever a driver is doing then is cut short, with [`Stop::ResetIsDue`].
    pub reset_at: Time,
    /// The run is given up then. That is for a waveform of only its beginning.
    pub give_up_at: Time,
    /// The build counts lines and toggles.
    pub is_counting: bool,
    /// What it had counted when the design's first reset had taken hold.
    pub counts_at_power_up: Option<Result<Counts>>,
}

/// Checks the design's outputs just before its own reset ends.
pub type InResetCheck<'a> = &'a dyn Fn(&mut Session<'_>) -> Verdict;

pub fn rule_for(stopped: &Stopped) -> Rule {
    match stopped {
        Stopped::Design(_) => Rule::DesignStopped,
        Stopped::Crash(_) => Rule::Crash,
    }
}

/// 1 us and 8 clocks, unless the manifest says that any pulse will do.
pub fn shortest_reset(target: &Target) -> Time {
    if target.wiring.reset_asserts_rst() {
        return INSTANT;
    }
    target
        .wiring
        .slowest_cycles(RESET_CLOCKS)
        .max(Time::us(1) + target.margin)
}

pub fn first_rise(clock: Frequency, phase: Time) -> Time {
    FIRST_RISE + Time::ps(phase.as_ps() % clock.period().as_ps())
}

impl<'a> Session<'a> {
    pub fn new(
        target: &'a Target,
        sim: &'a mut dyn Simulation,
        scoreboard: &'a mut CaseScoreboard,
        phase: Time,
    ) -> Self {
        let wiring = &target.wiring;
        let pins = std::array::from_fn(|key| {
            let key = PortKey::ALL[key];
            let is_input = key.direction(target.role) == Some(Direction::Input);
            let pad = wiring.pins.get(&key).filter(|_| is_input)?;
            Some(InputField::of(sim, &pad.wire))
        });
        let clocks = Vec::from_iter(wiring.clocks.iter().map(|it| signal_of(sim, &it.port)));
        for ((signal, clock), multiple) in clocks.iter().zip(&wiring.clocks).zip(1..) {
            let rise = match clock.phase {
                Some(after_main) => first_rise(wiring.clocks[0].frequency, phase) + after_main,
                None => first_rise(clock.frequency, phase * multiple),
            };
            sim.add_clock(*signal, clock.frequency, rise);
        }
        let (mut words, mut pending) = (InputWords::default(), Vec::new());
        for (wire, values) in &wiring.ties {
            for (&value, chunk) in values.iter().zip(0..) {
                let field = InputField::chunk(sim, wire, chunk);
                words.set(field, Time::ZERO, value, &mut pending);
            }
        }
        let reset = wiring.reset.as_ref();
        let reset = reset.map(|(_, wire)| InputField::of(sim, wire));
        let stepped = wiring.stepped.iter().map(|wire| InputField::of(sim, wire));
        let stepped = Vec::from_iter(stepped.map(|field| (field, words.value(field))));
        let mut session = Self {
            target,
            sim,
            scoreboard,
            pending,
            words,
            pins,
            clock: clocks.first().copied(),
            reset,
            stepped,
            reset_at: Time::MAX,
            give_up_at: Time::MAX,
            is_counting: false,
            counts_at_power_up: None,
        };
        session.set_reset(false);
        session
    }

    pub fn now(&self) -> Time {
        self.sim.now()
    }

    /// Adds the changes that set a port to `value` at `time`, if the design has that port.
    pub fn add_change(&mut self, key: PortKey, time: Time, value: u64, changes: &mut Vec<Change>) {
        if let Some(field) = self.pins[key as usize] {
            self.words.set(field, time, value, changes);
        }
    }

    /// Sets an input now, if the design has it.
    pub fn set(&mut self, key: PortKey, value: u64) {
        self.set_field(self.pins[key as usize], value);
    }

    pub fn set_field(&mut self, field: Option<InputField>, value: u64) {
        if let Some(field) = field {
            self.words
                .set(field, self.sim.now(), value, &mut self.pending);
        }
    }

    /// The value that an input was last given.
    pub fn value_of(&self, field: InputField) -> u64 {
        self.words.value(field)
    }

    fn set_reset(&mut self, active: bool) {
        self.set_field(self.reset, active.into());
    }

    /// The next rise of the main clock.
    pub fn next_rise(&self) -> Time {
        self.clock
            .map_or(Time::MAX, |clock| self.sim.next_rise(clock))
    }

    /// Whether the main clock has only just risen, or there is none.
    pub fn is_at_edge(&self) -> bool {
        let clock = self.target.wiring.clocks.first();
        // Edges are rounded to an instant, and a reset ends an instant after one.
        let slack = INSTANT * 2;
        clock.is_none_or(|it| self.next_rise() + slack >= self.now() + it.frequency.period())
    }

    /// Tells the check of a controller's latency, if there is one, what happens by the next rise.
    fn notify_latency_check(&mut self, tell: impl FnOnce(&mut LatencyCheck, Time)) {
        let edge = self.next_rise();
        if let Some(latency) = &mut self.scoreboard.latency {
            tell(latency, edge);
        }
    }

    /// Runs until the instant before a rising edge that finds `ready` high. `byte` is for the
    /// message, if that does not come within the design's time-out.
    pub fn wait_for_ready(&mut self, byte: u8) -> Driven {
        let (since, timeout) = (self.now(), self.target.timeout());
        loop {
            self.run_to_edge()?;
            if self.scoreboard.is_ready() {
                return Ok(());
            }
            self.scoreboard.require_known_ready(self.now())?;
            if self.now() >= since + timeout || self.run_to_change(since + timeout)? {
                let message = format!("waited {timeout} for `ready`, to send 0x{byte:02X}");
                return Err(timed_out(Rule::NeverReady, [since, self.now()], message).into());
            }
        }
    }

    /// Tells the scoreboard that the design takes this byte at the next rising edge.
    pub fn accept_byte(&mut self, byte: u8, to: Recipient) {
        self.scoreboard.byte_accepted(byte, to);
        self.notify_latency_check(LatencyCheck::byte_taken);
    }

    /// Runs to the instant before the next rising edge, where the outputs are what that edge sees.
    pub fn run_to_edge(&mut self) -> Driven {
        self.wait_until(self.next_rise() - INSTANT)
    }

    /// Runs to `end`, unless a reset is due first.
    pub fn wait_until(&mut self, end: Time) -> Driven {
        self.run_to(end.min(self.reset_at))?;
        self.stop_if_reset_is_due()
    }

    fn stop_if_reset_is_due(&self) -> Driven {
        if self.now() < self.reset_at {
            Ok(())
        } else {
            Err(Stop::ResetIsDue)
        }
    }

    /// Runs through the next rising edge, with or without a request to reset the displays.
    pub fn clock_edge(&mut self, requests_reset: bool) -> Verdict {
        if requests_reset {
            self.set(PortKey::ResetRequest, 1);
            self.scoreboard.reset_requested();
            self.notify_latency_check(LatencyCheck::reset_requested);
        }
        self.run_to(self.next_rise())?;
        self.set(PortKey::ResetRequest, 0);
        Ok(())
    }

    /// Runs until a watched port changes, or `deadline`. Says whether the deadline came first.
    fn run_inputs(&mut self, inputs: &mut &[Change], deadline: Time) -> Verdict<bool> {
        loop {
            let halt = match self.sim.run(inputs, deadline.min(self.give_up_at)) {
                Ok((changes, halt)) => {
                    self.scoreboard.observe(changes)?;
                    halt
                }
                Err(stopped) => return Err(self.stopped(&stopped)),
            };
            if halt == Halt::Deadline && deadline > self.give_up_at {
                return fail(Rule::NeverReady, self.now(), "the run was given up");
            }
            if halt != Halt::Pause {
                return Ok(halt == Halt::Deadline);
            }
        }
    }

    /// The last checks, and the design's `final` blocks.
    pub fn finish(&mut self) -> Verdict {
        self.scoreboard.finish(self.target, self.now())?;
        self.sim.finish().map_err(|stopped| self.stopped(&stopped))
    }

    fn stopped(&self, stopped: &Stopped) -> Box<Finding> {
        // A path that climbs out of the manifest's folder would mislead anywhere else.
        let above = self.target.folder.parent().unwrap_or(&self.target.folder);
        let place = format!(" at {}/", above.display());
        let message = stopped.to_string().replacen(" at ../", &place, 1);
        Finding::new(rule_for(stopped), self.now(), message).into()
    }

    /// Plays timed inputs up to `deadline`, and takes those off the front.
    pub fn play(&mut self, inputs: &mut &[Change], deadline: Time) -> Verdict {
        while !self.run_inputs(inputs, deadline)? {}
        Ok(())
    }

    /// Runs until `ready` changes, or a line on which a slave answers. Says whether `deadline` came
    /// first.
    pub fn run_to_change(&mut self, deadline: Time) -> Driven<bool> {
        self.run_to(self.now())?;
        let is_late = self.run_inputs(&mut &[][..], deadline.min(self.reset_at))?;
        self.stop_if_reset_is_due().map(|()| is_late)
    }

    /// From now on, a change of LOAD ends [`run_to_change`](Self::run_to_change) too.
    pub fn stop_on_load(&mut self) {
        for pad in &self.target.wiring.loads {
            let load = signal_of(self.sim, &pad.wire.port);
            self.sim.watch(load, true, true);
        }
    }

    pub fn run_for(&mut self, length: Time) -> Verdict {
        self.run_to(self.now() + length)
    }

    pub fn run_to(&mut self, deadline: Time) -> Verdict {
        let mut group = std::mem::take(&mut self.pending);
        Change::group_by_time(&mut group);
        self.play(&mut &group[..], deadline)?;
        group.clear();
        self.pending = group;
        Ok(())
    }

    /// Runs to `time`, or just past it if the clock rises then: a reset must not race with an edge.
    fn run_clear_of_edge(&mut self, time: Time) -> Verdict {
        self.run_to(time - INSTANT)?;
        let is_edge = self.next_rise() == time;
        self.run_to(if is_edge { time + INSTANT } else { time })
    }

    /// Applies the starting levels and the design's first reset, and starts the scoreboard.
    pub fn power_up(&mut self, check: InResetCheck<'_>) -> Verdict {
        // Registers are random until that reset, and may match no branch of a `unique case`.
        self.sim.ignore_case_violations(self.reset.is_some());
        self.run_to(Time::ZERO)?;
        if self.is_counting {
            self.count_power_up()?;
        }
        if self.reset.is_some() {
            self.run_to(RESET_AT)?;
            self.pulse_reset(Time::ZERO, check)?;
            self.sim.ignore_case_violations(false);
        }
        self.scoreboard.start(self.now(), self.sim)
    }

    /// Holds the design in reset, a clone by its RST too, and notes what has been counted by then:
    /// those lines may have been reached only from the values that its registers started with.
    fn count_power_up(&mut self) -> Verdict {
        if self.reset.is_none() && self.pins[PortKey::Rst as usize].is_none() {
            return Ok(());
        }
        let wiring = &self.target.wiring;
        self.run_to(RESET_AT)?;
        self.set_reset(true);
        self.set(PortKey::Rst, 0);
        self.run_for(wiring.slowest_cycles(RESET_CLOCKS).max(Time::us(1)))?;
        self.counts_at_power_up = Some(self.sim.counts(&self.target.folder));
        self.run_for(wiring.slowest_cycles(2))?;
        self.set(PortKey::Rst, 1);
        self.run_to(self.now())
    }

    /// The logic or the software that the manifest's steps stand for is reset with the design.
    fn reset_steps(&mut self) -> Verdict {
        for &(field, value) in &self.stepped {
            self.words
                .set(field, self.sim.now(), value, &mut self.pending);
        }
        if self.target.wiring.loads.is_empty() {
            self.scoreboard.drive_load(self.now(), true)?;
        }
        Ok(())
    }

    /// Pulses the design's own reset. Unless the manifest says that any pulse will do, it ends just
    /// after a rising edge.
    pub fn pulse_reset(&mut self, length: Time, check: InResetCheck<'_>) -> Verdict {
        let at_once = self.target.wiring.reset_asserts_rst();
        let length = length.max(shortest_reset(self.target));

        self.run_clear_of_edge(self.now() + INSTANT)?;
        self.scoreboard.own_reset(self.now(), true)?;
        self.notify_latency_check(|latency, _| latency.own_reset(None));
        self.set_reset(true);
        self.reset_steps()?;
        self.run_to(self.now())?;
        if at_once {
            self.scoreboard.require_reset(self.sim)?;
        }
        self.run_clear_of_edge(self.now() + length)?;
        if !at_once && self.clock.is_some() {
            self.run_to(self.next_rise() + INSTANT)?;
        }
        self.scoreboard.start(self.now(), self.sim)?;
        check(self)?;
        self.scoreboard.own_reset(self.now(), false)?;
        self.notify_latency_check(|latency, edge| latency.own_reset(Some(edge)));
        self.set_reset(false);
        Ok(())
    }
}
