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
        let seed = format!("the seed ({} and {})", self.seed, other.seed);
        let version = |tool, one: &str, two: &str| {
            (
                one != two,
                format!("the version of {tool} ({one} and {two})"),
            )
        };
        let simulators = |it: &Self| it.simulators.join(", ");
        let differences = [
            (self.seed != other.seed, seed),
            version("dotbench", &self.dotbench, &other.dotbench),
            version("the simulator", &simulators(self), &simulators(other)),
            (
                self.plan != other.plan,
                "the plan, or the options that change it".into(),
            ),
            (self.rtl != other.rtl, "the RTL".into()),
        ];
        differences
            .into_iter()
            .find(|(differs, _)| *differs)
            .map(|(_, what)| what)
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
