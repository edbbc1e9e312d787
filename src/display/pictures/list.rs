//! A display's pictures as reports list them, and as a run saves them.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::eye::{Picture, Seen};
use super::text::TextReader;
use crate::base::units::Time;
use crate::display::model::command::Mode;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ListedPicture {
    pub from: Time,
    pub to: Time,
    /// `None` if the dots read as no text.
    pub text: Option<String>,
    pub is_guess: bool,
    pub ram: Vec<String>,
    /// In fifteenths, if the control word is known.
    pub level: Option<u8>,
    /// "brightness 53 %"
    control: String,
    is_lamp_test: bool,
    /// It is only the last of many, of which none has stayed.
    is_changing: bool,
}

impl ListedPicture {
    pub fn of(
        &Picture {
            from,
            to,
            state,
            changing,
        }: &Picture,
        reader: &mut TextReader,
    ) -> Self {
        let read = reader.read(&state.shown());
        Self {
            from,
            to,
            is_guess: read.as_ref().is_some_and(|it| it.is_guess),
            text: read.map(|it| it.text),
            ram: state.ram().rows(),
            level: state.control().map(|word| word.level().fifteenths()),
            control: state.control_text(),
            is_lamp_test: state.is_in(Mode::LampTest),
            is_changing: changing.is_some(),
        }
    }
}

impl fmt::Display for ListedPicture {
    /// `"ERR 42" (a guess), brightness 53 %`
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_changing {
            write!(out, "dots that keep changing, at last ")?;
        }
        match &self.text {
            _ if self.is_lamp_test => {}
            Some(text) if text.is_empty() => write!(out, "blank, ")?,
            Some(text) if self.is_guess => write!(out, "\"{text}\" (a guess), ")?,
            Some(text) => write!(out, "\"{text}\", ")?,
            None => write!(out, "dots that are no text, ")?,
        }
        out.write_str(&self.control)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PictureList {
    pub pictures: Vec<ListedPicture>,
    /// How many more came before the last one.
    pub left_out: u64,
    /// Some picture has a lit dot.
    pub has_light: bool,
}

impl PictureList {
    pub fn of(seen: &Seen, reader: &mut TextReader) -> Self {
        let pictures = seen.pictures.iter().map(|it| ListedPicture::of(it, reader));
        Self {
            pictures: pictures.collect(),
            left_out: seen.left_out,
            has_light: seen.has_light,
        }
    }

    /// The first pictures and the last one, no more than `most` in all.
    pub fn cut_to(mut self, most: usize) -> Self {
        let count = self.pictures.len();
        if count > most {
            self.left_out += self.pictures.drain(most - 1..count - 1).len() as u64;
        }
        self
    }
}
