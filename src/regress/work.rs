//! A run's numbered cases on its built designs: all that a machine needs to do any part of it.

use serde::{Deserialize, Serialize};

use super::identity::Identity;
use super::worker::WorkerSetup;
use crate::base::units::Time;
use crate::display::part::Part;
use crate::dut::target::Setup;
use crate::env::cases::random_scenario;
use crate::env::stimulus::weights::Weights;
use crate::scenario::file::Scenario;
use crate::sim::cache;
use crate::sim::registry::Simulator;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Budget {
    /// Random cases for each suite.
    Cases(u64),
    Duration(Time),
}

/// The random cases of one design and family.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Suite {
    pub name: String,
    /// The numbers of its targets, which the cases take in turn.
    pub targets: Vec<usize>,
    pub second_simulator: Option<SecondSimulator>,
}

/// The share of a suite's cases that runs on one more simulator.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SecondSimulator {
    /// One case in this many.
    pub every: u64,
    /// The numbers of the targets that those cases take in turn.
    pub targets: Vec<usize>,
}

impl Suite {
    fn target(&self, index: u64) -> usize {
        let (targets, turn) = match &self.second_simulator {
            Some(second) if (index + 1).is_multiple_of(second.every) => {
                (&second.targets, index / second.every)
            }
            _ => (&self.targets, index),
        };
        targets[(turn % targets.len() as u64) as usize]
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Directed {
    /// Its file's name.
    pub name: String,
    pub target: usize,
    pub scenario: Scenario,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Work {
    pub worker_setup: WorkerSetup,
    pub directed: Vec<Directed>,
    /// None where scenarios were asked for by name.
    pub suites: Vec<Suite>,
    pub budget: Budget,
    pub seed: u64,
    /// The name and version of each.
    pub simulators: Vec<String>,
    /// The identity of its inputs, which is known before building. Only a regression has it.
    pub inputs: Option<Identity>,
}

#[derive(Clone, Copy)]
pub enum Case<'a> {
    Directed(&'a Directed),
    Random {
        target: usize,
        seed: u64,
        index: u64,
    },
}

impl Work {
    /// How many cases there are, unless time decides that.
    pub fn total(&self) -> Option<u64> {
        let Budget::Cases(each) = self.budget else {
            return None;
        };
        Some(
            each.saturating_mul(self.suites.len() as u64)
                .saturating_add(self.directed.len() as u64),
        )
    }

    /// The directed cases come first, and then the suites take turns. A random case's seed depends
    /// only on the run's, its suite's name and its place in that suite.
    pub fn case(&self, number: u64) -> Case<'_> {
        let Some(number) = number.checked_sub(self.directed.len() as u64) else {
            return Case::Directed(&self.directed[number as usize]);
        };
        let count = self.suites.len() as u64;
        let (suite, index) = (&self.suites[(number % count) as usize], number / count);
        let hash = blake3::hash(format!("{} {} {index}", self.seed, suite.name).as_bytes());
        let seed = u64::from_le_bytes(*hash.as_bytes().first_chunk().expect("a hash has 32 bytes"));
        Case::Random {
            target: suite.target(index),
            seed,
            index,
        }
    }

    pub fn scenario(&self, case: Case<'_>) -> Scenario {
        match case {
            Case::Directed(directed) => directed.scenario.clone(),
            Case::Random {
                target,
                seed,
                index,
            } => random_scenario(
                &self.worker_setup.targets[target],
                &self.worker_setup.weights,
                seed,
                index,
            ),
        }
    }

    pub fn identity(&self) -> Identity {
        let targets = &self.worker_setup.targets;
        let designs = targets
            .iter()
            .map(|it| (it.name.clone(), it.part, &it.setup, it.simulators()));
        let scenarios = self.directed.iter().map(|it| (it.target, &it.scenario));
        let weights = &self.worker_setup.weights;
        let plan = plan_hash(designs, scenarios, &self.suites, weights, self.budget);
        let rtl = cache::key(targets.iter().map(|target| &target.source_hash));
        Identity::new(self.seed, plan, rtl, &self.simulators)
    }
}

/// A hash of all that decides a run's cases, but for the seed. Each design comes with its name,
/// and each scenario with the number of its design. The paths of manifests are left out.
pub fn plan_hash<'a>(
    designs: impl Iterator<Item = (String, Part, &'a Setup, Vec<Simulator>)>,
    scenarios: impl Iterator<Item = (usize, &'a Scenario)>,
    suites: &[Suite],
    weights: &Weights,
    budget: Budget,
) -> String {
    let without_path = |scenario: &Scenario| Scenario {
        dut: None,
        ..scenario.clone()
    };
    let scenarios = Vec::from_iter(scenarios.map(|(design, it)| (design, without_path(it))));
    let plan = (Vec::from_iter(designs), scenarios, suites, weights, budget);
    cache::key([serde_json::to_vec(&plan).expect("it holds only numbers and text")])
}

impl Case<'_> {
    pub fn target(&self) -> usize {
        match self {
            Self::Directed(directed) => directed.target,
            Self::Random { target, .. } => *target,
        }
    }
}
