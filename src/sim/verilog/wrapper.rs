//! The Verilog that both simulators' wrappers have.

use crate::sim::recipe::Pull;

/// The type of a net that has this resistor on it.
pub fn net_type(pull: Option<Pull>) -> &'static str {
    match pull {
        Some(Pull::Up) => "tri1",
        Some(Pull::Down) => "tri0",
        None => "wire",
    }
}

/// The `#(...)` that gives an instance's parameters these values, or nothing if there are none.
pub fn overrides<'a>(values: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let entry = |(name, value)| format!(".\\{name} ({value})");
    let entries: Vec<String> = values.into_iter().map(entry).collect();
    if entries.is_empty() {
        return String::new();
    }
    format!("#({})", entries.join(", "))
}
