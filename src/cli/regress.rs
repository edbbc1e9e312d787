//! `dotbench regress`.

use std::num::NonZero;
use std::path::PathBuf;

use clap::Args;

use super::answer::{Answer, say};
use super::code_coverage::CoverageOptions;
use super::results::{self, Extras};
use super::run_options::RunOptions;
use crate::base::error::{Error, Result};
use crate::base::units::Time;
use crate::base::{interrupt, nearest};
use crate::display::part::Part;
use crate::dut::assets::Assets;
use crate::dut::build_request::BuildRequest;
use crate::dut::role::Role;
use crate::dut::skip::OptionalCheck;
use crate::regress::folder::{Folder, STAGE};
use crate::regress::history::commit::Commit;
use crate::regress::history::names::name_as_in;
use crate::regress::history::replayer::Replayer;
use crate::regress::plan::Plan;
use crate::regress::progress::Progress;
use crate::regress::proofs::{Candidates, Prover};
use crate::regress::record::Record;
use crate::regress::run::run_in;
use crate::regress::run_info::RunInfo;
use crate::regress::schedule::{Schedule, Selection};
use crate::regress::shard::Shard;
use crate::regress::slurm::array::{self, Cluster};
use crate::regress::work::Budget;

/// Run a plan: directed scenarios, random streams and sweeps
#[derive(Args)]
#[command(after_help = "Examples:\n  \
    dotbench regress\n  \
    dotbench regress --bench clone --part SCE5780 --seed 7 --cases 1000\n  \
    dotbench regress --dut my_spi.yaml\n  \
    dotbench regress nightly --history nights\n  \
    dotbench regress nightly --slurm --tasks 32 --sbatch \"--partition=night\"")]
pub struct Regress {
    /// A plan's file, or `smoke`, `default`, `nightly`, `soak`, `boards`, `buses` or `coverage`
    #[arg(default_value = "default")]
    plan: PathBuf,
    /// Only this part's family; may be repeated
    #[arg(long)]
    part: Vec<Part>,
    /// Only this bench (clone, controller, system, text or host); may be repeated
    #[arg(long, value_parser = bench)]
    bench: Vec<Role>,
    /// The run's seed [default: a fresh one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Random cases for each bench and family
    #[arg(long, value_name = "N")]
    cases: Option<NonZero<u64>>,
    /// Run for this long instead, such as `90 s`, `30 min` or `8 h`
    #[arg(long, value_name = "T", conflicts_with = "cases")]
    duration: Option<Time>,
    /// Leave out a check that the default run has: `sweeps`, `four-states` or `netlist`; may be
    /// repeated
    #[arg(long, value_name = "CHECK", value_delimiter = ',')]
    skip: Vec<OptionalCheck>,
    /// Leave out all that --skip can, for a first look after an edit
    #[arg(long)]
    quick: bool,
    /// Go on with the run in --out, or else with the last one in dotbench-out
    #[arg(long)]
    resume: bool,
    /// Run only this part of the cases, counted from 1; `merge` joins the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Run the cases as a Slurm job array; the nodes must see the results' folder
    #[arg(long, conflicts_with = "shard")]
    slurm: bool,
    /// The tasks of that array
    #[arg(long, value_name = "N", requires = "slurm", default_value = "4")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1000))]
    tasks: u32,
    /// Options to pass on to sbatch; may be repeated
    #[arg(
        long,
        value_name = "OPTIONS",
        requires = "slurm",
        allow_hyphen_values = true
    )]
    sbatch: Vec<String>,
    /// Replay the open failures of the history in this folder, and add this run to it
    #[arg(long, value_name = "DIR", overrides_with = "history")]
    history: Option<PathBuf>,
    #[command(flatten)]
    coverage: CoverageOptions,
    #[command(flatten)]
    options: RunOptions,
}

fn bench(name: &str) -> Result<Role, String> {
    let found = Role::ALL
        .iter()
        .find(|role| role.to_string().eq_ignore_ascii_case(name));
    found
        .copied()
        .ok_or_else(|| nearest::unknown("bench", name, Role::ALL.iter().map(Role::to_string)))
}

impl Regress {
    fn cluster(&self) -> Result<Cluster> {
        let jobs = self.options.jobs;
        let mut sbatch = Vec::from_iter(jobs.map(|jobs| format!("--cpus-per-task={jobs}")));
        for text in &self.sbatch {
            let open_quote = || Error::invalid(format!("--sbatch `{text}` has an open quote"));
            sbatch.extend(shlex::split(text).ok_or_else(open_quote)?);
        }
        Cluster::new(self.tasks, sbatch)
    }

    pub(super) fn execute(self) -> Result<Answer> {
        Folder::guard(self.options.out.clone().as_deref(), || self.run())
    }

    fn run(self) -> Result<Answer> {
        if self.shard.is_some_and(|shard| shard.count > 1) && self.seed.is_none() && !self.resume {
            return Err(Error::invalid(
                "the shards of a run must share their seed; give each the same --seed",
            ));
        }
        let assets = Assets::find(std::slice::from_ref(&self.plan))?;
        let (cluster, workers) = (self.cluster()?, self.options.workers());
        let cases = self.cases.map(|count| Budget::Cases(count.get()));
        let budget = cases.or(self.duration.map(Budget::Duration));
        let selection = Selection {
            parts: self.part.clone(),
            benches: self.bench.clone(),
            budget,
            skip: if self.quick {
                OptionalCheck::ALL.into()
            } else {
                self.skip.clone()
            },
            ..self.options.selection()
        };
        let plan = Plan::find(&self.plan, &assets)?;
        let mut schedule = Schedule::of_plan(&plan, &selection, &assets)?;
        let to_prove = Candidates::of(&schedule, |BuildRequest { dut, .. }| {
            let is_users = !assets.holds(&dut.file.path);
            plan.prove.is_some() && is_users && dut.manifest.is_controller() && !self.quick
        })?;

        interrupt::listen()?;
        let out = self.options.out.as_deref();
        let folder = if self.resume {
            Folder::reopen(out, Record::is_replay_in)
        } else {
            Folder::create(out)
        }?;
        let waivers = self.coverage.start(&mut schedule)?;
        let history = results::open_history(self.history.as_deref())?;
        let earlier = self.earlier_record(&folder)?;
        // A fresh seed is small enough to type, and to survive any JSON reader.
        let seed = self
            .seed
            .or(earlier.as_ref().map(|record| record.identity.seed))
            .unwrap_or_else(|| rand::random::<u32>().into());
        say(&format!("seed {seed}"));

        let resumed = earlier.as_ref().map(|record| record.identity.clone());
        let options = &self.options;
        let (mut work, terminal) = match options.prepare(schedule, assets.clone(), seed, resumed) {
            Err(Error::Interrupted) => {
                let mut record = earlier.unwrap_or(Record::empty(seed));
                record.complete = false;
                return results::publish(&record, &folder, Extras::default());
            }
            prepared => prepared?,
        };
        if let Some(history) = &history {
            name_as_in(&history.nights, &mut work.worker_setup.targets);
        }
        let progress = &*terminal;
        let mut record = earlier.unwrap_or_else(|| Record::start(&work, self.shard()));
        record.requires_coverage = self.coverage.require_coverage;
        let RunInfo { started, .. } = record.run_info.get_or_insert_with(|| RunInfo {
            commits: (history.iter())
                .flat_map(|_| Commit::of_designs(&work, &assets))
                .collect(),
            ..RunInfo::now(&work, &assets)
        });
        if record.complete {
            progress.note(&format!(
                "the run of {started} had finished; no case is run now, and these are its results"
            ));
        }
        let replayer = Replayer {
            work: &work,
            assets: &assets,
            folder: &folder,
            workers,
            progress,
        };
        let replayed = (history.iter()).try_for_each(|it| replayer.replay_into(&mut record, it));
        let ran = match replayed {
            Err(Error::Interrupted) => Ok(()),
            Err(error) => Err(error),
            Ok(()) if self.slurm => {
                array::run(&folder, &work, &mut record, &cluster, workers, progress)
            }
            Ok(()) => run_in(&folder, &work, &mut record, workers, progress),
        };
        let prover = Prover {
            work: &work,
            assets: &assets,
            folder: &folder,
            workers,
            progress,
            time: plan.prove.unwrap_or_default().as_duration(),
        };
        let ran = ran.and_then(|()| prover.prove_into(&mut record, &to_prove));
        drop(terminal);
        // Whatever stopped the run, what it has found is reported.
        record.complete &= ran.is_ok();
        let counts = record.summary.code_counts();
        let code_coverage = self.coverage.judge(&counts, &waivers);
        let extras = Extras {
            code_coverage: code_coverage.as_ref(),
            history: history.as_ref(),
        };
        let answer = results::publish(&record, &folder, extras);
        self.coverage.save(&counts)?;
        ran.and(answer)
    }

    fn shard(&self) -> Shard {
        self.shard.unwrap_or(Shard::WHOLE)
    }

    /// The record that a resumed run goes on from.
    fn earlier_record(&self, folder: &Folder) -> Result<Option<Record>> {
        let Some(record) = Record::load_to_go_on(&folder.path)? else {
            return Ok(None);
        };
        if !record.complete && folder.path.join(STAGE).exists() != self.slurm {
            return Err(Error::invalid(
                "cannot resume: a run goes on with --slurm only if it began with it",
            ));
        }
        record.require_shard(self.shard()).map(|()| Some(record))
    }
}
