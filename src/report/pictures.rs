//! The list of what a display has shown.

use std::fmt::Write;

use serde::Serialize;

use super::style::{BOLD, printable};
use crate::base::units::Time;
use crate::display::pictures::list::{ListedPicture, PictureList};

#[derive(Serialize)]
pub struct PictureJson<'a> {
    from_ns: f64,
    to_ns: f64,
    text: Option<&'a str>,
    guess: bool,
    ram: &'a [String],
    level: Option<u8>,
}

pub fn json(list: &PictureList) -> Vec<PictureJson<'_>> {
    let pictures = list.pictures.iter().map(|picture| PictureJson {
        from_ns: picture.from.as_ns(),
        to_ns: picture.to.as_ns(),
        text: picture.text.as_deref(),
        guess: picture.is_guess,
        ram: &picture.ram,
        level: picture.level,
    });
    pictures.collect()
}

/// When the picture began, and how long it stayed.
pub fn times(picture: &ListedPicture) -> [String; 2] {
    let milliseconds = |time: Time| format!("{:.3} ms", time.as_ns() / 1e6);
    [picture.from, picture.to - picture.from].map(milliseconds)
}

pub fn text(
    PictureList {
        pictures, left_out, ..
    }: &PictureList,
) -> String {
    if pictures.is_empty() {
        return String::new();
    }
    let mut text = format!("{BOLD}{:>14} {:>14}  picture{BOLD:#}\n", "from", "for");
    for (picture, number) in pictures.iter().zip(1..) {
        if *left_out > 0 && number == pictures.len() {
            let _ = writeln!(text, "{:31}and {left_out} more, before the last:", "");
        }
        let ([from, length], what) = (times(picture), printable(&picture.to_string()));
        let _ = writeln!(text, "{from:>14} {length:>14}  {what}");
    }
    text + "\n"
}
