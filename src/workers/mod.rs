//! Runs cases in other processes, under a watchdog. [`pool`] is the parent's side, and [`worker`]
//! the child's.

pub mod pool;
mod process;
pub mod worker;
