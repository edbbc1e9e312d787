//! From a manifest, a part and a set-up to a built design.

use std::collections::BTreeSet;
use std::fmt;

use super::assets::Assets;
use super::bus_wiring::BusWiring;
use super::manifest_file::ManifestFile;
use super::pace::Pace;
use super::target::{Setup, SimulatorBuild, Target, write_simulators};
use super::wiring::Wiring;
use crate::base::error::{Error, IoContext, Result};
use crate::base::hash::hash_of;
use crate::base::nearest;
use crate::base::number;
use crate::base::threads::side_by_side;
use crate::base::units::{Frequency, Time};
use crate::display::part::Part;
use crate::hdl::language::Language;
use crate::sim::recipe::Recipe;
use crate::sim::registry::{Builders, Simulator};
use crate::sim::simulator::{Build, BuildError};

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

    fn peak_inverted(&self) -> bool {
        self.setup
            .peak_inverted
            .unwrap_or(self.dut.manifest.peak_inverted)
    }

    /// The manifest's sources, with the `$names` in its parameters filled in.
    pub fn recipe(&self) -> Result<Recipe> {
        let ManifestFile { file, manifest, .. } = &self.dut;
        let values = [
            ("$family", self.part.family().number().into()),
            ("$clock_hz", self.clock().map_or(0, Frequency::as_hz)),
            ("$displays", self.setup.displays.unwrap_or(1).into()),
            ("$margin_ns", self.margin().as_ps().div_ceil(1000)),
            ("$peak_inverted", self.peak_inverted().into()),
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
        Ok(Recipe {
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
            internals: false,
            coverage: false,
        })
    }

    /// The simulators that each case is to run on.
    pub fn simulators(&self) -> Vec<Simulator> {
        let manifest = &self.dut.manifest;
        let default = [Simulator::default_for(self.language())];
        let choices = [&self.chosen_simulators[..], &manifest.simulator, &default];
        let chosen = choices.into_iter().find(|list| !list.is_empty());
        let distinct: BTreeSet<_> = chosen.into_iter().flatten().copied().collect();
        distinct.into_iter().collect()
    }

    fn language(&self) -> Language {
        self.dut
            .manifest
            .language()
            .expect("the manifest was checked")
    }

    fn build_design(
        &self,
        simulator: Simulator,
        builders: &Builders,
        recipe: &Recipe,
        announce: &dyn Fn(),
    ) -> Result<Build> {
        let file = &self.dut.file;
        simulator
            .require_language(self.language())
            .map_err(|cause| file.error_at(&["sources"], cause))?;
        if self.code_coverage && !simulator.counts_code_coverage() {
            return Err(Error::invalid(format!(
                "the simulator `{simulator}` counts no lines or toggles; --code-coverage needs \
                 `verilator` alone"
            )));
        }
        let built = builders.of(simulator)?.build(recipe, announce);
        built.map_err(|error| match error {
            BuildError::Top { cause } => file.error_at(&["top"], cause),
            BuildError::Parameter { name, cause } => file.error_at(&["parameters", &name], cause),
            BuildError::Width { port, cause } => file.error_at(&["widths", &port], cause),
            BuildError::Other(error) => error,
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
            built_in,
        } = &self.dut;
        let recipe = self.recipe()?;
        let (mut builds, mut warnings) = (Vec::new(), Vec::new());
        let mut wired = None;
        for simulator in self.simulators() {
            let build_monitor = || -> Result<_> {
                let recipe = self.monitor_recipe(assets);
                Ok(builders.of(simulator)?.build(&recipe, announce)?)
            };
            let (build, monitor) = side_by_side(
                || self.build_design(simulator, builders, &recipe, announce),
                || simulator.runs_timing_monitor().then(build_monitor),
            );
            let build = build?;
            let family = self.part.family();
            let wiring = Wiring::new(&self.dut, &build.ports, family, self.setup.clock)?;
            self.check_setup(&wiring)?;
            let monitor = monitor.transpose()?;
            warnings.extend(build.warnings);
            builds.push(SimulatorBuild {
                simulator,
                design: build.product,
                timing_monitor: monitor.map(|monitor| monitor.product),
            });
            wired.get_or_insert((wiring, build.primitives));
        }
        let build_to_count = |SimulatorBuild { simulator, .. }| -> Result<_> {
            let recipe = Recipe {
                coverage: true,
                ..recipe.clone()
            };
            let build = self.build_design(simulator, builders, &recipe, announce)?;
            Ok(SimulatorBuild {
                simulator,
                design: build.product,
                timing_monitor: None,
            })
        };
        let counted = builds.first().filter(|_| self.code_coverage).cloned();
        let counting_build = counted.map(build_to_count).transpose()?;
        let (wiring, primitives) = wired.expect("there is always a simulator");
        let wishbone = wiring.bus.as_ref().map(BusWiring::wishbone_options);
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
            warnings,
            primitives,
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
            skip: manifest.skip.clone(),
            duration: manifest.duration,
            policy: manifest.policy(),
            counting_build,
            manifest_names_simulator: !manifest.simulator.is_empty(),
        })
    }

    /// A hash of the manifest and of the sources, which is found without building.
    pub fn rtl_hash(&self, builders: &Builders, assets: &Assets) -> Result<String> {
        let mut texts = vec![self.dut.file.text.clone()];
        for simulator in self.simulators() {
            let builder = builders.of(simulator)?;
            texts.push(builder.source_text(&self.recipe()?)?);
            if simulator.runs_timing_monitor() {
                texts.push(builder.source_text(&self.monitor_recipe(assets))?);
            }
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
