//! The SCE578x's peak current, whose polarity is in doubt.

use crate::host::Host;

#[test]
fn every_command_reads_d3_both_ways_and_says_that_it_is_in_doubt() {
    let sandbox = Host::GOOD.sends(&[0xC0, 0xE0]).saved();
    for command in ["check bus.vcd", "decode bus.vcd", "show --bytes E0"] {
        for (option, is_reduced, reading) in [
            ("", true, "D3 = 1 is taken"),
            ("--peak-inverted", false, "D3 = 0 is taken"),
        ] {
            let answer = sandbox
                .run(&format!("{command} --part SCE5780 {option}"))
                .exits(0);
            assert_eq!(
                answer.stdout.contains("12.5 % peak"),
                is_reduced,
                "{command}"
            );
            assert!(
                (answer.stdout + &answer.stderr).contains(reading),
                "{command}"
            );
        }
        sandbox
            .run(&format!("{command} --part SCDV5540 --peak-inverted"))
            .refuses(&["only one peak current"]);
    }
}

#[test]
fn there_is_no_doubt_without_a_control_word_that_gives_light() {
    let doubt = |word| Host::GOOD.sends(&[0xC0, word]).check("SCE5780", "")["peak_doubt"].take();
    assert!(doubt(0xE0).is_string());
    assert!(doubt(0xEF).is_null());
}

#[test]
fn a_text_is_sent_at_full_current_under_either_reading() {
    let sandbox = Host::GOOD.sends(&[]).saved();
    let word = |option| {
        sandbox
            .run(&format!("show --json --part SCE5780 A {option}"))
            .json()["bytes"][1]
            .take()
    };
    assert_eq!(["", "--peak-inverted"].map(word), ["E8", "E0"]);
}
