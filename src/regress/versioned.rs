//! Reads the JSON files that dotbench saves, each of which names its format's version.

use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::base::error::Error;
use crate::base::yaml::document::{VERSION, unsupported_version};

pub enum Unreadable {
    Damaged(Error),
    OtherVersion(Error),
}

impl Unreadable {
    pub fn into_error(self) -> Error {
        let (Self::Damaged(error) | Self::OtherVersion(error)) = self;
        error
    }
}

/// `text` is that of the file at `path`, which holds a `kind` of thing, such as a "result".
pub fn parse<T: DeserializeOwned>(
    text: &[u8],
    path: &Path,
    kind: &str,
    migrate: fn(&mut Map<String, Value>),
) -> Result<T, Unreadable> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let damaged = |error: serde_json::Error| {
        let line = (error.line() > 0).then(|| error.line() as u64);
        Unreadable::Damaged(Error::file(path, line, format!("damaged: {error}")))
    };
    let text = text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text);
    let Versioned { version } = serde_json::from_slice(text).map_err(damaged)?;
    if version != VERSION {
        let error = Error::file(path, None, unsupported_version(kind, version));
        return Err(Unreadable::OtherVersion(error));
    }
    let mut object = serde_json::from_slice(text).map_err(damaged)?;
    migrate(&mut object);
    serde_json::from_value(object.into()).map_err(damaged)
}
