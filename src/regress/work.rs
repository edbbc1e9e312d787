//! A run's numbered cases on its built designs: all that a machine needs to do any part of it.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::identity::Identity;
use super::omissions::Omissions;
use crate::base::units::Time;
use crate::dut::skip::OptionalCheck;
use crate::dut::target::Target;
use crate::env::cases::random_scenario;
use crate::env::coverage::points::Coverage;
use crate::env::length::shortened;
use crate::scenario::file::Scenario;
use crate::workers::worker::WorkerSetup;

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
    /// The targets of which the case of that index takes one, which of them, and how many cases
    /// that one has had before.
    fn turn(&self, index: u64) -> (&[usize], usize, u64) {
        let (targets, turn) = match &self.second_simulator {
            Some(second) if (index + 1).is_multiple_of(second.every) => {
                (&second.targets, index / second.every)
            }
            _ => (&self.targets, index),
        };
        let count = targets.len() as u64;
        (targets, (turn % count) as usize, turn / count)
    }

    /// How many random cases it takes until each set-up has had one.
    fn cases_for_all_setups(&self) -> u64 {
        let (mut reached, mut cases) = (BTreeSet::new(), 0);
        while reached.len() < self.targets.len() {
            reached.insert(self.turn(cases).1);
            cases += 1;
        }
        cases
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Directed {
    /// Its file's name.
    pub name: String,
    pub target: usize,
    pub scenario: Scenario,
}

/// One case of a sweep.
#[derive(Clone, Serialize, Deserialize)]
pub struct Swept {
    /// The sweep's name.
    pub name: String,
    pub suite: usize,
    pub target: usize,
    pub scenario: Scenario,
    /// The coverage that it reaches if it passes.
    pub points: Coverage,
}

/// One of a suite's random cases, as a further check runs it again on another build.
#[derive(Clone, Serialize, Deserialize)]
pub struct Sample {
    pub check: OptionalCheck,
    pub suite: usize,
    pub target: usize,
    pub index: u64,
    /// The case is cut to about this length.
    pub limit: Option<Time>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Work {
    pub worker_setup: WorkerSetup,
    pub directed: Vec<Directed>,
    /// None where scenarios were asked for by name.
    pub suites: Vec<Suite>,
    pub samples: Vec<Sample>,
    pub sweeps: Vec<Swept>,
    /// For each target, the coverage that its cases are to reach.
    pub goals: Vec<Coverage>,
    pub omissions: Omissions,
    pub budget: Budget,
    pub identity: Identity,
}

#[derive(Clone, Copy)]
pub enum Case<'a> {
    Directed(&'a Directed),
    Sampled(&'a Sample),
    Swept(&'a Swept),
    Random {
        target: usize,
        seed: u64,
        index: u64,
        /// How many random cases its target has had before.
        round: u64,
    },
}

/// It depends only on the run's seed, the suite's name and the case's place in that suite.
pub fn case_seed(seed: u64, suite: &Suite, index: u64) -> u64 {
    let hash = blake3::hash(format!("{seed} {} {index}", suite.name).as_bytes());
    u64::from_le_bytes(*hash.as_bytes().first_chunk().expect("a hash has 32 bytes"))
}

impl Work {
    /// One further scenario of the same run, on a target of its own.
    pub fn with_only(&self, target: Target, name: String, scenario: Scenario) -> Self {
        Self {
            worker_setup: WorkerSetup {
                targets: vec![target],
                weights: self.worker_setup.weights.clone(),
            },
            directed: vec![Directed {
                name,
                target: 0,
                scenario,
            }],
            suites: Vec::new(),
            samples: Vec::new(),
            sweeps: Vec::new(),
            goals: vec![Coverage::default()],
            omissions: Omissions::default(),
            budget: Budget::Cases(0),
            identity: self.identity.clone(),
        }
    }

    /// How many cases there are, unless time decides that.
    pub fn total(&self) -> Option<u64> {
        matches!(self.budget, Budget::Cases(_)).then(|| self.owed())
    }

    /// How many cases run however short the time: all up to the last of the sweeps.
    pub fn owed(&self) -> u64 {
        let others = self.directed.len() + self.further_setups().count() + self.listed();
        let random = self.rounds().saturating_mul(self.suites.len() as u64);
        random.saturating_add(others as u64)
    }

    fn listed(&self) -> usize {
        self.samples.len() + self.sweeps.len()
    }

    /// How many random cases each suite gets before the sweeps.
    fn rounds(&self) -> u64 {
        match self.budget {
            Budget::Cases(each) => each,
            Budget::Duration(_) => {
                let needed = self.suites.iter().map(Suite::cases_for_all_setups);
                needed.max().unwrap_or(0)
            }
        }
    }

    /// The suite and the index of each case that is added, because the rounds miss a set-up.
    fn further_setups(&self) -> impl Iterator<Item = (usize, u64)> {
        let rounds = self.rounds();
        let suites = self.suites.iter().enumerate().filter(move |_| rounds > 0);
        suites.flat_map(move |(at, suite)| {
            (rounds..suite.cases_for_all_setups()).map(move |index| (at, index))
        })
    }

    /// First come the scenarios, then the rounds in which the suites take turns, then the further
    /// checks, and then the sweeps, whose failures are the slowest to shrink. A run by time goes on
    /// with more rounds.
    pub fn case(&self, number: u64) -> Case<'_> {
        let Some(number) = number.checked_sub(self.directed.len() as u64) else {
            return Case::Directed(&self.directed[number as usize]);
        };
        let suites = self.suites.len() as u64;
        let in_rounds = |number: u64| self.random_case((number % suites) as usize, number / suites);
        let Some(after) = number.checked_sub(self.rounds().saturating_mul(suites)) else {
            return in_rounds(number);
        };
        if let Some((suite, index)) = self.further_setups().nth(after as usize) {
            return self.random_case(suite, index);
        }
        let at = after as usize - self.further_setups().count();
        let samples = self.samples.iter().map(Case::Sampled);
        let listed = samples.chain(self.sweeps.iter().map(Case::Swept)).nth(at);
        listed.unwrap_or_else(|| in_rounds(number - self.listed() as u64))
    }

    pub fn random_case(&self, suite: usize, index: u64) -> Case<'_> {
        let seed = case_seed(self.identity.seed, &self.suites[suite], index);
        let (targets, turn, round) = self.suites[suite].turn(index);
        Case::Random {
            target: targets[turn],
            seed,
            index,
            round,
        }
    }

    pub fn scenario(&self, case: Case<'_>) -> Scenario {
        let WorkerSetup { targets, weights } = &self.worker_setup;
        let target = &targets[case.target()];
        match case {
            Case::Directed(directed) => directed.scenario.clone(),
            Case::Swept(swept) => swept.scenario.clone(),
            Case::Sampled(sample) => {
                let seed = case_seed(self.identity.seed, &self.suites[sample.suite], sample.index);
                let whole = random_scenario(target, weights, seed, sample.index);
                shortened(target, whole, sample.limit.unwrap_or(Time::MAX))
            }
            Case::Random { seed, index, .. } => random_scenario(target, weights, seed, index),
        }
    }
}

impl Case<'_> {
    pub fn target(&self) -> usize {
        match self {
            Self::Directed(directed) => directed.target,
            Self::Sampled(sample) => sample.target,
            Self::Swept(swept) => swept.target,
            Self::Random { target, .. } => *target,
        }
    }

    /// The check that it is part of, and the suite whose first case must pass for that to run.
    pub fn check(&self) -> Option<(OptionalCheck, usize)> {
        match self {
            Self::Sampled(sample) => Some((sample.check, sample.suite)),
            Self::Swept(swept) => Some((OptionalCheck::Sweeps, swept.suite)),
            Self::Directed(_) | Self::Random { .. } => None,
        }
    }

    /// "scenario hello.yaml", "netlist" or "sweep burst". A random case has none.
    pub fn test_name(&self) -> Option<String> {
        match self {
            Self::Directed(directed) => Some(format!("scenario {}", directed.name)),
            Self::Sampled(sample) => Some(sample.check.to_string()),
            Self::Swept(swept) => Some(format!("sweep {}", swept.name)),
            Self::Random { .. } => None,
        }
    }
}
