//! What every layer uses: units, errors, and the reading of users' text and YAML files.

pub mod error;
pub mod hash;
pub mod interrupt;
pub mod names;
pub mod nearest;
pub mod number;
pub mod paths;
pub mod program;
pub mod serde_text;
pub mod text;
pub mod threads;
pub mod units;
pub mod yaml;
