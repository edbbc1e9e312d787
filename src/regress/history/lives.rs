//! Each signature's course through the nights.

use std::collections::BTreeMap;

use super::night::{Failure, Night, Status};

/// A signature that has failed, and that no night since has shown to be fixed.
pub struct OpenSignature<'a> {
    /// The night on which it was last new.
    pub since: &'a Night,
    /// By key. There are several if it was found again where its scenario was not replayed.
    pub failures: BTreeMap<&'a str, &'a Failure>,
}

type OpenSignatures<'a> = BTreeMap<&'a str, OpenSignature<'a>>;

/// A night closes only the very scenarios that it saw pass, for runs may overlap.
fn add_night<'a>(open: &mut OpenSignatures<'a>, night: &'a Night) {
    open.retain(|_, it| {
        it.failures
            .retain(|key, _| !night.passed_replays.contains(*key));
        !it.failures.is_empty()
    });
    for (signature, failure) in &night.failures {
        let first = || OpenSignature {
            since: night,
            failures: BTreeMap::new(),
        };
        let entry = open.entry(signature).or_insert_with(first);
        entry.failures.insert(&failure.key, failure);
    }
}

pub fn open_after(nights: &[Night]) -> OpenSignatures<'_> {
    let mut open = BTreeMap::new();
    nights.iter().for_each(|night| add_night(&mut open, night));
    open
}

/// What one night showed of a signature.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Absent,
    Failed(Status),
    /// It stayed open, for the night neither had it nor showed it fixed.
    Undecided,
    Fixed,
}

/// By signature, a phase for each night.
pub fn lives(nights: &[Night]) -> BTreeMap<&str, Vec<Phase>> {
    let (mut open, mut lives) = (BTreeMap::new(), BTreeMap::new());
    for (at, night) in nights.iter().enumerate() {
        add_night(&mut open, night);
        for signature in night.failures.keys() {
            lives
                .entry(&**signature)
                .or_insert_with(|| vec![Phase::Absent; at]);
        }
        for (signature, life) in &mut lives {
            life.push(match (night.failures.get(*signature), life.last()) {
                (Some(failure), _) => Phase::Failed(failure.status),
                _ if open.contains_key(signature) => Phase::Undecided,
                (_, Some(Phase::Failed(_) | Phase::Undecided)) => Phase::Fixed,
                _ => Phase::Absent,
            });
        }
    }
    lives
}
