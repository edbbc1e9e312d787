//! What passes, what cannot, and the options that weigh findings.

use serde_json::Value;

use crate::host::{Host, PARTS, Wave, findings, font, message, ram};

const PART: &str = PARTS[0];
const CHECK: &str = "check bus.vcd --part SCD55102A";

#[test]
fn nothing_passes_that_gave_the_display_no_byte() {
    let lenient = "--assume-reset --allow bit_count,empty_load,unknown_level,cut_window,t_rc \
                   --allow byte_in_reset,inverted_load";
    let good = || Wave::good(PART);
    let mut unprobed = good();
    unprobed.signals.get_mut("mosi").unwrap().clear();
    for wave in [
        good().stuck("sck", false),
        good().stuck("sck", true),
        good().stuck("rst_n", false),
        good().inverted("rst_n"),
        good().inverted("cs_n"),
        unprobed,
    ] {
        assert_eq!(wave.check(PART, "")["verdict"], "fail");
        assert_eq!(findings(&wave.check(PART, lenient))[0], "error no_byte");
    }
    let report = good()
        .stuck("spare", true)
        .check(PART, "--load cs_n --load spare");
    assert_eq!(findings(&report), ["error no_byte"]);
    good()
        .saved()
        .run(&format!("{CHECK} --allow no_byte"))
        .refuses(&["`no_byte` cannot be allowed"]);
}

#[test]
fn a_load_that_never_pulses_is_refused() {
    for level in [false, true] {
        let sandbox = Wave::good(PART).stuck("cs_n", level).saved();
        sandbox
            .run(CHECK)
            .refuses(&["no whole LOAD window", "tb.cs_n"]);
        let answer = sandbox.run("decode bus.vcd --part SCD55102A").exits(2);
        assert!(answer.stderr.contains("no whole LOAD window"));
    }
}

#[test]
fn allow_and_deny_change_only_their_rules() {
    let wave = Host {
        gap: 500,
        idles_high: true,
        ..Host::GOOD
    }
    .sends(&message(PART, "A"));
    for (options, verdict, expected) in [
        ("", "fail", ["error t_bl", "warning t_ldh"]),
        ("--allow t_ldh", "fail", ["error t_bl", "note t_ldh"]),
        ("--allow T_BL", "pass", ["warning t_ldh", "note t_bl"]),
        (
            "--allow t_bl --deny t_ldh",
            "fail",
            ["error t_ldh", "note t_bl"],
        ),
    ] {
        let report = wave.check(PART, options);
        assert_eq!(findings(&report), expected);
        assert_eq!(report["verdict"], verdict);
    }
    let run = |options| wave.saved().run(&format!("{CHECK} {options}"));
    run("--allow t_bl --deny t_bl").refuses(&["both allowed and denied"]);
    run("--allow t_bll").refuses(&["`t_bl`"]);
    run("--rtl --allow ram_mismatch").refuses(&["cannot be allowed"]);
}

#[test]
fn assume_reset_makes_the_rest_of_the_display_known() {
    for part in PARTS {
        let wave = Host {
            reset: 0,
            ..Host::GOOD
        }
        .sends(&font(part).encode("HI").unwrap());
        let report = wave.check(part, "");
        assert_eq!(findings(&report), ["warning no_reset"]);
        assert_eq!(report["display"]["level"], Value::Null);
        assert!(
            report["display"]["ram"][0]
                .as_str()
                .unwrap()
                .ends_with("?????")
        );

        let report = wave.check(part, "--assume-reset");
        assert_eq!(findings(&report), [""; 0]);
        assert_eq!(report["display"]["level"], 15);
        assert_eq!(report["display"]["ram"], ram(part, "HI"));
    }
}

#[test]
fn no_output_replaces_the_capture() {
    let wave = Wave::good(PART);
    let sandbox = wave.saved();
    for option in ["--html", "--svg", "--png", "--rtl --wave"] {
        sandbox
            .run(&format!("{CHECK} {option} ./bus.vcd"))
            .refuses(&["the capture itself"]);
    }
    assert_eq!(sandbox.read("bus.vcd"), wave.vcd());
}
