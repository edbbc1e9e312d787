//! Lists of steps: `repeat`, and how a step is named in a message or found in its file.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::base::error::Error;
use crate::base::yaml::document::Document;

/// How many steps the `repeat`s of one list may add to it.
const MAX_REPEATED: usize = 100_000;
/// How many `repeat`s may lie around a step.
const MAX_DEPTH: usize = 4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Repeat<Step> {
    pub times: u32,
    pub steps: Vec<Step>,
}

/// A kind of step of which one is `repeat`.
pub trait MayRepeat: Sized {
    fn as_repeat(&self) -> Option<&Repeat<Self>>;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum StepList {
    #[default]
    Scenario,
    Init,
    Send,
    ResetRequest,
}

impl StepList {
    pub fn key(self) -> &'static str {
        match self {
            Self::Scenario => "steps",
            Self::Init => "init",
            Self::Send => "send",
            Self::ResetRequest => "reset_request",
        }
    }
}

/// Where a step is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct StepName {
    pub list: StepList,
    /// Its number in the list, from 1, and then its number in each `repeat`. The rest are 0.
    numbers: [u32; MAX_DEPTH + 1],
}

impl StepName {
    fn numbers(&self) -> &[u32] {
        let depth = self.numbers.iter().take_while(|&&number| number > 0);
        &self.numbers[..depth.count()]
    }

    /// The step at that position inside this one. `None` if that is too deep.
    fn inner(mut self, at: usize) -> Option<Self> {
        let depth = self.numbers().len();
        *self.numbers.get_mut(depth)? = at as u32 + 1;
        Some(self)
    }
}

impl fmt::Display for StepName {
    /// "step 2 of the `repeat` in step 4 of `send`"
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = self.numbers().iter().rev().map(|it| format!("step {it}"));
        let steps = Vec::from_iter(steps).join(" of the `repeat` in ");
        match self.list {
            StepList::Scenario => write!(out, "{steps} of the scenario"),
            list => write!(out, "{steps} of `{}`", list.key()),
        }
    }
}

/// A step that cannot be run.
#[derive(Debug)]
pub struct BadStep {
    pub name: StepName,
    /// Those under the step that lead to what is wrong.
    pub keys: Vec<String>,
    pub cause: String,
    /// The step is sound, but this design has no way to do it.
    pub unsupported: bool,
}

impl BadStep {
    pub fn wrong(name: StepName, cause: impl Into<String>) -> Self {
        Self {
            name,
            keys: Vec::new(),
            cause: cause.into(),
            unsupported: false,
        }
    }

    /// An error on the step's line. `above` has the keys that lead to its list.
    pub fn error_in(&self, file: &Document, above: &[&str]) -> Error {
        let positions = self.name.numbers().iter().map(|it| (it - 1).to_string());
        let positions = Vec::from_iter(positions);
        let mut keys = [above, &[self.name.list.key()]].concat();
        for (depth, position) in positions.iter().enumerate() {
            if depth > 0 {
                keys.extend(["repeat", "steps"]);
            }
            keys.push(position);
        }
        keys.extend(self.keys.iter().map(String::as_str));
        file.error_at(&keys, &self.cause)
    }
}

/// The steps in the order in which they run, with no `repeat` left.
pub fn unrolled<Step: MayRepeat>(
    list: StepList,
    steps: &[Step],
) -> Result<Vec<(StepName, &Step)>, BadStep> {
    let outermost = StepName {
        list,
        ..StepName::default()
    };
    let mut all = Vec::with_capacity(steps.len());
    unroll(outermost, steps, steps.len() + MAX_REPEATED, &mut all)?;
    Ok(all)
}

fn unroll<'a, Step: MayRepeat>(
    outer: StepName,
    steps: &'a [Step],
    limit: usize,
    all: &mut Vec<(StepName, &'a Step)>,
) -> Result<(), BadStep> {
    for (at, step) in steps.iter().enumerate() {
        let too_deep = || BadStep::wrong(outer, format!("`repeat` nests at most {MAX_DEPTH} deep"));
        let name = outer.inner(at).ok_or_else(too_deep)?;
        let Some(repeat) = step.as_repeat() else {
            all.push((name, step));
            continue;
        };
        if repeat.times == 0 || repeat.steps.is_empty() {
            let cause = "this `repeat` does nothing: it needs a step, and `times` of at least 1";
            return Err(BadStep::wrong(name, cause));
        }
        for _ in 0..repeat.times {
            unroll(name, &repeat.steps, limit, all)?;
            if all.len() > limit {
                let cause = format!("this repeats more than the limit of {MAX_REPEATED} steps");
                return Err(BadStep::wrong(name, cause));
            }
        }
    }
    Ok(())
}

/// What is wrong with a step, and the keys under that step which lead there.
pub type Mistake = (Vec<String>, String);

pub fn mistake<T>(keys: &[&str], cause: impl Into<String>) -> Result<T, Mistake> {
    Err((keys.iter().map(|&key| key.into()).collect(), cause.into()))
}
