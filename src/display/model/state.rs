//! What a display remembers, and what each byte does to it.

use std::fmt;

use super::command::{Command, Control, Level, Mode};
use super::dots::Dots;
use crate::display::ratings::PowerEstimate;
use crate::display::table::Family;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Address {
    Unknown,
    Nobody,
    /// `next_row` and `wrapped` follow the SCE578x's row pointer.
    Character {
        index: u8,
        next_row: u8,
        wrapped: bool,
    },
}

impl Address {
    const fn start_of(index: u8) -> Self {
        Self::Character {
            index,
            next_row: 0,
            wrapped: false,
        }
    }
}

/// What a byte did. It prints as a few words, such as "row 1 of character 0".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// One row of one character was written.
    #[non_exhaustive]
    Wrote {
        /// The character's address.
        character: u8,
        /// 0 is the top.
        row: u8,
        /// The SCE578x's row pointer had run past the last row.
        overrun: bool,
    },
    /// Row data came while the address was unknown.
    WroteSomewhere,
    /// Row data came while no character was selected.
    Dropped,
    /// This character was selected.
    Selected(u8),
    /// No character is selected any more.
    Deselected,
    /// The RAM was cleared.
    Cleared,
    /// This control word took over.
    Set(Control),
    /// The byte has no effect.
    Nothing,
    /// The RAM was cleared, and this control word took over (SDA5708).
    ClearedAndSet(Control),
}

impl fmt::Display for Effect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Wrote { character, row, .. } => write!(out, "row {row} of character {character}"),
            Self::WroteSomewhere => write!(out, "row data for an unknown character"),
            Self::Dropped => write!(out, "row data, dropped"),
            Self::Selected(character) => write!(out, "select character {character}"),
            Self::Deselected => write!(out, "select no character"),
            Self::Cleared => write!(out, "clear"),
            Self::Set(control) => write!(out, "{control}"),
            Self::ClearedAndSet(control) => write!(out, "clear, and {control}"),
            Self::Nothing => write!(out, "no effect"),
        }
    }
}

/// The RAM, the address and the control word, with what is unknown of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct State {
    ram: Dots,
    address: Address,
    control: Option<Control>,
    /// `None` until the user says which way round an SCE578x takes D3.
    peak_inverted: Option<bool>,
}

impl State {
    /// The state at power-up: all unknown.
    pub fn unknown(family: Family) -> Self {
        Self {
            ram: Dots::unknown(family),
            address: Address::Unknown,
            control: None,
            peak_inverted: None,
        }
    }

    /// The state that RST leaves: blank, at full brightness.
    pub fn after_reset(family: Family) -> Self {
        let mut state = Self::unknown(family);
        state.reset();
        state
    }

    /// The same for an SCE578x whose polarity is known. With `true`, which is the default, D3 = 0
    /// means full peak current, and with `false` D3 = 1 does; the datasheet can be read both ways.
    /// Power-down stays at `EF` and `FF`, and a reset still gives full current.
    #[must_use]
    pub fn with_peak_inverted(self, inverted: bool) -> Self {
        self.with_polarity(Some(inverted))
    }

    pub(crate) fn with_polarity(self, peak_inverted: Option<bool>) -> Self {
        Self {
            peak_inverted: peak_inverted.filter(|_| self.family().is_peak_in_doubt()),
            ..self
        }
    }

    pub(crate) fn polarity(&self) -> Option<bool> {
        self.peak_inverted
    }

    /// Whether D3 = 0 means full peak current.
    pub(crate) fn is_peak_inverted(&self) -> bool {
        self.peak_inverted != Some(false)
    }

    /// The same at full peak current, if nobody has said which level of D3 gives that.
    pub(crate) fn at_highest_peak(mut self) -> Self {
        let is_open = self.family().is_peak_in_doubt() && self.peak_inverted.is_none();
        if let Some(control) = &mut self.control {
            control.full_peak |= is_open;
        }
        self
    }

    /// The control word that gives 100 % at full peak current.
    pub(crate) fn full_brightness_word(&self) -> Option<u8> {
        let word = Control {
            full_peak: self.is_peak_inverted(),
            ..Control::RESET
        };
        Command::Control(word).encode(self.family())
    }

    #[cold]
    pub(crate) fn reset(&mut self) {
        self.clear();
        self.control = Some(Control::RESET);
    }

    fn clear(&mut self) {
        self.ram = Dots::dark(self.family());
        self.address = Address::start_of(0);
    }

    pub(crate) fn forget(&mut self) {
        *self = Self::unknown(self.family()).with_polarity(self.peak_inverted);
    }

    /// Decodes one byte, and says what it did.
    pub fn apply(&mut self, byte: u8) -> Effect {
        match Command::decode(self.family(), byte) {
            Command::Row { row, dots } => self.write(Some(row), dots),
            Command::NextRow(dots) => self.write(None, dots),
            Command::Select(index) => {
                self.address = Address::start_of(index);
                Effect::Selected(index)
            }
            Command::Deselect => {
                self.address = Address::Nobody;
                Effect::Deselected
            }
            Command::Clear => {
                self.clear();
                Effect::Cleared
            }
            Command::ClearAndSet(control) => {
                self.clear();
                self.control = Some(control);
                Effect::ClearedAndSet(control)
            }
            Command::Control(mut control) => {
                if self.family().is_peak_in_doubt() {
                    control.full_peak = (byte & 0x08 == 0) == self.is_peak_inverted();
                }
                self.control = Some(control);
                Effect::Set(control)
            }
            Command::Nothing => Effect::Nothing,
        }
    }

    fn write(&mut self, named_row: Option<u8>, dots: u8) -> Effect {
        let (index, next_row, wrapped) = match self.address {
            // No dot is known while the address is not, so there is nothing to forget.
            Address::Unknown => return Effect::WroteSomewhere,
            Address::Nobody => return Effect::Dropped,
            Address::Character {
                index,
                next_row,
                wrapped,
            } => (index, next_row, wrapped),
        };
        let row = named_row.unwrap_or(next_row);
        self.ram.write(index.into(), row.into(), dots);
        if named_row.is_none() {
            let is_last = usize::from(row) + 1 == self.family().rows();
            let next_row = if is_last { 0 } else { row + 1 };
            self.address = Address::Character {
                index,
                next_row,
                wrapped: wrapped || is_last,
            };
        }
        Effect::Wrote {
            character: index,
            row,
            overrun: wrapped,
        }
    }

    /// The family.
    pub fn family(&self) -> Family {
        self.ram.family()
    }

    /// The RAM.
    pub fn ram(&self) -> &Dots {
        &self.ram
    }

    /// The control word, if it is known.
    pub fn control(&self) -> Option<Control> {
        self.control
    }

    pub(crate) fn is_in(&self, mode: Mode) -> bool {
        self.control.is_some_and(|control| control.mode == mode)
    }

    /// The dots that give light over a frame: the RAM, all in lamp test, none when dark.
    pub fn picture(&self) -> Dots {
        let family = self.family();
        match self.control {
            None => Dots::unknown(family),
            Some(control) if control.level() == Level::DARK => Dots::dark(family),
            Some(control) if control.mode == Mode::LampTest => {
                Dots::from_rows(family, |_| u64::MAX)
            }
            Some(_) => self.ram,
        }
    }

    /// The same, but while the control word is unknown, the RAM.
    pub(crate) fn shown(&self) -> Dots {
        self.control.map_or(self.ram, |_| self.picture())
    }

    /// The same, but the dots of the RAM that are lit in `dots` are unknown.
    pub(crate) fn without(mut self, dots: &Dots) -> Self {
        self.ram = self.ram.without(|row| dots.lit_in(row));
        self
    }

    /// The control word in words, such as "brightness 53 %".
    pub(crate) fn control_text(&self) -> String {
        self.control
            .map_or("control word unknown".into(), |control| control.to_string())
    }

    /// The current and the dissipation of the dots that are known to be lit, if the family's
    /// currents are known.
    #[doc(hidden)]
    pub fn power(&self) -> Option<PowerEstimate> {
        let share = self.control.map_or(0.0, Control::light);
        let full_dots = f64::from(self.picture().lit_count()) * share;
        Some(self.family().ratings()?.estimate(full_dots))
    }
}
