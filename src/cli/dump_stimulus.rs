//! `dotbench pins`, which is hidden: the stimulus of a plan of clones as a file, for the peers of
//! `make bench`.
//!
//! The file is 32-bit little-endian words. Each case has its number of events, the picosecond of
//! its clock's first rise, and the events: picoseconds since the one before, above a bit for each
//! pin.

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::answer::Answer;
use super::progress::Terminal;
use crate::base::error::{Error, IoContext, Result};
use crate::display::model::device::Model;
use crate::display::model::pins::Pin;
use crate::dut::assets::Assets;
use crate::env::environment::Environment;
use crate::env::roles::clone::driver::PinStimulus;
use crate::regress::builds::prepare;
use crate::regress::plan::Plan;
use crate::regress::schedule::{Schedule, Selection};
use crate::regress::work::Budget;
use crate::workers::pool::{DEFAULT_WATCHDOG, OnFailure, WorkerOptions};

const LONGEST_STEP: u64 = (1 << (32 - Pin::ALL.len())) - 1;

#[derive(Args)]
pub struct DumpStimulus {
    plan: PathBuf,
    file: PathBuf,
    #[arg(long)]
    seed: u64,
    #[arg(long)]
    cases: Option<u64>,
}

fn words(stimulus: &PinStimulus) -> Vec<u32> {
    let (mut words, mut now, mut levels) = (vec![0, stimulus.first_rise.as_ps() as u32], 0, 0);
    for event in &stimulus.events {
        while event.time.as_ps() - now > LONGEST_STEP {
            now += LONGEST_STEP;
            words.push((LONGEST_STEP as u32) << Pin::ALL.len() | levels);
        }
        levels = event.pins.high_bits().into();
        words.push(((event.time.as_ps() - now) as u32) << Pin::ALL.len() | levels);
        now = event.time.as_ps();
    }
    words[0] = words.len() as u32 - 2;
    words
}

impl DumpStimulus {
    /// Answers with what the bench and the model make of each case.
    pub(super) fn execute(self) -> Result<Answer> {
        let assets = Assets::find(&[])?;
        let selection = Selection {
            budget: self.cases.map(Budget::Cases),
            ..Selection::default()
        };
        let schedule = Schedule::of_plan(&Plan::find(&self.plan, &assets)?, &selection, &assets)?;
        let workers = WorkerOptions {
            jobs: 1,
            watchdog: DEFAULT_WATCHDOG,
            on_failure: OnFailure::default(),
        };
        let terminal = Terminal::new();
        let work = prepare(schedule, &assets, self.seed, None, workers, &terminal)?;
        drop(terminal);
        let targets = work.worker_setup.targets.iter().cloned();
        let benches: Vec<Environment> = targets.map(Environment::load).collect::<Result<_>>()?;

        let mut file =
            BufWriter::new(std::fs::File::create(&self.file).cannot("write", &self.file)?);
        let mut cases = Vec::new();
        let no_total = || Error::invalid("give the number of --cases");
        for number in 0..work.total().ok_or_else(no_total)? {
            let case = work.case(number);
            let (bench, scenario) = (&benches[case.target()], work.scenario(case));
            let stimulus = PinStimulus::of(&bench.target, &scenario)
                .map_err(|bad| Error::invalid(bad.cause))?;
            let bytes = Vec::from_iter(words(&stimulus).into_iter().flat_map(u32::to_le_bytes));
            file.write_all(&bytes).cannot("write", &self.file)?;

            let mut model = Model::new(bench.target.part.family());
            let events = stimulus.events.iter();
            let windows = events.filter_map(|&event| model.feed(event)).count();
            let checked = bench.run(&scenario, None)?.bytes;
            cases.push(
                json!({ "windows": windows, "bytes": checked, "ram": model.state().ram().rows() }),
            );
        }
        file.flush().cannot("write", &self.file)?;
        Ok(Answer::passed(String::new(), cases.into()))
    }
}
