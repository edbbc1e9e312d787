//! dotbench's YAML formats: versioned, strict about keys, easy about letter case, and with a
//! line for every error. Only this module knows the YAML library.

pub mod deserializer;
pub mod document;
pub mod node;
