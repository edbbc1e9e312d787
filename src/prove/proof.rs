//! What has come of the proof of one design.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::display::rules::rule::Rule;

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Answer {
    Proved,
    Undecided,
    CounterExample,
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Proved => "proved",
            Self::Undecided => "undecided",
            Self::CounterExample => "counter-example",
        })
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PropertyResult {
    pub rule: Rule,
    pub claim: String,
    pub answer: Answer,
    /// Why it is undecided.
    pub why: Option<String>,
    /// If it is undecided: it holds for this many clocks from power-up.
    pub clocks: Option<u64>,
    /// The bytes that the design can deliver in that time.
    pub bytes: Option<u64>,
    /// From the start of the search until the answer.
    pub seconds: f64,
}

impl PropertyResult {
    /// The claim, and how far an undecided one has got.
    pub fn describe(&self) -> String {
        let why = self.why.as_ref().map(|why| format!(": {why}"));
        let bound = self.clocks.zip(self.bytes);
        let bound = bound.map(|(clocks, bytes)| {
            format!("; no fault in {clocks} clocks, which is {bytes} bytes")
        });
        format!(
            "{}{}{}",
            self.claim,
            why.unwrap_or_default(),
            bound.unwrap_or_default()
        )
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Proof {
    /// "my_spi, SCD55100A, 50 MHz"
    pub on: String,
    /// Why nothing could be proved of this design. It has no properties then.
    pub refusal: Option<String>,
    pub properties: Vec<PropertyResult>,
    pub assumed: Vec<String>,
    pub seconds: f64,
}

impl Proof {
    pub fn refused(on: String, why: String) -> Self {
        Self {
            on,
            refusal: Some(why),
            properties: Vec::new(),
            assumed: Vec::new(),
            seconds: 0.0,
        }
    }

    pub fn answer(&self) -> Answer {
        let answers = self.properties.iter().map(|it| it.answer);
        answers.max().unwrap_or(Answer::Undecided)
    }
}
