//! A clone's outputs may be X only while the model does not know them either.

use crate::base::units::Time;
use crate::display::model::state::State;
use crate::display::rules::rule::Rule;
use crate::dut::port_key::PortKey;
use crate::env::monitor::PortMonitor;
use crate::env::verdict::{UNDEFINED_HELP, Verdict, fail_with_help};
use crate::sim::signal::Flag;

#[derive(Default)]
pub struct UndefinedCheck {
    /// From when the clone has had time to take up a state that the model knows whole.
    known_from: Option<Time>,
    /// The outputs have been looked at since then.
    is_checked: bool,
}

impl UndefinedCheck {
    /// `state` is the model's, if it is to be believed. The clone may lag until `deadline`.
    pub fn model_has(&mut self, state: Option<&State>, deadline: Time) {
        let is_known = state.is_some_and(|state| {
            let mut rows = 0..state.family().rows();
            state.control().is_some() && rows.all(|row| state.ram().unknown_in(row) == 0)
        });
        if is_known {
            self.known_from.get_or_insert(deadline);
        } else {
            *self = Self::default();
        }
    }

    /// When [`check`](Self::check) has work although no output has changed.
    pub fn due(&self) -> Time {
        self.known_from
            .filter(|_| !self.is_checked)
            .unwrap_or(Time::MAX)
    }

    pub fn check(&mut self, now: Time, monitor: &PortMonitor, display: usize) -> Verdict {
        if self.known_from.is_none_or(|from| now < from) {
            return Ok(());
        }
        self.is_checked = true;
        let Some(key) = undefined_output(monitor, display) else {
            return Ok(());
        };
        let name = key.name();
        let message = format!("`{name}` was X, although the display's whole state is known");
        fail_with_help(Rule::UnknownLevel, now, message, UNDEFINED_HELP)
    }
}

/// An output that is X. An LED needs both its row and its column, so one of those may be X while
/// the other is off.
pub fn undefined_output(monitor: &PortMonitor, display: usize) -> Option<PortKey> {
    let is_undefined = |key| monitor.has_flag(key, Flag::Undefined, display);
    let may_be_on = |key| is_undefined(key) || monitor.value(key, display) != Some(0);
    let matters = |key| match key {
        PortKey::Rows => may_be_on(PortKey::Cols),
        PortKey::Cols => may_be_on(PortKey::Rows),
        _ => true,
    };
    let keys = PortKey::ALL.iter().copied();
    let mut outputs = keys.filter(|&key| key >= PortKey::Rows);
    outputs.find(|&key| is_undefined(key) && matters(key))
}
