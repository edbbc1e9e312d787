//! A folder to work in, and the program's answers.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A generated capture or a datasheet's table, whose answer is known.
pub fn known(name: &str) -> PathBuf {
    checkout().join("tests/known").join(name)
}

/// A file of the reference folder beside the checkout. A test that needs it is ignored without it.
#[allow(dead_code, reason = "only the readers' tests use it")]
pub fn reference(name: &str) -> PathBuf {
    checkout().join("../shared").join(name)
}

/// A value for `PATH` that has this folder before the usual ones.
pub fn path_starting_with(folder: &Path) -> String {
    format!("{}:{}", folder.display(), std::env::var("PATH").unwrap())
}

/// What the program said.
pub struct Answer {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Answer {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Answer {
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(
            self.status,
            Some(status),
            "\n{}\n{}",
            self.stdout,
            self.stderr
        );
        self
    }

    /// It exited with 2, printed no result, and said all of these.
    #[track_caller]
    pub fn refuses(self, words: &[&str]) {
        let answer = self.exits(2);
        assert_eq!(answer.stdout, "");
        for word in words {
            assert!(
                answer.stderr.contains(word),
                "no `{word}` in:\n{}",
                answer.stderr
            );
        }
    }

    #[track_caller]
    pub fn prints(self, words: &[&str]) -> Self {
        for word in words {
            assert!(
                self.stdout.contains(word),
                "no `{word}` in:\n{}",
                self.stdout
            );
        }
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error} in:\n{}", self.stdout))
    }
}

/// A temporary folder in which the program runs.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With its own copy of the RTL, which the program then takes for the checkout's.
    pub fn with_sources() -> Self {
        let sandbox = Self::new();
        for folder in ["rtl", "verif", "examples"] {
            copy(&checkout().join(folder), &sandbox.path(folder));
        }
        sandbox
    }

    /// The same, with a fault in the clone: a clear does not select the first character.
    pub fn with_faulty_clone() -> Self {
        let sandbox = Self::with_sources();
        sandbox.edit(
            "rtl/clone/dotbench_control.sv",
            "else if (clear_o) write_char_o <= FirstChar;",
            "",
        );
        sandbox
    }

    /// With the files of one of the checkout's folders.
    pub fn with_folder(folder: &str) -> Self {
        let sandbox = Self::new();
        copy(&checkout().join(folder), &sandbox.path("."));
        sandbox
    }

    /// With the files of one of the examples.
    pub fn with_example(name: &str) -> Self {
        Self::with_folder(&format!("examples/{name}"))
    }

    pub fn copy_example(&self, name: &str, to: &str) {
        copy(&checkout().join("examples").join(name), &self.path(to));
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    /// Writes an executable shell script. A child process makes the file: if this process had it
    /// open while another test forked, running it could fail with "Text file busy".
    pub fn write_script(&self, name: &str, body: &str) {
        self.write("script.txt", format!("#!/bin/sh\n{body}\n"));
        let mut install = Command::new("install");
        install.args(["-D", "script.txt", name]);
        Answer::of(install.current_dir(&self.0)).exits(0);
    }

    /// Replaces a text that occurs exactly once.
    #[track_caller]
    pub fn edit(&self, name: &str, find: &str, replace: &str) -> &Self {
        let text = self.read(name);
        assert_eq!(text.matches(find).count(), 1, "`{find}` in {name}");
        self.write(name, text.replace(find, replace))
    }

    /// The program, with these arguments as a shell would split them.
    pub fn command_as_typed(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dotbench"));
        command
            .args(shlex::split(arguments).unwrap())
            .current_dir(&self.0);
        command.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
        command
    }

    /// The same, but a regression is `--quick`, which keeps the tests of other things short.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.command_as_typed(arguments);
        command.args(arguments.starts_with("regress").then_some("--quick"));
        command
    }

    pub fn run_as_typed(&self, arguments: &str) -> Answer {
        Answer::of(&mut self.command_as_typed(arguments))
    }

    pub fn run(&self, arguments: &str) -> Answer {
        Answer::of(&mut self.command(arguments))
    }
}

/// Leaves out what an example's own build has made.
pub fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_file() {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        } else if entry.file_name() != "target" {
            copy(&entry.path(), &to.join(entry.file_name()));
        }
    }
}

/// The arguments of a failure's replay command.
pub fn replay_of(failure: &Value) -> &str {
    let command = failure["replay"].as_str().unwrap();
    &command[command.find(" run ").unwrap() + 1..]
}
