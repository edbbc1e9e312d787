//! Helpers for work that is shared between threads.

use std::panic::resume_unwind;

use super::error::Result;

/// Runs `work` on `count` threads, and gives the first error.
pub fn on_threads(count: usize, work: impl Fn() -> Result<()> + Sync) -> Result<()> {
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..count).map(|_| scope.spawn(&work)).collect();
        threads
            .into_iter()
            .try_for_each(|thread| thread.join().expect("a worker's thread does not panic"))
    })
}

pub fn locked<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().expect("no thread panics with the lock")
}

/// Runs two jobs at once, and gives both results.
pub fn side_by_side<A, B: Send>(
    one: impl FnOnce() -> A,
    other: impl FnOnce() -> B + Send,
) -> (A, B) {
    std::thread::scope(|scope| {
        let other = scope.spawn(other);
        let first = one();
        (first, other.join().unwrap_or_else(|it| resume_unwind(it)))
    })
}
