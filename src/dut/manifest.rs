//! The manifest format: a design's sources, clock, reset and ports.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::port_key::PortKey;
use super::role::{Role, UserInput};
use super::skip::OptionalCheck;
use super::steps::routines::ManifestStep;
use crate::base::units::{Frequency, Time};
use crate::base::yaml::document::to_yaml;
use crate::bus::kind::BusKind;
use crate::bus::options::{WishboneMode, WishboneOptions};
use crate::display::oled::layout::OledModule;
use crate::display::part::Part;
use crate::display::rules::policy::Policy;
use crate::display::rules::rule::Rule;
use crate::hdl::language::Language;
use crate::sim::recipe::Pull;
use crate::sim::registry::Simulator;

/// The most simulated time that a host's `duration`, or one scenario's pauses, may add up to.
pub const MAX_TIME: Time = Time::ms(600_000);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Active {
    High,
    Low,
}

/// How a design takes a byte. `env/ports` has a driver for each way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Handshake {
    /// At a rising edge of the clock that finds `valid` and `ready` high.
    #[default]
    ValidReady,
    /// At an edge that finds `valid` high, which its user makes so for one clock after `ready`.
    Pulse,
}

/// Which bit of a byte a design sends first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum BitOrder {
    /// As the display needs.
    #[default]
    LsbFirst,
    /// Its user reverses each byte.
    MsbFirst,
}

/// What a design leaves to its user, for each byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Handover {
    pub handshake: Handshake,
    pub bit_order: BitOrder,
    /// The wait once the design is ready again.
    pub gap: Time,
    pub wishbone: WishboneOptions,
}

impl Handover {
    /// What the design is given, so that the display gets `byte`.
    pub fn as_given(self, byte: u8) -> u8 {
        match self.bit_order {
            BitOrder::LsbFirst => byte,
            BitOrder::MsbFirst => byte.reverse_bits(),
        }
    }

    /// A manifest's line for each setting outside `bus` that is not as in `other`.
    pub fn lines_unlike(self, other: Self) -> Vec<String> {
        let lines = [
            line_if_unlike("handshake", self.handshake, other.handshake),
            line_if_unlike("bit_order", self.bit_order, other.bit_order),
            line_if_unlike("gap", self.gap, other.gap),
        ];
        lines.into_iter().flatten().collect()
    }

    /// The same for the settings under `bus`.
    pub fn bus_lines_unlike(self, other: Self) -> Vec<String> {
        let (own, other) = (self.wishbone, other.wishbone);
        let lines = [
            line_if_unlike("mode", own.mode, other.mode),
            line_if_unlike("relies_on_stb", own.relies_on_stb, other.relies_on_stb),
        ];
        lines.into_iter().flatten().collect()
    }
}

fn line_if_unlike<T: PartialEq + Serialize>(key: &str, value: T, other: T) -> Option<String> {
    (value != other).then(|| format!("{key}: {}", to_yaml(&value).trim()))
}

/// A port of the design: its name alone, or with the level at which it is active.
#[derive(Clone, Debug, Deserialize)]
pub struct PortEntry {
    pub port: String,
    pub active: Option<Active>,
    /// The display's pin floats while this output is off.
    pub enable: Option<EnableEntry>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct EnableEntry {
    pub port: String,
    pub active: Option<Active>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Bus {
    pub kind: BusKind,
    /// By default, a Wishbone slave with a `stall` is pipelined.
    pub mode: Option<WishboneMode>,
    /// A Wishbone slave is never given STB without CYC.
    #[serde(default)]
    pub relies_on_stb: bool,
    #[serde(default)]
    pub prefix: Option<String>,
    /// The ports that do not have their usual names, by the specification's names.
    #[serde(default)]
    pub ports: BTreeMap<String, String>,
    #[serde(default)]
    pub init: Vec<ManifestStep>,
    #[serde(default)]
    pub send: Vec<ManifestStep>,
    #[serde(default)]
    pub reset_request: Vec<ManifestStep>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Clock {
    pub port: String,
    pub frequency: Frequency,
    /// It is locked to the main clock, and first rises this long after that does.
    pub phase: Option<Time>,
}

/// The design's own reset.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reset {
    pub port: String,
    pub active: Active,
    /// Unless this is false, a design that takes bytes is reset in the midst of its traffic too.
    pub random: Option<bool>,
    /// It pulls the display's RST low at once, and a pulse of any length will do.
    #[serde(default)]
    pub asserts_rst: bool,
    /// It works only at power-up, as where it does not reach a part that resets itself.
    #[serde(default)]
    pub once: bool,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Manifest {
    #[serde(rename = "version")]
    _version: u32,
    pub role: Role,
    pub part: Option<Part>,
    /// With two, each case runs on both. With none, the sources' language decides.
    #[serde(default)]
    pub simulator: Vec<Simulator>,
    pub top: String,
    pub sources: Vec<PathBuf>,
    /// VHDL's further sources, by the names of their libraries.
    #[serde(default)]
    pub libraries: BTreeMap<String, Vec<PathBuf>>,
    #[serde(default)]
    pub include_dirs: Vec<PathBuf>,
    #[serde(default)]
    pub defines: BTreeMap<String, Option<String>>,
    #[serde(default)]
    pub parameters: BTreeMap<String, String>,
    /// The widths of VHDL's ports that are declared with no bounds.
    #[serde(default)]
    pub widths: BTreeMap<String, u32>,
    pub clock: Option<Clock>,
    #[serde(default)]
    pub other_clocks: Vec<Clock>,
    pub reset: Option<Reset>,
    #[serde(default)]
    pub tie: BTreeMap<String, String>,
    /// The board's resistors, by port.
    #[serde(default)]
    pub pull: BTreeMap<String, Pull>,
    /// A host's inputs that take random values at random times.
    #[serde(default)]
    pub vary: Vec<String>,
    /// Only `load` may have several entries, one for each display.
    pub ports: BTreeMap<PortKey, Vec<PortEntry>>,
    pub handshake: Option<Handshake>,
    pub bit_order: Option<BitOrder>,
    pub gap: Option<Time>,
    /// In place of the ports `byte`, `valid` and `ready`.
    pub bus: Option<Bus>,
    /// The steps of a design that has no `bus`.
    #[serde(default)]
    pub init: Vec<ManifestStep>,
    #[serde(default)]
    pub send: Vec<ManifestStep>,
    #[serde(default)]
    pub reset_request: Vec<ManifestStep>,
    /// A file with the design's own font.
    pub glyphs: Option<PathBuf>,
    /// How long each of a host's random cases runs.
    pub duration: Option<Time>,
    /// How long a design may take to become ready, or to deliver a byte.
    pub timeout: Option<Time>,
    /// The cycles of its slowest clock by which a clone's outputs may lag.
    pub lag_clocks: Option<u32>,
    /// A clone's oscillator is its clock, divided by the whole number that comes nearest to this.
    pub oscillator: Option<Frequency>,
    /// The module on which a clone shows its dots, in place of LEDs.
    pub oled: Option<OledModule>,
    /// The longest pulse on LOAD or RST that a clone ignores.
    pub noise: Option<Time>,
    /// What a controller adds to every minimum.
    pub margin: Option<Time>,
    /// Whether D3 = 0 is an SCE578x's full peak current.
    pub peak_inverted: Option<bool>,
    /// A controller is ready again as soon as the datasheet and its clock allow.
    #[serde(default)]
    pub prompt: bool,
    #[serde(default)]
    pub skip: Vec<OptionalCheck>,
    /// Warnings that are to fail.
    #[serde(default)]
    pub deny: Vec<Rule>,
    /// Findings that are to be only notes.
    #[serde(default)]
    pub allow: Vec<Rule>,
}

impl Manifest {
    pub fn language(&self) -> Result<Language, String> {
        Language::of(&self.sources, &self.libraries)
    }

    /// The lists `init`, `send` and `reset_request`.
    pub fn step_lists(&self) -> [&[ManifestStep]; 3] {
        match &self.bus {
            Some(bus) => [&bus.init, &bus.send, &bus.reset_request],
            None => [&self.init, &self.send, &self.reset_request],
        }
    }

    /// The keys that lead to those lists.
    pub fn keys_above_steps(&self) -> &'static [&'static str] {
        if self.bus.is_some() { &["bus"] } else { &[] }
    }

    /// It takes its bytes by steps, in place of a handshake.
    pub fn sends_by_steps(&self) -> bool {
        self.bus.is_some() || !self.send.is_empty()
    }

    pub fn is_controller(&self) -> bool {
        let interface = self.role.interface();
        interface.input == UserInput::DisplayBytes && !interface.has_leds
    }

    /// The manifest's key that rules a proof out, and why it does.
    pub fn why_no_proof(&self) -> Option<(&'static str, String)> {
        let (key, what) = if !self.is_controller() {
            (
                "role",
                format!("it is a {}, and not a controller", self.role),
            )
        } else if self.bus.is_some() {
            ("bus", "it is on a bus, and not on a handshake".into())
        } else if self.sends_by_steps() {
            (
                "send",
                "it takes its bytes by steps, and not on a handshake".into(),
            )
        } else if !self.init.is_empty() {
            ("init", "it needs steps after each reset".into())
        } else if !self.other_clocks.is_empty() {
            ("other_clocks", "it has a second clock".into())
        } else {
            return None;
        };
        Some((key, what))
    }

    pub fn handover(&self, wishbone: WishboneOptions) -> Handover {
        Handover {
            handshake: self.handshake.unwrap_or_default(),
            bit_order: self.bit_order.unwrap_or_default(),
            gap: self.gap.unwrap_or_default(),
            wishbone,
        }
    }

    pub fn policy(&self) -> Policy {
        Policy {
            allow: self.allow.clone(),
            deny: self.deny.clone(),
        }
    }
}
