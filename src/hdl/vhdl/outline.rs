//! The entities of some sources.

use super::entity::Entity;
use super::tokens::{Token, joined, occurrences, starts_with, tokens};
use crate::hdl::unit::Unit;

pub fn units(sources: &[String]) -> Vec<Unit> {
    let files: Vec<Vec<Token>> = sources.iter().map(|source| tokens(source)).collect();
    let headers = occurrences(&files, &["entity", "_", "is"]);
    let unit = |header: &[Token]| {
        let entity = Entity::declared_at(0, &[], header);
        let generics = entity.generics.iter();
        Unit {
            name: header[1].text.clone(),
            has_ports: !entity.ports.is_empty(),
            ports_with_defaults: (entity.ports.iter().filter(|it| it.default.is_some()))
                .map(|it| it.name.text.clone())
                .collect(),
            parameters: generics
                .map(|it| (it.name.text.clone(), it.default.map(joined)))
                .collect(),
            words: files
                .iter()
                .flat_map(|file| architectures(file, &header[1].word))
                .collect(),
        }
    };
    headers.map(unit).collect()
}

/// The words of an entity's architectures in one file.
fn architectures(file: &[Token], entity: &str) -> Vec<String> {
    let mut is_inside = false;
    let is_kept = |&at: &usize| {
        let is = |words| starts_with(&file[at..], words);
        if is(&["architecture", "_", "of", "_"]) {
            is_inside = file[at + 3].is(entity);
        } else if is(&["entity", "_", "is"]) || is(&["package", "_", "is"]) {
            is_inside = false;
        }
        is_inside
    };
    (0..file.len())
        .filter(is_kept)
        .map(|at| file[at].word.clone())
        .collect()
}
