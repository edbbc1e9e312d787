//! A design, built for one part and one set-up.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::builder::{Built, BuiltNetlist};
use super::manifest::Handover;
use super::pace::Pace;
use super::pin_wiring::Pad;
use super::port_key::PortKey;
use super::role::Role;
use super::wiring::Wiring;
use crate::base::units::{Frequency, Time};
use crate::base::yaml::document::Document;
use crate::display::label::{Label, LabelledPin};
use crate::display::model::command::{Command, Control, Level};
use crate::display::model::font::Font;
use crate::display::model::pins::Pin;
use crate::display::oled::layout::OledModule;
use crate::display::part::Part;
use crate::display::rules::finding::Finding;
use crate::display::rules::policy::Policy;
use crate::hdl::language::Language;
use crate::sim::registry::Simulator;
use crate::sim::verilog::primitives::is_oscillator;
use crate::sim::warning::SimulatorWarning;
use crate::synth::netlist::{GLITCH_TIME, NetlistFacts};
use crate::synth::skew::PortBits;

const DEFAULT_TIMEOUT: Time = Time::ms(20);
/// A host's steps may wait for what a person would wait for.
const DEFAULT_HOST_TIMEOUT: Time = Time::ms(250);
/// Unrelated clocks drift past each other, so a board meets any skew in time. More of it only
/// brings that about sooner, as long as it is small beside each clock and each of the pins' limits.
const MOST_SKEW: Time = Time::ns(10);
/// A PLL may make a far faster clock than any that is known here.
const SKEW_WITH_PRIMITIVES: Time = Time::ns(1);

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
    /// The values that some registers of the netlist start with.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub power_up: BTreeMap<String, String>,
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

impl From<&Built> for SimulatorBuild {
    fn from(built: &Built) -> Self {
        Self {
            simulator: built.simulator,
            design: built.build.product.clone(),
            timing_monitor: None,
        }
    }
}

/// What a target that is a netlist has besides.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct NetlistSetup {
    pub facts: NetlistFacts,
    /// The same netlist on another simulator, which must confirm a failure.
    pub elsewhere: Option<SimulatorBuild>,
    /// It runs in place of a source that is too slow for all the cases, and so has no skew.
    pub stands_in: bool,
}

impl From<&BuiltNetlist> for NetlistSetup {
    fn from(netlist: &BuiltNetlist) -> Self {
        Self {
            facts: netlist.facts.clone(),
            elsewhere: netlist.elsewhere.as_ref().map(Into::into),
            stands_in: false,
        }
    }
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
    /// The build that is asked about a failure: the source for a netlist, and one with two states
    /// for a share of the cases on Icarus.
    pub second_opinion: Option<SimulatorBuild>,
    pub netlist: Option<NetlistSetup>,
    /// It runs only a share of another target's cases, as a further check.
    pub is_share: bool,
    /// The pins whose glitches a netlist judges. A simulator's order of events would invent some.
    pub decoded_pins: PortBits,
    pub warnings: Vec<SimulatorWarning>,
    /// The vendors' primitives for which dotbench has put in its own models.
    pub primitives: Vec<String>,
    pub wiring: Wiring,
    /// How far a clone's outputs may lag behind the model's, if it is compared exactly.
    pub lag: Option<Time>,
    pub margin: Time,
    /// The SCE578x's polarity, if it is stated or is a parameter of the design.
    pub peak_inverted: Option<bool>,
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
    pub duration: Option<Time>,
    pub glyphs: Option<Document>,
    #[serde(flatten)]
    pub policy: Policy,
    /// A second build, which counts lines and toggles, if they are wanted.
    pub counting_build: Option<SimulatorBuild>,
    pub manifest_names_simulator: bool,
    /// Nothing in its manifest rules a proof out.
    pub can_be_proved: bool,
}

impl Target {
    /// How long the design may take to become ready, or to deliver a byte.
    pub fn timeout(&self) -> Time {
        let default = if self.role.interface().runs_by_itself() {
            DEFAULT_HOST_TIMEOUT
        } else {
            DEFAULT_TIMEOUT + self.pace.start_up
        };
        self.stated_timeout.unwrap_or(default)
    }

    /// `base`, with the glyphs of the manifest's `glyphs` in place of its own.
    pub fn with_own_glyphs(&self, mut base: Font) -> Font {
        if let Some(file) = &self.glyphs {
            let added = base.add_lines(&file.path, &file.text);
            added.expect("they were checked before the build");
        }
        base
    }

    /// The font in which a scenario's `text` is meant.
    pub fn font(&self) -> Font {
        self.with_own_glyphs(Font::new(self.part.family()))
    }

    /// Whether each case runs on a simulator that is tens of times slower than Verilator.
    pub fn is_on_slow_simulator(&self) -> bool {
        self.builds.iter().any(|build| build.simulator.is_slow())
    }

    /// The same design on another build.
    pub fn on(&self, built: &Built) -> Self {
        let netlist = built.netlist.as_deref();
        Self {
            builds: vec![built.into()],
            second_opinion: netlist.and_then(|it| it.source.as_ref()).map(Into::into),
            netlist: netlist.map(Into::into),
            counting_build: None,
            ..self.clone()
        }
    }

    /// Those that it is said to run on. A netlist that stands in goes by its source's.
    pub fn simulators(&self) -> Vec<Simulator> {
        let stands_in = self.netlist.as_ref().is_some_and(|it| it.stands_in);
        let source = self.second_opinion.as_slice();
        let builds = if stands_in { source } else { &self.builds };
        builds.iter().map(|build| build.simulator).collect()
    }

    /// The same, or none where that is just the default for Verilog and the manifest names none.
    pub fn notable_simulators(&self) -> Vec<Simulator> {
        if self.manifest_names_simulator {
            self.simulators()
        } else {
            notable(self.simulators())
        }
    }

    /// What tells `check` the pins of its waveform. A clone's CLK I/O is only its input, and is left out.
    pub fn label(&self) -> Label {
        let is_shown = |pin: &Pin| *pin != Pin::Clkio || self.role.interface().drives_pins;
        let labelled = |(key, Pad { wire, .. }): (PortKey, &Pad)| {
            Some(LabelledPin {
                pin: key.pin().filter(is_shown)?,
                port: wire.port.clone(),
                bit: wire.low.into(),
                is_inverted: wire.inverted,
            })
        };
        let mut pins = Vec::from_iter(self.wiring.pads().filter_map(labelled));
        pins.sort_by_key(|it| it.pin as u8);
        Label {
            part: self.part,
            pins,
        }
    }

    /// Whether D3 = 0 is the SCE578x's full peak current, as stated or as the probe has found.
    pub fn polarity(&self) -> Option<bool> {
        self.peak_inverted.or(self.pace.peak_inverted)
    }

    /// The byte that sets a control state, whichever way round the design takes D3.
    pub fn control_byte(&self, control: Control) -> Option<u8> {
        let family = self.part.family();
        let full_peak = match self.polarity() {
            _ if !family.is_peak_in_doubt() => control.full_peak || !family.has_peak_current(),
            // There D3 tells darkness from power-down.
            _ if control.level() == Level::DARK => true,
            Some(false) => !control.full_peak,
            _ => control.full_peak,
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

    /// It runs on Icarus, and has a build with two states beside it. Icarus loops for ever where two
    /// blocks wake each other with their default values, so a breakdown there is not the design's.
    pub fn may_break_down(&self) -> bool {
        self.netlist.is_none() && self.second_opinion.is_some()
    }

    /// How late a signal may arrive from another clock domain.
    pub fn skew(&self) -> Time {
        let most = match &self.netlist {
            None
            | Some(NetlistSetup {
                stands_in: true, ..
            }) => Time::ZERO,
            Some(_) if self.primitives.is_empty() => MOST_SKEW,
            Some(_) => SKEW_WITH_PRIMITIVES,
        };
        most.min(self.fastest_clock().period() / 4)
    }

    /// How long after its cause a glitch on a display's pin may last.
    pub fn glitch_time(&self) -> Time {
        let may_glitch = self.netlist.is_some() && self.role.interface().drives_pins;
        if may_glitch { GLITCH_TIME } else { Time::ZERO }
    }

    pub fn has_fpga_oscillator(&self) -> bool {
        self.primitives.iter().any(|name| is_oscillator(name))
    }

    /// The rate of its fastest clock. That of a PLL, an oscillator or a model is a guess.
    pub fn fastest_clock(&self) -> Frequency {
        let clocks = &self.wiring.clocks;
        let may_make_its_own = clocks.is_empty() || !self.primitives.is_empty();
        let guess = may_make_its_own.then_some(Frequency::mhz(50));
        let rates = clocks.iter().map(|clock| clock.frequency).chain(guess);
        rates.max().expect("there is a clock or a guess")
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
