//! The driver for a sender: a design that drives the display's pins, and so chooses their timing.

use crate::base::units::Time;
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;
use crate::env::ports::byte_port::BytePort;
use crate::env::ports::registry::byte_port_of;
use crate::env::session::Session;
use crate::env::times::watching_time;
use crate::env::verdict::Verdict;
use crate::scenario::file::Scenario;
use crate::scenario::step::{Payload, Recipient, Send, Step};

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
        Step::Send(_) => target.require_port(PortKey::Byte),
        Step::Reset {
            breaks: Some(_), ..
        } => only_for_clones("a broken rule"),
        Step::Reset { .. } if target.wiring.reset.is_none() => Err(format!(
            "this step needs a `reset` in the manifest, and `{name}` has none"
        )),
        Step::Reset { .. } if target.wiring.resets_once() => Err(format!(
            "the reset of `{name}` works only `once`, at power-up"
        )),
        Step::MuxClock(_) => only_for_clones("a multiplex clock"),
        _ => Ok(()),
    }
}

/// Plays a scenario into the design. `settle` waits until the design has done all that it was
/// given. It is called before each step for which `needs_settling` holds, and at the end.
pub fn drive_sender(
    session: &mut Session<'_>,
    scenario: &Scenario,
    needs_settling: fn(&Step) -> bool,
    settle: fn(&mut Session<'_>) -> Verdict,
) -> Verdict {
    let mut driver = SenderDriver {
        port: byte_port_of(session, scenario.seed),
        owes_gap: false,
    };
    driver.port.idle(session);
    session.set(PortKey::ResetRequest, 0);
    session.power_up()?;
    driver.port.after_reset(session)?;
    for step in &scenario.steps {
        if needs_settling(step) {
            settle(session)?;
        }
        driver.drive_step(session, step)?;
    }
    driver.port.finish(session)?;
    settle(session)
}

/// Stands for the logic or the software that uses the design.
struct SenderDriver<'a> {
    port: Box<dyn BytePort + 'a>,
    /// A byte has been sent, so the manifest's `gap` comes before the next.
    owes_gap: bool,
}

impl SenderDriver<'_> {
    fn send(
        &mut self,
        session: &mut Session<'_>,
        byte: u8,
        to: Recipient,
        requests_reset: bool,
    ) -> Verdict {
        let gap = session.target.handover.gap;
        if std::mem::replace(&mut self.owes_gap, gap > Time::ZERO) {
            session.wait_for_ready(byte)?;
            self.port.wait(session, gap)?;
        }
        self.port.send(session, byte, to, requests_reset)
    }

    fn drive_step(&mut self, session: &mut Session<'_>, step: &Step) -> Verdict {
        match step {
            Step::Send(Send {
                payload: Payload::Bytes(bytes),
                to,
                and_request,
                ..
            }) => {
                for (&byte, count) in bytes.0.iter().zip(1..) {
                    self.send(session, byte, *to, *and_request && count == bytes.0.len())?;
                }
                Ok(())
            }
            Step::Reset { length, .. } => {
                session.pulse_reset(*length)?;
                self.port.after_reset(session)
            }
            Step::RequestReset => self.port.request_reset(session),
            Step::Wait(length) => self.port.wait(session, *length),
            Step::Expect(expect) => {
                if session.target.wiring.gives_light() {
                    session.run_for(watching_time(session.target))?;
                }
                session.scoreboard.expect(session.now(), expect)
            }
            Step::Send(_) | Step::MuxClock(_) => unreachable!("check_sender_step refuses these"),
        }
    }
}
