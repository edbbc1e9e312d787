//! Runs the RTL timing monitor on the same pins as the Rust rules, and compares the two.

use crate::base::units::Time;
use crate::display::model::pins::Edges;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::{Rule, RuleSet};
use crate::env::verdict::Verdict;
use crate::sim::signal::Change;
use crate::sim::simulator::{Halt, LoadedDesign, Simulation};

/// The monitor's input has the first four pins, in the order of `Pin`.
const MONITORED_PINS: u8 = 0b1111;
const BATCH: usize = 500;

/// The rules that broke at each instant.
type Violations = Vec<(Time, RuleSet)>;

fn add(violations: &mut Violations, time: Time, rules: RuleSet) {
    match violations.last_mut() {
        Some((last, so_far)) if *last == time => *so_far = so_far.or(rules),
        _ => violations.push((time, rules)),
    }
}

fn disagreement(time: Time, what: &str) -> Box<Finding> {
    Finding::new(
        Rule::CheckersDisagree,
        time,
        format!("the RTL monitor {what}"),
    )
    .into()
}

pub struct CrossCheck {
    monitor: Box<dyn Simulation>,
    input: u32,
    /// Each rule's counter: its word, and its value so far.
    counters: Vec<(Rule, u32, u64)>,
    /// The monitor's time 0: it takes the levels of that moment as starting levels.
    origin: Option<Time>,
    queued: Vec<Change>,
    by_rust: Violations,
}

impl CrossCheck {
    pub fn new(library: &dyn LoadedDesign, seed: u32) -> Verdict<Self> {
        let mut monitor = library
            .start(seed)
            .map_err(|stopped| disagreement(Time::ZERO, &format!("has stopped: {stopped}")))?;
        let mut find = |name: &str| {
            monitor
                .find(name)
                .ok_or_else(|| disagreement(Time::ZERO, &format!("has no port `{name}`")))
        };
        let input = find("pins_i")?.word;
        let outputs = Rule::TIMING
            .iter()
            .map(|rule| find(&format!("{rule}_o")))
            .collect::<Verdict<Vec<_>>>()?;
        outputs
            .iter()
            .for_each(|&signal| monitor.watch(signal, true, false));
        let counters = Rule::TIMING
            .iter()
            .zip(outputs)
            .map(|(&rule, signal)| (rule, signal.word, 0))
            .collect();
        Ok(Self {
            monitor,
            input,
            counters,
            origin: None,
            // A pin that the design does not have stays high.
            queued: vec![Change::new(Time::ZERO, input, MONITORED_PINS.into())],
            by_rust: Vec::new(),
        })
    }

    /// Takes an event, and the timing rules that the Rust side says it broke.
    #[inline(always)]
    pub fn feed(&mut self, edges: &Edges, broken: RuleSet) -> Verdict {
        let time = edges.time - *self.origin.get_or_insert(edges.time);
        if self.queued.len() >= BATCH
            && self
                .queued
                .last()
                .is_some_and(|last| last.time_ps < time.as_ps())
        {
            self.compare()?;
        }
        if edges.changed_bits() & MONITORED_PINS != 0 {
            self.queued.push(Change::new(
                time,
                self.input,
                (!edges.now.low_bits() & MONITORED_PINS).into(),
            ));
        }
        if !broken.is_empty() {
            add(&mut self.by_rust, time, broken);
        }
        Ok(())
    }

    /// Runs the monitor over what is queued, and compares its violations with the Rust side's.
    pub fn compare(&mut self) -> Verdict {
        let origin = self.origin.unwrap_or_default();
        let Some(end) = self.queued.last().map(|input| Time::ps(input.time_ps)) else {
            return Ok(());
        };
        let (mut inputs, mut by_rtl) = (&self.queued[..], Violations::new());
        loop {
            let (changes, halt) = self.monitor.run(&mut inputs, end).map_err(|stopped| {
                disagreement(origin + end, &format!("has stopped: {stopped}"))
            })?;
            for change in changes {
                let counter = self
                    .counters
                    .iter_mut()
                    .find(|(_, word, count)| *word == change.word && *count != change.value);
                if let Some((rule, _, count)) = counter {
                    *count = change.value;
                    add(&mut by_rtl, Time::ps(change.time_ps), RuleSet::of(&[*rule]));
                }
            }
            if halt == Halt::Deadline {
                break;
            }
        }
        self.queued.clear();
        let by_rust = std::mem::take(&mut self.by_rust);
        let Some(at) =
            (0..by_rust.len().max(by_rtl.len())).find(|&at| by_rust.get(at) != by_rtl.get(at))
        else {
            return Ok(());
        };
        let time = [&by_rust, &by_rtl]
            .iter()
            .filter_map(|violations| Some(violations.get(at)?.0))
            .min()
            .unwrap_or(end);
        let rules_at_time = |violations: &Violations| {
            violations
                .get(at)
                .filter(|entry| entry.0 == time)
                .map_or(RuleSet::default(), |entry| entry.1)
        };
        Err(disagreement(
            origin + time,
            &format!(
                "says that {} broke, and the Rust rules say {}",
                rules_at_time(&by_rtl),
                rules_at_time(&by_rust)
            ),
        ))
    }
}
