//! The commands of the tutorial, of the product guide and of the README's first example print what is shown.

use std::path::Path;
use std::process::Command;

use crate::support::{Answer, Sandbox, checkout, path_starting_with};

/// Whether `text` is `pattern`, in which `...` stands for anything, and a line of it for any lines.
fn matches(pattern: &str, text: &str) -> bool {
    let pattern = format!("\n{pattern}").replace("\n...\n", "...\n");
    let (text, parts) = (format!("\n{text}"), Vec::from_iter(pattern.split("...")));
    let [first, middle @ .., last] = &parts[..] else {
        return pattern == text;
    };
    let after_middle = text.strip_prefix(first).and_then(|rest| {
        let mut parts = middle.iter();
        parts.try_fold(rest, |rest, part| Some(rest.split_once(part)?.1))
    });
    after_middle.is_some_and(|rest| rest.ends_with(last))
}

#[test]
fn a_pattern_matches_exactly_except_at_its_dots() {
    assert!(matches("...\nb ...\n", "a\nb c\n"));
    assert!(!matches("...\nb ...\n", "a\nab c\n"));
    assert!(!matches("", "a\n"));
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn each_command_prints_what_is_shown() {
    follow("docs/guides/tutorial.md", "tutorial", 8);
    follow("docs/guides/product.md", "product", 7);
    follow("README.md", "tutorial", 2);
}

/// Runs the `console` blocks of a page, which have that many commands, in a copy of an example.
fn follow(page: &str, example: &str, commands: usize) {
    let page = std::fs::read_to_string(checkout().join(page)).unwrap();
    let blocks = page.split("```console\n").skip(1);
    let session: String = blocks
        .map(|rest| rest.split("```").next().unwrap())
        .collect();
    let steps = Vec::from_iter(session.split("$ ").skip(1));
    assert_eq!(steps.len(), commands);

    let sandbox = Sandbox::with_example(example);
    let programs = Path::new(env!("CARGO_BIN_EXE_dotbench")).parent().unwrap();
    let path = path_starting_with(programs);
    for step in steps {
        let (line, shown) = step.split_once('\n').unwrap();
        let mut shell = Command::new("sh");
        shell.args(["-c", line]).current_dir(sandbox.path(""));
        shell.env("PATH", &path);
        let answer = Answer::of(shell.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR")));
        let printed = answer.exits(shown.contains("error[").into()).stdout;
        assert!(matches(shown, &printed), "{line}\n{printed}");
    }
}
