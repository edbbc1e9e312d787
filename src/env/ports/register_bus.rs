//! A register bus: each byte is the manifest's `send` steps.
//!
//! As on a CPU, a step does not wait for an answer whose value it does not need, and a poll keeps
//! several reads under way. The master sees to it that they take effect in order.

use std::collections::BTreeSet;

use super::bus_driver::{BusDriver, StepName};
use super::byte_port::BytePort;
use crate::base::units::Time;
use crate::bus::master::{Access, Word};
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::bus_steps::{Bus, BusStep, Number, Poll, Read};
use crate::dut::bus_wiring::BusWiring;
use crate::env::session::Session;
use crate::env::verdict::{Driven, Verdict, fail, timed_out};
use crate::scenario::step::Recipient;

pub struct RegisterBus<'a> {
    bus: &'a Bus,
    driver: BusDriver,
    /// The steps that are running add no idle clocks of their own.
    is_urgent: bool,
    /// The polls that still held when their register was read once more, so that no read clears
    /// what they wait for.
    steady_polls: BTreeSet<&'a Poll>,
    /// A register whose polls are all steady. It may be read while another is written.
    harmless_address: Option<u64>,
}

impl<'a> RegisterBus<'a> {
    pub fn new(wiring: &'a BusWiring, session: &mut Session<'_>, seed: u32) -> Self {
        Self {
            bus: &wiring.bus,
            driver: BusDriver::new(wiring, session, seed),
            is_urgent: false,
            steady_polls: BTreeSet::new(),
            harmless_address: None,
        }
    }

    fn access(&self, address: Number, data: Option<u64>) -> Access {
        Access {
            address: address.0,
            data,
            is_urgent: self.is_urgent,
            ..Access::default()
        }
    }

    /// Starts an access, and returns once the master has room for another.
    fn post(&mut self, session: &mut Session<'_>, access: Access, step: StepName) -> Driven {
        let may_have_read_beside = access.data.is_some() && !self.is_urgent;
        let beside = self.harmless_address.filter(|_| may_have_read_beside);
        self.driver.begin(access, beside, step);
        self.wait_for_room(session)
    }

    fn wait_for_room(&mut self, session: &mut Session<'_>) -> Driven {
        while !self.driver.has_room() {
            self.driver.clock(session)?;
        }
        Ok(())
    }

    fn read(&mut self, session: &mut Session<'_>, read: &Read, step: StepName) -> Driven {
        let (address, access) = (read.address, self.access(read.address, None));
        let Some(expected) = read.expect else {
            return self.post(session, access, step);
        };
        self.driver.drain(session)?;
        self.driver.begin(access, None, step);
        let word = self.driver.drain(session)?;
        let value = known_bits(word, address, read.mask, step, session.now())?;
        if value != expected {
            let message = format!("{step} read {value} from {address}, and expects {expected}");
            return Err(Finding::new(Rule::BusData, session.now(), message).into());
        }
        Ok(())
    }

    fn poll(&mut self, session: &mut Session<'_>, poll: &'a Poll, step: StepName) -> Driven {
        let Poll { address, until, .. } = *poll;
        let (first_read, timeout) = (self.driver.next_number, session.target.timeout());
        let mut first_answer = None;
        loop {
            if self.driver.has_room() {
                self.driver.begin(self.access(address, None), None, step);
            }
            let read = self.driver.clock(session)?;
            let Some(read) = read.filter(|read| read.access.number >= first_read) else {
                continue;
            };
            let now = session.now();
            let value = known_bits(read.word, address, poll.mask, step, now)?;
            if value == until {
                break;
            }
            let since = *first_answer.get_or_insert(now);
            if now >= since + timeout {
                let message = format!(
                    "{step} polled {address} for {timeout}; its bits are {value}, and never {until}"
                );
                let help = "check the step's `address`, `mask` and `until`, or raise the \
                            manifest's `timeout`";
                let finding = timed_out(Rule::NeverReady, [since, now], message);
                return Err(finding.with_help(help).into());
            }
        }
        if self.harmless_address.is_none() && !self.steady_polls.contains(poll) {
            self.find_out_if_steady(session, poll, step)?;
        }
        self.wait_for_room(session)
    }

    /// Reads the register of a poll that has just ended once more.
    fn find_out_if_steady(
        &mut self,
        session: &mut Session<'_>,
        poll: &'a Poll,
        step: StepName,
    ) -> Driven {
        self.driver.drain(session)?;
        self.driver
            .begin(self.access(poll.address, None), None, step);
        let word = self.driver.drain(session)?;
        if known_bits(word, poll.address, poll.mask, step, session.now())? == poll.until {
            self.steady_polls.insert(poll);
        }
        let polls = self.bus.steps().filter_map(|step| step.poll.as_ref());
        let mut of_this_register = polls.filter(|other| other.address == poll.address);
        if of_this_register.all(|other| self.steady_polls.contains(other)) {
            self.harmless_address = Some(poll.address.0);
        }
        Ok(())
    }

    /// `operands` are the values of `$byte`, `$display` and `$broadcast`.
    fn run_steps(
        &mut self,
        session: &mut Session<'_>,
        list: &'static str,
        steps: &'a [BusStep],
        operands: [u64; 3],
    ) -> Driven {
        for (step, number) in steps.iter().zip(1..) {
            let name = StepName { list, number };
            if let Some(write) = &step.write {
                let data = write.value_for(operands).expect("the step was checked");
                self.post(session, self.access(write.address, Some(data)), name)?;
            }
            if let Some(read) = &step.read {
                self.read(session, read, name)?;
            }
            if let Some(poll) = &step.poll {
                self.poll(session, poll, name)?;
            }
            if let Some(length) = step.wait {
                self.wait(session, length)?;
            }
        }
        self.is_urgent = false;
        Ok(())
    }
}

/// The bits of `mask` in a word that was read from `address`, which must not be X or Z.
fn known_bits(
    word: Word,
    address: Number,
    mask: Option<Number>,
    step: StepName,
    now: Time,
) -> Verdict<Number> {
    let mask = mask.map_or(u64::MAX, |mask| mask.0);
    if word.unknown & mask != 0 {
        let message = format!("the data read from {address} was X or Z, in {step}");
        return fail(Rule::UnknownLevel, now, message);
    }
    Ok(Number(word.value & mask))
}

impl BytePort for RegisterBus<'_> {
    fn abandon(&mut self, session: &mut Session<'_>) {
        self.is_urgent = false;
        self.driver.reset(session);
    }

    fn send(
        &mut self,
        session: &mut Session<'_>,
        byte: u8,
        to: Recipient,
        requests_reset: bool,
    ) -> Driven {
        let display = match to {
            Recipient::One(display) => display,
            Recipient::All => 0,
        };
        let given = session.target.handover.as_given(byte);
        let operands = [given, display, (to == Recipient::All).into()].map(u64::from);
        session.scoreboard.byte_offered(byte, to);
        session.accept_byte(byte, to);
        self.run_steps(session, "send", &self.bus.send, operands)?;
        if requests_reset {
            self.request_reset(session)?;
        }
        Ok(())
    }

    fn hurry_next_byte(&mut self) {
        self.is_urgent = true;
    }

    fn request_reset(&mut self, session: &mut Session<'_>) -> Driven {
        self.driver.drain(session)?;
        session.scoreboard.reset_requested();
        self.run_steps(session, "reset_request", &self.bus.reset_request, [0; 3])
    }

    fn check_in_reset(&self, session: &mut Session<'_>) -> Verdict {
        self.driver.check_in_reset(session)
    }

    /// No bus lets a master begin at the first edge after a reset.
    fn after_reset(&mut self, session: &mut Session<'_>) -> Driven {
        self.driver.clock(session)?;
        self.run_steps(session, "init", &self.bus.init, [0; 3])
    }

    fn wait(&mut self, session: &mut Session<'_>, length: Time) -> Driven {
        self.driver.drain(session)?;
        let end = session.now() + length;
        while session.now() < end {
            self.driver.run_toward(session, end)?;
        }
        Ok(())
    }

    fn run_toward(&mut self, session: &mut Session<'_>, end: Time) -> Driven {
        self.driver.run_toward(session, end)
    }
}
