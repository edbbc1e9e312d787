//! A sweep: directed cases that go through all of one kind of stimulus, whatever the run's seed.
//!
//! A role lists a sweep's *trials*, with the most telling first. As many are kept as fit a budget
//! of simulated clocks, so what runs never depends on the speed of the machine.

use std::collections::BTreeMap;

use crate::env::coverage::groups::Group;
use crate::env::coverage::points::Coverage;
use crate::scenario::step::Step;

/// A case takes no more trials once it has this many clocks or steps, so that a sweep is shared
/// between the workers, and a failure shrinks quickly.
const CASE_CLOCKS: u64 = 1 << 22;
const CASE_STEPS: usize = 400;

/// A few steps that need nothing but the opening of their case.
pub struct Trial {
    /// The coverage point that is reached once all of its trials have passed.
    pub point: usize,
    /// About how many of the design's clocks it takes.
    pub clocks: u64,
    pub steps: Vec<Step>,
}

/// How much of a sweep runs.
#[derive(Clone, Copy)]
pub struct Budget {
    /// This many trials run, whatever they take.
    pub first_trials: usize,
    /// Further ones run until all together would take more clocks than this.
    pub clocks: u64,
}

impl Budget {
    pub const UNLIMITED: Self = Self::clocks(u64::MAX);

    pub const fn clocks(clocks: u64) -> Self {
        let first_trials = 1;
        Self {
            first_trials,
            clocks,
        }
    }
}

pub struct SweepCase {
    pub steps: Vec<Step>,
    /// The points that it reaches if it passes.
    pub points: Coverage,
}

pub struct Sweep {
    /// It goes by this group's name.
    pub group: Group,
    /// The points of all its trials, also of those that the budget has left out.
    pub goal: Coverage,
    pub cases: Vec<SweepCase>,
    /// Why some of it, or all, does not run.
    pub shortfall: Option<Shortfall>,
}

pub enum Shortfall {
    OverBudget { kept: usize, trials: usize },
    Impossible(String),
}

impl Sweep {
    /// Each case begins with `opening`.
    pub fn new(group: Group, opening: &[Step], trials: Vec<Trial>, budget: Budget) -> Self {
        let mut goal = Coverage::default();
        let mut last_trial_of_point = BTreeMap::new();
        for (at, trial) in trials.iter().enumerate() {
            goal.hit(group, trial.point);
            last_trial_of_point.insert(trial.point, at);
        }
        let all = trials.len();
        let totals = trials.iter().scan(0, |total, trial| {
            *total += trial.clocks;
            Some(*total)
        });
        let affordable = totals.take_while(|&total| total <= budget.clocks).count();
        let kept = affordable.max(budget.first_trials).min(all);

        let (mut cases, mut case_clocks) = (Vec::<SweepCase>::new(), 0);
        for (at, trial) in trials.into_iter().take(kept).enumerate() {
            let has_room = |case: &SweepCase| {
                case_clocks + trial.clocks <= CASE_CLOCKS && case.steps.len() < CASE_STEPS
            };
            if !cases.last().is_some_and(has_room) {
                case_clocks = 0;
                cases.push(SweepCase {
                    steps: opening.to_vec(),
                    points: Coverage::default(),
                });
            }
            let case = cases.last_mut().expect("there is one by now");
            case_clocks += trial.clocks;
            case.steps.extend(trial.steps);
            if last_trial_of_point[&trial.point] == at {
                case.points.hit(group, trial.point);
            }
        }
        Self {
            group,
            goal,
            cases,
            shortfall: (kept < all).then_some(Shortfall::OverBudget { kept, trials: all }),
        }
    }

    /// A sweep that the role has, and that this design cannot be given.
    pub fn impossible(group: Group, why: impl Into<String>) -> Self {
        Self {
            group,
            goal: Coverage::default(),
            cases: Vec::new(),
            shortfall: Some(Shortfall::Impossible(why.into())),
        }
    }
}

/// The numbers below `count`, in an order of which any beginning is spread evenly over them.
pub fn spread(count: u64) -> Vec<u64> {
    let mut numbers = Vec::from_iter(0..count);
    numbers.sort_by_key(|number| number.reverse_bits());
    numbers
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_counts_only_if_the_budget_has_room_for_all_its_trials() {
        let trial = |point| Trial {
            point,
            clocks: CASE_CLOCKS,
            steps: vec![Step::Idle(1)],
        };
        let trials = [0, 1, 1].map(trial).into();
        let budget = Budget::clocks(2 * CASE_CLOCKS);
        let sweep = Sweep::new(Group::Burst, &[Step::Idle(0)], trials, budget);
        assert!(matches!(
            sweep.shortfall,
            Some(Shortfall::OverBudget { kept: 2, trials: 3 })
        ));
        let mut reached = Coverage::default();
        for case in &sweep.cases {
            assert_eq!(case.steps, [Step::Idle(0), Step::Idle(1)]);
            reached.add(&case.points);
        }
        let holes = &reached.against(&sweep.goal)[0].holes;
        assert_eq!(holes, &["a burst of more than 2^16 bytes"]);
    }
}
