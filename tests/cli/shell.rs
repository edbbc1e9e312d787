//! What a shell's user expects of any program.

use std::process::Command;

use crate::support::{Answer, Sandbox};

const COMMANDS: [&str; 13] = [
    "init",
    "regress",
    "prove",
    "merge",
    "run",
    "check",
    "decode",
    "show",
    "export",
    "parts",
    "cache",
    "completions",
    "man",
];

#[test]
fn bash_completes_the_commands_and_their_options() {
    let sandbox = Sandbox::new();
    sandbox.write("script", sandbox.run("completions bash").exits(0).stdout);
    let offers = |line: &str| {
        let ask = format!(
            "source ./script; COMP_WORDS=({line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _dotbench dotbench \"${{COMP_WORDS[-1]}}\" \"${{COMP_WORDS[-2]}}\"; echo \"${{COMPREPLY[@]}}\""
        );
        Answer::of(
            Command::new("bash")
                .args(["-c", &ask])
                .current_dir(sandbox.path("")),
        )
        .exits(0)
        .stdout
    };
    assert_eq!(offers("dotbench regress --du"), "--duration --dut\n");
    let first_words = offers("dotbench ''");
    let commands: Vec<&str> = first_words
        .split_whitespace()
        .filter(|word| !word.starts_with('-'))
        .collect();
    assert_eq!(commands, [&COMMANDS[..], &["help"]].concat());
    for shell in ["zsh", "Fish"] {
        sandbox
            .run(&format!("completions {shell}"))
            .exits(0)
            .prints(&["assume-reset"]);
    }
}

#[test]
fn there_is_a_version_and_each_help_has_an_example() {
    let sandbox = Sandbox::new();
    sandbox
        .run("--version")
        .exits(0)
        .prints(&[env!("CARGO_PKG_VERSION")]);
    for command in COMMANDS.into_iter().chain([""]) {
        let help = sandbox.run(&format!("{command} --help")).exits(0).stdout;
        // The usage line names the command too, so only the examples are searched.
        let (_, examples) = help.split_once("\nExample").expect(&help);
        assert!(examples.contains(&format!("dotbench {command}")), "{help}");
    }
}

#[test]
fn each_command_has_a_man_page_and_no_hidden_one_has() {
    let sandbox = Sandbox::new();
    sandbox.run("man man1").exits(0);
    for command in COMMANDS {
        let page = sandbox.read(&format!("man1/dotbench-{command}.1"));
        assert!(page.contains(&format!("dotbench {command}")), "{page}");
    }
    assert!(sandbox.read("man1/dotbench.1").contains("Exit status"));
    let pages = std::fs::read_dir(sandbox.path("man1")).unwrap().count();
    assert_eq!(pages, COMMANDS.len() + 1);
}

#[test]
fn no_color_wins_over_all_else() {
    let sandbox = Sandbox::new();
    for arguments in ["show --part SCDV5540 HI", "run absent.yaml", "--help"] {
        let has_colour = |no_color: &str| {
            let answer = Answer::of(
                sandbox
                    .command(arguments)
                    .env("CLICOLOR_FORCE", "1")
                    .env("NO_COLOR", no_color),
            );
            (answer.stdout + &answer.stderr).contains('\x1b')
        };
        assert_eq!(["", "1"].map(has_colour), [true, false], "{arguments}");
    }
}
