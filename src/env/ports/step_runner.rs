//! Runs the steps on a design's ports, whether they are a manifest's or a scenario's.

use super::register_bus::RegisterBus;
use crate::base::units::Time;
use crate::bus::master::Word;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::steps::check::StepInput;
use crate::dut::steps::expression::{Expression, Operands};
use crate::dut::steps::list::StepName;
use crate::dut::steps::port_step::{PortStep, PortValues, Uart};
use crate::dut::steps::routines::{ManifestStep, Routine};
use crate::env::inputs::InputField;
use crate::env::monitor::WatchedPort;
use crate::env::session::Session;
use crate::env::verdict::{Driven, Verdict, timed_out};

const CHECKED: &str = "the step was checked";

/// An input that a step has named.
struct Input {
    name: String,
    /// `None` for the display's LOAD.
    field: Option<InputField>,
    /// When a step last changed it.
    changed_at: Option<Time>,
}

impl Input {
    fn value(&self, session: &Session<'_>) -> u64 {
        match self.field {
            Some(field) => session.value_of(field),
            None => (session.scoreboard.monitor.load_from_steps == Some(true)).into(),
        }
    }

    fn drive(&mut self, session: &mut Session<'_>, value: u64) -> Verdict {
        if self.value(session) == value {
            return Ok(());
        }
        self.changed_at = Some(session.now());
        if self.field.is_none() {
            return session.scoreboard.drive_load(session.now(), value != 0);
        }
        session.set_field(self.field, value);
        Ok(())
    }
}

/// All time must pass through this, except in a reset: a bus may still have accesses under way.
pub struct StepRunner {
    bus: Option<RegisterBus>,
    inputs: Vec<Input>,
    /// The outputs that a step has waited for, by name.
    outputs: Vec<(String, WatchedPort)>,
}

impl StepRunner {
    /// `seed` is for whatever a bus's master does at random.
    pub fn new(session: &mut Session<'_>, seed: u32) -> Self {
        let bus = session.target.wiring.bus.as_ref();
        Self {
            bus: bus.map(|wiring| RegisterBus::new(wiring, session, seed)),
            inputs: Vec::new(),
            outputs: Vec::new(),
        }
    }

    /// Gives up whatever is under way. This is called before each reset.
    pub fn abandon(&mut self, session: &mut Session<'_>) {
        if let Some(bus) = &mut self.bus {
            bus.is_urgent = false;
            bus.driver.reset(session);
        }
    }

    /// The design's own reset is about to end.
    pub fn check_in_reset(&self, session: &mut Session<'_>) -> Verdict {
        self.bus
            .as_ref()
            .map_or(Ok(()), |bus| bus.driver.check_in_reset(session))
    }

    /// Runs the manifest's `init`. No bus lets a master begin at the first edge after a reset.
    pub fn after_reset(&mut self, session: &mut Session<'_>) -> Driven {
        let init = &session.target.wiring.routines.init;
        if self.bus.is_some() {
            self.clock(session)?;
        }
        self.run_routine(session, init, Operands::default())
    }

    /// The next routine is to run with no random delay.
    pub fn hurry(&mut self) {
        if let Some(bus) = &mut self.bus {
            bus.is_urgent = true;
        }
    }

    pub fn run_routine(
        &mut self,
        session: &mut Session<'_>,
        routine: &Routine,
        operands: Operands,
    ) -> Driven {
        for (name, step) in routine {
            match step {
                ManifestStep::Port(step) => self.run(session, *name, step, operands)?,
                ManifestStep::Wait(length) => self.wait(session, *length)?,
                ManifestStep::Repeat(_) => unreachable!("a routine is unrolled"),
            }
        }
        if let Some(bus) = &mut self.bus {
            bus.is_urgent = false;
        }
        Ok(())
    }

    pub fn run(
        &mut self,
        session: &mut Session<'_>,
        name: StepName,
        step: &PortStep,
        operands: Operands,
    ) -> Driven {
        if !step.is_access() {
            self.finish_accesses(session)?;
        }
        let bus = self.bus.as_mut();
        match step {
            PortStep::Write(write) => bus.expect(CHECKED).write(session, write, name, operands),
            PortStep::Read(read) => bus.expect(CHECKED).read(session, read, name),
            PortStep::Poll(poll) => bus.expect(CHECKED).poll(session, poll, name),
            PortStep::Set(values) => self.set(session, values, operands),
            PortStep::Until(values) => self.until(session, name, values, operands),
            PortStep::Clocks(count) => self.clocks(session, *count),
            PortStep::Uart(uart) => self.uart(session, uart, operands),
        }
    }

    /// Runs until the bus, if there is one, has no access under way.
    pub fn finish_accesses(&mut self, session: &mut Session<'_>) -> Driven {
        self.bus
            .as_mut()
            .map_or(Ok(()), |bus| bus.driver.drain(session).map(drop))
    }

    /// Finishes what is under way, and then does nothing for that long.
    pub fn wait(&mut self, session: &mut Session<'_>, length: Time) -> Driven {
        self.finish_accesses(session)?;
        self.wait_until(session, session.now() + length)
    }

    fn wait_until(&mut self, session: &mut Session<'_>, end: Time) -> Driven {
        let Some(bus) = &mut self.bus else {
            return session.wait_until(end);
        };
        while session.now() < end {
            bus.driver.run_toward(session, end)?;
        }
        Ok(())
    }

    /// Runs for a while with nothing new on offer: to `end` at the latest, and not past a change
    /// that ends [`Session::run_to_change`].
    pub fn run_toward(&mut self, session: &mut Session<'_>, end: Time) -> Driven {
        match &mut self.bus {
            Some(bus) => bus.driver.run_toward(session, end),
            None => session.run_to_change(end).map(drop),
        }
    }

    fn run_to_edge(&mut self, session: &mut Session<'_>) -> Driven {
        match &mut self.bus {
            Some(bus) => bus.driver.run_to_edge(session).map(drop),
            None => session.run_to_edge(),
        }
    }

    fn clock(&mut self, session: &mut Session<'_>) -> Driven {
        self.run_to_edge(session)?;
        Ok(session.clock_edge(false)?)
    }

    fn clocks(&mut self, session: &mut Session<'_>, count: u32) -> Driven {
        let clock = session.target.wiring.clocks[0].frequency;
        if let Some(skipped @ 1..) = count.checked_sub(1) {
            let before_last =
                session.next_rise() + clock.cycles(skipped.into()) - clock.period() / 2;
            self.wait_until(session, before_last)?;
        }
        if count > 0 {
            self.clock(session)
        } else {
            Ok(())
        }
    }

    fn input(&mut self, session: &mut Session<'_>, name: &str) -> &mut Input {
        let known = self.inputs.iter().position(|input| input.name == name);
        let at = known.unwrap_or_else(|| {
            let field = match session.target.wiring.step_ports.input(name).expect(CHECKED) {
                StepInput::Wire(wire) => Some(InputField::of(session.sim, &wire)),
                StepInput::Load => None,
            };
            self.inputs.push(Input {
                name: name.into(),
                field,
                changed_at: None,
            });
            self.inputs.len() - 1
        });
        &mut self.inputs[at]
    }

    /// Like a flop's output, an input changes just after a rising edge, and only once for each.
    fn set(
        &mut self,
        session: &mut Session<'_>,
        values: &PortValues,
        operands: Operands,
    ) -> Driven {
        let value_of = |expression: &Expression| expression.value(operands).expect(CHECKED);
        let changes_again = values.iter().any(|(name, expression)| {
            let input = self.input(session, name);
            input.changed_at == Some(session.now()) && input.value(session) != value_of(expression)
        });
        if !session.is_at_edge() || changes_again && session.target.wiring.step_ports.has_clock {
            self.clock(session)?;
        }
        for (name, expression) in values {
            self.input(session, name)
                .drive(session, value_of(expression))?;
        }
        Ok(())
    }

    fn output(&mut self, session: &mut Session<'_>, name: &str) -> Word {
        let monitor = &mut session.scoreboard.monitor;
        if let Some((_, port)) = self.outputs.iter().find(|(known, _)| known == name) {
            return monitor.word(*port);
        }
        let wire = session
            .target
            .wiring
            .step_ports
            .output(name)
            .expect(CHECKED);
        let port = monitor.watch_output(session.sim, &wire);
        self.outputs.push((name.into(), port));
        monitor.word(port)
    }

    /// The first of the outputs that does not have its value, with what it has.
    fn first_unmet<'v>(
        &mut self,
        session: &mut Session<'_>,
        values: &'v PortValues,
        operands: Operands,
    ) -> Option<(&'v str, Word)> {
        values.iter().find_map(|(name, wanted)| {
            let word = self.output(session, name);
            let is_met = word.unknown == 0 && Some(word.value) == wanted.value(operands);
            (!is_met).then_some((name.as_str(), word))
        })
    }

    fn until(
        &mut self,
        session: &mut Session<'_>,
        name: StepName,
        values: &PortValues,
        operands: Operands,
    ) -> Driven {
        let since = session.now();
        let deadline = since + session.target.timeout();
        let has_clock = session.target.wiring.step_ports.has_clock;
        loop {
            if has_clock {
                self.run_to_edge(session)?;
            } else {
                session.wait_until(session.now())?;
            }
            let unmet = self.first_unmet(session, values, operands);
            if has_clock {
                session.clock_edge(false)?;
            }
            let Some((port, word)) = unmet else {
                return Ok(());
            };
            if session.now() >= deadline {
                let wanted = values[port].value(operands).expect(CHECKED);
                return Err(never_came(session, name, since, (port, wanted, word)).into());
            }
            if self.first_unmet(session, values, operands).is_some() {
                self.run_toward(session, deadline)?;
            }
        }
    }

    /// The line is not tied to the clock. If it is low, it first rests high for a frame, so that
    /// the receiver finds the start bit.
    fn uart(&mut self, session: &mut Session<'_>, uart: &Uart, operands: Operands) -> Driven {
        let is_at_rest = self.input(session, &uart.port).value(session) == 1;
        let rest = if is_at_rest { 0 } else { Uart::FRAME_BITS };
        let frame = |byte| {
            let bits = 1 << 9 | u64::from(byte) << 1;
            (0..Uart::FRAME_BITS).map(move |at| bits >> at & 1)
        };
        let frames = uart.data(operands).into_iter().flat_map(frame);
        let start = session.now();
        for (level, count) in (0..rest).map(|_| 1).chain(frames).zip(1..) {
            self.input(session, &uart.port).drive(session, level)?;
            self.wait_until(session, start + uart.length_of(count))?;
        }
        Ok(())
    }
}

fn never_came(
    session: &Session<'_>,
    name: StepName,
    since: Time,
    (port, wanted, found): (&str, u64, Word),
) -> Finding {
    let [wanted, value] = [wanted, found.value].map(Expression::constant);
    let found = if found.unknown == 0 {
        value.to_string()
    } else {
        "X or Z".into()
    };
    let timeout = session.target.timeout();
    let message = format!("{name} waited {timeout} for `{port}` to be {wanted}, and it is {found}");
    timed_out(Rule::NeverReady, [since, session.now()], message).with_help(
        "check the step's ports and values and the polarity of the reset, or raise the manifest's `timeout`",
    )
}
