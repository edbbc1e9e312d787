//! The facts that a datasheet gives about a family. [`table`](super::table) has a row of them for
//! each.

use super::model::pins::Pin;
use super::ratings::Ratings;
use crate::base::units::{Frequency, Time};

/// Everything in which families differ.
pub struct Datasheet {
    /// The family's name, with an `x` in place of the digit for the colour.
    pub name: &'static str,
    /// Its parts, in the order of that digit, which starts at 0.
    pub colours: &'static [Colour],

    pub characters: usize,
    pub rows: usize,
    /// The characters stand above one another, with character 0 on top.
    pub is_stacked: bool,
    pub character_height_mm: f32,
    /// The text of the built-in font.
    pub font: &'static str,

    /// Row bytes fill a character from row 0 down. Otherwise D7-D5 of each give its row.
    pub has_row_counter: bool,
    /// The byte that selects character 0.
    pub address_base: u8,
    /// The bits of an address byte that are decoded.
    pub address_mask: u8,
    /// The lowest control word that is defined.
    pub control_base: u8,
    /// D3 of a control word starts the lamp test.
    pub has_lamp_test: bool,
    /// D3 of a control word selects the peak current.
    pub has_peak_current: bool,
    /// D4 of a control word divides the multiplex clock by 16.
    pub has_prescaler: bool,

    /// The logic pins that the package has.
    pub pins: &'static [Pin],
    /// An external multiplex clock above 347 kHz is only a warning up to this frequency.
    pub tolerated_clock: Option<Frequency>,
    /// SDCLK must be high for 30 to 50 % of each period.
    pub has_duty_rule: bool,
    pub timing: Timing,
    /// Currents and limits of heat. [`Ratings`] explains each.
    pub ratings: Ratings,
}

/// The light of a part's LEDs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Colour {
    /// The datasheet's name for it.
    pub name: &'static str,
    /// The typical dominant wavelength.
    pub wavelength_nm: u16,
    /// A likeness in sRGB, for pictures.
    pub rgb: [u8; 3],
}

/// The minimums of the serial port. A value equal to its minimum is legal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// RST fall to RST rise.
    pub t_rc: Time,
    /// LOAD fall to the window's first shifting edge.
    pub t_lds: Time,
    /// The last change of DATA to a shifting edge.
    pub t_ds: Time,
    /// A shifting edge to the next change of DATA.
    pub t_dh: Time,
    /// A shifting edge to the next one in the same window.
    pub t_sdclk: Time,
    /// SDCLK low before a shifting edge, and high after it.
    pub t_sdcw: Time,
    /// SDCLK fall to LOAD rise.
    pub t_ldh: Time,
    /// LOAD rise to the next LOAD fall.
    pub t_bl: Time,
    /// LOAD fall to the next LOAD fall.
    pub t_wr: Time,
}
