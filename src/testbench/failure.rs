//! How a test fails.

use std::fmt;
use std::path::{Path, PathBuf};

/// The result of a test, or of a part of one.
pub type Result<T = (), E = Failure> = std::result::Result<T, E>;

/// Why a test failed. `?` makes one from any error.
pub struct Failure {
    pub(super) message: String,
    pub(super) waveform: Option<PathBuf>,
}

impl Failure {
    /// A failure that says this.
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            waveform: None,
        }
    }

    /// The VCD file of the test, up to its failure.
    pub fn waveform(&self) -> Option<&Path> {
        self.waveform.as_deref()
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(error.to_string())
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)?;
        self.waveform
            .iter()
            .try_for_each(|path| write!(out, "\n  waveform: {}", path.display()))
    }
}

/// The same as `Display`, because this is what `cargo test` prints.
impl fmt::Debug for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
