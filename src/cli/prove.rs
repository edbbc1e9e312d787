//! `dotbench prove`.

use std::path::PathBuf;

use clap::Args;

use super::answer::Answer;
use super::results::{self, Extras};
use super::run_options::RunOptions;
use crate::base::error::{Error, Result};
use crate::base::interrupt;
use crate::base::units::Time;
use crate::display::part::Part;
use crate::dut::assets::Assets;
use crate::dut::skip::OptionalCheck;
use crate::regress::folder::Folder;
use crate::regress::plan::Plan;
use crate::regress::proofs::{Candidates, Prover};
use crate::regress::record::Record;
use crate::regress::run::run_in;
use crate::regress::run_info::RunInfo;
use crate::regress::schedule::{Schedule, Selection};
use crate::regress::shard::Shard;

/// No answer is to rest on chance.
const SEED: u64 = 1;

/// Prove a controller for all inputs, reset times and power-up values
#[derive(Args)]
#[command(after_help = "Examples:\n  \
    dotbench prove --dut my_spi.yaml\n  \
    dotbench prove --dut my_spi.yaml --time 1h\n\n\
    Exit status: 0 proved; 1 a counter-example; 2 undecided, or dotbench could not do the job.")]
pub struct Prove {
    /// A plan, each of whose designs and set-ups is to be proved
    #[arg(required_unless_present = "dut")]
    plan: Option<PathBuf>,
    /// Only this part's family; may be repeated
    #[arg(long)]
    part: Vec<Part>,
    /// How long to search, for each family and set-up
    #[arg(long, value_name = "T", default_value = "2 min")]
    time: Time,
    /// Leave out the regression that comes first, and that alone can see glitches
    #[arg(long)]
    proof_only: bool,
    #[command(flatten)]
    options: RunOptions,
}

impl Prove {
    pub(super) fn execute(self) -> Result<Answer> {
        Folder::guard(self.options.out.clone().as_deref(), || self.run())
    }

    fn run(self) -> Result<Answer> {
        let assets = Assets::find(self.plan.as_slice())?;
        let plan = Plan::find(self.plan.as_deref().unwrap_or("default".as_ref()), &assets)?;
        let selection = Selection {
            parts: self.part.clone(),
            skip: Vec::from_iter(OptionalCheck::ALL.into_iter().filter(|_| self.proof_only)),
            ..self.options.selection()
        };
        let mut schedule = Schedule::of_plan(&plan, &selection, &assets)?;
        schedule.scenarios.retain(|_| !self.proof_only);
        for request in &schedule.requests {
            if let Some((key, why)) = request.dut.manifest.why_no_proof() {
                let name = request.dut.name();
                let cause = format!(
                    "`{name}` cannot be proved: {why}\n  help: `dotbench regress` checks it"
                );
                return Err(request.dut.file.error_at(&[key], cause));
            }
        }
        let candidates = Candidates::of(&schedule, |_| true)?;

        interrupt::listen()?;
        let folder = Folder::create(self.options.out.as_deref())?;
        let mut record = Record {
            requires_proof: true,
            ..Record::empty(SEED)
        };
        let (work, terminal) = match self.options.prepare(schedule, assets.clone(), SEED, None) {
            Err(Error::Interrupted) => {
                return results::publish(&record, &folder, Extras::default());
            }
            prepared => prepared?,
        };
        record = Record::start(&work, Shard::WHOLE);
        record.run_info = Some(RunInfo::now(&work, &assets));
        (record.requires_proof, record.complete) = (true, self.proof_only);
        record.random &= !self.proof_only;
        let (workers, progress) = (self.options.workers(), &*terminal);
        let prover = Prover {
            work: &work,
            assets: &assets,
            folder: &folder,
            workers,
            progress,
            time: self.time.as_duration(),
        };
        let ran = run_in(&folder, &work, &mut record, workers, progress);
        let ran = ran.and_then(|()| prover.prove_into(&mut record, &candidates));
        drop(terminal);
        record.complete &= ran.is_ok();
        ran.and(results::publish(&record, &folder, Extras::default()))
    }
}
