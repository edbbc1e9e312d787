//! The roles that a manifest can give a design, and the ports that each has.
//! `env/roles` has what is done to a design of each role.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::display::model::pins::Pin;
use crate::display::table::Family;

/// What a design takes from its user.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UserInput {
    Nothing,
    /// The display's own bytes, each for one of its displays or for all.
    DisplayBytes,
    Text,
}

/// What a role means for a manifest.
pub struct Interface {
    /// The design drives the display's pins. Otherwise they are its inputs.
    pub drives_pins: bool,
    pub input: UserInput,
    /// It drives the rows and columns of LEDs.
    pub has_leds: bool,
    /// The project has a design of this role, whose manifest is `verif/ROLE.yaml`.
    pub is_built_in: bool,
}

macro_rules! roles {
    ($($(#[$doc:meta])* $role:ident = $interface:expr;)*) => {
        /// What a design does, which decides how it is driven and judged.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum Role {
            $($(#[$doc])* $role,)*
        }

        impl Role {
            pub const ALL: &'static [Self] = &[$(Self::$role),*];

            pub fn interface(self) -> Interface {
                match self {
                    $(Self::$role => $interface,)*
                }
            }
        }
    };
}

roles! {
    /// Stands in for a display.
    Clone = Interface {
        drives_pins: false,
        input: UserInput::Nothing,
        has_leds: true,
        is_built_in: true,
    };
    /// Takes bytes on a handshake, and drives the display's pins.
    Controller = Interface {
        drives_pins: true,
        input: UserInput::DisplayBytes,
        has_leds: false,
        is_built_in: true,
    };
    /// A controller with a clone on each of its LOAD lines.
    System = Interface {
        drives_pins: true,
        input: UserInput::DisplayBytes,
        has_leds: true,
        is_built_in: true,
    };
    /// Drives the display's pins by itself.
    Host = Interface {
        drives_pins: true,
        input: UserInput::Nothing,
        has_leds: false,
        is_built_in: false,
    };
    /// Takes text on a handshake, and puts it on a display.
    Text = Interface {
        drives_pins: true,
        input: UserInput::Text,
        has_leds: false,
        is_built_in: true,
    };
}

impl Interface {
    pub fn takes_bytes(&self) -> bool {
        self.input != UserInput::Nothing
    }

    /// A display of that family has an RST, and the design is on the side that would drive it.
    pub fn may_drive_rst(&self, family: Family) -> bool {
        self.drives_pins && family.has_pin(Pin::Rst)
    }

    /// It decides for itself what to send.
    pub fn runs_by_itself(&self) -> bool {
        self.drives_pins && !self.takes_bytes()
    }
}

impl fmt::Display for Role {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}
