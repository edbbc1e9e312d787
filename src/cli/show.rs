//! `dotbench show`.

use std::path::PathBuf;

use clap::Args;

use super::answer::{Answer, Status};
use super::pictures::Pictures;
use crate::base::error::{Error, Result};
use crate::display::model::bytes::Bytes;
use crate::display::model::command::{Command, Control};
use crate::display::model::font::Font;
use crate::display::model::state::State;
use crate::display::part::Part;
use crate::display::rules::checker::Checker;
use crate::report;

/// Show what a display shows, and the bytes that do it
#[derive(Args)]
#[command(after_help = "Examples:\n  \
    dotbench show --part SCD55102A HELLO\n  \
    dotbench show --part SCDV5540 --bytes \"C0 F1 A0 1E 31\"")]
pub struct Show {
    /// A part number or a family
    #[arg(long)]
    part: Part,
    /// The text; `{96}` stands for that glyph of the font
    #[arg(required_unless_present = "bytes")]
    text: Option<String>,
    /// These bytes in place of a text, from the reset state on
    #[arg(long, conflicts_with_all = ["text", "glyphs"])]
    bytes: Option<Bytes>,
    /// More glyphs: on each line a character, then rows like `#...#`
    #[arg(long, value_name = "FILE")]
    glyphs: Vec<PathBuf>,
    #[command(flatten)]
    pictures: Pictures,
}

impl Show {
    /// A clear, full brightness, and the text.
    fn encode(&self) -> Result<Bytes> {
        let family = self.part.family();
        let mut font = Font::new(family);
        self.glyphs.iter().try_for_each(|path| font.load(path))?;
        let start = [Command::Clear, Command::Control(Control::RESET)]
            .into_iter()
            .filter_map(|command| command.encode(family));
        Ok(Bytes(
            start
                .chain(font.encode(self.text.as_deref().unwrap_or_default())?)
                .collect(),
        ))
    }

    pub(super) fn execute(self) -> Result<Answer> {
        let bytes = self.bytes.clone().map_or_else(|| self.encode(), Ok)?;
        if bytes.0.is_empty() {
            return Err(Error::invalid(
                "--bytes holds no byte; write them like \"C0 B0 1E\"",
            ));
        }
        let mut checker = Checker::from_state(self.part, State::after_reset(self.part.family()));
        bytes.0.iter().for_each(|&byte| checker.send(byte));
        let report = checker.finish();
        self.pictures.write(self.part, &[report.state])?;

        Ok(Answer {
            status: Status::of(report.passed()),
            text: report::show::text(self.part, &bytes, &report),
            json: report::show::json(self.part, &bytes, &report),
        })
    }
}
