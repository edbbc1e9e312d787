//! VHDL: the top's declaration ([`entity`]) and the [`types`] that it uses, read from [`tokens`].
//! Nothing is evaluated.

pub mod entity;
pub mod libraries;
pub mod outline;
pub mod tokens;
pub mod types;
