//! Measures a controller: how long it takes to start and to send, and how many bytes it can hold.
//! The sweeps are laid out by those figures.

use std::cell::Cell;

use super::sweeps::burst_bytes;
use crate::base::error::Result;
use crate::base::units::Time;
use crate::display::model::serial::Window;
use crate::display::rules::rule::Rule;
use crate::dut::pace::{BytePace, MAX_START_UP, Pace};
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;
use crate::env::roles::agent::Experiment;
use crate::env::roles::sender_driver::SenderDriver;
use crate::env::session::Session;
use crate::env::verdict::Driven;
use crate::scenario::step::Recipient;

/// A start that is no longer than this is only the design's pulse on RST.
const PROMPT_START: Time = Time::us(20);
/// The longest burst with which a FIFO is filled, on Verilator and on a slow simulator.
const MAX_CAPACITY: usize = 1 << 18;
const MAX_CAPACITY_IF_SLOW: usize = 1 << 14;
/// The design is full once its backlog has not grown while it sent this many bytes.
const BYTES_WITHOUT_GROWTH: u32 = 8;

pub fn measure(target: &Target, experiment: Experiment<'_>) -> Result<Pace> {
    // What has been measured is kept if a check ends the case.
    let pace = Cell::new(Pace::default());
    let drive = |session: &mut Session<'_>| Ok(drive(session, &pace)?);
    let failure = experiment(target, 0, &drive)?.failure;
    let has_timed_out =
        failure.is_some_and(|it| matches!(it.rule, Rule::NeverReady | Rule::LostByte));
    if has_timed_out && pace.get().bytes.is_none() && target.stated_timeout.is_none() {
        let mut patient = target.clone();
        patient.pace.start_up = MAX_START_UP;
        experiment(&patient, 0, &drive)?;
    }
    Ok(pace.get())
}

fn drive(session: &mut Session<'_>, pace: &Cell<Pace>) -> Driven {
    let clock = session.target.wiring.clocks[0].frequency;
    let mut driver = SenderDriver::power_up(session, 0)?;
    let first = deliver_one(&mut driver)?;
    driver.idle(clock.cycles_in(driver.few_bytes_time()) as u32)?;
    let offered_at = driver.session.now();
    let second = deliver_one(&mut driver)?;
    let latency = second.end - offered_at;
    let recovery = wait_for_ready(&mut driver)?.map_or(Time::ZERO, |at| at - second.end);

    let start_up = (first.end - latency).in_whole(Time::us(1));
    let record = |bytes| {
        pace.set(Pace {
            start_up: if start_up > PROMPT_START {
                start_up
            } else {
                Time::ZERO
            },
            bytes: Some(bytes),
            ..Pace::default()
        });
    };
    let alone = BytePace {
        latency: clock.cycles_in(latency),
        recovery: clock.cycles_in(recovery),
        gap: clock.cycles_in(recovery),
        period: clock.cycles_in(latency + recovery),
        capacity: 0,
    };
    fill(&mut driver, alone, record)
}

/// Sends one byte, and gives its window.
fn deliver_one(driver: &mut SenderDriver<'_, '_>) -> Driven<Window> {
    driver.send(0x1E, Recipient::default(), false)?;
    driver.wait_for_delivery()?;
    let window = driver.session.scoreboard.last_window();
    Ok(window.expect("the byte has arrived"))
}

/// When `ready` is high again, unless that needs a byte on offer.
fn wait_for_ready(driver: &mut SenderDriver<'_, '_>) -> Driven<Option<Time>> {
    let deadline = driver.session.now() + driver.few_bytes_time();
    let session = &mut *driver.session;
    if !session.target.wiring.has(PortKey::Ready) {
        return Ok(None);
    }
    while !session.scoreboard.is_ready() {
        if session.run_to_change(deadline)? {
            return Ok(None);
        }
    }
    Ok(Some(session.now()))
}

/// Sends a burst until the design takes bytes no faster than it delivers them.
fn fill(
    driver: &mut SenderDriver<'_, '_>,
    mut pace: BytePace,
    record: impl Fn(BytePace),
) -> Driven {
    let target = driver.session.target;
    let clock = target.wiring.clocks[0].frequency;
    let limit = if target.is_on_slow_simulator() {
        MAX_CAPACITY_IF_SLOW
    } else {
        MAX_CAPACITY
    };
    let mut last = driver.session.scoreboard.last_window();
    let (mut most_backlog, mut without_growth, mut least_gap) = (0, 0, Time::MAX);
    for byte in burst_bytes().take(limit) {
        pace.capacity += 1;
        record(pace);
        driver.send(byte, Recipient::default(), false)?;
        let latest = driver.session.scoreboard.last_window();
        let before = std::mem::replace(&mut last, latest);
        let Some((before, window)) = before.zip(latest).filter(|(one, two)| one != two) else {
            continue;
        };
        if window.start - before.end < least_gap {
            least_gap = window.start - before.end;
            pace.gap = clock.cycles_in(least_gap);
            pace.period = clock.cycles_in(window.end - before.end);
        }
        let backlog = driver.session.scoreboard.pending();
        without_growth = if backlog > most_backlog {
            0
        } else {
            without_growth + 1
        };
        most_backlog = most_backlog.max(backlog);
        if without_growth == BYTES_WITHOUT_GROWTH {
            break;
        }
    }
    record(pace);
    Ok(())
}
