//! The results of `regress`, `run` and `merge`.

pub mod json;
pub mod junit;
pub mod page;
pub mod results;
pub mod text;
