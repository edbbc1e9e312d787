//! Builds a design, and runs one test on it.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::pin::pin;
use std::rc::Rc;
use std::task::{Context, Waker};

use super::dut::Dut;
use super::executor::Executor;
use super::failure::{Failure, Result};
use super::kernel::{Kernel, Shared};
use super::trigger::list_waits;
use crate::base::error::IoContext;
use crate::base::units::Time;
use crate::base::{nearest, paths};
use crate::dut::builder::{Built, build_alone};
use crate::dut::file_list::Sources;
use crate::hdl::language::Language;
use crate::hdl::port::{Port, find_port};
use crate::sim::power_up::PowerUp;
use crate::sim::recipe::{Pull, Recipe};
use crate::sim::registry::Simulator;
use crate::sim::simulator::{Simulation, last_printed};
use crate::sim::waveform::{self, Span};

/// A Verilog or VHDL design and its settings. Paths are relative to the current folder, which under
/// `cargo test` is the crate's.
#[derive(Clone, Debug)]
#[must_use]
pub struct Design {
    recipe: Recipe,
    simulator: Option<Simulator>,
    seed: u32,
    time_limit: Time,
    waveform: Option<PathBuf>,
}

impl Design {
    /// A design with this top module, and no sources yet.
    pub fn new(top: &str) -> Self {
        let recipe = Recipe {
            folder: ".".into(),
            top: top.into(),
            internals: true,
            ..Recipe::default()
        };
        Self {
            recipe,
            simulator: None,
            seed: 0,
            time_limit: Time::ms(1000),
            waveform: None,
        }
    }

    /// Adds a source file, or a `.f` list of them.
    pub fn source(mut self, path: impl Into<PathBuf>) -> Self {
        self.recipe.sources.push(path.into());
        self
    }

    /// Adds a VHDL file to the library of that name.
    pub fn library_source(mut self, library: &str, path: impl Into<PathBuf>) -> Self {
        let sources = self.recipe.libraries.entry(library.into()).or_default();
        sources.push(path.into());
        self
    }

    /// Gives a width to a VHDL port that is declared with no bounds.
    pub fn width(mut self, port: &str, bits: u32) -> Self {
        self.recipe.widths.insert(port.into(), bits);
        self
    }

    /// Chooses the simulator. The default is Verilator, or GHDL for VHDL. Where Verilator may be
    /// wrong, Icarus takes its place, or else the netlist. If neither can, the test fails.
    pub fn simulator(mut self, simulator: Simulator) -> Self {
        self.simulator = Some(simulator);
        self
    }

    /// Adds a folder for `` `include ``.
    pub fn include_dir(mut self, path: impl Into<PathBuf>) -> Self {
        self.recipe.include_dirs.push(path.into());
        self
    }

    /// Defines a macro.
    pub fn define(mut self, name: &str, value: impl ToString) -> Self {
        self.recipe
            .defines
            .insert(name.into(), Some(value.to_string()));
        self
    }

    /// Sets a parameter of the top module, or a generic of the top entity.
    pub fn parameter(mut self, name: &str, value: impl ToString) -> Self {
        self.recipe
            .parameters
            .insert(name.into(), value.to_string());
        self
    }

    /// Puts a pull-up resistor on an output, so that it reads 1 where it would float.
    pub fn pull_up(mut self, port: &str) -> Self {
        self.recipe.pulls.insert(port.into(), Pull::Up);
        self
    }

    /// Puts a pull-down resistor on an output.
    pub fn pull_down(mut self, port: &str) -> Self {
        self.recipe.pulls.insert(port.into(), Pull::Down);
        self
    }

    /// Where a simulator would not run the design as it is, such as a `<=` that it takes for `=`.
    /// A failure shows these too. It builds the design unless the cache has it.
    pub fn simulator_warnings(&self) -> Result<Vec<String>> {
        let warnings = self.build()?.build.warnings;
        Ok(warnings.iter().map(ToString::to_string).collect())
    }

    /// Seeds the registers' random initial values, and `$urandom`, on Verilator. The default is 0.
    pub fn seed(self, seed: u32) -> Self {
        Self { seed, ..self }
    }

    /// The simulated time after which the test fails. The default is 1 s.
    pub fn time_limit(self, time_limit: Time) -> Self {
        Self { time_limit, ..self }
    }

    /// Writes the waveform to this VCD file, pass or fail. Without it, only a failure's is written,
    /// to `dotbench-out/waves/`, under the test's name.
    pub fn waveform(mut self, path: impl Into<PathBuf>) -> Self {
        self.waveform = Some(path.into());
        self
    }

    /// Builds the design unless the cache has it, and runs a test on a fresh instance.
    ///
    /// It fails if the test or one of its tasks fails or panics, if the design stops itself, or at
    /// the time limit. Tasks that are still running when the test ends are dropped.
    pub fn run(&self, test: impl AsyncFnOnce(Dut) -> Result) -> Result {
        let built = self.build()?;
        let build = &built.build;
        let library = built.simulator.load_copy(&build.product)?;
        let sim = library.start(self.power_up(&built))?;
        let kernel = Rc::new(RefCell::new(Kernel::new(sim)));
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let executor = Executor::default();
            let dut = Dut {
                kernel: kernel.clone(),
                ports: build.ports.clone().into(),
                spawner: executor.spawner(),
            };
            self.schedule(&kernel, executor, test(dut))
        }));
        let outcome = outcome.unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied());
            let text = text.unwrap_or("with no message");
            Err(Failure::new(format!("the test panicked: {text}")))
        });

        let Err(mut failure) = outcome else {
            return self.waveform.as_ref().map_or(Ok(()), |path| {
                self.trace(&kernel, &built, path, false).map(drop)
            });
        };
        let (message, now) = (&mut failure.message, kernel.borrow().sim.now());
        *message += &format!("\n  in `{}`, at {now}", self.recipe.top);
        let output = kernel.borrow_mut().sim.output();
        message.extend(last_printed(&output).map(|line| format!("\n{line}")));
        let path = self.waveform.clone();
        let path = path.unwrap_or_else(|| self.default_waveform());
        match self.trace(&kernel, &built, &path, true) {
            Ok(span) => {
                message.extend((!span.is_whole()).then(|| format!("\n  note: {span}")));
                failure.waveform = Some(path);
            }
            Err(why) => *message += &format!("\n  no waveform: {why}"),
        }
        message.extend(build.warnings.iter().map(|warning| format!("\n{warning}")));
        Err(failure)
    }

    /// The recipe, with its file lists read.
    fn whole_recipe(&self) -> Result<Recipe> {
        let mut recipe = self.recipe.clone();
        let listed = Sources::expand(&recipe.folder, &recipe.sources)?;
        recipe.sources = listed.add_settings_to(&mut recipe.include_dirs, &mut recipe.defines);
        Ok(recipe)
    }

    fn power_up(&self, built: &Built) -> PowerUp {
        PowerUp {
            is_zeroed: built.simulator.is_netlist(),
            ..PowerUp::from_seed(self.seed)
        }
    }

    fn build(&self) -> Result<Built> {
        let recipe = self.whole_recipe()?;
        let language = Language::of(&recipe.sources, &recipe.libraries).map_err(Failure::new)?;
        let simulator = self.simulator.unwrap_or(Simulator::default_for(language));
        simulator.require_language(language).map_err(Failure::new)?;
        let built = build_alone(recipe, language, simulator)?;
        let (build, recipe) = (&built.build, &self.recipe);
        let is_no_output =
            |name: &&String| find_port(&build.ports, name).is_none_or(Port::is_input);
        if let Some(name) = recipe.pulls.keys().find(is_no_output) {
            let outputs = build.ports.iter().filter(|port| !port.is_input());
            let names = outputs.map(|port| &port.name);
            return Err(Failure::new(nearest::unknown("output", name, names)));
        }
        Ok(built)
    }

    fn schedule(
        &self,
        kernel: &Shared,
        mut executor: Executor,
        test: impl Future<Output = Result>,
    ) -> Result {
        let state = executor.state_for_own_future();
        let waker = Waker::from(state.clone());
        let (mut test, mut context) = (pin!(test), Context::from_waker(&waker));
        let mut ended = false;
        loop {
            executor.run_until_stalled();
            kernel.borrow_mut().failure.take().map_or(Ok(()), Err)?;
            if !ended && state.take_wake_up() {
                ended = test.as_mut().poll(&mut context)?.is_ready();
                continue;
            }
            // After the test's end its last writes still take effect, and the monitors see them.
            let limit = if ended {
                kernel.borrow().sim.now()
            } else {
                self.time_limit
            };
            if kernel.borrow_mut().step(limit)? {
                continue;
            }
            if ended {
                break;
            }
            let stuck = |what| {
                Failure::new(format!(
                    "the time limit of {limit} ran out, waiting for {what}"
                ))
            };
            list_waits(kernel, test.as_mut(), &mut context).map_err(stuck)??;
            ended = true;
        }
        let checks = std::mem::take(&mut kernel.borrow_mut().last_checks);
        checks.into_iter().try_for_each(|check| check())?;
        Ok(kernel.borrow_mut().sim.finish()?)
    }

    /// The test harness names each thread after its test.
    fn default_waveform(&self) -> PathBuf {
        let thread = std::thread::current();
        let name = format!("{}-{}", thread.name().unwrap_or("test"), self.recipe.top);
        Path::new("dotbench-out/waves").join(paths::file_stem(&name) + ".vcd")
    }

    /// Plays the test's writes again with a waveform, and checks that the design ends as it did.
    fn trace(&self, kernel: &Shared, built: &Built, path: &Path, has_failed: bool) -> Result<Span> {
        let build = &built.build;
        let folder = path.parent().unwrap_or(path);
        std::fs::create_dir_all(folder).cannot("create", folder)?;
        let mut kernel = kernel.borrow_mut();
        let end = kernel.sim.now();
        let port_values = |sim: &mut dyn Simulation| -> Vec<u64> {
            let signals = build.ports.iter().filter_map(|port| sim.find(&port.name));
            let words: Vec<u32> = signals.flat_map(|signal| signal.words()).collect();
            words.into_iter().map(|word| sim.peek(word)).collect()
        };
        let first_ending = kernel.settle().map(|()| port_values(&mut *kernel.sim));
        let library = built.simulator.load_copy(&build.product)?;
        let (second_ending, span) = waveform::record(
            path,
            &*library,
            self.power_up(built),
            waveform::Limits::USUAL,
            |sim| {
                // A design that stopped itself stops again, and its waveform ends there.
                let ending = kernel.recording.play(sim, end).map(|()| port_values(sim));
                Ok((ending, has_failed.then_some(end)))
            },
        )?;
        if first_ending != second_ending {
            return Err(Failure::new(
                "NOT REPEATABLE: given the same inputs again for the waveform, the design ended \
                 differently",
            ));
        }
        Ok(span)
    }
}
