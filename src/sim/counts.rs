//! Line and toggle counts, summed over cases, instances and builds.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

/// How often each point of the sources was reached. It prints as a file for `verilator_coverage`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Counts(pub(super) BTreeMap<String, u64>);

impl Counts {
    pub fn add(&mut self, other: Self) {
        other
            .0
            .into_iter()
            .for_each(|(point, count)| *self.0.entry(point).or_default() += count);
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "# SystemC::Coverage-3")?;
        self.0
            .iter()
            .try_for_each(|(point, count)| writeln!(out, "C '{point}' {count}"))
    }
}
