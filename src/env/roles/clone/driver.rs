//! Drives a clone's pins.

use super::timeline::{Timeline, first_step_time, resting_levels};
use super::tracks::Edge;
use crate::base::units::Time;
use crate::display::model::pins::{Pin, PinEvent};
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::steps::list::BadStep;
use crate::dut::target::Target;
use crate::env::scoreboard::violations::ExpectedViolation;
use crate::env::session::{Session, first_rise};
use crate::env::verdict::Verdict;
use crate::scenario::file::Scenario;
use crate::scenario::step::Step;
use crate::sim::signal::Change;

/// What [`drive_pins`] does to a clone, for another simulator to do the same.
pub struct PinStimulus {
    /// Of the main clock.
    pub first_rise: Time,
    /// The first has the starting levels, and the last marks the end.
    pub events: Vec<PinEvent>,
}

impl PinStimulus {
    pub fn of(target: &Target, scenario: &Scenario) -> Result<Self, BadStep> {
        let timeline = Timeline::new(target, &scenario.steps, first_step_time(target))?;
        let mut pins = resting_levels(target);
        let mut events = vec![PinEvent {
            time: Time::ZERO,
            pins,
        }];
        let end = timeline.end();
        let edges = timeline.tracks.into_edges();
        for together in edges.chunk_by(|one, next| one.time() == next.time()) {
            for edge in together {
                pins = pins.with(edge.pin(), edge.level());
            }
            let time = together[0].time();
            events.push(PinEvent { time, pins });
        }
        events.push(PinEvent { time: end, pins });
        let clock = target.wiring.clocks.first();
        Ok(Self {
            first_rise: clock.map_or(Time::MAX, |clock| {
                first_rise(clock.frequency, scenario.phase)
            }),
            events,
        })
    }
}

/// Plays a scenario into a clone from `start` on, in as few batches as its `expect` steps allow.
pub fn drive_pins(session: &mut Session<'_>, steps: &[Step], start: Time) -> Verdict {
    let timeline = Timeline::new(session.target, steps, start).map_err(|bad| {
        let message = format!("{}: {}", bad.name, bad.cause);
        Finding::new(Rule::Expectation, Time::ZERO, message)
    })?;
    session.scoreboard.expect_noise(&timeline.noise);
    power_up_clone(session, &timeline.violations)?;

    let end = timeline.end();
    let inputs = inputs_for(session, &timeline.tracks.into_edges());
    let mut rest = &inputs[..];
    for (time, expect) in timeline.expects {
        session.play(&mut rest, time)?;
        session.scoreboard.expect(time, expect)?;
    }
    session.play(&mut rest, end)
}

/// Powers the design up with its pins at rest, and announces the timing errors that are to come.
pub fn power_up_clone(session: &mut Session<'_>, violations: &[ExpectedViolation]) -> Verdict {
    let levels = resting_levels(session.target);
    for &pin in Pin::ALL {
        session.set(pin.into(), levels.is_high(pin).into());
    }
    session.scoreboard.expect_violations(violations);
    session.power_up(&|_| Ok(()))?;
    session.run_for(Time::ZERO)
}

/// The inputs that make these edges, which are in order of time. Pins that the design lacks are
/// left out.
pub fn inputs_for(session: &mut Session<'_>, edges: &[Edge]) -> Vec<Change> {
    let mut inputs = Vec::with_capacity(edges.len());
    for edge in edges {
        let (key, value) = (edge.pin().into(), edge.level().into());
        session.add_change(key, edge.time(), value, &mut inputs);
    }
    Change::group_by_time(&mut inputs);
    inputs
}
