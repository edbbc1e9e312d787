//! Suggestions for a mistyped name.

use std::fs::DirEntry;
use std::path::Path;

/// The few candidates most like `word`, best first.
pub fn nearest<S: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = S>) -> Vec<String> {
    let owned = candidates.into_iter().map(|name| name.as_ref().to_owned());
    best_of(word, owned.collect())
}

/// "unknown key `sorces`; did you mean `sources`? (or `ports`, `role`, `top`)"
pub fn unknown<S: AsRef<str>>(
    what: &str,
    word: &str,
    candidates: impl IntoIterator<Item = S>,
) -> String {
    message(what, word, &nearest(word, candidates))
}

/// The same for a path. The candidates are the entries of `folder`, which the user calls `spelt`.
pub fn unknown_path(path: &str, folder: &Path, spelt: &Path) -> String {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let name = |entry: DirEntry| spelt.join(entry.file_name()).display().to_string();
    unknown("path", path, entries.take(10_000).map(name))
}

// The two functions below are not generic, so that they are compiled once and not for each caller.

fn best_of(word: &str, candidates: Vec<String>) -> Vec<String> {
    let word: String = word.to_lowercase().chars().take(200).collect();
    let mut scored: Vec<(f64, String)> = candidates
        .into_iter()
        .map(|name| {
            let lower = name.to_lowercase();
            let score = strsim::jaro_winkler(&word, &lower)
                + strsim::normalized_damerau_levenshtein(&word, &lower);
            (score, name)
        })
        .collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().take(4).map(|(_, name)| name).collect()
}

fn message(what: &str, word: &str, nearest: &[String]) -> String {
    let hint = match nearest {
        [] => "there is none to choose from".to_owned(),
        [best] => format!("did you mean `{best}`?"),
        [best, rest @ ..] => format!("did you mean `{best}`? (or `{}`)", rest.join("`, `")),
    };
    format!("unknown {what} `{word}`; {hint}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_closest_name_comes_first() {
        assert_eq!(
            super::unknown("key", "Sorces", ["ports", "sources"]),
            "unknown key `Sorces`; did you mean `sources`? (or `ports`)"
        );
    }
}
