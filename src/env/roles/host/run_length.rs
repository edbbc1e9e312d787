//! How long a host runs where nobody has said: until it has started, until it shows nothing new, and
//! until its last window has closed. All limits are in simulated time, so that the verdict does not
//! depend on the speed of the machine.

use super::check::HostCheck;
use crate::base::units::Time;
use crate::display::model::pins::Pin;
use crate::display::model::serial::Window;
use crate::display::pictures::eye::PERSISTENCE;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::{Rule, Severity};
use crate::dut::target::Target;
use crate::env::roles::sender_driver::SenderDriver;
use crate::env::verdict::Driven;

pub const LONGEST_START_UP: Time = Time::ms(2000);
const LONGEST_RUN: Time = Time::ms(10_000);
/// The same in clocks: on Verilator, on a netlist that is only a further check, and on Icarus or GHDL.
const MOST_CLOCKS: u64 = 1 << 28;
const MOST_NETLIST_CLOCKS: u64 = 1 << 25;
const MOST_SLOW_CLOCKS: u64 = 1 << 22;
/// A host that has shown nothing new for this long has settled. A clock's seconds are within it.
const QUIET: Time = Time::ms(1100);
/// Where seconds are cheap, it gets this many clocks instead.
const QUIET_CLOCKS: u64 = 1 << 25;
const LOOK_EVERY: Time = Time::us(250);
/// How long an open window may go without a bit, unless the manifest has a `timeout`.
const PATIENCE: Time = Time::ms(20);

/// The limit of the `settle` step that is a host's first random case.
pub fn longest_run(target: &Target) -> Time {
    let clocks = if target.is_on_slow_simulator() {
        MOST_SLOW_CLOCKS
    } else if target.is_share {
        MOST_NETLIST_CLOCKS
    } else {
        MOST_CLOCKS
    };
    let length = target.fastest_clock().cycles(clocks);
    length.roughly().min(LONGEST_RUN)
}

/// Runs until a window with a bit in it has ended, but no longer than `limit`.
pub fn wait_for_traffic(driver: &mut SenderDriver<'_, '_>, limit: Time) -> Driven<Option<Window>> {
    let deadline = driver.session.now() + limit;
    loop {
        let window = driver
            .session
            .scoreboard
            .last_window()
            .filter(|it| it.bits > 0);
        let left = deadline - driver.session.now();
        if window.is_some() || left == Time::ZERO {
            return Ok(window);
        }
        driver.wait(LOOK_EVERY.min(left))?;
    }
}

fn has_error(driver: &SenderDriver<'_, '_>) -> bool {
    let (policy, displays) = (
        &driver.session.target.policy,
        &driver.session.scoreboard.displays,
    );
    let mut findings = displays
        .iter()
        .flat_map(|display| display.checker.findings());
    findings.any(|finding| policy.severity(finding) == Severity::Error)
}

/// The step `settle`.
pub fn settle(driver: &mut SenderDriver<'_, '_>, limit: Time) -> Driven {
    if wait_for_traffic(driver, LONGEST_START_UP)?.is_none() {
        close_windows(driver)?;
        driver.session.finish()?;
        let message = format!("no byte had come after {LONGEST_START_UP}");
        let help =
            "look for a register that has no reset, or give the manifest a longer `duration`";
        return Err(Finding::new(Rule::NoByte, driver.session.now(), message)
            .with_help(help)
            .into());
    }
    let start = driver.session.now();
    let quiet = QUIET.max(driver.session.target.fastest_clock().cycles(QUIET_CLOCKS));
    let (mut quiet, mut last_news) = (quiet.min(limit / 2), start);
    loop {
        let checks = driver.session.scoreboard.checks::<HostCheck>();
        let news = checks.map(|check| check.last_news).fold(start, Time::max);
        // A host that has once rested for long may rest for longer.
        (quiet, last_news) = (quiet.max((news - last_news) * 2), news);
        let now = driver.session.now();
        if now >= last_news + quiet {
            return Ok(());
        }
        if now >= start + limit {
            driver.session.scoreboard.outcome.was_unsettled = true;
            return Ok(());
        }
        if has_error(driver) {
            // The bytes that follow help to find the cause.
            return driver.wait(PERSISTENCE.min(start + limit - now));
        }
        driver.wait(LOOK_EVERY.min(start + limit - now))?;
    }
}

/// Goes on until each window that is open now has closed, or has been found to be stuck.
pub fn close_windows(driver: &mut SenderDriver<'_, '_>) -> Driven {
    driver.wait(Time::ZERO)?;
    for display in 0..driver.session.target.wiring.displays {
        let stuck = wait_for_close(driver, display)?;
        check_of(driver, display).stuck = stuck;
    }
    Ok(())
}

pub fn check_of<'d>(driver: &'d mut SenderDriver<'_, '_>, display: usize) -> &'d mut HostCheck {
    let check = driver.session.scoreboard.checks().nth(display);
    check.expect("each of a host's displays has one")
}

/// The window that a display has open outside a reset.
fn open_window(driver: &SenderDriver<'_, '_>, display: usize) -> Option<Window> {
    let model = driver.session.scoreboard.displays[display].checker.model();
    model
        .open_window()
        .copied()
        .filter(|_| !model.pins().is_low(Pin::Rst))
}

/// Gives the open window if it does not close.
fn wait_for_close(driver: &mut SenderDriver<'_, '_>, display: usize) -> Driven<Option<Window>> {
    let Some(mut window) = open_window(driver, display) else {
        return Ok(None);
    };
    let stated = driver.session.target.stated_timeout;
    let check = check_of(driver, display);
    let patience = stated.unwrap_or(PATIENCE).max(check.longest_window * 2);
    let (mut since, mut pause) = (driver.session.now(), Time::us(1));
    while driver.session.now() < since + patience {
        driver.wait(pause)?;
        pause = LOOK_EVERY.min(pause * 2);
        let Some(latest) = open_window(driver, display).filter(|it| it.start == window.start)
        else {
            return Ok(None);
        };
        if latest.bits > window.bits && window.bits < 8 {
            since = driver.session.now();
        }
        window = latest;
    }
    Ok(Some(window))
}
