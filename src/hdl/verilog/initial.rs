//! Finds the lines of a source that are meant to run only at power-up.

use std::collections::BTreeSet;

use super::tokens::{Token, tokens};

/// Each of these words ends the item before it.
fn begins_item(word: &str) -> bool {
    word.starts_with("always")
        || matches!(
            word,
            "initial" | "final" | "assign" | "function" | "task" | "module" | "endmodule"
        )
}

/// Whether a statement ends in a declaration with an initial value, such as `state_t state = Idle`.
/// An assignment has no type before its name.
fn has_initial_value(statement: &[Token<'_>]) -> bool {
    let is_name = |word: &str| word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    let is_type = |word: &str| {
        let is_keyword = word.starts_with("end") || word.starts_with("always");
        word == "]" || is_name(word) && !is_keyword && !["begin", "else", "default"].contains(&word)
    };
    let left = statement.iter().take_while(|it| it.text != "=");
    let mut words = Vec::from_iter(left.map(|it| it.text));
    let has_value = words.len() < statement.len();
    // The bounds of an array follow its name.
    while words.last() == Some(&"]") {
        words.truncate(words.iter().rposition(|&it| it == "[").unwrap_or(0));
    }
    has_value
        && match words[..] {
            [.., "begin", ":", _, _] => false,
            [.., kind, name] => is_type(kind) && is_name(name),
            _ => false,
        }
}

/// The numbers of the lines with initial values, in `initial` blocks, and in the functions and tasks
/// that only those call.
pub fn initial_lines(source: &str) -> BTreeSet<usize> {
    let tokens = tokens(source);
    let items = Vec::from_iter(tokens.chunk_by(|_, next| !begins_item(next.text)));
    let is_initial = |item: &[Token<'_>]| item[0].text == "initial";
    let is_called_only_by_initial = |subroutine: &[Token<'_>]| {
        let header = subroutine
            .iter()
            .take_while(|it| !matches!(it.text, "(" | ";"));
        let name = header.last().map(|name| name.text);
        let mut callers = items.iter().filter(|item| {
            item[0].end != subroutine[0].end && item.iter().any(|it| Some(it.text) == name)
        });
        matches!(subroutine[0].text, "function" | "task") && callers.all(|item| is_initial(item))
    };
    let line_ends = Vec::from_iter(source.match_indices('\n').map(|(at, _)| at));
    let line_of = |token: &Token<'_>| 1 + line_ends.partition_point(|&end| end < token.end);
    let in_blocks = items
        .iter()
        .filter(|item| is_initial(item) || is_called_only_by_initial(item))
        .flat_map(|item| item.iter());
    let initial_values = tokens
        .split(|token| token.text == ";")
        .filter(|statement| has_initial_value(statement))
        .flat_map(|statement| statement.iter().skip_while(|it| it.text != "="));
    in_blocks.chain(initial_values).map(line_of).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_function_counts_only_if_nothing_else_calls_it() {
        let source = "module m; // initial
            function automatic [7:0] glyph(input [3:0] at);
              glyph = at; endfunction
            function next(input state); next = !state; endfunction
            initial
              for (i = 0; i < 16; i = i + 1) rom[i] = glyph(i) ^ next(0);
            always @* state_d = next(state);
            endmodule";
        assert_eq!(Vec::from_iter(initial_lines(source)), [2, 3, 5, 6]);
    }

    #[test]
    fn an_initial_value_counts_and_an_assignment_does_not() {
        let source = "module m (output reg [4:0] row = 0);
            always @* if (a) b = 1; else b[2] = 0;
            state_t state = Idle;
            always_comb begin : named c = 1; case (s) 1: c = 0; default c = 1; endcase d = c; end
            logic [7:0] table [2] = '{1, 2};
            always @(posedge clk) if (a == b) c <= 1;
            endmodule";
        assert_eq!(Vec::from_iter(initial_lines(source)), [1, 3, 5]);
    }
}
