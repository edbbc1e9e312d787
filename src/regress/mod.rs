//! Regressions: many cases, in worker processes, with each kind of failure shrunk and saved.

mod agenda;
mod builds;
mod failures;
mod folder;
mod merge;
mod occasion;
mod plan;
mod pool;
mod record;
mod run;
mod shard;
mod shrink;
pub mod slurm;
mod summary;
mod work;
pub mod worker;

use std::time::Duration;

pub use agenda::{Agenda, Selection};
pub use builds::prepare;
pub use failures::save_failures;
pub use folder::Folder;
pub use merge::merge;
pub use occasion::Occasion;
pub use plan::Plan;
pub use pool::Worker;
pub use record::Record;
pub use run::{run_cases, run_in};
pub use shard::Shard;
pub use summary::{Bucket, Row, Saved, Summary};
pub use work::{Budget, Work};
pub use worker::{Briefing, Job};

/// How cases are run on one machine.
#[derive(Clone, Copy)]
pub struct Crew {
    pub jobs: usize,
    /// A simulation that makes no progress for this long has hung.
    pub watchdog: Duration,
}

/// Told how a run is going.
pub trait Progress: Send + Sync {
    fn building(&self, what: &str);
    fn note(&self, text: &str);
    fn warn(&self, warning: &crate::sim::warning::SimulatorWarning);
    /// `total` is unknown where time decides it.
    fn status(&self, done: u64, total: Option<u64>, failed: u64);
    fn shrinking(&self, signature: &str);
}

/// Runs `work` on so many threads, and gives the first error.
fn on_threads(count: usize, work: impl Fn() -> crate::Result<()> + Sync) -> crate::Result<()> {
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..count).map(|_| scope.spawn(&work)).collect();
        threads.into_iter().try_for_each(|thread| thread.join().expect("a worker's thread does not panic"))
    })
}

fn locked<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().expect("no thread panics with the lock")
}
