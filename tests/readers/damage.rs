//! Files that were cut off or damaged.

use std::process::Command;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::support::{Answer, Sandbox};
use crate::traffic::*;

#[test]
fn a_cut_file_is_checked_up_to_there_with_a_warning() {
    let up_to = |text: String, mark: &str| {
        text.as_bytes()[..text.find(mark).unwrap() + mark.len()].to_vec()
    };
    let most = |bytes: Vec<u8>, tenths: usize| bytes[..bytes.len() * tenths / 10].to_vec();
    let (dump, table) = (gzip(vcd().as_bytes()), gzip(csv().as_bytes()));
    for cut in [
        up_to(vcd(), "#270"),
        up_to(csv(), "27000,0"),
        most(sr(), 4),
        most(dump, 8),
        most(table, 8),
    ] {
        let answer = check(&cut, "").exits(0);
        assert!(answer.stderr.contains("cut off"), "{}", answer.stderr);
        assert!(has_finding(&answer.json(), "cut_file"));
        assert!(
            (1..6).contains(&answer.json()["loads"].as_u64().unwrap()),
            "{}",
            answer.stdout
        );
    }
    assert!(
        check(up_to(vcd(), "#27000"), "")
            .exits(0)
            .stderr
            .contains("may be cut off")
    );
    check(&FST[..FST.len() / 2], "").refuses(&["cut off", "names come last"]);
}

fn for_some<S: Strategy>(cases: u32, inputs: S, test: impl Fn(S::Value)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 20,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&inputs, |input| {
        test(input);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// The program gives a verdict or an error: it does not panic, and `timeout` need not end it.
fn survives(command: &str, content: &[u8]) -> Answer {
    let (sandbox, mut program) = (Sandbox::new(), Command::new("timeout"));
    program.args([
        "120",
        env!("CARGO_BIN_EXE_dotbench"),
        command,
        "--part",
        "SCD55100A",
        "--json",
    ]);
    let answer = Answer::of(program.arg(sandbox.write("capture", content).path("capture")));
    assert!(
        matches!(answer.status, Some(0..=2)) && !answer.stderr.contains("panicked"),
        "{}",
        answer.stderr
    );
    answer
}

/// Overwrites, inserts and deletes, more often near the start, where the headers are.
fn damaged(sound: &[u8]) -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![
        any::<u8>(),
        proptest::sample::select(&b"0129#$,;.-e \n\"x"[..])
    ];
    let edit = (
        any::<Index>(),
        any::<bool>(),
        0..3usize,
        proptest::collection::vec(byte, 0..3),
    );
    proptest::collection::vec(edit, 1..4).prop_map(|edits| {
        let mut bytes = sound.to_vec();
        for (place, early, length, new) in edits {
            let at = place.index(if early { 200 } else { bytes.len() - length });
            let length = if sound.is_ascii() {
                length
            } else {
                new.len().min(bytes.len() - at)
            };
            bytes.splice(at..at + length, new);
        }
        bytes
    })
}

#[test]
fn damage_brings_no_panic_and_no_hang() {
    let head = "; Channels (4/4): SDCLK, DATA, LOAD, RST\n; Samplerate: 10 MHz\nnanoseconds,logic,logic,logic,logic\n";
    let sigrok = table(head, samples(), |ns| format!("{ns},"));
    for sound in [
        vcd().as_bytes(),
        csv().as_bytes(),
        sigrok.as_bytes(),
        &sr(),
        FST,
        &gzip(vcd().as_bytes()),
    ] {
        for_some(48, damaged(sound), |bytes| drop(survives("check", &bytes)));
    }
}

#[test]
fn a_format_with_checksums_is_read_rightly_or_says_so() {
    for sound in [sr(), gzip(csv().as_bytes())] {
        let expected = survives("check", &sound).exits(0).stdout;
        for_some(64, damaged(&sound), |bytes| {
            let answer = survives("check", &bytes);
            assert!(
                answer.status == Some(2)
                    || answer.stdout == expected
                    || answer.stderr.contains("cut off")
            );
        });
    }
}

#[test]
fn a_cut_anywhere_leaves_the_earlier_windows_as_they_were() {
    for sound in [
        vcd().into_bytes(),
        csv().into_bytes(),
        sr(),
        gzip(vcd().as_bytes()),
    ] {
        let expected = windows(&survives("decode", &sound).exits(0));
        for_some(24, 0..sound.len(), |length| {
            let mut found = windows(&survives("decode", &sound[..length]));
            found.pop_if(|window| window["cut"] == true);
            assert_eq!(found, expected[..found.len()]);
        });
    }
}
