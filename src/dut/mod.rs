//! Designs under test: their manifests, and what it takes to build and wire one.

pub mod assets;
pub mod build_request;
pub mod builder;
pub mod bus_wiring;
pub mod file_list;
pub mod manifest;
pub mod manifest_file;
pub mod pace;
pub mod pin_wiring;
pub mod port_key;
pub mod role;
pub mod skip;
pub mod steps;
pub mod target;
pub mod unnamed;
pub mod validate;
pub mod wire;
pub mod wiring;
