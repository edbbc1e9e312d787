//! The values of a recipe's parameters, as Verilog.

use num_bigint::{BigInt, Sign};

use crate::base::number;
use crate::sim::recipe::Recipe;
use crate::sim::simulator::BuildError;

/// Where a string is to stand.
#[derive(Clone, Copy)]
pub enum Quoting {
    /// In Verilator's `-G`, which has no escapes.
    CommandLine,
    Source,
}

/// Each parameter's name, and its value as Verilog.
pub fn literals(recipe: &Recipe, quoting: Quoting) -> Result<Vec<(&str, String)>, BuildError> {
    let mut all = Vec::new();
    for (name, value) in &recipe.parameters {
        let literal = if name.chars().all(|c| c.is_ascii_graphic()) {
            literal(value, quoting)
        } else {
            Err("a parameter's name must be printable ASCII, with no spaces")
        };
        let literal = literal.map_err(|why| BuildError::Parameter {
            name: name.clone(),
            cause: format!("`{name}` cannot be `{value}`: {why}"),
        })?;
        all.push((name.as_str(), literal));
    }
    Ok(all)
}

/// A number stays one, and anything else is a string.
fn literal(value: &str, quoting: Quoting) -> Result<String, &'static str> {
    // Verilog's own notation stays, because it has a width.
    if let Some(number) = number::signed(value).filter(|_| !value.contains('\'')) {
        return Ok(sized(&number));
    }
    let bare = value.replace('_', "").to_lowercase();
    let starts_as_number = value
        .trim_start_matches('-')
        .starts_with(|c: char| c.is_ascii_digit() || c == '\'');
    let is_based = is_based(&bare);
    if is_based && bare.starts_with('-') {
        return Err("Verilator would drop the sign; write a plain number, like -3");
    }
    if is_based || starts_as_number && bare.parse::<f64>().is_ok() {
        return Ok(bare);
    }
    if is_mistyped_number(&bare) {
        return Err("write a number like 8'hFF, or put a string in double quotes");
    }
    match value.to_lowercase().as_str() {
        "true" => Ok("1".into()),
        "false" => Ok("0".into()),
        _ => {
            let unquoted = value.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
            string(unquoted.unwrap_or(value), quoting)
        }
    }
}

/// Splits a text like `-8'hff` into its size, which may be empty, and what follows the `'`.
fn size_and_value(text: &str) -> Option<(&str, &str)> {
    let (size, value) = text.trim_start_matches('-').split_once('\'')?;
    let is_size = size.trim_end().chars().all(|c| c.is_ascii_digit());
    is_size.then_some((size, value))
}

/// Whether a text in lower case is like `8'hff`, `-'sd3` or `'1`.
fn is_based(text: &str) -> bool {
    let Some((size, value)) = size_and_value(text) else {
        return false;
    };
    let is_digit = |c: char| c.is_ascii_hexdigit() || "xz? ".contains(c);
    let digits = value
        .trim_start_matches('s')
        .strip_prefix(['b', 'o', 'd', 'h']);
    match digits {
        Some(digits) => digits.chars().all(is_digit),
        None => size.is_empty() && matches!(value, "0" | "1" | "x" | "z"),
    }
}

/// Whether a text that is no number is like `8'ff` or `8'hfg`. As a string, it would give the
/// parameter a value that nobody meant.
fn is_mistyped_number(text: &str) -> bool {
    size_and_value(text).is_some_and(|(_, value)| value.chars().all(|c| c.is_ascii_alphanumeric()))
}

/// A simulator may cut a number with no size to 32 bits.
fn sized(number: &BigInt) -> String {
    if number.bits() <= 31 {
        number.to_string()
    } else if number.sign() == Sign::Minus {
        let width = (number.bits() + 1).next_multiple_of(32);
        format!("{width}'sh{:x}", (BigInt::from(1) << width) + number)
    } else {
        format!("{}'h{number:x}", number.bits().next_multiple_of(32))
    }
}

fn string(text: &str, quoting: Quoting) -> Result<String, &'static str> {
    let escaped = |byte: u8| match byte {
        b'"' | b'\\' | b'`' | ..b' ' | b'\x7F'.. => format!("\\{byte:03o}"),
        _ => char::from(byte).to_string(),
    };
    match quoting {
        Quoting::CommandLine if text.contains('"') => {
            Err("Verilator would cut the string at its `\"`")
        }
        Quoting::CommandLine => Ok(format!("\"{text}\"")),
        Quoting::Source => Ok(format!(
            "\"{}\"",
            text.bytes().map(escaped).collect::<String>()
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::Quoting;

    fn literal(value: &str) -> Result<String, &'static str> {
        super::literal(value, Quoting::CommandLine)
    }

    #[test]
    fn text_stays_text_in_a_source() {
        let literal = |value| super::literal(value, Quoting::Source).unwrap();
        assert_eq!(literal("a\"); b\\"), r#""a\042); b\134""#);
        assert_eq!(literal("1'b1), .P(2"), r#""1'b1), .P(2""#);
        assert_eq!(literal("12 o'clock"), r#""12 o'clock""#);
        assert_eq!(literal("say \"hi\""), r#""say \042hi\042""#);
        assert_eq!(literal("\"12\""), r#""12""#);
    }

    #[test]
    fn a_parameter_keeps_its_value_in_any_notation() {
        let values = [
            "0xFF",
            "0b11",
            "010",
            "1_000",
            "0x100000000",
            "-3",
            "2.5",
            "8'hFF",
            "True",
            "a_b",
        ];
        let literals = [
            "255",
            "3",
            "10",
            "1000",
            "64'h100000000",
            "-3",
            "2.5",
            "8'hff",
            "1",
            "\"a_b\"",
        ];
        assert_eq!(values.map(|value| literal(value).unwrap()), literals);
        let negatives =
            ["-010", "-0x10", "-2.5", "-5000000000"].map(|value| literal(value).unwrap());
        assert_eq!(negatives, ["-10", "-16", "-2.5", "64'shfffffffed5fa0e00"]);
    }

    #[test]
    fn a_mistyped_number_is_not_taken_for_a_string() {
        for value in ["8'ff", "8'hFG", "-8'x12", "'q1", "8'"] {
            assert!(
                literal(value).unwrap_err().contains("like 8'hFF"),
                "{value}"
            );
        }
        assert_eq!(literal("\"8'ff\"").unwrap(), "\"8'ff\"");
    }

    #[test]
    fn a_value_that_verilator_would_change_is_refused() {
        assert!(literal("-'d3").is_err() && literal("5\"").is_err());
    }
}
