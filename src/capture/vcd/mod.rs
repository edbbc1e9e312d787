//! Value change dumps, from simulators and from logic analysers.

pub mod changes;
pub mod header;
pub mod reader;
