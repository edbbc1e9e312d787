//! The README's commands work as they are printed.

use std::process::Command;

use crate::support::{Answer, Sandbox, checkout, copy};

/// The lines of its `sh` blocks, and the code in the cells of its tables.
fn commands(readme: &str) -> Vec<&str> {
    let blocks = readme
        .split("```sh\n")
        .skip(1)
        .flat_map(|rest| rest.split("```").next().unwrap().lines());
    let cells = readme
        .lines()
        .filter_map(|line| line.strip_suffix("` |")?.rsplit_once("| `"))
        .map(|cell| cell.1);
    blocks
        .chain(cells)
        .map(|line| line.split(" #").next().unwrap().trim())
        .collect()
}

#[test]
fn each_command_does_its_job() {
    let sandbox = Sandbox::with_sources();
    copy(&checkout().join("scripts"), &sandbox.path("scripts"));
    let read = |name| std::fs::read_to_string(checkout().join(name)).unwrap();
    sandbox.write("Makefile", read("Makefile"));
    let make = |arguments: &str, more: &[&str]| {
        let mut command = Command::new("make");
        command
            .args(arguments.split(' '))
            .args(more)
            .arg(concat!("DOTBENCH=", env!("CARGO_BIN_EXE_dotbench")));
        Answer::of(
            command
                .current_dir(sandbox.path(""))
                .env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR")),
        )
        .exits(0)
    };
    let readme = read("README.md");
    let commands = commands(&readme);
    assert!(commands.len() >= 8, "{commands:?}");
    for command in commands {
        match command.split_once(' ').unwrap() {
            ("dotbench", check) if check.starts_with("check") => {
                sandbox.run(check).exits(1).prints(&["help[bit_order]"]);
                assert!(
                    sandbox
                        .read("report.html")
                        .contains("the bit order is wrong")
                );
            }
            ("dotbench", arguments) => drop(sandbox.run(arguments).exits(0)),
            ("make", run @ ("regress" | "nightly")) => {
                make(
                    run,
                    &["BUILD=true", "ARGS=--quick --cases 1 --part SCDV5540"],
                )
                .prints(&["PASS"]);
            }
            // `make test` is running this, and `make fpga-smoke` builds images.
            ("make", other) => drop(make(other, &["--dry-run"])),
            // `make test-install` does this one.
            _ => assert_eq!(command, "cargo install --locked --path ."),
        }
    }
    assert_eq!(sandbox.read("display.svg"), read("docs/display.svg"));
}
