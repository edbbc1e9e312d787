//! The control states and clock modes that coverage counts, by number.

use std::fmt;

use crate::display::model::command::{Control, Level, Mode};
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;

/// Eight levels, lamp test and power-down.
pub const MODES: usize = 10;
/// Those, the seven lit levels at low peak current, and all again with the prescaler.
pub const STATES: usize = 2 * (MODES + 7);

pub fn mode_number(mode: Mode) -> usize {
    match mode {
        Mode::Normal(level) => Level::ALL.iter().take_while(|&&it| it != level).count(),
        Mode::LampTest => 8,
        Mode::PowerDown => 9,
    }
}

pub fn mode(number: usize) -> Mode {
    match Level::ALL.get(number) {
        Some(&level) => Mode::Normal(level),
        None if number == 8 => Mode::LampTest,
        None => Mode::PowerDown,
    }
}

/// Peak current counts only where there is light: elsewhere its bit chooses the mode.
pub fn state_number(control: Control) -> usize {
    let low_peak = !control.full_peak && control.level() != Level::DARK;
    mode_number(control.mode)
        + MODES * usize::from(low_peak)
        + STATES / 2 * usize::from(control.prescale)
}

pub fn state(number: usize) -> Control {
    let within = number % (STATES / 2);
    Control {
        mode: mode(within % MODES),
        full_peak: within < MODES,
        prescale: number >= STATES / 2,
    }
}

/// The control states that a design has, and can show.
pub fn control_states(target: &Target) -> Vec<Control> {
    let (family, wiring) = (target.part.family(), &target.wiring);
    let datasheet = family.datasheet();
    let has = |control: &Control| {
        (control.full_peak || family.has_peak_current() && wiring.shows_peak_current())
            && (!control.prescale || datasheet.has_prescaler && wiring.has(PortKey::Clkio))
            && (control.mode != Mode::LampTest || datasheet.has_lamp_test)
            && (control.mode != Mode::PowerDown || datasheet.has_power_down)
    };
    (0..STATES).map(state).filter(has).collect()
}

/// A mode on a multiplex clock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lighting {
    pub mode: Mode,
    pub external: bool,
    pub prescale: bool,
}

impl Lighting {
    pub const COUNT: usize = 4 * MODES;

    /// The control word that gives it, at full peak current.
    pub fn control(self) -> Control {
        Control {
            prescale: self.prescale,
            ..Control::new(self.mode)
        }
    }

    pub fn number(self) -> usize {
        mode_number(self.mode)
            + MODES * (usize::from(self.external) + 2 * usize::from(self.prescale))
    }

    pub fn numbered(number: usize) -> Self {
        Self {
            mode: mode(number % MODES),
            external: number / MODES % 2 == 1,
            prescale: number >= 2 * MODES,
        }
    }
}

impl fmt::Display for Lighting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clock = ["the oscillator", "an external clock"][usize::from(self.external)];
        let prescaled = if self.prescale { ", prescaled" } else { "" };
        write!(out, "{} on {clock}{prescaled}", Control::new(self.mode))
    }
}

/// The lightings that a clone has. The prescaler on the oscillator only flickers.
pub fn lightings(target: &Target) -> Vec<Lighting> {
    let (states, wiring) = (control_states(target), &target.wiring);
    let has_clock = |lighting: &Lighting| {
        if lighting.external {
            wiring.has(PortKey::Clkio)
        } else {
            wiring.has_oscillator() && !lighting.prescale
        }
    };
    let all = (0..Lighting::COUNT).map(Lighting::numbered);
    let with_state = all.filter(|lighting| states.contains(&lighting.control()));
    with_state.filter(has_clock).collect()
}
