//! The results of `regress`, `run` and `merge`.

mod checks;
pub mod code_coverage;
pub mod host;
mod json;
pub mod junit;
pub mod page;
mod proofs;
pub mod results;
mod scan;
mod standing;
pub mod text;
