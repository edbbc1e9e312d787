//! VHDL's text as words, literals and signs, without its comments.

#[derive(Clone, Debug)]
pub struct Token {
    /// As it was written.
    pub text: String,
    /// In lower case.
    pub word: String,
    follows_gap: bool,
}

impl Token {
    pub fn is(&self, word: &str) -> bool {
        self.word == word
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn tokens(source: &str) -> Vec<Token> {
    let (mut tokens, mut rest, mut follows_gap) = (Vec::<Token>::new(), source, false);
    while let Some(first) = rest.chars().next() {
        // After a name, an apostrophe begins an attribute or a qualified expression.
        let is_name = |token: &Token| token.text.ends_with(is_in_word);
        let follows_name = !follows_gap && tokens.last().is_some_and(is_name);
        let is_comment = rest.starts_with("--") || rest.starts_with("/*");
        let length = match first {
            '-' if is_comment => rest.find('\n'),
            '/' if is_comment => rest[2..].find("*/").map(|at| at + 4),
            '"' | '\\' => rest[1..].find([first, '\n']).map(|at| at + 2),
            '\'' if !follows_name && rest.chars().nth(2) == Some('\'') => {
                rest.char_indices().nth(3).map(|(at, _)| at)
            }
            ':' if rest.starts_with(":=") => Some(2),
            _ if is_in_word(first) => rest.find(|c| !is_in_word(c)),
            _ => Some(first.len_utf8()),
        };
        let (text, after) = rest.split_at(length.unwrap_or(rest.len()));
        let is_gap = is_comment || first.is_whitespace();
        if !is_gap {
            tokens.push(Token {
                text: text.into(),
                word: text.to_lowercase(),
                follows_gap,
            });
        }
        (rest, follows_gap) = (after, is_gap);
    }
    tokens
}

/// The tokens as text again, on one line.
pub fn joined(tokens: &[Token]) -> String {
    let spaced = |token: &Token| [if token.follows_gap { " " } else { "" }, &token.text].concat();
    let text: String = tokens.iter().map(spaced).collect();
    text.trim_start().into()
}

/// Whether the tokens begin with these words, of which `_` stands for any.
pub fn starts_with(tokens: &[Token], words: &[&str]) -> bool {
    let agrees = |(token, word): (&Token, &&str)| *word == "_" || token.is(word);
    tokens.len() >= words.len() && tokens.iter().zip(words).all(agrees)
}

/// The tokens of these files from each place on at which these words stand.
pub fn occurrences<'a>(
    files: &'a [Vec<Token>],
    words: &'a [&str],
) -> impl Iterator<Item = &'a [Token]> {
    files
        .iter()
        .flat_map(|file| (0..file.len()).map(|at| &file[at..]))
        .filter(|rest| starts_with(rest, words))
}

/// What stands before and after the first `word` that is not in brackets.
pub fn split_once<'a>(tokens: &'a [Token], word: &str) -> Option<(&'a [Token], &'a [Token])> {
    let mut depth = 0;
    let at = tokens.iter().position(|token| {
        let is_found = depth == 0 && token.is(word);
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        is_found
    })?;
    Some((&tokens[..at], &tokens[at + 1..]))
}

/// What stands between each `word` that is not in brackets.
pub fn split<'a>(mut tokens: &'a [Token], word: &str) -> Vec<&'a [Token]> {
    let mut parts = Vec::new();
    while let Some((part, rest)) = split_once(tokens, word) {
        parts.push(part);
        tokens = rest;
    }
    parts.extend(Some(tokens).filter(|last| !last.is_empty()));
    parts
}

/// What is in the brackets that the tokens begin with, and what follows them.
pub fn bracketed(tokens: &[Token]) -> Option<(&[Token], &[Token])> {
    let (_, inside) = tokens.split_first().filter(|(first, _)| first.is("("))?;
    split_once(inside, ")")
}
