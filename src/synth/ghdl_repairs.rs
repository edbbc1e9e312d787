//! Repairs the Verilog that GHDL 2.0 writes, whose VHDL of the same netlist is right. Each repair
//! leaves right Verilog as it is.

use std::collections::HashMap;

use crate::base::error::{Error, Result};
use crate::hdl::verilog::edit::edited;
use crate::hdl::verilog::tokens::{Token, tokens};

/// Verilog's keywords that a VHDL signal may be named. GHDL's own uses of them begin a line.
const KEYWORDS: &str = "always assign automatic buf cell config deassign default defparam design \
    disable edge event force fork initial input instance integer join large localparam medium \
    module output parameter primitive real reg release repeat small specify table task time tri \
    wire";

/// `vhdl` is the same netlist, and has the arms that are missing.
pub fn verilog(verilog: &str, vhdl: &str) -> Result<String> {
    if verilog.contains("1'b0; // posedge") || verilog.contains("1'b0; // negedge") {
        let why = "GHDL cannot synthesize it: a clock's edge is left in its logic";
        return Err(Error::Tool(why.into()));
    }
    let defaults = others_arms(vhdl);
    let (mut text, mut target) = (String::new(), None);
    for line in verilog.lines() {
        // "      2'b10: n18_o <= 1'b1;"
        if let Some((choice, assignment)) = line.split_once(": ") {
            let name = assignment.split(' ').next();
            target = name.filter(|_| choice.contains("'b"));
        }
        if line.trim() == "endcase"
            && let Some((name, value)) = target.and_then(|name| defaults.get_key_value(name))
        {
            text += &with_words_repaired(&format!("default: {name} <= {value};\n"));
        }
        // A constant of no bits, for a port with a null range.
        let line = line.replace(" = 0'b;", " = 1'b0;");
        text += &with_signs_repaired(with_words_repaired(&line));
    }
    Ok(text)
}

/// For the target of each `with ... select`, the value for `others`, as GHDL would put it in Verilog.
fn others_arms(vhdl: &str) -> HashMap<&str, String> {
    let (mut arms, mut target) = (HashMap::new(), "");
    for line in vhdl.lines().map(str::trim) {
        if let ["with", _, "select", name, "<="] = Vec::from_iter(line.split(' '))[..] {
            target = name;
        } else if let Some(value) = line.strip_suffix(" when others;") {
            // "(7 downto 0 => 'X')" and "'0'" are constants.
            let value = match Vec::from_iter(value.split(['\'', ' ', '(']))[..] {
                ["", top, "downto", "0", "=>", "", level, ")"] => {
                    format!("{{{top} + 1{{1'b{level}}}}}")
                }
                ["", level, ""] => format!("1'b{level}"),
                _ => value.to_owned(),
            };
            arms.insert(target, value);
        }
    }
    arms
}

/// A wide constant is written as a string, and a name may be a keyword.
fn with_words_repaired(line: &str) -> String {
    let tokens = tokens(line);
    let begins_line = |at: usize| tokens[..at].iter().all(|it| it.text == "(");
    let is_assigned = |at: usize| {
        tokens
            .get(at + 1)
            .is_some_and(|it| matches!(it.text, "=" | "<"))
    };
    let is_indexed = |at: usize| line[tokens[at].end..].starts_with('[');
    let edit = |(at, &Token { text, end }): (usize, &Token<'_>)| {
        let place = end - text.len()..end;
        if let Some(bits) = text.strip_prefix('"').and_then(|it| it.strip_suffix('"')) {
            let is_bits = bits.chars().all(|c| "01XZ".contains(c));
            return is_bits.then(|| (place, literal(bits)));
        }
        let is_name = !begins_line(at) || is_assigned(at) || is_indexed(at);
        let is_keyword = KEYWORDS.split(' ').any(|it| it == text);
        (is_keyword && is_name).then(|| (place, format!("\\{text} ")))
    };
    edited(line, tokens.iter().enumerate().filter_map(edit).collect())
}

/// Yosys reads no word of more than some thousand characters. A net of no bits is declared with one.
fn literal(bits: &str) -> String {
    let bits = if bits.is_empty() { "0" } else { bits };
    let piece = |bits: &[u8]| format!("{}'b{}", bits.len(), bits.escape_ascii());
    format!(
        "{{{}}}",
        Vec::from_iter(bits.as_bytes().chunks(1024).map(piece)).join(", ")
    )
}

/// The signed operators are written as unsigned ones, and `abs` as VHDL.
fn with_signs_repaired(line: String) -> String {
    let words = Vec::from_iter(line.split_whitespace().map(|it| it.trim_end_matches(';')));
    let (name, value) = match words[..] {
        ["assign", name, "=", left, ">>", right] if left.starts_with("$signed") => {
            (name, format!("{left} >>> {right}"))
        }
        [
            "assign",
            name,
            "=",
            left,
            sign,
            right,
            "//",
            operator @ ("sdiv" | "srem" | "smod"),
        ] => {
            let [left, right] = [left, right].map(|it| format!("$signed({it})"));
            let value = format!("{left} {sign} {right}");
            if operator == "smod" {
                (name, format!("({value} + {right}) % {right}"))
            } else {
                (name, value)
            }
        }
        [name, "<=", "std_logic_vector(abs", operand] => {
            let operand = &operand[..operand.len() - 1];
            (name, format!("{operand} < 0 ? -{operand} : {operand}"))
        }
        _ => return line,
    };
    format!("assign {name} = {value};\n")
}

/// The VHDL netlist, with each signal and memory that has no initial value starting at zero.
pub fn starting_at_zero(vhdl: &str) -> String {
    let zeroed = |line: &str| {
        let declaration = line
            .trim_start()
            .strip_suffix(';')
            .filter(|it| !it.contains(":="));
        let zero = match Vec::from_iter(declaration.unwrap_or_default().split(' '))[..] {
            ["signal", _, ":", "std_logic"] => "'0'",
            ["signal", _, ":", "std_logic_vector", ..] => "(others => '0')",
            ["variable", _, ":", _] => "(others => (others => '0'))",
            _ => return format!("{line}\n"),
        };
        format!("{} := {zero};\n", line.trim_end_matches(';'))
    };
    vhdl.lines().map(zeroed).collect()
}
