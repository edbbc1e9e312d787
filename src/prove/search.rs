//! Runs the engines side by side, until each property has its answer or the time is up.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::aig::Trace;
use super::assumptions::assumptions;
use super::counter_example::CounterExample;
use super::engine::{Finding, Method};
use super::goal::Goal;
use super::harness::reset_clocks;
use super::model::Model;
use super::proof::{Answer, Proof, PropertyResult};
use super::property::Property;
use crate::base::error::{Error, Result};
use crate::base::interrupt;
use crate::base::units::Time;
use crate::display::rules::rule::Rule;
use crate::dut::assets::Assets;
use crate::dut::build_request::BuildRequest;
use crate::dut::target::Target;
use crate::sim::registry::Builders;
use crate::synth::gates::Gates;

/// The properties that are asked together. Those of a group depend on much the same flops.
const GROUPS: [&[Rule]; 7] = [
    &[Rule::WrongByte],
    &[Rule::TDs, Rule::TDh],
    &[
        Rule::TLds,
        Rule::TSdclk,
        Rule::TSdcw,
        Rule::TLdh,
        Rule::Duty,
    ],
    &[Rule::TRc, Rule::TBl, Rule::TWr],
    &[Rule::BitCount, Rule::ExtraByte, Rule::WrongReset],
    &[Rule::LostByte],
    &[Rule::NeverReady],
];
/// IC3 joins in once no more groups than this are open, or after a quarter of the time.
const FEW_GOALS: usize = 2;
/// A probe does not report a start-up that is shorter.
const SHORT_START_UP: Time = Time::us(20);

const UNCONFIRMED: &str = "the model has a counter-example that no simulation repeats, so look for an X, \
                           a pin that floats, or a memory that is read before it is written";

/// What the search needs of the run that it is part of.
pub trait Client {
    /// How much more time the other properties get, once the design is known to be wrong.
    fn time_after_a_fault(&self) -> Duration;

    /// The rules by which the design has failed in simulation so far.
    fn broken_rules(&self) -> Vec<Rule>;

    /// Says whether a simulation fails on this too.
    fn confirm(&mut self, counter_example: CounterExample) -> Result<bool>;

    fn progress(&self, decided: usize, total: usize);
}

struct Search<'a> {
    target: &'a Target,
    gates: Gates<'a>,
    assets: &'a Assets,
    client: &'a mut dyn Client,
    start: Instant,
    deadline: Instant,
    results: Vec<(Property, PropertyResult)>,
}

/// An error of Yosys's is no error here: the proof then says why it is refused.
pub fn prove(
    request: &BuildRequest,
    target: &Target,
    assets: &Assets,
    time: Duration,
    client: &mut dyn Client,
) -> Result<Proof> {
    let (start, on, recipe) = (
        Instant::now(),
        target.to_string(),
        request.builder(&Builders::default(), &|| {})?.recipe,
    );
    let (ports, clock) = (
        &target.wiring.step_ports.top.ports,
        &target.wiring.clocks[0].port,
    );
    let built = Gates::read(&recipe, request.language(), ports, clock).and_then(|mut gates| {
        let model = Model::build(target, &mut gates, assets, likely_timeout(target))?;
        Ok((gates, Rc::new(model)))
    });
    let (gates, model) = match built {
        Err(Error::Tool(why)) => return interrupt::check().map(|()| Proof::refused(on, why)),
        built => built?,
    };
    let mut search = Search {
        target,
        gates,
        assets,
        client,
        start,
        deadline: start + time,
        results: Vec::new(),
    };
    search.run(&model)?;
    let mut results = search.results;
    results.sort_by_key(|(property, _)| property.bit);
    Ok(Proof {
        on,
        refusal: None,
        properties: results.into_iter().map(|(_, result)| result).collect(),
        assumed: assumptions(target),
        seconds: start.elapsed().as_secs_f64(),
    })
}

/// The manifest's `timeout`, in clocks.
fn whole_timeout(target: &Target) -> u64 {
    let clocks = target.wiring.clocks[0]
        .frequency
        .whole_cycles_in(target.timeout());
    clocks.clamp(1, i32::MAX as u64 / 4)
}

/// No engine reaches a fault that lies a whole `timeout` deep. So the design is first held to a time
/// that its pace suggests: what it does within that, it does within the `timeout` too.
fn likely_timeout(target: &Target) -> u64 {
    let clock = target.wiring.clocks[0].frequency;
    let byte = target.pace.bytes.map_or(0, |pace| {
        let queued = if target.wiring.displays > 1 {
            pace.capacity as u64
        } else {
            1
        };
        pace.latency + pace.recovery + pace.period * queued
    });
    whole_timeout(target).min(byte + clock.cycles_in(target.pace.start_up + SHORT_START_UP) + 1)
}

impl Search<'_> {
    fn run(&mut self, model: &Rc<Model>) -> Result<()> {
        let (mut open, broken) = (Property::all_of(self.target), self.client.broken_rules());
        let (total, planned_end) = (open.len(), self.deadline);
        let known = Vec::from_iter(open.extract_if(.., |it| broken.contains(&it.rule)));
        self.answer(&known, Answer::CounterExample, None);
        if !broken.is_empty() {
            self.hurry();
        }
        let goal = |rules: &[Rule]| {
            let own = open.iter().copied().filter(|it| rules.contains(&it.rule));
            Goal::start(own.collect(), model.clone(), self.target)
        };
        let mut goals: Vec<Goal> = GROUPS.into_iter().map(goal).collect::<Result<_>>()?;
        loop {
            goals.retain(|goal| !goal.properties.is_empty());
            if goals.is_empty() || Instant::now() >= self.deadline || interrupt::requested() {
                break;
            }
            self.client.progress(self.results.len(), total);
            let share = self
                .start
                .elapsed()
                .div_duration_f64(self.deadline - self.start);
            let are_few = goals.len() <= FEW_GOALS;
            for goal in &mut goals {
                if are_few || share > 0.25 || goal.is_idle() {
                    goal.add(Method::Pdr)?;
                }
                if share > 0.5 || goal.is_idle() {
                    goal.add(Method::Bounded)?;
                }
                if goal.is_idle() {
                    self.give_up(goal, "every engine gave up");
                    goal.properties.clear();
                }
                self.look_at(goal)?;
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        let why = if interrupt::requested() {
            "it was interrupted"
        } else if self.deadline < planned_end {
            "the search ended early, at another fault"
        } else {
            "the time ran out"
        };
        goals.iter().for_each(|goal| self.give_up(goal, why));
        Ok(())
    }

    fn hurry(&mut self) {
        self.deadline = self
            .deadline
            .min(Instant::now() + self.client.time_after_a_fault());
    }

    fn look_at(&mut self, goal: &mut Goal) -> Result<()> {
        match goal.poll()? {
            Some(Finding::Holds) if goal.model.delivers_a_byte(self.target) => {
                self.answer(&std::mem::take(&mut goal.properties), Answer::Proved, None);
            }
            Some(Finding::Holds) => {
                let why = "it holds, but says nothing, as no byte arrives";
                self.answer(
                    &std::mem::take(&mut goal.properties),
                    Answer::Undecided,
                    Some(why),
                );
            }
            Some(Finding::Breaks(trace)) => self.follow_up(goal, trace)?,
            Some(Finding::GaveUp) | None => {}
        }
        Ok(())
    }

    /// Answers the properties that the trace breaks, and starts anew on the others.
    fn follow_up(&mut self, goal: &mut Goal, mut trace: Trace) -> Result<()> {
        let (mut model, mut open) = (goal.model.clone(), goal.properties.clone());
        trace
            .iter_mut()
            .for_each(|step| step.resize(model.aig.inputs, false));
        let broken = model.broken_by(&trace, &open);
        if broken.is_empty() {
            return Err(Error::Tool(
                "ABC's counter-example breaks no property of the model".into(),
            ));
        }
        let counter_example = CounterExample::new(&model, &self.gates, self.target, trace, &broken);
        let is_time_out = matches!(broken[0].rule, Rule::LostByte | Rule::NeverReady);
        let longer = whole_timeout(self.target).min(model.timeout * 8);
        let is_confirmed = self.client.confirm(counter_example)?;
        if !is_confirmed && is_time_out && longer > model.timeout {
            model = Model::build(self.target, &mut self.gates, self.assets, longer)?.into();
        } else {
            open.retain(|it| !broken.contains(it));
            if is_confirmed {
                self.answer(&broken, Answer::CounterExample, None);
                self.hurry();
            } else {
                self.answer(&broken, Answer::Undecided, Some(UNCONFIRMED));
            }
        }
        *goal = Goal::start(open, model, self.target)?;
        Ok(())
    }

    fn give_up(&mut self, goal: &Goal, why: &str) {
        let clocks = goal.steps() / goal.model.steps_per_clock;
        let start_up = self.target.wiring.clocks[0]
            .frequency
            .cycles_in(self.target.pace.start_up);
        let bytes = self.target.pace.bytes.map_or(0, |pace| {
            clocks.saturating_sub(reset_clocks(self.target) + start_up) / pace.period.max(1)
        });
        let first = self.results.len();
        self.answer(&goal.properties, Answer::Undecided, Some(why));
        for (_, result) in &mut self.results[first..] {
            (result.clocks, result.bytes) = (Some(clocks), Some(bytes));
        }
    }

    fn answer(&mut self, properties: &[Property], answer: Answer, why: Option<&str>) {
        for &property in properties {
            let result = PropertyResult {
                rule: property.rule,
                claim: property.claim.into(),
                answer,
                why: why.map(Into::into),
                clocks: None,
                bytes: None,
                seconds: self.start.elapsed().as_secs_f64(),
            };
            self.results.push((property, result));
        }
    }
}
