//! What makes two runs the same run.

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity {
    pub seed: u64,
    /// A hash of the cases, wherever their files lie.
    pub plan: String,
    /// A hash of the designs' preprocessed sources and their manifests.
    pub rtl: String,
    pub dotbench: String,
    /// The name and version of each.
    pub simulators: Vec<String>,
}

impl Identity {
    /// The first thing that is not as in `other`.
    pub fn difference(&self, other: &Self) -> Option<String> {
        let versions =
            |tool, one: &str, two: &str| format!("the version of {tool} ({one} and {two})");
        let simulators = [self, other].map(|it| it.simulators.join(", "));
        if self.seed != other.seed {
            Some(format!("the seed ({} and {})", self.seed, other.seed))
        } else if self.dotbench != other.dotbench {
            Some(versions("dotbench", &self.dotbench, &other.dotbench))
        } else if simulators[0] != simulators[1] {
            Some(versions("the simulator", &simulators[0], &simulators[1]))
        } else if self.plan != other.plan {
            Some("the plan, or the options that change it".into())
        } else {
            (self.rtl != other.rtl).then(|| "the RTL".into())
        }
    }
}

/// Refuses to resume a run that differs from this one in something.
pub fn require_resumable(difference: Option<String>) -> Result<()> {
    difference.map_or(Ok(()), |what| {
        Err(Error::invalid(format!(
            "cannot resume: that run and this one differ in {what}\n  \
             help: put it back as it was (`command` in that run's run.json has its options), or \
             start afresh without --resume"
        )))
    })
}
