//! A cause that is certain is an error of its own.

use crate::host::{Host, PARTS, Wave, findings, message};

const PART: &str = PARTS[0];
/// An F. In the other bit order, these are defined bytes too.
const LETTER: [u8; 6] = [0xB0, 0x1F, 0x30, 0x5E, 0x70, 0x90];

fn errors(wave: &Wave, part: &str, options: &str) -> Vec<String> {
    let found = findings(&wave.check(part, options));
    let errors = found.iter().filter_map(|it| it.strip_prefix("error "));
    errors.map(String::from).collect()
}

#[test]
fn each_cause_fires_and_can_be_allowed() {
    let good = || Host::GOOD.sends(&LETTER);
    let late = Host {
        setup: -60,
        ..Host::GOOD
    };
    let unnumbered = Host::GOOD.sends(&[0xA0, 0x1F, 0x10, 0x10, 0x1E, 0x10, 0x10, 0x10]);
    for (rule, part, wave) in [
        (
            "bit_order",
            PART,
            Host::GOOD.sends(&LETTER.map(u8::reverse_bits)),
        ),
        ("other_family", PARTS[1], unnumbered),
        ("stuck_data", PART, good().stuck("mosi", false)),
        ("stuck_data", PART, good().stuck("mosi", true)),
        (
            "swapped_pins",
            PART,
            good().renamed("sck", "sdi").renamed("mosi", "sck"),
        ),
        ("inverted_load", PART, good().inverted("cs_n")),
        ("inverted_data", PART, good().inverted("mosi")),
        ("clock_edge", PART, late.sends(&LETTER)),
    ] {
        assert!(errors(&wave, part, "").contains(&rule.into()), "{rule}");
        let allowed = findings(&wave.check(part, &format!("--allow {rule}")));
        assert!(allowed.contains(&format!("note {rule}")), "{allowed:?}");
    }
}

#[test]
fn undefined_bytes_and_their_cause_are_one_error() {
    let reversed = Vec::from_iter(message(PART, "HELLO").into_iter().map(u8::reverse_bits));
    let wave = Host::GOOD.sends(&reversed);
    assert_eq!(errors(&wave, PART, ""), ["undefined_opcode"]);
    let help = wave.check(PART, "")["findings"][0]["help"].to_string();
    assert!(help.contains("the other bit order"), "{help}");
    assert_eq!(
        errors(&wave, PART, "--allow undefined_opcode"),
        ["bit_order"]
    );
    assert_eq!(
        errors(&wave, PART, "--deny bit_order"),
        ["bit_order", "undefined_opcode"]
    );
}

#[test]
fn data_that_dies_half_way_is_found_however_long_the_capture() {
    let then = |rest: &[u8]| Host::GOOD.sends(&[&LETTER.repeat(500), rest].concat());
    assert_eq!(
        findings(&then(&[0; 5]).check(PART, "")),
        ["error stuck_data"]
    );
    assert!(findings(&then(&[0; 4]).check(PART, "")).is_empty());
    // These are also the power-down command.
    assert_eq!(
        findings(&then(&[0xFF; 5]).check(PART, "")),
        ["warning stuck_data"]
    );
}

#[test]
fn a_blank_character_of_unnumbered_rows_is_no_stuck_data() {
    assert!(errors(&Host::GOOD.sends(&[0; 7]), PARTS[2], "").is_empty());
    assert_eq!(
        errors(&Host::GOOD.sends(&[0; 8]), PARTS[2], ""),
        ["stuck_data"]
    );
}

#[test]
fn rst_low_at_the_end_is_a_warning() {
    let mut wave = Host::GOOD.sends(&LETTER);
    wave.set("rst_n", wave.end, false);
    assert_eq!(findings(&wave.check(PART, "")), ["warning rst_held_low"]);
    assert_eq!(errors(&wave, PART, "--deny rst_held_low"), ["rst_held_low"]);
}

#[test]
fn only_an_analyser_is_advised_to_start_earlier() {
    let mut wave = Host::GOOD.sends(&LETTER);
    wave.set("cs_n", 0, false).set("cs_n", 500, true);
    let advises = |rate| wave.check(PART, rate).to_string().contains("earlier");
    assert_eq!(["", "--rate 100MHz"].map(advises), [false, true]);
}
