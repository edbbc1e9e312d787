//! Words and lines of a stream of any length, with their line numbers.

use std::borrow::Cow;
use std::io::{ErrorKind, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};

/// The longest word or line.
const MAX_PIECE: usize = 1 << 20;

pub struct Scanner {
    path: PathBuf,
    reader: Box<dyn Read>,
    buffer: Vec<u8>,
    filled: usize,
    piece: Range<usize>,
    after_return: bool,
    /// The line of the current piece.
    pub line: u64,
    /// The current piece was ended by the end of the stream.
    pub unterminated: bool,
    /// The stream was a gzip file that stopped short.
    pub cut: bool,
}

/// DOS tools end a file with Ctrl-Z.
fn is_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r' | 0x1A)
}

fn is_space(byte: u8) -> bool {
    byte <= b' ' && (byte.is_ascii_whitespace() || is_break(byte))
}

/// Bytes as text: UTF-8, or else Windows-1252.
pub fn text(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| encoding_rs::WINDOWS_1252.decode(bytes).0, Cow::from)
}

/// The start of some bytes, fit for a message.
pub fn excerpt(bytes: &[u8]) -> String {
    text(&bytes[..bytes.len().min(40)])
        .escape_debug()
        .to_string()
}

impl Scanner {
    pub fn new(path: &Path, reader: impl Read + 'static) -> Self {
        Self {
            path: path.into(),
            reader: Box::new(reader),
            buffer: vec![0; 64 << 10],
            filled: 0,
            piece: 0..0,
            after_return: false,
            line: 1,
            unterminated: false,
            cut: false,
        }
    }

    pub fn error(&self, cause: impl ToString) -> Error {
        Error::file(&self.path, Some(self.line), cause)
    }

    /// The current word or line.
    #[inline]
    pub fn piece(&self) -> &[u8] {
        &self.buffer[self.piece.clone()]
    }

    /// Goes to the next word, if there is one.
    #[inline]
    pub fn next_word(&mut self) -> Result<bool> {
        self.next(is_space)
    }

    /// Makes the current word the next one too.
    pub fn step_back(&mut self) {
        self.piece.end = self.piece.start;
    }

    /// Goes to the next line that is not empty, if there is one.
    pub fn next_line(&mut self) -> Result<bool> {
        self.next(is_break)
    }

    #[inline(always)]
    fn next(&mut self, ends: impl Fn(u8) -> bool) -> Result<bool> {
        self.piece.start = self.piece.end;
        self.after_return = false;
        loop {
            while let Some(&byte) = self.buffer[..self.filled]
                .get(self.piece.start)
                .filter(|&&byte| ends(byte))
            {
                self.line += u64::from(byte == b'\r' || byte == b'\n' && !self.after_return);
                self.after_return = byte == b'\r';
                self.piece.start += 1;
            }
            self.piece.end = self.piece.end.max(self.piece.start);
            let unread = &self.buffer[self.piece.end..self.filled];
            if let Some(length) = unread.iter().position(|&byte| ends(byte)) {
                self.piece.end += length;
                return Ok(true);
            }
            self.piece.end = self.filled;
            if !self.refill()? {
                self.unterminated |= !self.piece.is_empty();
                return Ok(!self.piece.is_empty());
            }
        }
    }

    /// Reads more after the current piece, which moves to the front. Says whether there was more.
    #[cold]
    fn refill(&mut self) -> Result<bool> {
        if self.piece.len() > MAX_PIECE {
            return Err(self.error("a word or a row is longer than the limit of 1 MiB"));
        }
        self.buffer.copy_within(self.piece.clone(), 0);
        (self.filled, self.piece) = (self.piece.len(), 0..self.piece.len());
        self.buffer
            .resize(self.buffer.len().max(2 * self.filled), 0);
        match self.reader.read(&mut self.buffer[self.filled..]) {
            Ok(count) => self.filled += count,
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => self.cut = true,
            Err(error) => return Err(self.error(format!("cannot read on: {error}"))),
        }
        Ok(self.filled > self.piece.end)
    }
}
