//! The modules of a source that has not been preprocessed.

use super::tokens::words;
use crate::hdl::unit::Unit;

pub fn units(source: &str) -> Vec<Unit> {
    let words = words(source);
    let modules = words
        .split(|&word| word == "endmodule")
        .filter_map(|words| {
            let start = words.iter().position(|&word| word == "module")?;
            match &words[start + 1..] {
                ["automatic" | "static", rest @ ..] | rest => rest.split_first(),
            }
        });
    let unit = |(name, body): (&&str, &[&str])| Unit {
        name: (*name).into(),
        ports_with_defaults: Vec::new(),
        has_ports: has_ports(body),
        parameters: parameters(body),
        words: body.iter().map(|word| word.to_lowercase()).collect(),
    };
    modules.map(unit).collect()
}

fn is_import(statement: &[&str]) -> bool {
    statement.first() == Some(&"import")
}

/// A testbench's tasks have inputs too, so only the header counts.
fn has_ports(body: &[&str]) -> bool {
    let header = body.split(|&word| word == ";").find(|it| !is_import(it));
    let mut depth = 0;
    let opens_ports = |pair: &[&str]| {
        depth += i32::from(pair[1] == "(") - i32::from(pair[1] == ")");
        depth == 1 && pair[1] == "(" && pair[0] != "#" && pair[2] != ")"
    };
    let padded = [&[""], header.unwrap_or_default(), &[""]].concat();
    padded.windows(3).any(opens_ports)
}

/// The parameters of the header's `#(...)`, and then those of the body.
fn parameters(body: &[&str]) -> Vec<(String, Option<String>)> {
    let mut statements = body.split(|&word| word == ";");
    let header = statements.find(|it| !is_import(it)).unwrap_or_default();
    let in_body = statements
        .filter_map(|words| Some(&words[words.iter().position(|&it| it == "parameter")?..]));
    let mut found = Vec::new();
    for list in header.strip_prefix(&["#", "("]).into_iter().chain(in_body) {
        // A keyword holds for the items after it too.
        let mut is_local = false;
        for item in items(list) {
            is_local = item[0] == "localparam" || is_local && item[0] != "parameter";
            found.extend(parameter(item).filter(|_| !is_local));
        }
    }
    found
}

/// The items between a list's commas, up to the bracket that closes it.
fn items<'a>(list: &'a [&'a str]) -> Vec<&'a [&'a str]> {
    let (mut items, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, &word) in list.iter().chain(&[")"]).enumerate() {
        match word {
            "," | ")" if depth == 0 => {
                items.extend((start < at).then(|| &list[start..at]));
                start = at + 1;
                if word == ")" {
                    break;
                }
            }
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
    }
    items
}

/// A default that is neither one word nor a sized decimal number is given as an empty text.
fn parameter(item: &[&str]) -> Option<(String, Option<String>)> {
    let mut sides = item.splitn(2, |&word| word == "=");
    let name = sides.next()?.last()?;
    let default = sides.next().map(|value| match value {
        [word] => word,
        [_, "'", number] | ["'", number] => number.strip_prefix(['d', 'D']).unwrap_or_default(),
        _ => "",
    });
    // A macro may stand for whole items, and a `]` ends the bounds of an array.
    let is_name = !name.starts_with(['`', ']']);
    is_name.then(|| (name.to_string(), default.map(String::from)))
}

#[cfg(test)]
mod tests {
    /// As in "top A=1 B".
    fn outline(source: &str) -> String {
        let unit = super::units(source).remove(0);
        let parameters = unit.parameters.iter().map(|(name, default)| match default {
            Some(default) => format!(" {name}={default}"),
            None => format!(" {name}"),
        });
        unit.name.clone() + &parameters.collect::<String>()
    }

    #[test]
    fn every_form_of_header_gives_its_name_and_parameters() {
        for (header, expected) in [
            ("automatic top (input a)", "top"),
            ("top #(parameter int A, B = 2) (input a, b)", "top A B=2"),
            (
                "top #(int A = 1, localparam B = 2, C = 3, parameter D = f(1, 2))",
                "top A=1 D=",
            ),
            (
                "top import p::*; #(parameter [7:0] A = 32'd12_000, B = 'hF)",
                "top A=12_000 B=",
            ),
            (
                "top (a); parameter A = 1, B = {2, 3}; localparam C = 4",
                "top A=1 B=",
            ),
            ("top #(`PARAMETERS) ()", "top"),
        ] {
            assert_eq!(outline(&format!("module {header}; endmodule")), expected);
        }
    }
}
