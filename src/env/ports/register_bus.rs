//! The steps `write`, `read` and `poll`, on a register bus.
//!
//! As on a CPU, a step does not wait for an answer whose value it does not need, and a poll keeps
//! several reads under way. The master sees to it that they take effect in order.

use std::collections::BTreeSet;

use super::bus_driver::BusDriver;
use crate::base::units::Time;
use crate::bus::master::{Access, Word};
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::bus_wiring::BusWiring;
use crate::dut::steps::expression::{Number, Operands};
use crate::dut::steps::list::{StepList, StepName};
use crate::dut::steps::port_step::{Poll, PortStep, Read, Write};
use crate::env::session::Session;
use crate::env::verdict::{Driven, Verdict, fail, timed_out};

pub struct RegisterBus {
    pub driver: BusDriver,
    /// The steps that are running add no idle clocks of their own.
    pub is_urgent: bool,
    /// The polls that still held when their register was read once more, so that no read clears
    /// what they wait for.
    steady_polls: BTreeSet<Poll>,
    /// A register whose polls are all steady. It may be read while another is written.
    harmless_address: Option<u64>,
}

impl RegisterBus {
    pub fn new(wiring: &BusWiring, session: &mut Session<'_>, seed: u32) -> Self {
        Self {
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

    pub fn write(
        &mut self,
        session: &mut Session<'_>,
        write: &Write,
        step: StepName,
        operands: Operands,
    ) -> Driven {
        let data = write.data(operands).expect("the step was checked");
        self.post(session, self.access(write.address, Some(data)), step)
    }

    pub fn read(&mut self, session: &mut Session<'_>, read: &Read, step: StepName) -> Driven {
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

    pub fn poll(&mut self, session: &mut Session<'_>, poll: &Poll, step: StepName) -> Driven {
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
        let is_of_manifest = step.list != StepList::Scenario;
        if is_of_manifest && self.harmless_address.is_none() && !self.steady_polls.contains(poll) {
            self.find_out_if_steady(session, poll, step)?;
        }
        self.wait_for_room(session)
    }

    /// Reads the register of a poll that has just ended once more.
    fn find_out_if_steady(
        &mut self,
        session: &mut Session<'_>,
        poll: &Poll,
        step: StepName,
    ) -> Driven {
        self.driver.drain(session)?;
        self.driver
            .begin(self.access(poll.address, None), None, step);
        let word = self.driver.drain(session)?;
        if known_bits(word, poll.address, poll.mask, step, session.now())? == poll.until {
            self.steady_polls.insert(*poll);
        }
        let is_unsteady = |step: &PortStep| {
            matches!(step, PortStep::Poll(other)
                if other.address == poll.address && !self.steady_polls.contains(other))
        };
        if !session.target.wiring.routines.port_steps().any(is_unsteady) {
            self.harmless_address = Some(poll.address.0);
        }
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
