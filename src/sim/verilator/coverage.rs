//! Reads the line and toggle counts that one simulation wrote.

use std::collections::HashMap;
use std::path::Path;

use super::source::restore_paths;
use crate::sim::counts::{Counts, FIELD, VALUE, keys_and_values};

/// Reads what one simulation wrote, whose sources are named relative to `folder`.
pub fn parse(text: &str, folder: &Path) -> Counts {
    let (mut counts, mut files) = (Counts::default(), HashMap::new());
    let points = text.lines().filter_map(|line| line.strip_prefix("C '"));
    for (fields, count) in points.filter_map(|point| point.rsplit_once("' ")) {
        let (mut point, mut count) = (String::new(), count.parse().unwrap_or(0));
        for (key, value) in keys_and_values(fields) {
            let value = match key {
                "h" => continue,
                "f" => files
                    .entry(value)
                    .or_insert_with(|| absolute(value, folder))
                    .as_str(),
                // A module's name carries its parameters after two underscores.
                "page" => value.split("__").next().unwrap_or(value),
                _ => value,
            };
            if key == "page" && value.starts_with("v_toggle") {
                count = true_toggles(count, fields.contains("->"));
            }
            point.push(FIELD);
            point.push_str(key);
            point.push(VALUE);
            point.push_str(value);
        }
        *counts.0.entry(point).or_default() += count;
    }
    counts
}

/// Older releases count rises and falls together, and then only a pair shows both.
fn true_toggles(count: u64, has_direction: bool) -> u64 {
    if has_direction { count } else { count / 2 }
}

/// Verilator writes an odd byte of a name as `%` and hex, with its sign extended.
fn absolute(name: &str, folder: &Path) -> String {
    let mut parts = name.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts.map(|part| part.strip_prefix("FFFFFF").unwrap_or(part)) {
        let (hex, rest) = part.split_at_checked(2).unwrap_or(("", part));
        bytes.extend(u8::from_str_radix(hex, 16).into_iter().chain(rest.bytes()));
    }
    let path = folder.join(restore_paths(&String::from_utf8_lossy(&bytes)));
    path.canonicalize().unwrap_or(path).display().to_string()
}
