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

/// The numbers of the lines in `initial` blocks, and in the functions and tasks that only those call.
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
    items
        .iter()
        .filter(|item| is_initial(item) || is_called_only_by_initial(item))
        .flat_map(|item| item.iter().map(line_of))
        .collect()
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
}
