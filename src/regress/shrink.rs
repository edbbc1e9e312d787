//! Shrinks a failing scenario with `proptest`, to one that a person can read.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::time::{Duration, Instant};

use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, TestCaseError, TestError, TestRunner};

use crate::base::units::Time;
use crate::dut::steps::port_step::PortStep;
use crate::scenario::file::Scenario;
use crate::scenario::step::{Payload, Recipient, SdclkStyle, Send, Step};
use crate::scenario::window_timing::WindowTiming;

const MAX_TRIES: u32 = 4000;
/// A fault that needs a long burst or a long rest makes each try slow, and leaves little to take
/// out. So the search ends after this many slow tries in a row that did not help.
const MAX_SLOW_TRIES: u32 = 12;
/// Each byte is taken out in turn only from a step with no more than this.
const FEW_BYTES: usize = 64;
/// These phases span a period of a 12 MHz clock.
const OTHER_PHASES: u64 = 8;
const PHASE_STEP: Time = Time::ns(11);

/// What came of a smaller scenario.
#[derive(PartialEq, Eq)]
pub enum Try {
    /// In the same way as the one that is being shrunk.
    Failed,
    Passed,
    PassedSlowly,
}

/// The smallest scenario that still fails, and whether the search was cut short by `timeout` or by a
/// limit on tries.
pub fn shrink(
    scenario: Scenario,
    timeout: Duration,
    run: impl FnMut(&Scenario) -> Try,
) -> (Scenario, bool) {
    // The tree keeps to the limits itself, because proptest prints a message at its own.
    let config = Config {
        max_shrink_iters: u32::MAX - 1,
        max_shrink_time: 0,
        failure_persistence: None,
        verbose: 0,
        ..Config::default()
    };
    let (run, limit_reached) = (RefCell::new(run), Cell::new(false));
    let (tries, slow_tries) = (Cell::new(0), Cell::new(0));
    let test = |trial: Scenario| {
        if trial != scenario {
            match run.borrow_mut()(&trial) {
                Try::Failed => slow_tries.set(0),
                passed => {
                    slow_tries.update(|count| count + u32::from(passed == Try::PassedSlowly));
                    return Ok(());
                }
            }
        }
        Err(TestCaseError::fail(""))
    };
    let started = Instant::now();
    let may_try = || {
        tries.update(|count| count + 1);
        let has_tried_enough = tries.get() > MAX_TRIES || slow_tries.get() >= MAX_SLOW_TRIES;
        limit_reached.set(has_tried_enough || started.elapsed() >= timeout);
        !limit_reached.get()
    };
    let tree = ShrinkTree {
        best: scenario.clone(),
        trial: None,
        next: 0,
        improved: false,
        may_try: &may_try,
    };
    match TestRunner::new(config).run_one(tree, test) {
        Err(TestError::Fail(_, smallest)) => (smallest, limit_reached.get()),
        _ => (scenario, limit_reached.get()),
    }
}

/// Goes through the edits of the best scenario so far, round after round, until none helps.
struct ShrinkTree<'a> {
    best: Scenario,
    trial: Option<Scenario>,
    next: usize,
    improved: bool,
    may_try: &'a dyn Fn() -> bool,
}

impl ValueTree for ShrinkTree<'_> {
    type Value = Scenario;

    fn current(&self) -> Scenario {
        self.trial.as_ref().unwrap_or(&self.best).clone()
    }

    /// The trial failed too, so it is the new best. The same edit is tried on it again.
    fn simplify(&mut self) -> bool {
        if let Some(smaller) = self.trial.take() {
            (self.best, self.improved) = (smaller, true);
        }
        self.trial = edit(&self.best, self.next);
        if self.trial.is_none() && std::mem::take(&mut self.improved) {
            self.next = 0;
            self.trial = edit(&self.best, 0);
        }
        self.trial.take_if(|_| !(self.may_try)());
        self.trial.is_some()
    }

    /// The trial passed, so back to the best. The runner then calls `simplify` for the next edit.
    fn complicate(&mut self) -> bool {
        self.next += 1;
        self.trial.take().is_some()
    }
}

/// The scenario's simplification of that number. The first takes out all noise, if there is any:
/// most failures do not need it, and with it each cut is tried at nine phases.
fn edit(scenario: &Scenario, number: usize) -> Option<Scenario> {
    match (scenario.steps.iter().any(has_noise), number) {
        (true, 0) => Some(without_noise(scenario)),
        (true, _) => edit_steps(scenario, number - 1),
        (false, _) => edit_steps(scenario, number),
    }
}

fn has_noise(step: &Step) -> bool {
    matches!(step, Step::Send(send) if !send.noise.is_empty())
}

fn without_noise(scenario: &Scenario) -> Scenario {
    let mut quiet = scenario.clone();
    for step in &mut quiet.steps {
        if let Step::Send(send) = step {
            send.noise.clear();
        }
    }
    quiet
}

/// The edit of that number: first runs of steps taken out, long before short and late before
/// early, then neighbours joined, then each step made simpler.
fn edit_steps(scenario: &Scenario, number: usize) -> Option<Scenario> {
    let Scenario { steps, phase, .. } = scenario;
    let count = steps.len();
    let cuts = halves(count).flat_map(|size| {
        let ends = (1..=count).rev().step_by(size);
        ends.map(move |end| (end.saturating_sub(size)..end, None))
    });
    let joins = (1..count)
        .filter_map(|at| Some((at - 1..at + 1, Some(joined(&steps[at - 1], &steps[at])?))));
    let swaps = (0..count).flat_map(|at| {
        simpler(&steps[at])
            .into_iter()
            .map(move |step| (at..at + 1, Some(step)))
    });
    // A cut moves all that follows it, and a pulse of noise may matter only where the clock samples
    // it. So the cuts are then tried at other phases of the clock too.
    let other_phases = if steps.iter().any(has_noise) {
        OTHER_PHASES
    } else {
        0
    };
    let phases = || std::iter::once(*phase).chain((0..other_phases).map(|at| PHASE_STEP * at));
    let cuts = cuts.flat_map(|cut| phases().map(move |phase| (cut.clone(), phase)));
    let in_phase = joins.chain(swaps).map(|it| (it, *phase));
    let no_phase = (*phase != Time::ZERO).then_some(((0..0, None), Time::ZERO));

    let ((range, step), phase) = cuts.chain(in_phase).chain(no_phase).nth(number)?;
    let mut edited = Scenario {
        phase,
        ..scenario.clone()
    };
    edited.steps.splice(range, step);
    Some(edited)
}

fn joined(first: &Step, second: &Step) -> Option<Step> {
    match (first, second) {
        (Step::Wait(one), Step::Wait(other)) => Some(Step::Wait(*one + *other)),
        (Step::Send(one), Step::Send(other)) => {
            let (Payload::Bytes(head), Payload::Bytes(tail)) = (&one.payload, &other.payload)
            else {
                return None;
            };
            Some(Step::Send(Send {
                payload: Send::bytes([&head.0[..], &tail.0].concat()).payload,
                ..one.clone()
            }))
        }
        _ => None,
    }
}

/// Times with fewer digits, and then shorter ones.
fn rounder(time: Time) -> impl Iterator<Item = Time> {
    let unit = 10u64.pow(time.as_ps().max(1).ilog10());
    [unit, unit / 10, unit / 100]
        .into_iter()
        .filter(|&unit| unit > 0)
        .map(move |unit| time / unit * unit)
        .chain([time / 2])
        .filter(move |&less| less < time)
}

fn simpler(step: &Step) -> Vec<Step> {
    match step {
        Step::Wait(time) => rounder(*time).map(Step::Wait).collect(),
        Step::Port(PortStep::Clocks(count @ 2..)) => vec![Step::Port(PortStep::Clocks(count / 2))],
        Step::Idle(clocks @ 1..) => vec![Step::Idle(0), Step::Idle(clocks / 2)],
        Step::Reset {
            length,
            breaks: None,
        } if *length != Time::us(1) => vec![Step::reset(Time::us(1))],
        Step::Send(send) => simpler_sends(send)
            .into_iter()
            .filter(|other| other != send)
            .map(Step::Send)
            .collect(),
        _ => Vec::new(),
    }
}

/// What to take out of that many bytes. Of a few, it is either half and then each byte. Of many, it
/// is ever shorter pieces from either end, and then each eighth.
fn cuts_of(count: usize) -> Vec<Range<usize>> {
    let pieces = |size| {
        (0..count)
            .step_by(size)
            .map(move |at| at..count.min(at + size))
    };
    if count <= FEW_BYTES {
        let either_half = [count / 2..count, 0..count / 2];
        return either_half.into_iter().chain(pieces(1)).collect();
    }
    let ends = halves(count).flat_map(|size| [count - size..count, 0..size]);
    ends.chain(pieces(count / 8)).collect()
}

/// Half of `count`, half of that, and so on down to 1.
fn halves(count: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(count / 2), |size| Some(size / 2)).take_while(|&size| size > 0)
}

fn simpler_sends(send: &Send) -> Vec<Send> {
    let with = |change: &dyn Fn(&mut Send)| {
        let mut other = send.clone();
        change(&mut other);
        other
    };
    let with_bytes = |bytes: &[u8]| with(&|it| it.payload = Send::bytes(bytes.to_vec()).payload);
    let mut sends = vec![
        Send {
            payload: send.payload.clone(),
            to: send.to,
            ..Send::default()
        },
        with(&|it| it.timing = WindowTiming::default()),
        with(&|it| it.sdclk = SdclkStyle::Low),
        with(&|it| it.traffic = None),
        with(&|it| it.stall = None),
        with(&|it| it.rst = None),
        with(&|it| it.and_request = false),
        with(&|it| it.to = Recipient::default()),
    ];
    match &send.payload {
        Payload::Bytes(bytes) if bytes.0.len() > 1 => {
            for cut in cuts_of(bytes.0.len()) {
                let rest = [&bytes.0[..cut.start], &bytes.0[cut.end..]].concat();
                sends.push(with_bytes(&rest));
            }
        }
        Payload::Bits(bits) if bits.count >= 8 => {
            sends.push(with_bytes(&[(bits.value >> (bits.count - 8)) as u8]));
        }
        _ => {}
    }
    for at in 0..send.noise.len() {
        sends.push(with(&|it| _ = it.noise.remove(at)));
    }
    for at in 0..WindowTiming::default().fields().len() {
        sends.push(with(&|it| *it.timing.fields()[at] = None));
    }
    sends
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Family;
    use crate::scenario::step::{Glitch, LoadEdge, NoisyPin};

    #[test]
    fn all_noise_is_taken_out_at_the_first_try() {
        let glitch = Glitch {
            pin: NoisyPin::Load,
            from: LoadEdge::Fall,
            after: Time::ns(100),
            length: Time::ns(10),
        };
        let scenario = |noise: Vec<Glitch>| {
            let send = Send {
                noise,
                ..Send::bytes([1])
            };
            Scenario::new(Family::Scdv554x.into(), vec![Step::Send(send); 3])
        };
        assert_eq!(edit(&scenario(vec![glitch]), 0), Some(scenario(Vec::new())));
    }

    #[test]
    fn only_what_the_failure_needs_is_left() {
        let steps = (0..=255)
            .flat_map(|byte| {
                [
                    Step::Wait(Time::ns(1234)),
                    Step::Send(Send::bytes([1, byte])),
                ]
            })
            .collect();
        let sends = |scenario: &Scenario, wanted: u8| {
            scenario.steps.iter().any(|step| match step {
                Step::Send(Send {
                    payload: Payload::Bytes(bytes),
                    ..
                }) => bytes.0.contains(&wanted),
                _ => false,
            })
        };
        let scenario = Scenario::new(Family::Scdv554x.into(), steps);
        let (smallest, limit_reached) = shrink(scenario.clone(), Duration::MAX, |trial| {
            if sends(trial, 0x31) && sends(trial, 0xC0) {
                Try::Failed
            } else {
                Try::Passed
            }
        });
        assert_eq!(smallest.steps, [Step::Send(Send::bytes([0x31, 0xC0]))]);
        assert!(!limit_reached);
        assert_eq!(
            shrink(scenario.clone(), Duration::ZERO, |_| Try::Failed),
            (scenario, true)
        );
    }
}
