//! A design in a running simulation, with its scoreboard listening.

use super::track::Edge;
use super::{INSTANT, resting_levels};
use crate::bench::dut::{PinRole, Target};
use crate::bench::score::{Claim, Pace, Scoreboard, Verdict};
use crate::sim::signal::{Change, SignalHandle};
use crate::sim::simulator::{Halt, Simulation, Stopped};
use crate::{Finding, Frequency, Pin, Rule, Time};

/// The design's own reset falls here, after the starting levels and before any clock edge.
const RESET_AT: Time = Time::ns(1);
const FIRST_RISE: Time = Time::ns(2);

pub struct Session<'a> {
    pub target: &'a Target,
    pub sim: &'a mut dyn Simulation,
    pub board: &'a mut Scoreboard,
    /// Inputs that take effect together, when the simulation next runs.
    pending: Vec<Change>,
    /// Each role's signal, and the bits to flip for its polarity.
    pins: [Option<(SignalHandle, u64)>; PinRole::ALL.len()],
    clock: Option<SignalHandle>,
    reset: Option<SignalHandle>,
}

fn port(sim: &mut dyn Simulation, name: &str) -> SignalHandle {
    sim.find(name).expect("the wiring was checked against this build")
}

pub fn first_rise(clock: Frequency, phase: Time) -> Time {
    FIRST_RISE + Time::ps(phase.as_ps() % clock.period().as_ps())
}

impl<'a> Session<'a> {
    pub fn new(
        target: &'a Target,
        sim: &'a mut dyn Simulation,
        board: &'a mut Scoreboard,
        phase: Time,
    ) -> Self {
        let wiring = &target.wiring;
        let pins = std::array::from_fn(|role| {
            let wire = wiring.pins.get(&PinRole::ALL[role])?;
            Some((port(sim, &wire.port), if wire.inverted { !0 } else { 0 }))
        });
        let clocks: Vec<SignalHandle> = wiring.clocks.iter().map(|clock| port(sim, &clock.port)).collect();
        for ((signal, clock), multiple) in clocks.iter().zip(&wiring.clocks).zip(1..) {
            let rise = match clock.phase {
                Some(after_main) => first_rise(wiring.clocks[0].frequency, phase) + after_main,
                None => first_rise(clock.frequency, phase * multiple),
            };
            sim.add_clock(*signal, clock.frequency, rise);
        }
        let mut pending = Vec::new();
        for (name, values) in &wiring.ties {
            pending.extend(
                port(sim, name)
                    .words()
                    .zip(values)
                    .map(|(word, &value)| Change::new(Time::ZERO, word, value)),
            );
        }
        let reset = wiring.reset.as_ref().map(|reset| port(sim, &reset.port));
        let mut session = Self { target, sim, board, pending, pins, clock: clocks.first().copied(), reset };
        session.set_reset(false);
        session
    }

    pub fn now(&self) -> Time {
        self.sim.now()
    }

    /// The input that sets a role to `value` at `time`, if the design has that role.
    fn change(&self, role: PinRole, time: Time, value: u64) -> Option<Change> {
        self.pins[role as usize].map(|(signal, flip)| Change::new(time, signal.word, value ^ flip))
    }

    /// The inputs that make these edges, which are in order of time.
    pub fn inputs(&self, edges: &[Edge]) -> Vec<Change> {
        // A word that no design has marks a pin that this one lacks.
        let mut kinds = [Change::new(Time::ZERO, u32::MAX, 0); Edge::KINDS];
        for (&pin, level) in Pin::ALL.iter().flat_map(|pin| [(pin, false), (pin, true)]) {
            let kind = &mut kinds[Edge::new(Time::ZERO, pin, level).kind()];
            *kind = self.change(pin.into(), Time::ZERO, level.into()).unwrap_or(*kind);
        }
        let change = |edge: Edge, last| Change { time_ps: edge.time().as_ps(), last, ..kinds[edge.kind()] };
        let inner = edges.windows(2).map(|pair| change(pair[0], pair[0].time() != pair[1].time()));
        let mut inputs: Vec<Change> = inner.chain(edges.last().map(|&edge| change(edge, true))).collect();
        if Pin::ALL.iter().any(|&pin| !self.target.wiring.has(pin.into())) {
            inputs.retain(|input| input.word != u32::MAX);
            Change::group_by_time(&mut inputs);
        }
        inputs
    }

    /// Sets an input now, if the design has it.
    pub fn set(&mut self, role: PinRole, value: u64) {
        self.pending.extend(self.change(role, self.now(), value));
    }

    fn set_reset(&mut self, active: bool) {
        if let Some((signal, reset)) = self.reset.zip(self.target.wiring.reset.as_ref()) {
            self.pending.push(Change::new(
                self.now(),
                signal.word,
                u64::from(active == reset.is_active_high()),
            ));
        }
    }

    /// The next rise of the main clock.
    pub fn next_rise(&self) -> Time {
        self.clock.map_or(Time::MAX, |clock| self.sim.next_rise(clock))
    }

    /// Tells the check of a controller's speed, if there is one, what happens by the next rise.
    pub fn pace(&mut self, tell: impl FnOnce(&mut Pace, Time)) {
        let edge = self.next_rise();
        if let Some(pace) = &mut self.board.pace {
            tell(pace, edge);
        }
    }

    /// Runs until a watched role changes, or `deadline`. Says whether the deadline came first.
    fn run_inputs(&mut self, inputs: &mut &[Change], deadline: Time) -> Verdict<bool> {
        loop {
            let halt = match self.sim.run(inputs, deadline) {
                Ok((changes, halt)) => {
                    self.board.observe(changes)?;
                    halt
                }
                Err(stopped) => return Err(self.stopped(&stopped)),
            };
            if halt != Halt::Pause {
                return Ok(halt == Halt::Deadline);
            }
        }
    }

    /// The last checks, and the design's `final` blocks.
    pub fn finish(&mut self) -> Verdict {
        self.board.finish(self.now())?;
        self.sim.finish().map_err(|stopped| self.stopped(&stopped))
    }

    fn stopped(&self, stopped: &Stopped) -> Box<Finding> {
        // A path that climbs out of the manifest's folder would mislead anywhere else.
        let above = self.target.folder.parent().unwrap_or(&self.target.folder);
        let message = stopped.to_string().replacen(" at ../", &format!(" at {}/", above.display()), 1);
        Finding::new(Rule::DesignStopped, self.now(), message).into()
    }

    /// Plays timed inputs up to `deadline`, and takes those off the front.
    pub fn play(&mut self, inputs: &mut &[Change], deadline: Time) -> Verdict {
        while !self.run_inputs(inputs, deadline)? {}
        Ok(())
    }

    /// Runs until `ready` changes. Says whether `deadline` came first.
    pub fn run_to_change(&mut self, deadline: Time) -> Verdict<bool> {
        self.run_to(self.now())?;
        self.run_inputs(&mut &[][..], deadline)
    }

    pub fn run_to(&mut self, deadline: Time) -> Verdict {
        let mut group = std::mem::take(&mut self.pending);
        Change::group_by_time(&mut group);
        self.play(&mut &group[..], deadline)?;
        group.clear();
        self.pending = group;
        Ok(())
    }

    /// Runs to `time`, or just past it if the clock rises then: a reset has no side of an edge.
    fn run_clear_of_edge(&mut self, time: Time) -> Verdict {
        self.run_to(time - INSTANT)?;
        self.run_to(if self.next_rise() == time { time + INSTANT } else { time })
    }

    /// Applies the starting levels and the design's first reset, and starts the scoreboard.
    pub fn power_up(&mut self) -> Verdict {
        // Registers are random until that reset, and may match no branch of a `unique case`.
        self.sim.ignore_case_violations(self.reset.is_some());
        self.run_to(Time::ZERO)?;
        if self.reset.is_some() {
            self.run_to(RESET_AT)?;
            self.pulse_reset(Time::ZERO)?;
            self.sim.ignore_case_violations(false);
        }
        self.board.start(self.sim)
    }

    /// The same for a clone, with its pins at rest and the timing errors that are to come.
    pub fn power_up_clone(&mut self, claims: &[Claim]) -> Verdict {
        let levels = resting_levels(self.target);
        Pin::ALL.iter().for_each(|&pin| self.set(pin.into(), levels.is_high(pin).into()));
        self.board.expect_breaks(claims);
        self.power_up()?;
        self.run_to(self.now())
    }

    /// Pulses the design's own reset. Unless the manifest says that any pulse will do, it lasts
    /// at least 1 us and 8 clocks, and ends just after a rising edge.
    pub fn pulse_reset(&mut self, length: Time) -> Verdict {
        let wiring = &self.target.wiring;
        let at_once = wiring.reset.as_ref().is_some_and(|reset| reset.asserts_rst);
        let slowest = wiring.slowest_cycles(8);
        let length =
            length.max(if at_once { INSTANT } else { slowest.max(Time::us(1) + self.target.margin) });

        self.run_clear_of_edge(self.now() + INSTANT)?;
        self.board.own_reset(self.now(), true)?;
        self.pace(|pace, _| pace.own_reset(None));
        self.set_reset(true);
        self.run_to(self.now())?;
        if at_once {
            self.board.require_reset(self.sim)?;
        }
        self.run_clear_of_edge(self.now() + length)?;
        if !at_once && self.clock.is_some() {
            self.run_to(self.next_rise() + INSTANT)?;
        }
        self.board.start(self.sim)?;
        self.board.own_reset(self.now(), false)?;
        self.pace(|pace, edge| pace.own_reset(Some(edge)));
        self.set_reset(false);
        Ok(())
    }
}
