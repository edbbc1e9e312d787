//! Drives a design that makes the pins' timing itself: a controller, a system or a host.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::{INSTANT, SETTLING_WAIT, Session, watching_time};
use crate::bench::dut::{PinRole, Role};
use crate::bench::scenario::{Payload, Recipient, Scenario, Send, Step};
use crate::bench::score::{Pace, Verdict};
use crate::{Finding, Rule, Time};

struct Driver<'a, 'b> {
    session: &'a mut Session<'b>,
    garbage: Xoshiro256PlusPlus,
}

/// Plays a scenario into the handshake, and waits until everything has arrived.
pub fn drive_handshake(session: &mut Session<'_>, scenario: &Scenario) -> Verdict {
    let mut driver = Driver { session, garbage: Xoshiro256PlusPlus::seed_from_u64(scenario.seed.into()) };
    driver.idle();
    driver.session.set(PinRole::ResetRequest, 0);
    driver.session.power_up()?;
    scenario.steps.iter().try_for_each(|step| driver.step(step))?;
    driver.drain()
}

impl Driver<'_, '_> {
    fn step(&mut self, step: &Step) -> Verdict {
        match step {
            Step::Send(Send { payload: Payload::Bytes(bytes), to, and_request, .. }) => (1..)
                .zip(&bytes.0)
                .try_for_each(|(count, &byte)| self.send(byte, *to, *and_request && count == bytes.0.len())),
            Step::Reset { length, .. } => self.session.pulse_reset(*length),
            Step::RequestReset => {
                self.session.run_to(self.session.next_rise() - INSTANT)?;
                self.clock_edge(true)
            }
            Step::Wait(length) => {
                if self.session.target.role == Role::Text && *length >= SETTLING_WAIT {
                    self.drain()?;
                }
                self.session.run_to(self.session.now() + *length)
            }
            Step::Expect(expect) => {
                self.drain()?;
                let target = self.session.target;
                if target.role.has_leds() {
                    self.session.run_to(self.session.now() + watching_time(target.part.family()))?;
                }
                self.session.board.expect(self.session.now(), expect)
            }
            Step::Send(_) | Step::MuxClock(_) => unreachable!("check_steps refuses these"),
        }
    }

    /// Nothing is offered, and the other inputs are garbage.
    fn idle(&mut self) {
        self.session.set(PinRole::Valid, 0);
        for role in [PinRole::Byte, PinRole::Display, PinRole::Broadcast] {
            self.session.set(role, self.garbage.random());
        }
    }

    /// Offers a byte until a rising edge finds `ready` high.
    fn send(&mut self, byte: u8, to: Recipient, and_request: bool) -> Verdict {
        let session = &mut *self.session;
        session.set(PinRole::Valid, 1);
        session.set(PinRole::Byte, byte.into());
        session.set(PinRole::Broadcast, (to == Recipient::All).into());
        if let Recipient::One(display) = to {
            session.set(PinRole::Display, display.into());
        }
        let deadline = session.now() + session.target.timeout;
        loop {
            session.run_to(session.next_rise() - INSTANT)?;
            if session.board.is_ready() {
                break;
            }
            if session.now() >= deadline || session.run_to_change(deadline)? {
                let message = format!("waited {} for `ready`, to send 0x{byte:02X}", session.target.timeout);
                return Err(Finding::new(Rule::NeverReady, session.now(), message).into());
            }
        }
        session.board.accepted(byte, to);
        session.pace(Pace::byte_taken);
        self.clock_edge(and_request)?;
        self.idle();
        Ok(())
    }

    /// Goes through the rising edge that is one instant away.
    fn clock_edge(&mut self, request: bool) -> Verdict {
        let session = &mut *self.session;
        if request {
            session.set(PinRole::ResetRequest, 1);
            session.board.reset_requested();
            session.pace(Pace::reset_requested);
        }
        session.run_to(session.next_rise())?;
        session.set(PinRole::ResetRequest, 0);
        Ok(())
    }

    /// Waits until a text front-end is ready and its bus is quiet, and then looks at the display.
    fn settle_text(&mut self) -> Verdict {
        let session = &mut *self.session;
        let (mut busy, deadline) = (session.now(), session.now() + session.target.timeout);
        while session.now() < busy + SETTLING_WAIT {
            if busy >= deadline {
                let message = format!("waited {} for `ready` and a quiet bus", session.target.timeout);
                return Err(Finding::new(Rule::NeverReady, session.now(), message).into());
            }
            session.run_to(session.now() + SETTLING_WAIT / 4)?;
            let now = session.now();
            busy = if session.board.is_ready() { busy.max(session.board.quiet_since(now)) } else { now };
        }
        session.board.compare_text(session.now())
    }

    /// Waits for all that was accepted, and then long enough to see a byte that comes twice.
    fn drain(&mut self) -> Verdict {
        let session = &mut *self.session;
        match session.target.role {
            Role::Host => return Ok(()),
            Role::Text => return self.settle_text(),
            _ => {}
        }
        let (mut owed, mut deadline) = (usize::MAX, Time::ZERO);
        while session.board.owed() > 0 {
            if session.board.owed() < owed {
                (owed, deadline) = (session.board.owed(), session.now() + session.target.timeout);
            } else if session.now() >= deadline {
                return session.board.give_up(session.now(), session.target.timeout);
            }
            session.run_to(session.now() + Time::us(2))?;
        }
        session.run_to(session.now() + session.board.last_window_length() * 3 + Time::us(5))
    }
}
