//! A design, built for one part and one set-up.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::manifest::Handover;
use super::pace::Pace;
use super::port_key::PortKey;
use super::role::Role;
use super::skip::OptionalCheck;
use super::wiring::Wiring;
use crate::base::units::{Frequency, Time};
use crate::display::model::command::{Command, Control, Level, Mode};
use crate::display::oled::layout::OledModule;
use crate::display::part::Part;
use crate::display::rules::finding::Finding;
use crate::display::rules::policy::Policy;
use crate::hdl::language::Language;
use crate::sim::registry::Simulator;
use crate::sim::warning::SimulatorWarning;

const DEFAULT_TIMEOUT: Time = Time::ms(20);

/// What a plan or a scenario sets in place of the manifest.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Setup {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clock: Option<Frequency>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub displays: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin: Option<Time>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak_inverted: Option<bool>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub parameters: BTreeMap<String, String>,
}

impl Setup {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// ", HALF=2, GAP=32"
    pub(super) fn write_parameters(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parameters = self.parameters.iter();
        parameters.try_for_each(|(name, value)| write!(out, ", {name}={value}"))
    }
}

/// A design, as one simulator has built it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SimulatorBuild {
    pub simulator: Simulator,
    pub design: PathBuf,
    /// The RTL timing monitor, if this simulator runs it.
    pub timing_monitor: Option<PathBuf>,
}

/// All that a worker needs to run cases on a design.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Target {
    pub name: String,
    pub role: Role,
    pub handover: Handover,
    pub part: Part,
    pub setup: Setup,
    /// The values that the top module's parameters were given.
    pub parameters: BTreeMap<String, String>,
    /// `None` for the project's own designs.
    pub manifest: Option<PathBuf>,
    /// It is one of the project's designs, even if a plan has named it by its manifest.
    pub is_own: bool,
    /// Where `$readmemh` looks.
    pub folder: PathBuf,
    /// Each case runs on all of these.
    pub builds: Vec<SimulatorBuild>,
    pub warnings: Vec<SimulatorWarning>,
    /// The vendors' primitives for which dotbench has put in its own models.
    pub primitives: Vec<String>,
    pub wiring: Wiring,
    /// How far a clone's outputs may lag behind the model's, if it is compared exactly.
    pub lag: Option<Time>,
    pub margin: Time,
    pub peak_inverted: bool,
    pub oscillator: Option<Frequency>,
    pub oled: Option<OledModule>,
    /// The longest pulse on LOAD or RST that the design ignores.
    pub noise: Option<Time>,
    pub prompt: bool,
    /// The manifest's `timeout`, if it has one.
    pub stated_timeout: Option<Time>,
    pub pace: Pace,
    /// A hang or a crash in the probe, or a stop that did not come again in a second try.
    pub probe_failure: Option<Finding>,
    /// The manifest's `skip`.
    pub skip: Vec<OptionalCheck>,
    pub duration: Option<Time>,
    #[serde(flatten)]
    pub policy: Policy,
    /// A second build, which counts lines and toggles, if they are wanted.
    pub counting_build: Option<SimulatorBuild>,
    pub manifest_names_simulator: bool,
}

impl Target {
    /// How long the design may take to become ready, or to deliver a byte.
    pub fn timeout(&self) -> Time {
        self.stated_timeout
            .unwrap_or(DEFAULT_TIMEOUT + self.pace.start_up)
    }

    /// Whether each case runs on a simulator that is tens of times slower than Verilator.
    pub fn is_on_slow_simulator(&self) -> bool {
        self.builds.iter().any(|build| build.simulator.is_slow())
    }

    pub fn simulators(&self) -> Vec<Simulator> {
        self.builds.iter().map(|build| build.simulator).collect()
    }

    /// The same, or none where that is just the default for Verilog and the manifest names none.
    pub fn notable_simulators(&self) -> Vec<Simulator> {
        if self.manifest_names_simulator {
            self.simulators()
        } else {
            notable(self.simulators())
        }
    }

    /// The byte that sets a control state, whichever way round the design takes D3.
    pub fn control_byte(&self, control: Control) -> Option<u8> {
        let family = self.part.family();
        let full_peak = match control.mode {
            _ if !family.is_peak_in_doubt() => control.full_peak || !family.has_peak_current(),
            Mode::PowerDown => true,
            Mode::Normal(Level::DARK) => false,
            _ => control.full_peak != self.peak_inverted,
        };
        Command::Control(Control {
            full_peak,
            ..control
        })
        .encode(family)
    }

    /// The reason why a step cannot be done, if the design lacks this port.
    pub fn require_port(&self, key: PortKey) -> Result<(), String> {
        let family = self.part.family();
        match key.pin_lacking(family) {
            _ if self.wiring.has(key) => Ok(()),
            Some(pin) => Err(format!(
                "this step needs {pin}, and the {family} has no such pin"
            )),
            None => Err(format!(
                "this step needs a `{}` port, and `{}` has none",
                key.name(),
                self.name
            )),
        }
    }

    /// Its scan is compared clock for clock, and not only by the light of whole frames.
    pub fn has_exact_scan(&self) -> bool {
        self.wiring.has(PortKey::ClkioOut)
    }
}

impl fmt::Display for Target {
    /// "clone, SCD55100A, 12 MHz"
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}, {}", self.name, self.part)?;
        if let Some(clock) = self.wiring.clocks.first() {
            write!(out, ", {}", clock.frequency)?;
        }
        if self.wiring.displays > 1 {
            write!(out, ", {} displays", self.wiring.displays)?;
        }
        if let Some(margin) = self.setup.margin {
            write!(out, ", margin {margin}")?;
        }
        self.setup.write_parameters(out)?;
        write_simulators(out, self.simulators())
    }
}

fn notable(simulators: Vec<Simulator>) -> Vec<Simulator> {
    let is_default = simulators == [Simulator::default_for(Language::Verilog)];
    if is_default { Vec::new() } else { simulators }
}

/// ", on verilator and icarus"
pub(super) fn write_simulators(
    out: &mut fmt::Formatter<'_>,
    simulators: Vec<Simulator>,
) -> fmt::Result {
    let names = Vec::from_iter(notable(simulators).iter().map(ToString::to_string));
    if names.is_empty() {
        return Ok(());
    }
    write!(out, ", on {}", names.join(" and "))
}
