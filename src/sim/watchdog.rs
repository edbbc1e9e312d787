//! The sign of life by which a watchdog tells a slow simulation from one that hangs.

use std::sync::atomic::{AtomicU64, Ordering};

static BEATS: AtomicU64 = AtomicU64::new(0);

/// A simulator calls this after each batch in which simulated time has passed.
pub(super) fn beat() {
    // An atomic addition would be slower, and a beat that two threads share is still a beat.
    BEATS.store(heartbeat() + 1, Ordering::Relaxed);
}

/// A number that grows while any simulation of this process makes progress.
pub fn heartbeat() -> u64 {
    BEATS.load(Ordering::Relaxed)
}
