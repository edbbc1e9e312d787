//! The ways in which dotbench can fail to do its job. A fault in the thing under test is a
//! [`Finding`](crate::Finding), never an error.

use std::io;
use std::path::{Path, PathBuf};

/// A result with dotbench's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a job could not be done. The message says what, where, and what to do.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value or a request makes no sense.
    #[error("{0}")]
    Invalid(String),
    /// The content of a file is wrong.
    #[error("{}{}: {cause}", path.display(), line.map(|n| format!(":{n}")).unwrap_or_default())]
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// The line, counted from 1, where there is one.
        line: Option<u64>,
        /// What is wrong there.
        cause: String,
    },
    /// The operating system refused something.
    #[error("cannot {action} {}: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// What was tried: "read", "write" and so on.
        action: &'static str,
        /// On what.
        path: PathBuf,
        /// The system's answer.
        cause: io::Error,
    },
    /// A simulator or another program is missing, or refused the design.
    #[error("{0}")]
    Tool(String),
    /// Ctrl-C or SIGTERM came.
    #[error("interrupted")]
    Interrupted,
}

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }

    pub(crate) fn file(path: &Path, line: Option<u64>, cause: impl ToString) -> Self {
        Self::File {
            path: path.to_owned(),
            line,
            cause: cause.to_string(),
        }
    }
}

/// Adds the action and the path to a bare I/O error.
pub(crate) trait IoContext<T> {
    fn cannot(self, action: &'static str, path: impl AsRef<Path>) -> Result<T>;
}

impl<T> IoContext<T> for io::Result<T> {
    fn cannot(self, action: &'static str, path: impl AsRef<Path>) -> Result<T> {
        self.map_err(|cause| Error::Io {
            action,
            path: path.as_ref().to_owned(),
            cause,
        })
    }
}
