//! Which cases the further checks of a design run. They are fitted to a budget of simulated clocks, so
//! that what runs never depends on the speed of the machine.

use super::omissions::Omissions;
use super::schedule::Schedule;
use super::shares::{CHECKS, Share};
use super::work::{Budget, Directed, Sample, case_seed};
use crate::base::units::Time;
use crate::dut::skip::OptionalCheck;
use crate::dut::target::Target;
use crate::env::cases::{case_limit, random_scenario};
use crate::env::length::{four_state_time, length_of};
use crate::hdl::language::Language;

const FOUR_STATE_CASES: u64 = 8;
const NETLIST_CASES: u64 = 200;
const NETLIST_CLOCKS: u64 = 1 << 24;

/// Gives the random cases of all shares, and adds their targets. A netlist also gets the scenarios
/// of its source, unless it starts later than that. `shares` has those of each request.
pub fn add_shares(
    schedule: &Schedule,
    shares: Vec<[Share; 2]>,
    seed: u64,
    (targets, directed): (&mut Vec<Target>, &mut Vec<Directed>),
    omissions: &mut Omissions,
) -> Vec<Sample> {
    let mut samples = Vec::new();
    for (number, check) in CHECKS.into_iter().enumerate() {
        let mut reasons = Vec::new();
        for (suite, at) in schedule.setups() {
            let name = targets[at].name.clone();
            let share = match &shares[at][number] {
                Share::NotRun(why) => {
                    reasons.push((name, Some(why.as_str())));
                    continue;
                }
                Share::Needless => None,
                Share::On(share) => Some(share),
            };
            reasons.push((name.clone(), None));
            let Some(share) = share else { continue };
            let target = targets.len();
            let first = Sample {
                check,
                suite,
                target,
                index: 0,
                limit: None,
            };
            let own = samples_from(first, share, schedule, seed);
            if let Some(limit) = own[0]
                .limit
                .filter(|_| share.role.interface().runs_by_itself())
            {
                let why = format!(
                    "Icarus is too slow for more than its first {}",
                    limit.roughly()
                );
                omissions.add(format!("part of {check} on {name}"), why);
            }
            samples.extend(own);
            if check == OptionalCheck::Netlist && share.pace.start_up == targets[at].pace.start_up {
                let scenarios = directed.iter().filter(|case| case.target == at);
                let copies = Vec::from_iter(scenarios.map(|case| Directed {
                    target,
                    ..case.clone()
                }));
                directed.extend(copies);
            }
            targets.push(Target {
                name,
                ..(**share).clone()
            });
        }
        let reasons = Vec::from_iter(reasons.iter().map(|(name, why)| (name.as_str(), *why)));
        omissions.add_check(check, &reasons);
    }
    samples
}

/// `first`, cut to the check's budget if need be, and as many further cases as fit.
fn samples_from(first: Sample, target: &Target, schedule: &Schedule, seed: u64) -> Vec<Sample> {
    let (mut most, budget) = match first.check {
        OptionalCheck::Netlist => (NETLIST_CASES, target.fastest_clock().cycles(NETLIST_CLOCKS)),
        _ => (FOUR_STATE_CASES, four_state_time(target)),
    };
    if let Budget::Cases(cases) = schedule.budget {
        most = most.min(cases);
    }
    most = most.min(case_limit(target).map_or(most, |limit| limit.cases));
    let is_host = target.role.interface().runs_by_itself();
    // A VHDL host's assertions and range checks run nowhere else, and it has no other case.
    let is_vhdl = !target.builds[0].simulator.reads(Language::Verilog);
    let may_be_cut = first.check != OptionalCheck::Netlist && !(is_vhdl && is_host);
    let (mut samples, mut total) = (Vec::new(), Time::ZERO);
    for index in 0..most {
        let seed = case_seed(seed, &schedule.suites[first.suite], index);
        total += length_of(
            target,
            &random_scenario(target, &schedule.weights, seed, index),
        );
        if total > budget && index > 0 {
            break;
        }
        let limit = (total > budget && may_be_cut).then_some(budget);
        samples.push(Sample {
            index,
            limit,
            ..first.clone()
        });
        // The long first case of a host with no `duration` leaves the budget to those that vary.
        if index == 0 && is_host && target.duration.is_none() {
            total = Time::ZERO;
        }
    }
    samples
}
