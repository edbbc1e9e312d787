//! The families. A new one is a row at the end of this table, written from its datasheet.
//!
//! The RTL has a table of its own, `rtl/families.toml`, in the same order. Never copy one from the
//! other, or a mistake would pass on both sides.

use super::datasheet::{Colour, Datasheet, Timing};
use super::model::pins::Pin;
use super::ratings::Ratings;
use crate::base::units::{Frequency, Time};

macro_rules! families {
    ($($(#[$doc:meta])* $family:ident = $datasheet:expr;)*) => {
        /// A family of displays: the same IC and package in several colours.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Family {
            $($(#[$doc])* $family,)*
        }

        impl Family {
            /// Every family.
            pub const ALL: &'static [Self] = &[$(Self::$family),*];

            /// Its row of the table.
            pub(crate) const fn datasheet(self) -> &'static Datasheet {
                const TABLE: &[Datasheet] = &[$($datasheet),*];
                &TABLE[self as usize]
            }
        }
    };
}

/// The datasheets' name for a colour, and a likeness in sRGB.
type Hue = (&'static str, [u8; 3]);

const RED: Hue = ("red", [255, 32, 24]);
const YELLOW: Hue = ("yellow", [255, 200, 0]);
const SUPER_RED: Hue = ("super-red", [255, 64, 24]);
const HIGH_EFFICIENCY_RED: Hue = ("high-efficiency red", [255, 64, 24]);
const GREEN: Hue = ("green", [150, 235, 20]);
const HIGH_EFFICIENCY_GREEN: Hue = ("high-efficiency green", [170, 245, 20]);
const SOFT_ORANGE: Hue = ("soft orange", [255, 130, 16]);
const INGAALP_RED: Hue = ("InGaAlP red", [255, 44, 24]);

const fn colour((name, rgb): Hue, wavelength_nm: u16) -> Colour {
    Colour {
        name,
        wavelength_nm,
        rgb,
    }
}

families! {
    /// Ten 5 x 5 characters, left to right.
    Scd5510xA = Datasheet {
        name: "SCD5510xA",
        colours: &[
            colour(RED, 639),
            colour(YELLOW, 584),
            colour(HIGH_EFFICIENCY_RED, 626),
            colour(GREEN, 569),
            colour(HIGH_EFFICIENCY_GREEN, 572),
        ],
        characters: 10,
        rows: 5,
        is_stacked: false,
        character_height_mm: 3.68,
        font: include_str!("../../fonts/5x5.txt"),
        has_row_counter: false,
        address_base: 0xB0,
        address_mask: 0x0F,
        control_base: 0xF0,
        has_lamp_test: true,
        has_peak_current: false,
        has_prescaler: false,
        pins: Pin::ALL,
        tolerated_clock: Some(Frequency::mhz(1)),
        has_duty_rule: false,
        timing: Timing {
            t_rc: Time::ns(600),
            t_lds: Time::ns(50),
            t_ds: Time::ns(50),
            t_dh: Time::ns(25),
            t_sdclk: Time::ns(200),
            t_sdcw: Time::ns(70),
            t_ldh: Time::ns(0),
            t_bl: Time::ns(600),
            t_wr: Time::ns(2200),
        },
        ratings: Ratings {
            max_lit_dots: Some(160),
            rated_dots: 160,
            typical_ma: 250.0,
            maximum_ma: 365.0,
            peak_ratio: 5.0 / 3.0,
            power_down_ua: 50.0,
            allowed_70c_w: 1.7,
            allowed_85c_w: 1.29,
        },
    };

    /// Four 5 x 5 characters, stacked.
    Scdv554x = Datasheet {
        name: "SCDV554x",
        colours: &[
            colour(RED, 639),
            colour(YELLOW, 585),
            colour(SUPER_RED, 620),
            colour(GREEN, 570),
            colour(HIGH_EFFICIENCY_GREEN, 574),
        ],
        characters: 4,
        rows: 5,
        is_stacked: true,
        character_height_mm: 3.12,
        font: include_str!("../../fonts/5x5.txt"),
        has_row_counter: false,
        address_base: 0xA0,
        address_mask: 0x1F,
        control_base: 0xF0,
        has_lamp_test: true,
        has_peak_current: false,
        has_prescaler: false,
        pins: Pin::ALL,
        tolerated_clock: Some(Frequency::mhz(1)),
        has_duty_rule: true,
        timing: Timing {
            t_rc: Time::ns(600),
            t_lds: Time::ns(40),
            t_ds: Time::ns(40),
            t_dh: Time::ns(20),
            t_sdclk: Time::ns(200),
            t_sdcw: Time::ns(70),
            t_ldh: Time::ns(0),
            t_bl: Time::ns(600),
            t_wr: Time::ns(2200),
        },
        ratings: Ratings {
            max_lit_dots: Some(64),
            rated_dots: 64,
            typical_ma: 100.0,
            maximum_ma: 140.0,
            peak_ratio: 5.0 / 3.0,
            power_down_ua: 50.0,
            allowed_70c_w: 0.65,
            allowed_85c_w: 0.65,
        },
    };

    /// Eight 5 x 7 characters, left to right.
    Sce578x = Datasheet {
        name: "SCE578x",
        colours: &[
            colour(RED, 639),
            colour(YELLOW, 583),
            colour(SUPER_RED, 626),
            colour(GREEN, 570),
            colour(HIGH_EFFICIENCY_GREEN, 574),
            colour(SOFT_ORANGE, 605),
            colour(INGAALP_RED, 632),
        ],
        characters: 8,
        rows: 7,
        is_stacked: false,
        character_height_mm: 4.57,
        font: include_str!("../../fonts/5x7.txt"),
        has_row_counter: true,
        address_base: 0xA0,
        address_mask: 0x1F,
        control_base: 0xE0,
        has_lamp_test: false,
        has_peak_current: true,
        has_prescaler: true,
        pins: Pin::ALL,
        tolerated_clock: None,
        has_duty_rule: false,
        timing: Timing {
            t_rc: Time::ns(600),
            t_lds: Time::ns(50),
            t_ds: Time::ns(50),
            t_dh: Time::ns(25),
            t_sdclk: Time::ns(200),
            t_sdcw: Time::ns(70),
            t_ldh: Time::ns(0),
            t_bl: Time::ns(600),
            t_wr: Time::ns(2200),
        },
        ratings: Ratings {
            max_lit_dots: None,
            rated_dots: 160,
            typical_ma: 240.0,
            maximum_ma: 345.0,
            peak_ratio: 1.87,
            power_down_ua: 150.0,
            allowed_70c_w: 1.7,
            allowed_85c_w: 1.25,
        },
    };
}
