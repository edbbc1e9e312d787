//! FST dumps. On a damaged file the FST library may panic, loop or ask for all memory, so it runs
//! in a process of its own with limits, and hands over the wanted signals as a VCD.

pub mod blackouts;
pub mod convert;
pub mod reader;
