//! A clone's exposed state, against the model's.

use crate::base::units::Time;
use crate::display::model::command::Mode;
use crate::display::model::state::State;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::port_key::PortKey;
use crate::env::monitor::PortMonitor;
use crate::env::verdict::{Verdict, fail};

/// Compares whatever the design exposes and the model knows. Says whether that was anything.
pub fn compare(time: Time, state: &State, monitor: &PortMonitor, display: usize) -> Verdict<bool> {
    let mut compared = false;
    if let Some(ram) = monitor.ram(display) {
        if !state.ram().allows(&ram) {
            let finding = Finding::new(Rule::RamMismatch, time, "the RAM differs from the model's");
            return Err(finding.with_dots(state.ram(), &ram).into());
        }
        compared = state.ram().unknown_in(0) != state.family().row_mask();
    }
    let Some(control) = state.control() else {
        return Ok(compared);
    };
    for (role, expected) in [
        (PortKey::Level, control.level().fifteenths().into()),
        (PortKey::LampTest, (control.mode == Mode::LampTest).into()),
        (PortKey::PowerDown, (control.mode == Mode::PowerDown).into()),
        (PortKey::Peak, control.full_peak.into()),
        (PortKey::Prescale, u64::from(control.prescale)),
    ] {
        let Some(actual) = monitor.value(role, display) else {
            continue;
        };
        if actual != expected {
            let name = role.name();
            let message = format!("`{name}` is {actual}, and should be {expected} ({control})");
            return fail(Rule::ControlMismatch, time, message);
        }
        compared = true;
    }
    Ok(compared)
}
