//! The driver for a sender: a design that drives the display's pins, and so chooses their timing.

use crate::base::units::Time;
use crate::dut::port_key::PortKey;
use crate::dut::steps::expression::Operands;
use crate::dut::steps::list::StepName;
use crate::dut::target::Target;
use crate::env::ports::byte_port::BytePort;
use crate::env::ports::registry::byte_port_of;
use crate::env::ports::step_runner::StepRunner;
use crate::env::session::Session;
use crate::env::times::watching_time;
use crate::env::verdict::{Driven, Stop, Verdict};
use crate::scenario::file::Scenario;
use crate::scenario::step::{Expect, Payload, Pulse, Recipient, Send, Step, in_order};

/// Says why a sender cannot do a step, if it cannot.
pub fn check_sender_step(target: &Target, step: &Step) -> Result<(), String> {
    let Target { role, name, .. } = target;
    let only_for_clones = |what: &str| {
        Err(format!(
            "{what} can be given only to a clone, and `{name}` is a {role}"
        ))
    };
    match step {
        Step::Send(send) if target.wiring.takes_bytes() && !send.is_plain() => {
            only_for_clones("bits and their timing")
        }
        Step::Send(Send { rst, .. }) => {
            target.require_port(PortKey::Byte)?;
            rst.map_or(Ok(()), |_| require_repeatable_reset(target))
        }
        Step::Reset {
            breaks: Some(_), ..
        } => only_for_clones("a broken rule"),
        Step::Reset { .. } => require_repeatable_reset(target),
        Step::MuxClock(_) => only_for_clones("a multiplex clock"),
        Step::Settle(_) if target.wiring.takes_bytes() => Err(format!(
            "only a host can `settle`, and `{name}` is a {role}"
        )),
        _ => Ok(()),
    }
}

fn require_repeatable_reset(Target { name, wiring, .. }: &Target) -> Result<(), String> {
    if wiring.reset.is_none() {
        return Err(format!(
            "this step needs a `reset` in the manifest, and `{name}` has none"
        ));
    }
    if wiring.resets_once() {
        return Err(format!(
            "the reset of `{name}` works only `once`, at power-up"
        ));
    }
    Ok(())
}

/// Plays a scenario into the design. `settle` waits until the design has done all that it was
/// given. It is called before each step for which `needs_settling` holds, and at the end.
pub fn drive_sender(
    session: &mut Session<'_>,
    scenario: &Scenario,
    needs_settling: fn(&Step) -> bool,
    settle: fn(&mut SenderDriver<'_, '_>) -> Driven,
) -> Verdict {
    let mut driver = SenderDriver::power_up(session, scenario.seed)?;
    for (name, step) in in_order(&scenario.steps) {
        if needs_settling(step) {
            settle(&mut driver)?;
        }
        driver.drive_step(name, step)?;
    }
    Ok(settle(&mut driver)?)
}

/// Stands for the logic or the software that uses the design.
pub struct SenderDriver<'s, 'a> {
    pub session: &'s mut Session<'a>,
    port: Box<dyn BytePort>,
    steps: StepRunner,
    /// A byte has been sent, so the manifest's `gap` comes before the next.
    owes_gap: bool,
}

impl<'s, 'a> SenderDriver<'s, 'a> {
    /// `seed` is for whatever the driver does at random.
    pub fn power_up(session: &'s mut Session<'a>, seed: u32) -> Driven<Self> {
        let mut port = byte_port_of(session.target, seed);
        let mut steps = StepRunner::new(session, seed);
        port.abandon(session);
        steps.abandon(session);
        session.set(PortKey::ResetRequest, 0);
        session.power_up(&|session| steps.check_in_reset(session))?;
        steps.after_reset(session)?;
        Ok(Self {
            session,
            port,
            steps,
            owes_gap: false,
        })
    }

    pub fn send(&mut self, byte: u8, to: Recipient, requests_reset: bool) -> Driven {
        let gap = self.session.target.handover.gap;
        if std::mem::replace(&mut self.owes_gap, gap > Time::ZERO) {
            self.session.wait_for_ready(byte)?;
            self.wait(gap)?;
        }
        self.port
            .send(self.session, &mut self.steps, byte, to, requests_reset)
    }

    pub fn wait(&mut self, length: Time) -> Driven {
        self.steps.wait(self.session, length)
    }

    /// Returns as the last of all that was accepted arrives.
    pub fn wait_for_delivery(&mut self) -> Driven {
        /// Only LOAD ends a run, so RST is looked for this often.
        const LOOK_EVERY: Time = Time::us(2);
        self.session.stop_on_load();
        let (mut last_pending, mut since) = (usize::MAX, Time::ZERO);
        while let pending @ 1.. = self.session.scoreboard.pending() {
            let now = self.session.now();
            if pending < last_pending {
                (last_pending, since) = (pending, now);
            } else if now >= since + self.session.target.timeout() {
                // An access that never ends is the better explanation.
                self.wait(Time::ZERO)?;
                return Ok(self.session.scoreboard.require_finished(now)?);
            }
            self.steps.run_toward(self.session, now + LOOK_EVERY)?;
        }
        Ok(())
    }

    /// Waits for all that was accepted, and then long enough to see a byte that comes twice.
    pub fn wait_for_silence(&mut self) -> Driven {
        self.wait_for_delivery()?;
        self.wait(self.few_bytes_time())
    }

    /// Longer than the design takes for a byte and the gap after it.
    pub fn few_bytes_time(&self) -> Time {
        let window = self.session.scoreboard.last_window();
        window.map_or(Time::ZERO, |it| it.end - it.start) * 3 + Time::us(5)
    }

    /// Offers nothing until that many clocks after the last byte has arrived.
    pub fn idle(&mut self, clocks: u32) -> Driven {
        self.wait_for_delivery()?;
        self.wait(Time::ZERO)?;
        let clock = self.session.target.wiring.clocks[0].frequency;
        let arrival = self.session.scoreboard.last_window().map(|it| it.end);
        // The quarter keeps the end clear of the clock's edges, however those were rounded.
        let length = clock.cycles(clocks.into()) + clock.period() / 4;
        let end = arrival.unwrap_or(self.session.now()) + length;
        self.wait(end - self.session.now())?;
        self.steps.hurry();
        Ok(())
    }

    fn reset(&mut self, length: Time) -> Driven {
        let steps = &mut self.steps;
        self.port.abandon(self.session);
        steps.abandon(self.session);
        self.session
            .pulse_reset(length, &|session| steps.check_in_reset(session))?;
        steps.after_reset(self.session)
    }

    fn send_all(&mut self, send: &Send) -> Driven {
        let Payload::Bytes(bytes) = &send.payload else {
            unreachable!("check_sender_step refuses bits");
        };
        for (&byte, count) in bytes.0.iter().zip(1..) {
            self.send(byte, send.to, send.and_request && count == bytes.0.len())?;
        }
        Ok(())
    }

    fn send_until_reset(&mut self, send: &Send, reset: Pulse) -> Driven {
        self.session.reset_at = self.session.now() + reset.after;
        let sent = self.send_all(send).and_then(|()| self.wait(reset.after));
        self.session.reset_at = Time::MAX;
        match sent {
            Ok(()) | Err(Stop::ResetIsDue) => self.reset(reset.length),
            failed => failed,
        }
    }

    /// Looks at the display now, and once more after the step's `for`.
    fn expect(&mut self, expect: &Expect) -> Driven {
        if self.session.target.wiring.gives_light() {
            self.wait(watching_time(self.session.target))?;
        }
        self.session.scoreboard.expect(self.session.now(), expect)?;
        if let Some(length) = expect.lasting {
            self.wait(length)?;
            self.session.scoreboard.expect(self.session.now(), expect)?;
        }
        Ok(())
    }

    pub fn drive_step(&mut self, name: StepName, step: &Step) -> Driven {
        match step {
            Step::Send(send) => match send.rst {
                Some(reset) => self.send_until_reset(send, reset),
                None => self.send_all(send),
            },
            Step::Reset { length, .. } => self.reset(*length),
            Step::RequestReset => self.port.request_reset(self.session, &mut self.steps),
            Step::Wait(length) => self.wait(*length),
            Step::Idle(clocks) => self.idle(*clocks),
            Step::Expect(expect) => self.expect(expect),
            Step::Port(step) => self
                .steps
                .run(self.session, name, step, Operands::default()),
            Step::MuxClock(_) | Step::Settle(_) => unreachable!("check_sender_step refuses it"),
            Step::Repeat(_) => unreachable!("the steps are unrolled"),
        }
    }
}
