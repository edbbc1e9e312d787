//! From a manifest, a part and a set-up to a built design.

use std::collections::BTreeSet;
use std::fmt;

use super::assets::Assets;
use super::builder::{Built, DesignBuilder};
use super::manifest_file::ManifestFile;
use super::pace::Pace;
use super::port_key::PortKey;
use super::skip::OptionalCheck;
use super::target::{Setup, SimulatorBuild, Target, write_simulators};
use super::wiring::Wiring;
use crate::base::error::{Error, IoContext, Result};
use crate::base::hash::hash_of;
use crate::base::nearest;
use crate::base::number;
use crate::base::threads::side_by_side;
use crate::base::units::{Frequency, Time};
use crate::base::yaml::document::Document;
use crate::display::model::font::Font;
use crate::display::part::Part;
use crate::hdl::language::Language;
use crate::hdl::port::{Direction, Port};
use crate::sim::recipe::Recipe;
use crate::sim::registry::{Builders, Simulator};
use crate::sim::simulator::BuildError;
use crate::synth::netlist::Board;
use crate::synth::yosys;

const POLARITY: &str = "$peak_inverted";

/// A design that is wanted for one part and one set-up.
#[derive(Clone, Debug)]
pub struct BuildRequest {
    pub dut: ManifestFile,
    pub part: Part,
    pub setup: Setup,
    /// Those of a plan, a scenario or the command line, in place of the manifest's.
    pub chosen_simulators: Vec<Simulator>,
    /// It is to count lines and toggles.
    pub code_coverage: bool,
    /// The checks that are left out, each with the reason. Its manifest may leave out more.
    pub skipped: Vec<(OptionalCheck, &'static str)>,
}

impl PartialEq for BuildRequest {
    fn eq(&self, other: &Self) -> bool {
        (&self.dut.file.path, self.part, &self.setup)
            == (&other.dut.file.path, other.part, &other.setup)
            && self.simulators() == other.simulators()
    }
}

impl fmt::Display for BuildRequest {
    /// "clone, SCD55100A, 12 MHz"
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}, {}", self.dut.name(), self.part)?;
        self.clock()
            .map_or(Ok(()), |clock| write!(out, ", {clock}"))?;
        self.setup.write_parameters(out)?;
        write_simulators(out, self.simulators())
    }
}

impl BuildRequest {
    pub fn new(dut: ManifestFile, part: Part, setup: Setup) -> Self {
        Self {
            dut,
            part,
            setup,
            chosen_simulators: Vec::new(),
            code_coverage: false,
            skipped: Vec::new(),
        }
    }

    /// The same on these simulators, unless there are none.
    pub fn on(mut self, simulators: &[Simulator]) -> Self {
        if !simulators.is_empty() {
            self.chosen_simulators = simulators.to_vec();
        }
        self
    }

    fn clock(&self) -> Option<Frequency> {
        let stated = self.dut.manifest.clock.as_ref();
        self.setup.clock.or(stated.map(|clock| clock.frequency))
    }

    fn margin(&self) -> Time {
        let stated = self.dut.manifest.margin;
        self.setup.margin.or(stated).unwrap_or_default()
    }

    /// Whether the design is built for the polarity that dotbench gives it.
    fn takes_polarity(&self) -> bool {
        let parameters = [&self.dut.manifest.parameters, &self.setup.parameters];
        let mut values = parameters.into_iter().flat_map(|it| it.values());
        values.any(|value| value.eq_ignore_ascii_case(POLARITY))
    }

    fn peak_inverted(&self) -> Option<bool> {
        let stated = self.setup.peak_inverted.or(self.dut.manifest.peak_inverted);
        stated.or(self.takes_polarity().then_some(true))
    }

    /// For a failure that has been saved. Until 0.2.0 those did not name the polarity, and a design
    /// was built for D3 = 1 unless its manifest said otherwise.
    pub fn for_saved_failure(mut self) -> Self {
        if self.part.family().is_peak_in_doubt() && self.takes_polarity() {
            let default = self.dut.manifest.peak_inverted.unwrap_or(false);
            self.setup.peak_inverted.get_or_insert(default);
        }
        self
    }

    /// The manifest's sources, with the `$names` in its parameters filled in.
    pub fn recipe(&self) -> Result<Recipe> {
        let ManifestFile { file, manifest, .. } = &self.dut;
        let values = [
            ("$family", self.part.family().number().into()),
            ("$clock_hz", self.clock().map_or(0, Frequency::as_hz)),
            ("$displays", self.setup.displays.unwrap_or(1).into()),
            ("$margin_ns", self.margin().as_ps().div_ceil(1000)),
            (POLARITY, self.peak_inverted().unwrap_or(true).into()),
        ];
        let mut parameters = manifest.parameters.clone();
        parameters.extend(self.setup.parameters.clone());
        for (name, value) in parameters.iter_mut().filter(|(_, it)| it.starts_with('$')) {
            let Some((_, number)) = values.iter().find(|(it, _)| it.eq_ignore_ascii_case(value))
            else {
                let cause = nearest::unknown("value", value, values.map(|(known, _)| known));
                return Err(file.error_at(&["parameters", name], cause));
            };
            *value = number.to_string();
        }
        // The wiring refuses a value that is no number, once it knows the port.
        let tie = |(port, text): (&String, &String)| Some((port.clone(), number::bits(text)?));
        let power_up = |(name, text): (&String, &String)| {
            let no_number = || Error::invalid(format!("`{text}` under `power_up` is not a number"));
            Ok((name.clone(), number::bits(text).ok_or_else(no_number)?))
        };
        Ok(Recipe {
            power_up: self
                .setup
                .power_up
                .iter()
                .map(power_up)
                .collect::<Result<_>>()?,
            folder: file.folder().canonicalize().cannot("open", file.folder())?,
            top: manifest.top.clone(),
            sources: manifest.sources.clone(),
            libraries: manifest.libraries.clone(),
            include_dirs: manifest.include_dirs.clone(),
            defines: manifest.defines.clone(),
            parameters,
            widths: manifest.widths.clone(),
            ties: manifest.tie.iter().filter_map(tie).collect(),
            pulls: manifest.pull.clone(),
            ..Recipe::default()
        })
    }

    /// The simulators that each case is to run on.
    pub fn simulators(&self) -> Vec<Simulator> {
        // Only there can a register be given its first value.
        if !self.setup.power_up.is_empty() {
            return vec![Simulator::Netlist];
        }
        let manifest = &self.dut.manifest;
        let default = [Simulator::default_for(self.language())];
        let choices = [&self.chosen_simulators[..], &manifest.simulator, &default];
        let chosen = choices.into_iter().find(|list| !list.is_empty());
        let distinct: BTreeSet<_> = chosen.into_iter().flatten().copied().collect();
        distinct.into_iter().collect()
    }

    pub fn language(&self) -> Language {
        self.dut
            .manifest
            .language()
            .expect("the manifest was checked")
    }

    /// The reason, if the design is not to get that check.
    pub fn why_skipped(&self, check: OptionalCheck) -> Option<&'static str> {
        let in_manifest = self.dut.manifest.skip.contains(&check);
        let found = self.skipped.iter().find(|(skipped, _)| *skipped == check);
        let why = found.map(|(_, why)| *why);
        why.or(in_manifest.then_some("the manifest skips that"))
    }

    fn board(&self) -> Board {
        let manifest = &self.dut.manifest;
        let pins = |direction| {
            let is_pin = |key: PortKey| {
                key.direction(manifest.role) == Some(direction)
                    && (key.pin().is_some() || key.is_of_oled())
            };
            let entries = manifest.ports.iter().filter(|(key, _)| is_pin(**key));
            let entries = entries.flat_map(|(_, entries)| entries);
            entries.map(|entry| entry.port.clone()).collect()
        };
        let mut clocks = vec![Vec::from_iter(
            manifest.clock.iter().map(|it| it.port.clone()),
        )];
        for clock in &manifest.other_clocks {
            match clock.phase {
                Some(_) => clocks[0].push(clock.port.clone()),
                None => clocks.push(vec![clock.port.clone()]),
            }
        }
        Board {
            pins: pins(Direction::Output),
            asynchronous: pins(Direction::Input),
            clocks,
        }
    }

    /// `announce` is called before each real build.
    pub fn builder<'a>(
        &self,
        builders: &'a Builders,
        announce: &'a (dyn Fn() + Sync),
    ) -> Result<DesignBuilder<'a>> {
        let mut builder = DesignBuilder {
            builders,
            recipe: self.recipe()?,
            language: self.language(),
            board: self.board(),
            announce,
        };
        // Only VHDL's inputs can have defaults, and only its ports show which a manifest leaves open.
        if builder.language == Language::Vhdl {
            let built = self.build_on(Simulator::default_for(Language::Vhdl), &builder)?;
            let ports = built.build.ports;
            let unconnected = self.wiring(&ports)?.unnamed.inputs;
            let whole = |port: &Port| port.name.split('.').next().unwrap_or_default().to_owned();
            let is_open = |name: &String| {
                let mut members = ports.iter().filter(|port| whole(port) == *name);
                members.all(|port| unconnected.contains(&port.name))
            };
            builder.recipe.open_inputs = ports.iter().map(whole).filter(is_open).collect();
        }
        Ok(builder)
    }

    fn wiring(&self, ports: &[Port]) -> Result<Wiring> {
        Wiring::new(&self.dut, ports, self.part.family(), self.setup.clock)
    }

    pub fn build_on(&self, simulator: Simulator, builder: &DesignBuilder<'_>) -> Result<Built> {
        let file = &self.dut.file;
        builder.trusted(simulator).map_err(|error| match error {
            BuildError::Top { cause } => file.error_at(&["top"], cause),
            BuildError::Parameter { name, cause } => file.error_at(&["parameters", &name], cause),
            BuildError::Width { port, cause } => file.error_at(&["widths", &port], cause),
            other => other.into(),
        })
    }

    fn check_simulators(&self) -> Result<()> {
        let simulators = self.simulators();
        for &simulator in &simulators {
            simulator
                .require_language(self.language())
                .map_err(|cause| self.dut.file.error_at(&["sources"], cause))?;
            if self.code_coverage && !simulator.counts_code_coverage() {
                return Err(Error::invalid(format!(
                    "the simulator `{simulator}` counts no lines or toggles; --code-coverage needs \
                     `verilator` alone"
                )));
            }
            if simulator.is_netlist() && simulators.len() > 1 {
                return Err(Error::invalid(
                    "`netlist` cannot be one of two simulators: its skew would make the pins differ",
                ));
            }
        }
        Ok(())
    }

    /// The build that counts lines and toggles. It decides no verdict where Verilator may be wrong.
    fn counting_build(&self, builder: &DesignBuilder<'_>) -> Result<SimulatorBuild> {
        let recipe = Recipe {
            coverage: true,
            ..builder.recipe.clone()
        };
        let simulator = self.simulators()[0];
        let build = builder
            .builders
            .of(simulator)?
            .build(&recipe, builder.announce)?;
        Ok(SimulatorBuild {
            simulator,
            design: build.product,
            timing_monitor: None,
        })
    }

    /// Builds the design and its timing monitor. `announce` is called before each real build.
    pub fn build(
        &self,
        builders: &Builders,
        assets: &Assets,
        announce: &(dyn Fn() + Sync),
    ) -> Result<Target> {
        let ManifestFile {
            file,
            manifest,
            glyphs,
            built_in,
        } = &self.dut;
        if let Some(Document { path, text }) = glyphs {
            Font::empty(self.part.family()).add_lines(path, text)?;
        }
        self.check_simulators()?;
        let builder = self.builder(builders, announce)?;
        let (mut builds, mut warnings) = (Vec::<SimulatorBuild>::new(), Vec::new());
        let mut first = None;
        for simulator in self.simulators() {
            let build_monitor = || -> Result<_> {
                let recipe = self.monitor_recipe(assets);
                Ok(builders.of(simulator)?.build(&recipe, announce)?.product)
            };
            let (built, monitor) = side_by_side(
                || self.build_on(simulator, &builder),
                || simulator.runs_timing_monitor().then(build_monitor),
            );
            let built = built?;
            let wiring = self.wiring(&built.build.ports)?;
            self.check_setup(&wiring)?;
            if builds
                .iter()
                .all(|known| known.simulator != built.simulator)
            {
                builds.push(SimulatorBuild {
                    timing_monitor: monitor
                        .transpose()?
                        .filter(|_| built.simulator == simulator),
                    ..(&built).into()
                });
                warnings.extend(built.build.warnings.iter().cloned());
            }
            first.get_or_insert((wiring, built));
        }
        let counting_build = self.code_coverage.then(|| self.counting_build(&builder));
        let (wiring, first) = first.expect("there is always a simulator");
        let (netlist, recipe) = (first.netlist.as_deref(), builder.recipe);
        let wishbone = wiring.bus.as_ref().map(|bus| bus.wishbone);
        let file_name = file.path.file_name().unwrap_or_default();
        Ok(Target {
            name: self.dut.name(),
            role: manifest.role,
            handover: manifest.handover(wishbone.unwrap_or_default()),
            part: self.part,
            setup: self.setup.clone(),
            parameters: recipe.parameters,
            manifest: (!built_in).then(|| recipe.folder.join(file_name)),
            is_own: assets.holds(&recipe.folder),
            folder: recipe.folder,
            builds,
            second_opinion: netlist.and_then(|it| it.source.as_ref()).map(Into::into),
            netlist: netlist.map(Into::into),
            is_share: false,
            decoded_pins: Default::default(),
            warnings,
            primitives: first.build.primitives.clone(),
            lag: manifest
                .lag_clocks
                .map(|count| wiring.slowest_cycles(count.into())),
            wiring,
            margin: self.margin(),
            peak_inverted: self.peak_inverted(),
            oscillator: manifest.oscillator,
            oled: manifest.oled,
            noise: manifest.noise,
            prompt: manifest.prompt,
            stated_timeout: manifest.timeout,
            pace: Pace::default(),
            probe_failure: None,
            duration: manifest.duration,
            glyphs: glyphs.clone(),
            policy: manifest.policy(),
            counting_build: counting_build.transpose()?,
            can_be_proved: manifest.why_no_proof().is_none(),
            manifest_names_simulator: !manifest.simulator.is_empty(),
        })
    }

    /// A hash of the manifest and of the sources, which is found without building.
    pub fn rtl_hash(&self, builders: &Builders, assets: &Assets) -> Result<String> {
        let (mut texts, recipe) = (vec![self.dut.file.text.clone()], self.recipe()?);
        texts.extend(self.dut.glyphs.iter().map(|file| file.text.clone()));
        for simulator in self.simulators().into_iter().filter(|it| !it.is_netlist()) {
            let builder = builders.of(simulator)?;
            texts.push(builder.source_text(&recipe)?);
            if simulator.runs_timing_monitor() {
                texts.push(builder.source_text(&self.monitor_recipe(assets))?);
            }
        }
        // Synthesis also reads what a simulator's preprocessor leaves out.
        let is_synthesized = self.why_skipped(OptionalCheck::Netlist).is_none();
        if is_synthesized || self.simulators().iter().any(|it| it.is_netlist()) {
            texts.push(yosys::source_text(&recipe)?);
        }
        Ok(hash_of(texts))
    }

    /// A set-up that has no effect would pass for one that was tested.
    fn check_setup(&self, wiring: &Wiring) -> Result<()> {
        let (setup, name) = (&self.setup, self.dut.name());
        let displays = wiring.displays;
        let cause = if let Some(count) = setup.displays.filter(|&it| usize::from(it) != displays) {
            format!("the set-up asks for {count} displays, and `{name}` has {displays}")
        } else if setup.margin.is_some() && !self.dut.manifest.role.interface().drives_pins {
            "a clone's set-up has no `margin`".into()
        } else if setup.clock.is_some() && self.dut.manifest.clock.is_none() {
            format!("the set-up gives a `clock`, and `{name}` has none")
        } else {
            return Ok(());
        };
        Err(Error::invalid(cause))
    }

    fn monitor_recipe(&self, assets: &Assets) -> Recipe {
        Recipe {
            folder: assets.root.clone(),
            top: "dotbench_monitor_rig".into(),
            sources: vec![
                "rtl/monitor/dotbench_monitor.sv".into(),
                "verif/rtl/dotbench_monitor_rig.sv".into(),
            ],
            parameters: [("FAMILY".into(), self.part.family().number().to_string())].into(),
            ..Recipe::default()
        }
    }
}
