//! The declaration of the top entity.

use super::tokens::{Token, bracketed, occurrences, split, split_once, starts_with};
use crate::base::nearest;
use crate::hdl::port::Direction;

/// A generic, a port, or a member of a record.
#[derive(Clone)]
pub struct Declaration<'a> {
    pub name: &'a Token,
    pub direction: Direction,
    pub subtype: &'a [Token],
    pub default: Option<&'a [Token]>,
}

pub struct Entity<'a> {
    /// The number of its file.
    pub file: usize,
    /// With its architecture, as in `ctl(rtl)`.
    pub name: String,
    /// The `library` and `use` clauses before it.
    pub context: &'a [Token],
    pub generics: Vec<Declaration<'a>>,
    pub ports: Vec<Declaration<'a>>,
}

/// Reads a list such as `a, b : in std_logic := '0'; c : out bit`.
pub fn declarations(list: &[Token]) -> Vec<Declaration<'_>> {
    let mut all = Vec::new();
    let items = split(list, ";").into_iter();
    for (names, rest) in items.filter_map(|it| split_once(it, ":")) {
        let (direction, rest) = match rest.split_first().map(|(mode, rest)| (&*mode.word, rest)) {
            Some(("in", rest)) => (Direction::Input, rest),
            Some(("out" | "buffer", rest)) => (Direction::Output, rest),
            Some(("inout", rest)) => (Direction::Inout, rest),
            _ => (Direction::Input, rest),
        };
        let with_default = split_once(rest, ":=");
        all.extend(split(names, ",").into_iter().filter_map(|name| {
            Some(Declaration {
                name: name.last()?,
                direction,
                subtype: with_default.map_or(rest, |(subtype, _)| subtype),
                default: with_default.map(|(_, default)| default),
            })
        }));
    }
    all
}

/// The list of a `generic` or `port` clause at the front, which is then taken off.
fn take_clause<'a>(tokens: &mut &'a [Token], keyword: &str) -> Vec<Declaration<'a>> {
    let clause = tokens.split_first().filter(|(first, _)| first.is(keyword));
    let Some((list, rest)) = clause.and_then(|(_, rest)| bracketed(rest)) else {
        return Vec::new();
    };
    *tokens = rest.get(1..).unwrap_or_default();
    declarations(list)
}

/// The context clauses that these tokens end with.
fn context_of(before: &[Token]) -> &[Token] {
    let is_clause = |it: &&[Token]| matches!(&*it[0].word, "library" | "use" | "context");
    let statements = before.split_inclusive(|token| token.is(";"));
    let clauses = statements.rev().take_while(is_clause);
    &before[before.len() - clauses.map(<[Token]>::len).sum::<usize>()..]
}

/// The one architecture that is meant. Which of several GHDL would take depends on the files' order.
fn architecture(
    files: &[Vec<Token>],
    entity: &str,
    chosen: Option<&str>,
) -> Result<String, String> {
    let header = ["architecture", "_", "of", entity, "is"];
    let headers = occurrences(files, &header);
    let names: Vec<&str> = headers.map(|header| &*header[1].word).collect();
    match (chosen, &names[..]) {
        (_, []) => Err(format!("the sources have no architecture of `{entity}`")),
        (Some(name), _) if names.contains(&name) => Ok(name.into()),
        (Some(name), _) => Err(nearest::unknown("architecture", name, names)),
        (None, [only]) => Ok((*only).into()),
        (None, [first, ..]) => Err(format!(
            "`{entity}` has the architectures `{}`; name one, as in `{entity}({first})`",
            names.join("`, `")
        )),
    }
}

impl<'a> Entity<'a> {
    /// `top` is an entity's name, and may have an architecture's in brackets.
    pub fn find(files: &'a [Vec<Token>], top: &str) -> Result<Self, String> {
        let top = top.to_lowercase();
        let (name, chosen) = match top.trim_end_matches(')').split_once('(') {
            Some((name, chosen)) => (name.trim(), Some(chosen.trim())),
            None => (&*top, None),
        };
        let header = ["entity", name, "is"];
        let found = files.iter().enumerate().find_map(|(file, tokens)| {
            let at = (0..tokens.len()).find(|&at| starts_with(&tokens[at..], &header))?;
            Some((file, tokens.split_at(at)))
        });
        let Some((file, (before, declaration))) = found else {
            let header = ["configuration", name, "of"];
            if occurrences(files, &header).next().is_some() {
                return Err(format!(
                    "`{name}` is a configuration, and the top must be an entity"
                ));
            }
            let all = occurrences(files, &["entity", "_", "is"]);
            return Err(nearest::unknown("entity", name, all.map(|it| &it[1].text)));
        };
        let entity = Self::declared_at(file, before, declaration);
        Ok(Self {
            name: format!("{}({})", entity.name, architecture(files, name, chosen)?),
            ..entity
        })
    }

    /// `declaration` begins with `entity NAME is`. The name that this gives has no architecture.
    pub fn declared_at(file: usize, before: &'a [Token], declaration: &'a [Token]) -> Self {
        let mut rest = &declaration[3..];
        Self {
            file,
            name: declaration[1].text.clone(),
            context: context_of(before),
            generics: take_clause(&mut rest, "generic"),
            ports: take_clause(&mut rest, "port"),
        }
    }
}
