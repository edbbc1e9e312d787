//! sigrok's session files: a zip of an INI `metadata` and raw samples.

pub mod reader;
pub mod samples;
