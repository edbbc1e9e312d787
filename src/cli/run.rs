//! `dotbench run`.

use std::path::PathBuf;

use clap::Args;

use super::answer::{Answer, Status};
use super::results::{self, Extras};
use super::run_options::RunOptions;
use super::wave::WaveOptions;
use crate::base::error::{Error, Result};
use crate::display::rules::rule::Rule;
use crate::dut::assets::Assets;
use crate::regress::failures::save_failures;
use crate::regress::folder::Folder;
use crate::regress::record::Record;
use crate::regress::run::run_cases;
use crate::regress::run_info::RunInfo;
use crate::regress::schedule::Schedule;
use crate::regress::shard::Shard;

/// Run scenarios: directed tests, and saved failures
#[derive(Args)]
#[command(after_help = "Examples:\n  \
    dotbench run verif/scenarios\n  \
    dotbench run failure.yaml --wave failure.vcd\n  \
    dotbench run long.yaml --wave pins.fst --wave-pins --wave-from 2s")]
pub struct RunScenarios {
    /// Files, or folders of them
    #[arg(required = true, value_name = "SCENARIO")]
    scenarios: Vec<PathBuf>,
    #[command(flatten)]
    wave: WaveOptions,
    /// For `git bisect run`: write no files, and exit with 125 unless the scenarios pass or break
    /// this rule
    #[arg(long, value_name = "RULE", conflicts_with = "out")]
    pub(super) bisect: Option<Rule>,
    #[command(flatten)]
    options: RunOptions,
}

impl RunScenarios {
    pub(super) fn execute(self) -> Result<Answer> {
        Folder::guard(self.options.out.clone().as_deref(), || self.run())
    }

    fn run(self) -> Result<Answer> {
        let (assets, workers) = (Assets::find(&self.scenarios)?, self.options.workers());
        let schedule = Schedule::of_scenarios(&self.scenarios, &self.options.selection(), &assets)?;
        let none = || Error::invalid("there is no scenario there, so nothing would be checked");
        let first = schedule.scenarios.first().ok_or_else(none)?;
        let seed = first.file.scenario.seed.into();
        let waveform = self.wave.request()?;
        let out = self.options.out.as_deref();
        let chosen = out.map(|out| Folder::create(Some(out))).transpose()?;

        let (work, terminal) = self.options.prepare(schedule, assets.clone(), seed, None)?;
        let mut record = Record::start(&work, Shard::WHOLE);
        record.run_info = Some(RunInfo::now(&work, &assets));
        let waveform = waveform.as_ref();
        run_cases(&work, &mut record, None, waveform, workers, &*terminal)?;
        // Scenarios that pass leave nothing behind, unless that is asked for.
        if chosen.is_none() && record.summary.buckets.is_empty() || self.bisect.is_some() {
            record.complete = true;
            let mut answer = results::answer(&record)?;
            let mut rules = record.summary.buckets.values().map(|it| it.finding.rule);
            if self
                .bisect
                .is_some_and(|wanted| !record.passed() && !rules.any(|it| it == wanted))
            {
                answer.status = Status::Untestable;
            }
            return Ok(answer);
        }
        let folder = chosen.map_or_else(|| Folder::create(None), Ok)?;
        save_failures(&work, &mut record, &folder, workers, &*terminal)?;
        drop(terminal);
        results::publish(&record, &folder, Extras::default())
    }
}
