//! Small text files, however an editor saved them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{UTF_8, WINDOWS_1252};

use super::error::{Error, IoContext, Result};

/// The largest scenario, manifest, plan or font.
const MAX_BYTES: u64 = 4 << 20;

/// Reads a file of UTF-8, UTF-16 or Windows-1252, and gives it with `\n` line endings.
pub fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
        .cannot("read", path)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(Error::file(
            path,
            None,
            "the file is larger than the limit of 4 MiB",
        ));
    }
    // A byte-order mark overrides this choice.
    let encoding = str::from_utf8(&bytes).map_or(WINDOWS_1252, |_| UTF_8);
    let (text, ..) = encoding.decode(&bytes);
    if text.contains('\0') {
        return Err(Error::file(
            path,
            None,
            "this is not a text file, or is UTF-16 with no byte-order mark",
        ));
    }
    // DOS tools end a file with Ctrl-Z.
    Ok(text
        .trim_end_matches('\x1a')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// Reads a source file as a simulator does, with one character for each byte, so that
/// [`to_latin1`] gives the same bytes again. A byte-order mark is left out.
pub fn read_as_latin1(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path).cannot("read", path)?;
    Ok(from_latin1(
        bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes),
    ))
}

pub fn from_latin1(bytes: &[u8]) -> String {
    encoding_rs::mem::decode_latin1(bytes).into_owned()
}

pub fn to_latin1(text: &str) -> Vec<u8> {
    text.chars()
        .map(|c| u8::try_from(c).unwrap_or(b'?'))
        .collect()
}

#[cfg(test)]
mod tests {
    fn read(bytes: &[u8]) -> Result<String, String> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        super::read(file.path()).map_err(|error| error.to_string())
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let units = || "\u{FEFF}wait: 1 µs\r\n".encode_utf16();
        let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            &little[..],
            &big,
            b"wait: 1 \xB5s\r",
            "\u{FEFF}wait: 1 µs\n".as_bytes(),
        ] {
            assert_eq!(read(bytes).unwrap(), "wait: 1 µs\n");
        }
    }

    #[test]
    fn binary_and_huge_files_are_refused() {
        assert!(
            read(b"\x7fELF\0\0\0")
                .unwrap_err()
                .contains("not a text file")
        );
        assert!(read(&vec![b'a'; 5 << 20]).unwrap_err().contains("4 MiB"));
    }
}
