//! What a run has left out, so that a pass is not taken for more than it is.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Why each thing did not run, by its name in the reports, such as "scenario hello.yaml".
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Omissions(pub BTreeMap<String, String>);

impl Omissions {
    /// The first reason for a name stands for all.
    pub fn add(&mut self, name: impl Into<String>, why: impl Into<String>) {
        self.0.entry(name.into()).or_insert_with(|| why.into());
    }
}
