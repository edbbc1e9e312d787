//! Glyphs, and text as the bytes that show it.

use std::path::Path;

use super::command::Command;
use super::dots::Dots;
use crate::base::error::{Error, Result};
use crate::base::text;
use crate::display::table::Family;

/// The dots of one character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Glyph(Vec<u8>);

impl Glyph {
    /// The commands that write this glyph to the character at `address`.
    pub(crate) fn commands(&self, family: Family, address: u8) -> impl Iterator<Item = Command> {
        let row = move |(row, &dots)| Command::for_row(family, row, dots);
        std::iter::once(Command::Select(address)).chain((0..).zip(self.rows()).map(row))
    }

    /// A glyph from its rows, top first, each five of `#` (lit) and `.` (dark).
    pub fn new(rows: &[&str]) -> Result<Self> {
        let read = |row: &&str| {
            if row.len() != Family::COLUMNS || row.contains(|c| c != '#' && c != '.') {
                return Err(Error::invalid(format!(
                    "a glyph's row must be five characters, each `#` or `.`, not `{row}`"
                )));
            }
            Ok(row
                .bytes()
                .fold(0, |dots, symbol| dots << 1 | u8::from(symbol == b'#')))
        };
        rows.iter().map(read).collect::<Result<_>>().map(Self)
    }

    /// The rows, top first. Bit 4 is the leftmost column.
    pub fn rows(&self) -> &[u8] {
        &self.0
    }
}

/// A family's glyphs: the datasheets' 200 for the 5 x 5 parts, printable ASCII for the 5 x 7.
#[derive(Clone, Debug)]
pub struct Font {
    family: Family,
    glyphs: Vec<Glyph>,
    /// What each of those stands for.
    characters: Vec<Option<char>>,
}

impl Font {
    /// The built-in font of `family`.
    pub fn new(family: Family) -> Self {
        let mut font = Self::empty(family);
        font.add_lines(Path::new("the built-in font"), family.datasheet().font)
            .expect("the built-in fonts are tested");
        font
    }

    pub(crate) fn empty(family: Family) -> Self {
        Self {
            family,
            glyphs: Vec::new(),
            characters: Vec::new(),
        }
    }

    /// The text front-end's font. Its 5 x 5 `*` has no centre dot, because a line of the datasheet's
    /// would be over the parts' rating of 16 lit dots for each character.
    #[doc(hidden)]
    pub fn within_rating(family: Family) -> Self {
        let mut font = Self::new(family);
        if family.rows() == 5 {
            let star = "* #.#.# .###. ##.## .###. #.#.#";
            font.add_lines(Path::new("the built-in font"), star)
                .expect("it has five rows");
        }
        font
    }

    /// Other shapes that hosts' own fonts commonly have.
    pub(crate) fn of_usual_shapes(family: Family) -> Self {
        let mut font = Self::empty(family);
        let shapes = match family.rows() {
            5 => include_str!("../../../fonts/usual-5x5.txt"),
            _ => include_str!("../../../fonts/usual-5x7.txt"),
        };
        font.add_lines(Path::new("the usual shapes"), shapes)
            .expect("the built-in fonts are tested");
        font
    }

    /// Each glyph that stands for a character, also one whose place a later glyph has taken.
    pub(crate) fn named(&self) -> impl Iterator<Item = (char, &Glyph)> {
        let pairs = self.characters.iter().zip(&self.glyphs);
        pairs.filter_map(|(character, glyph)| Some(((*character)?, glyph)))
    }

    /// Adds a glyph, in place of the one that `character` had.
    #[doc(hidden)]
    pub fn insert(&mut self, character: char, glyph: Glyph) -> Result<()> {
        self.push(Some(character), glyph)
    }

    /// Adds the glyphs of a file: on each line a character (or `U+00E9`), then its rows.
    pub fn load(&mut self, path: &Path) -> Result<()> {
        self.add_lines(path, &text::read(path)?)
    }

    fn push(&mut self, character: Option<char>, glyph: Glyph) -> Result<()> {
        let (family, found) = (self.family, glyph.0.len());
        if found != family.rows() {
            return Err(Error::invalid(format!(
                "a glyph of the {family} has {} rows, not {found}",
                family.rows()
            )));
        }
        self.characters.push(character);
        self.glyphs.push(glyph);
        Ok(())
    }

    pub(crate) fn add_lines(&mut self, path: &Path, text: &str) -> Result<()> {
        for (number, line) in (1..).zip(text.lines()) {
            let words: Vec<&str> = line.split_whitespace().collect();
            let [label, rows @ ..] = &words[..] else {
                continue;
            };
            if label.starts_with("//") {
                continue;
            }
            let added =
                read_label(label).and_then(|character| self.push(character, Glyph::new(rows)?));
            added.map_err(|error| Error::file(path, Some(number), error))?;
        }
        Ok(())
    }

    /// Every glyph, in the order it was added. On a 5 x 5 part the first 200 are the datasheet's.
    #[doc(hidden)]
    pub fn glyphs(&self) -> &[Glyph] {
        &self.glyphs
    }

    /// The glyph of a character.
    #[doc(hidden)]
    pub fn glyph(&self, character: char) -> Option<&Glyph> {
        let mut characters = self.characters.iter();
        Some(&self.glyphs[characters.rposition(|&it| it == Some(character))?])
    }

    /// The bytes that write `text` from character 0 on: an address and the rows of each.
    /// `{96}` stands for that entry of [`glyphs`](Self::glyphs), which reaches those with no name.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>> {
        let family = self.family;
        let commands = (0..)
            .zip(self.spell(text)?)
            .flat_map(|(address, glyph)| glyph.commands(family, address));
        Ok(commands
            .filter_map(|command| command.encode(family))
            .collect())
    }

    /// A display that shows `text` from character 0 on, and is blank after it.
    pub(crate) fn dots(&self, text: &str) -> Result<Dots> {
        let mut dots = Dots::dark(self.family);
        for (character, glyph) in self.spell(text)?.into_iter().enumerate() {
            for (row, &lit) in glyph.rows().iter().enumerate() {
                dots.write(character, row, lit);
            }
        }
        Ok(dots)
    }

    fn spell(&self, mut text: &str) -> Result<Vec<&Glyph>> {
        let mut glyphs = Vec::new();
        while let Some(character) = text.chars().next() {
            let numbered = text.strip_prefix('{').and_then(|rest| rest.split_once('}'));
            let (glyph, rest) =
                match numbered.and_then(|(n, rest)| Some((n.parse::<usize>().ok()?, rest))) {
                    Some((number, rest)) => (self.glyphs.get(number), rest),
                    None => (self.glyph(character), &text[character.len_utf8()..]),
                };
            glyphs.push(glyph.ok_or_else(|| {
                let missing = &text[..text.len() - rest.len()];
                Error::invalid(format!(
                    "the {} font has no glyph for {missing:?}; add one in a glyph file",
                    self.family
                ))
            })?);
            text = rest;
        }
        let (family, found) = (self.family, glyphs.len());
        if found > family.characters() {
            return Err(Error::invalid(format!(
                "the text has {found} characters, and the {family} shows {}",
                family.characters()
            )));
        }
        Ok(glyphs)
    }
}

/// A character, a code point such as `U+0020`, or `--` for none.
fn read_label(label: &str) -> Result<Option<char>> {
    if label == "--" {
        return Ok(None);
    }
    let code = label.strip_prefix("U+").or(label.strip_prefix("u+"));
    let character = match code {
        Some(hex) => u32::from_str_radix(hex, 16).ok().and_then(char::from_u32),
        None => label.parse().ok(),
    };
    character.map(Some).ok_or_else(|| {
        Error::invalid(format!(
            "a glyph's line starts with one character or a code like `U+00E9`, not `{label}`"
        ))
    })
}
