//! Turns a signal that was recorded in volts into logic levels.

use std::fmt;
use std::str::FromStr;

use super::numbers::{scaled, split_unit};

/// Half-way between the display's highest low level and its lowest high level.
pub const USUAL_THRESHOLD: Volts = Volts(2.5);
/// The lowest level that the display is sure to take as high.
pub const LEAST_HIGH: Volts = Volts(3.5);
/// A signal must pass the threshold by this share of it, so that noise makes no edges.
const HYSTERESIS: f64 = 0.1;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Volts(pub f64);

impl Volts {
    /// Reads a number whose unit is ten to the `power` volts.
    pub fn from_number(number: &str, power: i32) -> Option<Self> {
        scaled(number, power + 6).map(|microvolts| Self(microvolts as f64 / 1e6))
    }
}

/// The power of ten that turns a number in this unit into volts.
pub fn volt_unit(unit: &str) -> Option<i32> {
    let unit = unit.trim_matches(['(', ')', '[', ']']).to_lowercase();
    match unit.as_str() {
        "v" | "v dc" | "volt" | "volts" => Some(0),
        "mv" => Some(-3),
        _ => None,
    }
}

impl FromStr for Volts {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (number, unit) = split_unit(text);
        let power = if unit.is_empty() {
            Some(0)
        } else {
            volt_unit(unit)
        };
        power
            .and_then(|power| Self::from_number(number, power))
            .filter(|volts| volts.0 > 0.0)
            .ok_or_else(|| "write a voltage above zero, like `1.65V`".into())
    }
}

impl fmt::Display for Volts {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} V", (self.0 * 100.0).round() / 100.0)
    }
}

/// Follows one signal.
#[derive(Clone, Copy)]
pub struct Comparator {
    threshold: Volts,
    is_high: Option<bool>,
    /// The sum and the count of the samples that were high.
    highs: (f64, u64),
}

impl Comparator {
    pub fn new(threshold: Volts) -> Self {
        Self {
            threshold,
            is_high: None,
            highs: (0.0, 0),
        }
    }

    /// Takes the next sample, and says whether the signal is high.
    pub fn compare(&mut self, Volts(volts): Volts) -> bool {
        let factor = match self.is_high {
            None => 1.0,
            Some(false) => 1.0 + HYSTERESIS,
            Some(true) => 1.0 - HYSTERESIS,
        };
        let is_high = volts > self.threshold.0 * factor;
        self.is_high = Some(is_high);
        if is_high {
            self.highs = (self.highs.0 + volts, self.highs.1 + 1);
        }
        is_high
    }

    pub fn has_samples(&self) -> bool {
        self.is_high.is_some()
    }

    /// The mean of the high samples, which an overshoot does not raise as it would their maximum.
    pub fn high_level(&self) -> Option<Volts> {
        let (sum, count) = self.highs;
        (count > 0).then(|| Volts(sum / count as f64))
    }
}
