//! A host decides for itself what to send. Every rule judges it, and a scenario says what it is to
//! show, and when.

pub mod agent;
mod check;
mod probe;
mod run_length;
mod stimulus;
mod timed_expect;
