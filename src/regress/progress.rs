//! How a run tells its user what it is doing.

use crate::sim::warning::SimulatorWarning;

/// Told how a run is going.
pub trait Progress: Send + Sync {
    fn building(&self, what: &str);
    fn note(&self, text: &str);
    fn warn(&self, warning: &SimulatorWarning);
    /// `total` is unknown where time decides it.
    fn status(&self, done: u64, total: Option<u64>, failed: u64);
    /// It is called many times a second.
    fn proving(&self, design: &str, decided: usize, total: usize);
    fn shrinking(&self, signature: &str);
}
