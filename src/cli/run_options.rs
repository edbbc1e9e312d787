//! The options that `regress` and `run` share, on how cases are run.

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use clap::Args;

use super::progress::Terminal;
use crate::base::error::Result;
use crate::base::interrupt;
use crate::base::units::Time;
use crate::dut::assets::Assets;
use crate::regress::builds::prepare;
use crate::regress::identity::Identity;
use crate::regress::schedule::{Schedule, Selection};
use crate::regress::work::Work;
use crate::sim::registry::Simulator;
use crate::workers::pool::{OnFailure, WorkerOptions};

#[derive(Args)]
pub struct RunOptions {
    /// Test the design of this manifest, or of a built-in one such as clone-oled
    #[arg(long, value_name = "FILE", value_parser = Assets::manifest_named)]
    dut: Option<PathBuf>,
    /// verilator, icarus, ghdl or netlist; given twice, each case runs on both, and the pins must agree
    /// [default: the manifest's, else verilator, or ghdl for VHDL]
    #[arg(long, value_name = "NAME")]
    simulator: Vec<Simulator>,
    /// Worker processes [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
    /// The folder for reports and failures [default: a new one in dotbench-out]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Start no more cases once one has failed
    #[arg(long)]
    fail_fast: bool,
    /// Save failed cases as they are, without shrinking them
    #[arg(long)]
    no_shrink: bool,
    #[command(flatten)]
    watchdog: Watchdog,
}

#[derive(Args)]
pub struct Watchdog {
    /// A simulation that makes no progress for this long has hung
    #[arg(long, value_name = "T", default_value = "10 s")]
    watchdog: Time,
}

impl Watchdog {
    pub fn timeout(&self) -> Duration {
        self.watchdog.as_duration().max(Duration::from_secs(1))
    }
}

impl RunOptions {
    /// The design and the simulators that were asked for.
    pub fn selection(&self) -> Selection {
        Selection {
            dut: self.dut.clone(),
            simulators: self.simulator.clone(),
            ..Selection::default()
        }
    }

    pub fn workers(&self) -> WorkerOptions {
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        WorkerOptions {
            jobs: self.jobs.map_or_else(cores, usize::from),
            watchdog: self.watchdog.timeout(),
            on_failure: OnFailure {
                stop: self.fail_fast,
                skip_shrinking: self.no_shrink,
            },
        }
    }

    /// Builds the designs. An interruption does not wait for the compilers.
    pub fn prepare(
        &self,
        schedule: Schedule,
        assets: Assets,
        seed: u64,
        resumed: Option<Identity>,
    ) -> Result<(Work, Arc<Terminal>)> {
        let terminal = Arc::new(Terminal::new());
        let workers = self.workers();
        let (sender, built) = mpsc::channel();
        let progress = terminal.clone();
        std::thread::spawn(move || {
            let resumed = resumed.as_ref();
            let work = prepare(schedule, &assets, seed, resumed, workers, &*progress);
            drop(progress);
            // After an interruption nobody listens.
            let _ = sender.send(work);
        });
        loop {
            let answer = built.recv_timeout(Duration::from_millis(100));
            // Ctrl-C ends the compilers too, which is not an error of theirs.
            interrupt::check()?;
            if !matches!(answer, Err(mpsc::RecvTimeoutError::Timeout)) {
                return Ok((answer.expect("building does not panic")?, terminal));
            }
        }
    }
}
