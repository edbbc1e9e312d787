//! What a scoreboard leaves when its case has ended.

use serde::{Deserialize, Serialize};

use super::coverage::points::Coverage;
use super::scoreboard::light::LightReading;
use super::scoreboard::recent::LedEvent;
use crate::base::units::Time;
use crate::display::model::pins::PinEvent;
use crate::display::pictures::list::PictureList;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::pace::Pace;
use crate::sim::counts::Counts;
use crate::sim::simulator::DID_NOT_SETTLE;
use crate::sim::waveform::Span;

/// What came of one case.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Outcome {
    /// The first thing that was found wrong.
    pub failure: Option<Finding>,
    /// It has been found on the netlist alone.
    pub needs_netlist: bool,
    /// The bytes that reached a display while they could be checked.
    pub bytes: u64,
    /// The comparisons that could have failed.
    pub checks: u64,
    /// A hash of the traffic on the pins.
    pub digest: u64,
    pub coverage: Coverage,
    /// The lines and toggles of a case that passed, if the design counts them.
    pub counts: Counts,
    /// Those of them from before the design's first reset had taken hold.
    pub counts_at_power_up: Counts,
    pub warnings: Vec<Finding>,
    pub readings: Vec<LightReading>,
    /// What each of a host's displays has shown.
    pub pictures: Vec<PictureList>,
    /// A `settle` step ended at its limit, when the host was still showing something new.
    pub was_unsettled: bool,
    /// The share of the time for which a clone lit a dot at 100 %.
    pub duty: Option<f64>,
    /// What a probe has found out.
    pub pace: Pace,
    /// The simulated time at which the case ended.
    pub end: Time,
    /// The end of what the design printed, kept where the case failed.
    pub output: String,
    /// The last events on the pins, kept where a waveform was written.
    pub pins: Vec<PinEvent>,
    /// The same for a clone's rows and columns.
    pub leds: Vec<LedEvent>,
    /// The time that the waveform covers, if one was written.
    pub waveform: Span,
    /// An earlier try of the case crashed or hung, and this one did not.
    #[serde(skip)]
    pub trouble: Option<Trouble>,
}

/// A crash or a hang that did not repeat.
#[derive(Clone, Debug)]
pub struct Trouble {
    pub message: String,
    /// It was the machine's doing: the simulation was killed from outside, or was not running.
    pub is_explained: bool,
}

impl Outcome {
    /// Two runs of one case give the same text. The run's digest is made from it.
    pub fn fingerprint(&self) -> String {
        let verdict = self
            .failure
            .as_ref()
            .map(|finding| (finding.rule.name(), finding.first.as_ps()));
        format!("{} {} {} {verdict:?}", self.bytes, self.checks, self.digest)
    }

    /// The simulation has got stuck or has died, and so says nothing of the pins.
    pub fn has_broken_down(&self) -> bool {
        self.failure.as_ref().is_some_and(|finding| {
            matches!(finding.rule, Rule::Hang | Rule::Crash)
                || finding.message.contains(DID_NOT_SETTLE)
        })
    }

    pub fn failed(finding: Finding) -> Self {
        Self {
            failure: Some(finding),
            ..Self::default()
        }
    }
}
