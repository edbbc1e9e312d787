//! The plan format: which designs run, on which parts and set-ups, with what stimulus.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::base::error::Result;
use crate::base::units::Time;
use crate::base::yaml::document::Document;
use crate::display::part::Part;
use crate::dut::assets::Assets;
use crate::dut::manifest_file::parse_unless_manifest;
use crate::dut::role::Role;
use crate::dut::skip::OptionalCheck;
use crate::dut::target::Setup;
use crate::env::stimulus::weights::Weights;
use crate::sim::registry::Simulator;

#[derive(Clone, Debug, Default, Deserialize)]
pub struct Entry {
    /// One of the project's own designs...
    pub bench: Option<Role>,
    /// ...or a manifest.
    pub dut: Option<PathBuf>,
    /// By default the manifest's part, or else one of each family.
    #[serde(default)]
    pub parts: Vec<Part>,
    /// In place of the plan's, and of the manifest's.
    #[serde(default)]
    pub simulator: Vec<Simulator>,
    /// The cases take these in turn.
    #[serde(default)]
    pub setups: Vec<Setup>,
    /// Besides the plan's, and the manifest's.
    #[serde(default)]
    pub skip: Vec<OptionalCheck>,
}

/// A share of the random cases runs on a second simulator too.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct AlsoOn {
    pub simulator: Simulator,
    /// One case in this many.
    pub every: u64,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Plan {
    #[serde(rename = "version")]
    _version: u32,
    /// Random cases for each bench and family.
    pub cases: Option<u64>,
    /// The same in a run that needs a slow simulator.
    pub slow_cases: Option<u64>,
    pub duration: Option<Time>,
    /// In place of each manifest's.
    #[serde(default)]
    pub simulator: Vec<Simulator>,
    pub also_on: Option<AlsoOn>,
    /// After the cases, each set-up of a user's controller gets this long for a proof.
    pub prove: Option<Time>,
    /// Files, and folders of them, that run before the random cases.
    #[serde(default)]
    pub scenarios: Vec<PathBuf>,
    #[serde(default)]
    pub weights: Weights,
    #[serde(default)]
    pub skip: Vec<OptionalCheck>,
    pub benches: Vec<Entry>,
    /// It is one of the project's plans, whose set-ups suit only the designs that it names.
    #[serde(skip)]
    pub is_own: bool,
}

impl Plan {
    /// Reads a plan's file, or the project's own plan of that name.
    pub fn find(name: &Path, assets: &Assets) -> Result<Self> {
        let own_name = name.to_string_lossy().to_lowercase() + ".yaml";
        let own = assets.verif("plans").join(own_name);
        let means_own = !name.is_file() && own.is_file();
        let file = Document::read(if means_own { &own } else { name })?;
        let mut plan: Self = parse_unless_manifest(&file, "plan")?;
        plan.is_own = assets.holds(&file.path);
        if plan.cases.is_some() == plan.duration.is_some() {
            return Err(file.error_at(&["cases"], "a plan has either `cases` or `duration`"));
        }
        if plan.slow_cases.is_some() && plan.cases.is_none() {
            return Err(file.error_at(&["slow_cases"], "`slow_cases` goes with `cases`"));
        }
        if plan.also_on.is_some_and(|also| also.every == 0) {
            return Err(file.error_at(&["also_on", "every"], "`every` must be at least 1"));
        }
        if plan.weights.character == 0 && plan.weights.any_bytes == 0 {
            let cause = "`character` or `any_bytes` must be above 0, or no dot would be written";
            return Err(file.error_at(&["weights"], cause));
        }
        for (at, path) in plan.scenarios.iter_mut().enumerate() {
            *path = file.resolve(&["scenarios", &at.to_string()], path)?;
        }
        for (at, entry) in plan.benches.iter_mut().enumerate() {
            let at = at.to_string();
            if entry.bench.is_some() == entry.dut.is_some() {
                let cause = "an entry has either `bench` or `dut`";
                return Err(file.error_at(&["benches", &at], cause));
            }
            if let Some(path) = &mut entry.dut {
                *path = file.resolve(&["benches", &at, "dut"], path)?;
            }
        }
        Ok(plan)
    }
}
