//! The firmware of `examples/avr`, run in simavr.

use std::process::Command;

use crate::host::{each, findings};
use crate::support::{Answer, Sandbox};

fn make(target: &str) -> Answer {
    let sandbox = Sandbox::with_example("avr");
    let dotbench = format!("DOTBENCH='{}' --json", env!("CARGO_BIN_EXE_dotbench"));
    let make = |target: &str| {
        Answer::of(
            Command::new("make")
                .args(["-s", target, &dotbench])
                .current_dir(sandbox.path(".")),
        )
    };
    make("clean").exits(0);
    make(&format!("{target}.vcd")).exits(0);
    make(target)
}

#[test]
#[ignore = "needs avr-gcc and simavr; `make test-extra` runs it"]
fn the_firmware_checks_clean_and_shows_its_text() {
    let report = make("hello").exits(0).json();
    assert_eq!(findings(&report), [""; 0]);
    assert_eq!(each(&report["hints"], "name"), [""; 0]);
    assert_eq!(
        report["display"],
        Sandbox::new()
            .run("show --json --part SCD55102A HELLO")
            .json()["display"]
    );
}

#[test]
#[ignore = "needs avr-gcc and simavr; `make test-extra` runs it"]
fn the_wrong_bit_order_is_named() {
    let report = make("msb-first").json();
    assert_eq!(report["verdict"], "fail");
    assert_eq!(each(&report["hints"], "name"), ["bit_order"]);
}
