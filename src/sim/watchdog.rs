//! The sign of life by which a watchdog tells a slow simulation from one that hangs.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crate::base::threads::locked;

/// How long a simulator may take to load a design, or to let go of it.
pub(super) const START_UP_LIMIT: Duration = Duration::from_secs(60);

static BEATS: AtomicU64 = AtomicU64::new(0);
static EXCUSED_UNTIL: Mutex<Option<Instant>> = Mutex::new(None);

/// A simulator calls this after each batch in which simulated time has passed.
pub(super) fn beat() {
    // An atomic addition would be slower, and a beat that two threads share is still a beat.
    BEATS.store(heartbeat() + 1, Ordering::Relaxed);
}

/// Does work that takes long for a large design although no simulated time passes. The watchdog
/// does not count its time, up to `limit`.
pub(super) fn excused<T>(limit: Duration, work: impl FnOnce() -> T) -> T {
    *locked(&EXCUSED_UNTIL) = Some(Instant::now() + limit);
    let result = work();
    *locked(&EXCUSED_UNTIL) = None;
    beat();
    result
}

/// Whether such work is going on, and is within its limit.
pub fn is_excused() -> bool {
    locked(&EXCUSED_UNTIL).is_some_and(|until| Instant::now() < until)
}

/// A number that grows while any simulation of this process makes progress.
pub fn heartbeat() -> u64 {
    BEATS.load(Ordering::Relaxed)
}
