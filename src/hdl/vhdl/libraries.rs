//! Which of a design's files go into which of VHDL's libraries.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::tokens::{Token, occurrences, split_once};

/// The files are numbered in the order of a manifest's `sources`, and then of its `libraries`.
pub struct Libraries(pub BTreeMap<String, Vec<usize>>);

impl Libraries {
    /// A library that the sources name, and that is not `listed`, has all of `sources`.
    /// If there is just one such, it takes the place of `work`, so that both names mean one thing.
    pub fn new(
        sources: usize,
        listed: &BTreeMap<String, Vec<PathBuf>>,
        files: &[Vec<Token>],
    ) -> Self {
        let (mut libraries, mut next) = (BTreeMap::<_, Vec<usize>>::new(), sources);
        for (name, paths) in listed {
            let numbers = libraries.entry(name.to_lowercase()).or_default();
            numbers.extend(next..next + paths.len());
            next += paths.len();
        }
        let is_listed =
            |name: &str| libraries.contains_key(name) || ["ieee", "std", "work"].contains(&name);
        let mut unlisted: BTreeSet<String> = occurrences(files, &["library"])
            .filter_map(|clause| split_once(&clause[1..], ";"))
            .flat_map(|(names, _)| names.iter().map(|name| name.word.clone()))
            .filter(|name| name.starts_with(char::is_alphabetic) && !is_listed(name))
            .collect();
        if unlisted.len() != 1 {
            unlisted.insert("work".into());
        }
        for name in unlisted {
            libraries.entry(name).or_default().extend(0..sources);
        }
        libraries.retain(|_, files| !files.is_empty());
        Self(libraries)
    }

    /// A unit that two files of one library define, and those files. GHDL would take the later.
    pub fn duplicate(&self, files: &[Vec<Token>]) -> Option<(String, [usize; 2])> {
        let headers: [&[&str]; 3] = [
            &["entity", "_", "is"],
            &["package", "_", "is"],
            &["architecture", "_", "of", "_"],
        ];
        for numbers in self.0.values() {
            let mut units = BTreeMap::new();
            for &file in numbers {
                let tokens = &files[file..=file];
                for unit in headers.iter().flat_map(|it| occurrences(tokens, it)) {
                    let name = if unit[0].is("architecture") {
                        format!("{}({})", unit[3].word, unit[1].word)
                    } else {
                        unit[1].word.clone()
                    };
                    if let Some(earlier) = units.insert(name.clone(), file)
                        && earlier != file
                    {
                        return Some((name, [earlier, file]));
                    }
                }
            }
        }
        None
    }

    /// The library from which to run an entity of that file.
    pub fn of(&self, file: usize) -> &str {
        let holders = self.0.iter().filter(|(_, files)| files.contains(&file));
        let names = holders.map(|(name, _)| name.as_str());
        names
            .min_by_key(|&name| name != "work")
            .expect("every file is in a library")
    }
}
