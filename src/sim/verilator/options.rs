//! Verilator's command lines.

use std::path::PathBuf;

use num_bigint::BigUint;

use super::version::Version;
use crate::sim::recipe::Recipe;
use crate::sim::simulator::BuildError;

/// How the sources are read. As mere warnings, the four after `-Werror` would leave another
/// design than the one that was meant.
const READING: &str = "--prefix Vtop --Mdir . --timing --assert --timescale 1ns/1ps \
    --timescale-override /1ps -Wno-fatal -Werror-USERERROR -Werror-USERFATAL -Werror-MODDUP \
    -Werror-RISEFALLDLY";

/// How C++ is made of them. The wrapper waives ENUMVALUE, which older versions do not know.
const TRANSLATING: &str =
    "--cc --trace -O3 --x-assign unique --x-initial unique -Wwarn-UNDRIVEN -Wfuture-ENUMVALUE";

/// The arguments of `verilator -E`.
pub fn preprocess(recipe: &Recipe) -> Vec<String> {
    // A leading `./` keeps a file's name from being taken for an option.
    let path = |path: &PathBuf| match path.to_string_lossy() {
        name if name.starts_with(['-', '+']) => format!("./{name}"),
        name => name.into_owned(),
    };
    let mut arguments = words("-E --timing --relative-includes -Wno-fatal");
    arguments.extend(recipe.defines.iter().map(|(name, value)| match value {
        Some(value) => format!("-D{name}={value}"),
        None => format!("-D{name}"),
    }));
    // Verilator looks for a source in the include folders first, and would take a copy from there.
    let has_copy = |dir: &PathBuf| {
        recipe
            .sources
            .iter()
            .any(|source| recipe.folder.join(dir).join(source).exists())
    };
    if recipe.include_dirs.iter().any(has_copy) {
        arguments.push("-I.".into());
    }
    arguments.extend(
        recipe
            .include_dirs
            .iter()
            .map(|dir| format!("-I{}", path(dir))),
    );
    arguments.extend(recipe.sources.iter().map(path));
    arguments
}

/// The arguments that elaborate the design with this top module.
pub fn elaborate(recipe: &Recipe, top: &str) -> Result<Vec<String>, BuildError> {
    let mut arguments = words(READING);
    arguments.extend(["--top-module".into(), top.into()]);
    for (name, value) in &recipe.parameters {
        let literal = literal(value).map_err(|why| BuildError::Parameter {
            name: name.clone(),
            cause: format!("`{name}` cannot be `{value}`: {why}"),
        })?;
        arguments.push(format!("-G{name}={literal}"));
    }
    Ok(arguments)
}

/// The further arguments that make C++ of the design.
pub fn translate(recipe: &Recipe, version: Version) -> Vec<String> {
    let mut arguments = words(TRANSLATING);
    arguments.extend(version.cures().map(String::from));
    if recipe.internals {
        arguments.push("--vpi".into());
    }
    if recipe.coverage {
        arguments.extend(words(
            "--coverage-line --coverage-toggle --coverage-max-width 1024",
        ));
    }
    arguments
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(String::from).collect()
}

/// A parameter's value as Verilog: a number stays one, and anything else is a string.
fn literal(value: &str) -> Result<String, &'static str> {
    let (bare, text) = (
        value.replace('_', "").to_lowercase(),
        value.trim_matches('"'),
    );
    let (is_negative, digits) = bare
        .strip_prefix('-')
        .map_or((false, &*bare), |digits| (true, digits));
    let starts_as_number = value
        .trim_start_matches('-')
        .starts_with(|c: char| c.is_ascii_digit() || c == '\'');
    let whole = [("0x", 16), ("0b", 2), ("", 10)]
        .into_iter()
        .filter(|_| starts_as_number)
        .find_map(|(prefix, radix)| {
            BigUint::parse_bytes(digits.strip_prefix(prefix)?.as_bytes(), radix)
        });
    Ok(match whole {
        // Verilator cuts a number with no size to 32 bits, and reads one with a leading 0 as octal.
        Some(number) if number.bits() <= 31 => {
            format!("{}{number}", if is_negative { "-" } else { "" })
        }
        Some(number) if is_negative => {
            let width = (number.bits() + 1).next_multiple_of(32);
            format!("{width}'sh{:x}", (BigUint::from(1u8) << width) - number)
        }
        Some(number) => format!("{}'h{number:x}", number.bits().next_multiple_of(32)),
        None if starts_as_number && is_negative && bare.contains('\'') => {
            return Err("Verilator would drop the sign; write a plain number, like -3");
        }
        None if starts_as_number && (bare.contains('\'') || bare.parse::<f64>().is_ok()) => bare,
        None if value.eq_ignore_ascii_case("true") => "1".into(),
        None if value.eq_ignore_ascii_case("false") => "0".into(),
        None if text.contains('"') => return Err("Verilator would cut the string at its `\"`"),
        None => format!("\"{text}\""),
    })
}

#[cfg(test)]
mod tests {
    use super::literal;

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
    fn a_value_that_verilator_would_change_is_refused() {
        assert!(literal("-'d3").is_err() && literal("5\" disk").is_err());
    }
}
