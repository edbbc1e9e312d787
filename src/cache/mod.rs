//! Keeps build products under a hash of everything that went into them.

pub mod eviction;
pub mod store;
mod usage;
