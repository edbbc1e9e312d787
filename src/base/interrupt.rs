//! Ctrl-C and SIGTERM, as a request to stop in good order.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};

use super::error::{Error, IoContext, Result};

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on those signals no longer end the process.
pub fn listen() -> Result<()> {
    let catch = |signal| signal_hook::flag::register(signal, REQUESTED.clone()).map(drop);
    [SIGINT, SIGTERM]
        .into_iter()
        .try_for_each(catch)
        .cannot("catch", "Ctrl-C")
}

pub fn requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}

pub fn check() -> Result<()> {
    if requested() {
        Err(Error::Interrupted)
    } else {
        Ok(())
    }
}

/// Gives `None` for a job that was interrupted. Any other error stays an error.
pub fn allow<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Interrupted) => Ok(None),
        result => result.map(Some),
    }
}
