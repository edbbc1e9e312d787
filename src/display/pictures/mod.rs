//! What a display shows over time, and the text in that.

pub mod eye;
pub mod list;
pub mod text;
