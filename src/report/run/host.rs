//! What the reports say of a host: how much time was covered, and what its displays showed.

use serde::Serialize;

use super::results::Results;
use crate::base::units::Time;
use crate::display::pictures::list::PictureList;
use crate::regress::host_summary::HostSummary;
use crate::regress::summary::Row;
use crate::report::picture::css;
use crate::report::pictures::{self, PictureJson};
use crate::report::style::{BOLD, printable};

/// No more of one list are printed. The page and the JSON have the rest.
const PRINTED_PICTURES: usize = 12;

/// What one display showed in one case.
struct Shown<'a> {
    row: &'a Row,
    case: &'a str,
    display: usize,
    is_one_of_several: bool,
    list: &'a PictureList,
}

impl Shown<'_> {
    /// "panel, scenario story.yaml, display 1"
    fn title(&self) -> String {
        let display = self
            .is_one_of_several
            .then(|| format!(", display {}", self.display));
        format!(
            "{}, {}{}",
            self.row.design,
            self.case,
            display.unwrap_or_default()
        )
    }
}

#[derive(Serialize)]
pub(super) struct HostPictureJson<'a> {
    design: &'a str,
    case: &'a str,
    display: usize,
    #[serde(flatten)]
    picture: PictureJson<'a>,
}

#[derive(Serialize)]
pub(super) struct PageList<'a> {
    title: String,
    colour: String,
    left_out: u64,
    pictures: Vec<PagePicture<'a>>,
}

#[derive(Serialize)]
struct PagePicture<'a> {
    times: [String; 2],
    text: String,
    ram: &'a [String],
}

/// The sentences about a host that a user must not miss.
pub(super) fn remarks(host: &HostSummary) -> Vec<String> {
    let dark = host
        .has_light
        .iter()
        .enumerate()
        .filter(|(_, is_lit)| !**is_lit);
    let dark = dark.map(|(display, _)| match host.has_light.len() {
        1 => "it never lit a dot".to_owned(),
        _ => format!("it never lit a dot on display {display}"),
    });
    let unsettled = host.is_unsettled.then(|| {
        "it still showed something new at the limit of a default run; a `duration` goes further"
            .into()
    });
    dark.chain(unsettled).collect()
}

impl Results<'_> {
    fn hosts(&self) -> impl Iterator<Item = (&Row, &HostSummary)> {
        let rows = self.record.summary.rows.values();
        rows.filter_map(|row| Some((row, row.host.as_ref()?)))
    }

    fn shown(&self) -> Vec<Shown<'_>> {
        let mut all = Vec::new();
        for (row, host) in self.hosts() {
            for case in &host.pictures {
                all.extend(
                    case.displays
                        .iter()
                        .enumerate()
                        .map(|(display, list)| Shown {
                            row,
                            case: &case.name,
                            display,
                            is_one_of_several: case.displays.len() > 1,
                            list,
                        }),
                );
            }
        }
        all.retain(|it| !it.list.pictures.is_empty());
        all
    }

    /// The simulated time for which every host has run at least once.
    pub(super) fn time_covered(&self) -> Option<Time> {
        self.hosts().map(|(_, host)| host.covered.roughly()).min()
    }

    pub(super) fn pictures_text(&self) -> String {
        let table = |shown: Shown<'_>| {
            let rows = pictures::text(&shown.list.clone().cut_to(PRINTED_PICTURES));
            format!(
                "\n{BOLD}{}{BOLD:#}\n{}\n",
                printable(&shown.title()),
                rows.trim_end()
            )
        };
        self.shown().into_iter().map(table).collect()
    }

    pub(super) fn pictures_json(&self) -> Vec<HostPictureJson<'_>> {
        let shown = self.shown().into_iter();
        let pictures = shown.flat_map(
            |Shown {
                 row,
                 case,
                 display,
                 list,
                 ..
             }| {
                pictures::json(list)
                    .into_iter()
                    .map(move |picture| HostPictureJson {
                        design: &row.design,
                        case,
                        display,
                        picture,
                    })
            },
        );
        pictures.collect()
    }

    pub(super) fn pictures_for_page(&self) -> Vec<PageList<'_>> {
        let lists = self.shown().into_iter().map(|shown| {
            let pictures = shown.list.pictures.iter().map(|picture| PagePicture {
                times: pictures::times(picture),
                text: picture.to_string(),
                ram: &picture.ram,
            });
            PageList {
                title: shown.title(),
                colour: css(shown.row.part.colour().rgb),
                left_out: shown.list.left_out,
                pictures: pictures.collect(),
            }
        });
        lists.collect()
    }
}
