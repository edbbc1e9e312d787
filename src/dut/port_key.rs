//! The keys under a manifest's `ports`, each of which says what a port of the design is for.

use serde::{Deserialize, Serialize};

use super::role::{Role, UserInput};
use crate::display::model::pins::Pin;
use crate::display::table::Family;
use crate::hdl::port::Direction;

macro_rules! port_keys {
    ($($key:ident $name:literal),* $(,)?) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        pub enum PortKey {
            $(#[serde(rename = $name)] $key),*
        }

        impl PortKey {
            pub const ALL: &'static [Self] = &[$(Self::$key),*];

            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }
        }
    };
}

port_keys! {
    // The display's pins, in the order of `Pin`
    Rst "rst", Load "load", Data "data", Sdclk "sdclk", Clksel "clksel", Clkio "clkio",
    // The handshake
    Byte "byte", Valid "valid", Ready "ready",
    Display "display", Broadcast "broadcast", ResetRequest "reset_request",
    // A clone's outputs
    Rows "rows", Cols "cols",
    OledClk "oled_clk", OledData "oled_data", OledDc "oled_dc", OledCs "oled_cs", OledRes "oled_res",
    Peak "peak", ClkioOut "clkio_out", ClkioEnable "clkio_enable",
    Ram "ram", Level "level", LampTest "lamp_test", PowerDown "power_down", Prescale "prescale",
}

impl From<Pin> for PortKey {
    fn from(pin: Pin) -> Self {
        Self::ALL[pin as usize]
    }
}

impl PortKey {
    /// Which way it points on a design of that role, if such a design can have it.
    pub fn direction(self, role: Role) -> Option<Direction> {
        let interface = role.interface();
        match self {
            Self::Rst | Self::Load | Self::Data | Self::Sdclk | Self::Clksel | Self::Clkio => {
                Some(if interface.drives_pins {
                    Direction::Output
                } else {
                    Direction::Input
                })
            }
            Self::Ready => interface.takes_bytes().then_some(Direction::Output),
            Self::Byte | Self::Valid => interface.takes_bytes().then_some(Direction::Input),
            Self::Display | Self::Broadcast | Self::ResetRequest => {
                (interface.input == UserInput::DisplayBytes).then_some(Direction::Input)
            }
            _ => interface.has_leds.then_some(Direction::Output),
        }
    }

    /// `has_oled` says that the design has an OLED module in place of LEDs.
    pub fn is_required(self, role: Role, has_oled: bool) -> bool {
        match self {
            _ if self.is_of_oled() => has_oled,
            Self::Rows | Self::Cols if has_oled => false,
            Self::Load | Self::Data | Self::Sdclk => true,
            Self::Rst | Self::Rows | Self::Cols => role.interface().has_leds,
            Self::Byte | Self::Valid | Self::Ready => role.interface().takes_bytes(),
            _ => false,
        }
    }

    /// It is one of the ports by which a design is handed its bytes.
    pub fn is_of_handshake(self) -> bool {
        (Self::Byte..=Self::ResetRequest).contains(&self)
    }

    /// It is one of the pins of an OLED module.
    pub fn is_of_oled(self) -> bool {
        (Self::OledClk..=Self::OledRes).contains(&self)
    }

    /// The display's pin that it stands for, if it is one.
    pub fn pin(self) -> Option<Pin> {
        Pin::ALL.get(self as usize).copied()
    }

    /// The display's pin without which it has no use, if that family lacks the pin.
    pub fn pin_lacking(self, family: Family) -> Option<Pin> {
        let needed = match self {
            Self::ResetRequest => Some(Pin::Rst),
            Self::ClkioOut | Self::ClkioEnable => Some(Pin::Clkio),
            _ => self.pin(),
        };
        needed.filter(|&pin| !family.has_pin(pin))
    }

    /// It exposes state, which can be compared only once its delay is known.
    pub fn needs_lag(self) -> bool {
        self > Self::Peak
    }

    /// As on the real part, LOAD and RST are active low. So are a module's CS# and RES#.
    pub fn is_active_low(self) -> bool {
        matches!(self, Self::Rst | Self::Load | Self::OledCs | Self::OledRes)
    }

    /// Each display has its own slice of the port, display 0 in the lowest bits.
    pub fn is_per_display(self) -> bool {
        matches!(self, Self::Load | Self::Clksel) || self >= Self::Rows
    }

    /// Its bits for one display.
    pub fn width(self, family: Family) -> usize {
        match self {
            Self::Byte => 8,
            Self::Display | Self::Level => 4,
            Self::Rows => family.rows(),
            Self::Cols => family.width(),
            Self::Ram => family.rows() * family.width(),
            _ => 1,
        }
    }
}
