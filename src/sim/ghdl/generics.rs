//! The value of a recipe's parameter, as VHDL.

use crate::base::number;
use crate::base::text::from_latin1;
use crate::hdl::vhdl::types::Shape;

/// An expression of the subtype that is named `subtype`, or else what the value should look like.
pub fn expression(value: &str, shape: &Shape, subtype: &str) -> Result<String, &'static str> {
    let flag = match value.to_lowercase().trim_matches('\'') {
        "0" | "false" => Some(false),
        "1" | "true" => Some(true),
        _ => None,
    };
    let number = number::signed(value);
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_. ".contains(c);
    match shape {
        Shape::Boolean => flag.map(|it| it.to_string()).ok_or("write true or false"),
        Shape::Logic | Shape::Bit => flag
            .map(|it| format!("'{}'", u8::from(it)))
            .ok_or("write 0 or 1"),
        Shape::Real => match value.replace('_', "").parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(format!("{number:.17e}")),
            _ => Err("write a number"),
        },
        Shape::Text if value.contains(char::is_control) => Err("a string is one line"),
        Shape::Text => {
            let text = from_latin1(value.trim_matches('"').as_bytes());
            Ok(format!("\"{}\"", text.replace('"', "\"\"")))
        }
        Shape::Character => match value.as_bytes() {
            [letter @ b' '..=b'~'] | [b'\'', letter @ b' '..=b'~', b'\''] => {
                Ok(format!("'{}'", char::from(*letter)))
            }
            _ => Err("write one ASCII character"),
        },
        Shape::Array { element, .. } => vector(value, element, subtype),
        Shape::Discrete if number.is_some() => Ok(number.unwrap_or_default().to_string()),
        _ if !value.is_empty() && value.chars().all(is_plain) => Ok(value.into()),
        _ => Err("write a number, a name, or a time such as 10 ns"),
    }
}

fn vector(value: &str, element: &Shape, subtype: &str) -> Result<String, &'static str> {
    let is_word = |text: &str| text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if matches!(value.split('"').collect::<Vec<_>>()[..], [base, digits, ""] if is_word(base) && is_word(digits))
    {
        return Ok(value.into());
    }
    // YAML takes the quotes off "0101".
    if value.len() > 1 && value.chars().all(|c| matches!(c, '0' | '1')) {
        return Err("that could be bits or a decimal number; write it with 0b or 0x");
    }
    match number::unsigned(value) {
        Some(number) => {
            let bits = format!("dotbench_resized(\"{number:b}\", {subtype}'length)");
            Ok(match element {
                Shape::Bit => format!("{subtype}(to_bitvector({bits}))"),
                _ => format!("{subtype}({bits})"),
            })
        }
        None => Err("write a number such as 0xA5, or a literal such as x\"A5\""),
    }
}
