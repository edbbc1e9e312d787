//! One module for each way to hand a byte to a design. [`byte_port`] has the interface, and
//! [`registry`] lists the ways. [`step_runner`] runs the steps on ports, and keeps a bus going.

pub mod bus_driver;
pub mod byte_port;
pub mod offer;
pub mod pulse;
pub mod register_bus;
pub mod registry;
pub mod send_steps;
pub mod step_runner;
pub mod valid_ready;
