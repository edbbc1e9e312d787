//! Finds out when a host begins to send, and whether its power-ups differ.

use std::cell::Cell;

use super::run_length::{LONGEST_START_UP, longest_run, wait_for_traffic};
use crate::base::error::Result;
use crate::base::units::Time;
use crate::dut::pace::Pace;
use crate::dut::target::Target;
use crate::env::roles::agent::Experiment;
use crate::env::roles::sender_driver::SenderDriver;
use crate::env::session::Session;

/// Power-ups are compared twice: many for their first bytes, and as many as fit for a whole case.
const FIRST_BYTES: Time = Time::us(200);
/// What stands for a whole case where the manifest has no `duration`.
const LONG_TRIAL: Time = Time::ms(20);
const MOST_TRIALS: u64 = 200;
/// For each of the two rounds.
const TRIAL_CLOCKS: u64 = 1 << 24;

pub fn measure(target: &Target, experiment: Experiment<'_>) -> Result<Pace> {
    let mut pace = Pace::default();
    // A source may shorten its start-up for simulation, so its netlist may begin to send only after
    // the `duration`.
    if target.duration.is_none() || target.netlist.is_some() {
        let duration = target.duration.unwrap_or_default();
        let patience = if target.is_on_slow_simulator() {
            LONGEST_START_UP.min(target.pace.start_up + longest_run(target))
        } else {
            LONGEST_START_UP
        };
        let first = first_traffic(target, duration + patience, experiment)?;
        pace.start_up = match first {
            Some(first) if target.duration.is_none() => first.in_whole(Time::ms(1)),
            Some(first) if first > duration => first,
            _ => Time::ZERO,
        };
        pace.is_silent = first.is_none() && target.duration.is_none();
    }
    // Only Verilator starts a source's registers from random values.
    if target.netlist.is_none() && !target.is_on_slow_simulator() {
        pace.power_ups_differ = power_ups_differ(target, pace.start_up, experiment)?;
    }
    Ok(pace)
}

/// About when the first window begins, if one ends within `limit`.
fn first_traffic(target: &Target, limit: Time, experiment: Experiment<'_>) -> Result<Option<Time>> {
    let first = Cell::new(None);
    let drive = |session: &mut Session<'_>| {
        let window = wait_for_traffic(&mut SenderDriver::power_up(session, 0)?, limit)?;
        first.set(window.map(|it| it.start));
        Ok(())
    };
    let has_failed = experiment(target, 0, &drive)?.failure.is_some();
    // The first case is to meet that failure too, so the host must not count as silent.
    Ok(first.get().or(has_failed.then_some(Time::ZERO)))
}

fn power_ups_differ(target: &Target, start_up: Time, experiment: Experiment<'_>) -> Result<bool> {
    let whole = target.duration.unwrap_or(start_up + LONG_TRIAL);
    for length in [
        whole.min(start_up + Time::ms(1).min(start_up) + FIRST_BYTES),
        whole,
    ] {
        let drive =
            |session: &mut Session<'_>| Ok(SenderDriver::power_up(session, 0)?.wait(length)?);
        let clocks = target.fastest_clock().cycles_in(length).max(1);
        let first = experiment(target, 0, &drive)?.fingerprint();
        for seed in 1..(TRIAL_CLOCKS / clocks).clamp(2, MOST_TRIALS) as u32 {
            if experiment(target, seed, &drive)?.fingerprint() != first {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
