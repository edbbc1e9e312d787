//! Judges a capture: what each display saw, what was broken, and why.

pub mod decode;
pub mod hints;
pub mod history;
pub mod inspection;
pub mod interpretation;
pub mod replay;
