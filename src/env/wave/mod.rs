//! A case's waveform: what is asked for, how it is recorded, and the files that open it in a viewer.

mod pins;
mod record;
pub mod request;
pub mod viewer;
