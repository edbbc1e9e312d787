//! `dotbench decode`.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::host::Host;

const DECODE: &str = "decode bus.vcd --part SCD55102A";

#[test]
fn each_window_is_a_line() {
    let mut wave = Host::GOOD.sends(&[0xC0, 0xB3, 0x31, 0xC5]);
    Host {
        bytes_per_load: 2,
        ..Host::GOOD
    }
    .goes_on(&mut wave, "cs_n", &[0xB0, 0xF1]);
    wave.set("cs_n", wave.end, false);
    let sandbox = wave.saved();

    let answer = sandbox.run(DECODE).exits(0);
    assert!(answer.stderr.contains("SDCLK = tb.sck"));
    let lines: Vec<&str> = answer.stdout.lines().map(str::trim).collect();
    assert_eq!(lines.len(), 6);
    assert_eq!(lines[2], "15.000 us    8 bits  31  row 1 of character 3");
    assert!(
        lines[3].ends_with("(undefined byte)")
            && lines[4].ends_with("only the last eight bits count")
    );

    let stdout = sandbox.run(&format!("{DECODE} --json")).exits(0).stdout;
    let fields = |line| {
        let window: Value = serde_json::from_str(line).unwrap();
        json!([
            window["time_ns"],
            window["bits"],
            window["cut"],
            window["byte"],
            window["meaning"]
        ])
    };
    let windows: Vec<Value> = stdout.lines().map(fields).collect();
    assert_eq!(
        windows[2],
        json!([15000.0, 8, false, "31", "row 1 of character 3"])
    );
    assert_eq!((&windows[4][1], &windows[4][3]), (&json!(16), &json!("F1")));
    assert_eq!(
        windows[5],
        json!([34000.0, 0, true, null, "cut by the capture"])
    );
}

#[test]
fn several_displays_are_told_apart() {
    let mut wave = Host::GOOD.sends(&[0xC0]).stuck("second", true);
    Host::GOOD.goes_on(&mut wave, "second", &[0xF1]);
    let answer = wave
        .saved()
        .run(&format!("{DECODE} --load cs_n --load second"))
        .exits(0);
    answer.prints(&["tb.cs_n    8 bits  C0", "tb.second    8 bits  F1"]);
}

#[test]
fn a_reader_may_stop_early() {
    let sandbox = Host::GOOD.sends(&[0xC0; 5000]).saved();
    let mut command = sandbox.command(&format!("{DECODE} --json"));
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    assert!(
        BufReader::new(child.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap()
            .contains("C0")
    );
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_eq!(String::from_utf8(output.stderr).unwrap().lines().count(), 1);
}
