//! The builds for the two further checks of a design: a share of its random cases with four states,
//! and a share on its netlist. Where the source needs a slow simulator, the netlist stands in for it.

use std::time::Duration;

use crate::base::error::{Error, Result};
use crate::base::threads::side_by_side;
use crate::dut::build_request::BuildRequest;
use crate::dut::builder::{Built, in_one_line};
use crate::dut::skip::OptionalCheck;
use crate::dut::target::Target;
use crate::env::cases::random_scenario;
use crate::env::length::{four_state_time, shortened};
use crate::env::stimulus::weights::Weights;
use crate::hdl::language::Language;
use crate::sim::registry::{Builders, Simulator};
use crate::synth::yosys;
use crate::workers::pool::{Worker, probed};
use crate::workers::worker::Job;

pub const CHECKS: [OptionalCheck; 2] = [OptionalCheck::FourStates, OptionalCheck::Netlist];

pub const BREAKS_DOWN: &str = "Icarus hangs or crashes on it, and two states do not";

/// The cases on which a netlist must agree with its source, before it stands in for that.
const TRIAL_CASES: u64 = 2;

/// What becomes of one check of one design.
pub enum Share {
    /// The design's own cases make that check.
    Needless,
    On(Box<Target>),
    NotRun(String),
}

/// A design, and each of [`CHECKS`].
pub struct Checked {
    pub main: Target,
    pub shares: [Share; 2],
}

/// Whether the check would need a build of its own.
fn is_wanted(request: &BuildRequest, check: OptionalCheck) -> bool {
    let is_made_by = |simulator| check.is_made_by(simulator);
    request.why_skipped(check).is_none() && !request.simulators().into_iter().any(is_made_by)
}

/// The names and versions of the programs that the checks need. A missing one is an error.
pub fn tools_for(request: &BuildRequest, builders: &Builders) -> Result<Vec<String>> {
    let version = |simulator| Ok(builders.of(simulator)?.version().to_owned());
    let mut versions = Vec::new();
    for check in CHECKS
        .into_iter()
        .filter(|&check| is_wanted(request, check))
    {
        let found: Vec<Result<String>> = match check {
            OptionalCheck::Netlist => vec![version(Simulator::Netlist), yosys::version()],
            _ => vec![version(Simulator::with_four_states(request.language()))],
        };
        for tool in found {
            versions.push(tool.map_err(|error| {
                Error::Tool(format!(
                    "{error}\n  help: the check `{check}` needs that; to do without it, give \
                     `--skip {check}`, or write `skip: [{check}]` in the manifest"
                ))
            })?);
        }
    }
    Ok(versions)
}

/// Builds what the checks of a design need, and probes each build. `main` has not been probed.
pub fn add_checks(
    request: &BuildRequest,
    main: Target,
    builders: &Builders,
    announce: &(dyn Fn() + Sync),
    watchdog: Duration,
) -> Result<Checked> {
    let is_made = |check: OptionalCheck| {
        let mut builds = main.builds.iter();
        builds.any(|build| check.is_made_by(build.simulator))
    };
    let is_due = |check| is_wanted(request, check) && !is_made(check);
    let mut builds: [Option<Result<Built>>; 2] = [None, None];
    if CHECKS.into_iter().any(is_due) {
        let builder = request.builder(builders, announce)?;
        let source = request.build_on(request.simulators()[0], &builder)?;
        let has_clock = !main.wiring.clocks.is_empty() || !main.primitives.is_empty();
        let netlist = || {
            if main.role.interface().drives_pins && !has_clock {
                return Err(Error::invalid("it is behavioural: it has no clock"));
            }
            builder.netlist_of(source.clone())
        };
        builds = side_by_side(
            || is_due(CHECKS[0]).then(|| builder.four_states(&source.build.ports)),
            || is_due(CHECKS[1]).then(netlist),
        )
        .into();
    }
    let [four_states, netlist] = std::array::from_fn(|at| match builds[at].take() {
        Some(Ok(built)) => Share::On(Box::new(share_on(&main, &built))),
        Some(Err(error)) => Share::NotRun(in_one_line(&error)),
        None if is_made(CHECKS[at]) => Share::Needless,
        None => Share::NotRun(request.why_skipped(CHECKS[at]).unwrap_or_default().into()),
    });
    let mut checked = Checked {
        main,
        shares: [four_states, netlist],
    };
    checked.probe_and_arrange(request, watchdog)?;
    Ok(checked)
}

fn share_on(main: &Target, built: &Built) -> Target {
    let mut share = main.on(built);
    share.is_share = true;
    if built.simulator.is_netlist() {
        share.primitives.clone_from(&built.build.primitives);
        share.warnings.clone_from(&built.build.warnings);
    } else {
        share.second_opinion = main.builds.first().cloned();
    }
    share
}

/// How a netlist compares with a source that needs a slow simulator.
enum Trial {
    /// Both pass, with the same traffic.
    Agree,
    Differ,
    SourceBreaksDown,
}

impl Checked {
    fn probe_and_arrange(&mut self, request: &BuildRequest, watchdog: Duration) -> Result<()> {
        let [four_states, netlist] = &mut self.shares;
        let main = &mut self.main;
        if let Share::On(netlist) = netlist {
            let facts = netlist.netlist.iter().map(|it| &it.facts);
            main.decoded_pins = facts.flat_map(|it| it.decoded_pins.clone()).collect();
            netlist.decoded_pins.clone_from(&main.decoded_pins);
            **netlist = probed((**netlist).clone(), watchdog)?;
            let source = main.builds[0].simulator;
            let is_named = !request.chosen_simulators.is_empty() || main.manifest_names_simulator;
            if source.is_slow() && !(is_named && request.simulators().contains(&source)) {
                // GHDL cannot start from zero, which a second opinion needs.
                main.second_opinion = netlist
                    .builds
                    .first()
                    .filter(|_| source.reads(Language::Verilog))
                    .cloned();
                let stand_in = Target {
                    is_share: false,
                    counting_build: main.counting_build.clone(),
                    ..(**netlist).clone()
                };
                match try_out(main, &stand_in, watchdog)? {
                    Trial::Agree => *four_states = stand_in_for(main, stand_in, request),
                    Trial::Differ => {}
                    Trial::SourceBreaksDown => {
                        *four_states = Share::NotRun(BREAKS_DOWN.into());
                        *main = stand_in;
                        (main.second_opinion, netlist.second_opinion) = (None, None);
                    }
                }
            }
        }
        let is_host = main.role.interface().runs_by_itself();
        if let Share::On(netlist) = netlist
            && is_host
        {
            // A slow simulator waits for longer if the netlist says that this is of use.
            main.pace.start_up = netlist.pace.start_up;
        }
        *main = probed(main.clone(), watchdog)?;
        if let Share::On(netlist) = netlist {
            // If either form of a host sends, the other must too.
            let is_silent = main.pace.is_silent && netlist.pace.is_silent;
            (main.pace.is_silent, netlist.pace.is_silent) = (is_silent, is_silent);
        }
        if let Share::On(share) = four_states {
            share.pace = main.pace;
            share.decoded_pins.clone_from(&main.decoded_pins);
        }
        Ok(())
    }
}

fn standing_in(mut netlist: Target) -> Target {
    netlist
        .netlist
        .iter_mut()
        .for_each(|it| it.stands_in = true);
    netlist
}

/// Puts the netlist in the source's place, and gives the share that is left for the source.
fn stand_in_for(main: &mut Target, netlist: Target, request: &BuildRequest) -> Share {
    let source = std::mem::replace(main, standing_in(netlist));
    match request.why_skipped(OptionalCheck::FourStates) {
        Some(why) => Share::NotRun(why.into()),
        None => Share::On(Box::new(Target {
            is_share: true,
            counting_build: None,
            ..source
        })),
    }
}

/// Its cases do not depend on the run's seed.
fn try_out(source: &Target, netlist: &Target, watchdog: Duration) -> Result<Trial> {
    let source = Target {
        pace: netlist.pace,
        ..source.clone()
    };
    let unreviewed = Target {
        second_opinion: None,
        ..standing_in(netlist.clone())
    };
    let limit = four_state_time(&source) / TRIAL_CASES;
    let mut on_source = Worker::for_target(&source, watchdog)?;
    let mut on_netlist = Worker::for_target(&unreviewed, watchdog)?;
    for index in 0..TRIAL_CASES {
        let scenario = random_scenario(&source, &Weights::default(), index, index);
        let job = Job::Given {
            target: 0,
            scenario: shortened(&source, scenario, limit).into(),
            waveform: None,
        };
        let (one, other) = (on_source.run(&job)?, on_netlist.run(&job)?);
        if source.may_break_down() && one.has_broken_down() && !other.has_broken_down() {
            return Ok(Trial::SourceBreaksDown);
        }
        let have_passed = one.failure.is_none() && other.failure.is_none() && other.bytes > 0;
        if !have_passed || one.digest != other.digest {
            return Ok(Trial::Differ);
        }
    }
    Ok(Trial::Agree)
}
