//! A block such as `always @*` or `always @(a or b)` waits for a change. By the standard it
//! therefore misses a variable's initial value, and its outputs stay X, which in hardware they do
//! not. These edits make each such block also sensitive to a variable that changes at
//! time 0.

use std::collections::BTreeSet;
use std::ops::Range;

use super::tokens::Token;

/// A stretch of the source, and what replaces it.
pub type Edit = (Range<usize>, String);

pub fn edited(source: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(range, _)| range.start);
    let (mut copy, mut copied) = (String::new(), 0);
    for (range, text) in &edits {
        copy.extend([&source[copied..range.start], text]);
        copied = range.end;
    }
    copy + &source[copied..] + "\n"
}

/// `started` is the path of that variable.
pub fn start_up_edits(tokens: &[Token<'_>], started: &str) -> Vec<Edit> {
    let words: Vec<&str> = tokens.iter().map(|token| token.text).collect();
    let declarations = words.split(|&word| word == ";");
    let events = declarations.flat_map(|words| words.iter().skip_while(|&&word| word != "event"));
    let not_levels: BTreeSet<&str> = events
        .copied()
        .chain(["posedge", "negedge", "edge"])
        .collect();
    let is_level =
        |word: &&str| *word == "," || !not_levels.contains(word) && !word.starts_with('`');

    let after = |at: usize, text| (tokens[at].end..tokens[at].end, text);
    let edit_at = |at: usize| match words[at..] {
        // The condition always holds.
        ["always", "@", "*", ..] => Some(after(at + 2, format!(" if ({started} !== 1'bz) "))),
        ["always", "@", "(", "*", ")", ..] => {
            Some(after(at + 4, format!(" if ({started} !== 1'bz) ")))
        }
        ["always", "@", "(", ref rest @ ..] if in_brackets(rest).all(is_level) => {
            Some(after(at + 2, format!("{started} or ")))
        }
        _ => None,
    };
    (0..words.len()).filter_map(edit_at).collect()
}

/// The words up to the bracket that closes one which is open.
fn in_brackets<'a>(words: &'a [&'a str]) -> impl Iterator<Item = &'a &'a str> {
    let mut depth = 1;
    words.iter().take_while(move |&&word| {
        depth += i32::from(word == "(") - i32::from(word == ")");
        depth > 0
    })
}
