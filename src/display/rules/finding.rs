//! What was found wrong: one record for each rule and severity.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::rule::{Rule, RuleSet, Severity};
use crate::base::units::{Frequency, Time};
use crate::display::model::dots::Dots;
use crate::display::model::serial::Window;

/// Every violation of one rule at one severity, described by the first of them. It prints in
/// rustc's style.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The rule.
    pub rule: Rule,
    /// Its severity here.
    pub severity: Severity,
    /// How often it broke.
    pub count: u64,
    /// When it first broke.
    pub first: Time,
    /// The start of the interval that ended then, if it is about an interval.
    pub since: Option<Time>,
    /// The shortest interval of all, for a timing rule.
    pub worst: Option<Time>,
    /// What happened the first time.
    pub message: String,
    /// Where in the traffic that was: "bit 3 of byte 7 (0x31, row 1 of character 0)".
    pub place: Option<String>,
    /// What to do about it.
    pub help: Option<String>,
    pub(crate) difference: Option<Difference>,
    /// If the samples could not decide the rule: the sample rate that would.
    #[serde(skip)]
    pub(crate) deciding_rate: Option<Frequency>,
}

/// Two pictures that should have been the same.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Difference {
    pub expected: Vec<String>,
    pub actual: Vec<String>,
    /// The same two pictures pixel by pixel, if they are on an OLED module.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pixels: Option<Box<Difference>>,
}

impl Difference {
    pub fn new(expected: Vec<String>, actual: Vec<String>) -> Self {
        Self {
            expected,
            actual,
            pixels: None,
        }
    }
}

impl Finding {
    pub(crate) fn new(rule: Rule, time: Time, message: impl Into<String>) -> Self {
        Self {
            rule,
            severity: rule.severity(),
            count: 1,
            first: time,
            since: None,
            worst: None,
            message: message.into(),
            place: None,
            help: rule.help().map(str::to_owned),
            difference: None,
            deciding_rate: None,
        }
    }

    pub(crate) fn with_dots(mut self, expected: &Dots, actual: &Dots) -> Self {
        self.difference = Some(Difference::new(expected.rows(), actual.rows()));
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}[{}]: {}", self.severity, self.rule, self.message)?;
        let first = if self.count > 1 { "first " } else { "" };
        write!(out, "  {first}at {}", self.first)?;
        if let Some(place) = &self.place {
            write!(out, ", {place}")?;
        }
        if self.count > 1 {
            write!(out, "; {} times in all", self.count)?;
            if let Some(worst) = self.worst {
                write!(out, ", worst {worst}")?;
            }
        }
        if let Some(difference) = &self.difference {
            write!(out, "\n{difference}")?;
        }
        self.help
            .iter()
            .try_for_each(|help| write!(out, "\n  help: {help}"))
    }
}

impl fmt::Display for Difference {
    /// Side by side, with a mark beside each row that differs.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.expected.iter().map(String::len).max().unwrap_or(0);
        write!(out, "    {:width$} | actual", "expected")?;
        for (expected, actual) in self.expected.iter().zip(&self.actual) {
            let mut dots = expected.chars().zip(actual.chars());
            let differs = dots.any(|(e, a)| e != a && e != '?');
            let mark = if differs { " <" } else { "" };
            write!(out, "\n    {expected:width$} | {actual}{mark}")?;
        }
        Ok(())
    }
}

impl Window {
    /// "byte 7 (0x31, row 1 of character 0)", for the window of that number.
    pub(crate) fn describe(&self, number: u64) -> String {
        match self.byte.zip(self.effect) {
            Some((byte, effect)) => format!("byte {number} (0x{byte:02X}, {effect})"),
            None => format!("byte {number}"),
        }
    }
}

/// Collects findings. Only the first violation of a rule costs a message.
#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    pub list: Vec<Finding>,
    /// The rules that broke in the current event.
    pub fresh: RuleSet,
    /// How many of `list` have been told their place.
    placed: usize,
    /// Findings in a window that is still open, and whose byte is not yet known.
    waiting: Vec<usize>,
}

impl Findings {
    pub fn add(
        &mut self,
        rule: Rule,
        time: Time,
        message: impl FnOnce() -> String,
    ) -> &mut Finding {
        self.add_as(rule, rule.severity(), time, message)
    }

    pub fn add_as(
        &mut self,
        rule: Rule,
        severity: Severity,
        time: Time,
        message: impl FnOnce() -> String,
    ) -> &mut Finding {
        self.fresh.insert(rule);
        let is_same = |old: &Finding| (old.rule, old.severity) == (rule, severity);
        let known = self.list.iter().position(is_same);
        let at = known.unwrap_or_else(|| {
            self.list.push(Finding {
                severity,
                count: 0,
                ..Finding::new(rule, time, message())
            });
            self.list.len() - 1
        });
        self.list[at].count += 1;
        &mut self.list[at]
    }

    /// Places the new findings in the window of that number, which has had `bits` bits so far.
    /// With no window, they get no place.
    #[cold]
    pub fn place(&mut self, window: Option<(u64, u32)>) {
        for at in self.placed..self.list.len() {
            let finding = &mut self.list[at];
            let of_byte = !matches!(
                finding.rule,
                Rule::TRc | Rule::MuxClock | Rule::SuspectClock | Rule::LedLimit
            );
            let Some((number, bits)) = window.filter(|_| of_byte) else {
                continue;
            };
            let of_bit = matches!(
                finding.rule,
                Rule::TDs | Rule::TDh | Rule::TSdclk | Rule::TSdcw | Rule::Duty
            );
            let bit = if of_bit && bits > 0 {
                format!("bit {} of ", bits - 1)
            } else {
                String::new()
            };
            finding.place = Some(format!("{bit}byte {number}"));
            self.waiting.push(at);
        }
        self.placed = self.list.len();
    }

    /// Tells the findings in a window what its byte turned out to be.
    pub fn close(&mut self, window: &Window, number: u64) {
        for at in self.waiting.drain(..) {
            if let Some(place) = &mut self.list[at].place {
                *place = place.replace(&format!("byte {number}"), &window.describe(number));
            }
        }
    }
}
