//! What a run keeps of a host's cases: how far they went, and what the displays showed.

use serde::{Deserialize, Serialize};

use super::work::Case;
use crate::base::units::Time;
use crate::display::pictures::list::PictureList;
use crate::env::outcome::Outcome;

/// The record is written several times a second, so it keeps no more of one display in one case.
const MAX_PICTURES: usize = 1000;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct HostSummary {
    /// The simulated time of the longest case.
    pub covered: Time,
    /// The first random case reached its limit while the host still showed something new.
    pub is_unsettled: bool,
    /// For each display, whether any case has lit a dot on it.
    pub has_light: Vec<bool>,
    /// Those of each scenario, and of one random case, in the order of the cases.
    pub pictures: Vec<CasePictures>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CasePictures {
    /// The case's number in the run.
    case: u64,
    is_random: bool,
    /// "scenario hello.yaml", or "random case 0"
    pub name: String,
    pub displays: Vec<PictureList>,
}

impl CasePictures {
    fn is_dark(&self) -> bool {
        !self.displays.iter().any(|display| display.has_light)
    }
}

impl HostSummary {
    /// `is_share` says that the case is only a further check, whose pictures are not listed.
    pub fn of_case((number, case): (u64, Case<'_>), is_share: bool, outcome: &Outcome) -> Self {
        let name = match case {
            Case::Random { index, .. } => Some(format!("random case {index}")),
            _ => case.test_name().filter(|_| !is_share),
        };
        let lists = outcome.pictures.iter();
        let pictures = name.map(|name| CasePictures {
            case: number,
            is_random: matches!(case, Case::Random { .. }),
            name,
            displays: lists
                .clone()
                .map(|it| it.clone().cut_to(MAX_PICTURES))
                .collect(),
        });
        Self {
            covered: outcome.end,
            is_unsettled: outcome.was_unsettled && matches!(case, Case::Random { index: 0, .. }),
            has_light: lists.map(|list| list.has_light).collect(),
            pictures: Vec::from_iter(pictures),
        }
    }

    /// Of the random cases, the first that lights a dot stands for all.
    pub fn add(&mut self, other: &Self) {
        self.covered = self.covered.max(other.covered);
        self.is_unsettled |= other.is_unsettled;
        self.has_light
            .resize(self.has_light.len().max(other.has_light.len()), false);
        for (own, other) in self.has_light.iter_mut().zip(&other.has_light) {
            *own |= other;
        }
        self.pictures.extend(other.pictures.iter().cloned());
        let random = self.pictures.iter().filter(|it| it.is_random);
        let chosen = random
            .min_by_key(|it| (it.is_dark(), it.case))
            .map(|it| it.case);
        self.pictures
            .retain(|it| !it.is_random || Some(it.case) == chosen);
        self.pictures.sort_by_key(|it| it.case);
    }
}
