//! One module for each role, with its stimulus, its driver and its checks. [`agent`] has the
//! interface, and [`registry`] lists the roles.

pub mod agent;
pub mod calibration;
pub mod clone;
pub mod controller;
pub mod host;
pub mod registry;
pub mod sender_driver;
pub mod system;
pub mod text;
