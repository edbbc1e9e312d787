//! Scenarios that are themselves wrong fail. The checks on a design fire in `faults`.

use crate::support::Sandbox;

#[track_caller]
fn fails(steps: &str, words: &[&str]) {
    let sandbox = Sandbox::new();
    sandbox.write(
        "s.yaml",
        format!("version: 1\nbench: clone\npart: SCDV5540\nsteps:\n{steps}\n"),
    );
    sandbox.run("run s.yaml").exits(1).prints(words);
}

#[test]
fn an_expectation_that_does_not_hold() {
    let dark = "'..... ..... ..... .....'";
    let ram = format!("- expect: {{ram: [{}]}}", [dark; 5].join(","));
    fails(
        &format!("- reset: 1 us\n- send: '01'\n{ram}"),
        &["error[expectation]", "| ....# ..... ..... ..... <"],
    );
    fails(
        "- reset: 1 us\n- expect: {level: 8}",
        &["error[expectation]", "`level` is 15", "expects 8"],
    );
    fails(
        "- reset: 1 us\n- expect: {lamp_test: true}",
        &["error[expectation]"],
    );
    fails(
        "- reset: 1 us\n- expect: {power_down: true}",
        &["error[expectation]"],
    );
    fails(
        "- send: C0\n- expect: {level: 15}",
        &["error[expectation]", "unknown"],
    );
}

#[test]
fn an_expectation_after_a_timing_error() {
    fails(
        "- reset: 1 us\n- {reset: 599 ns, breaks: t_rc}\n- expect: {level: 15}",
        &["cannot be checked"],
    );
}

#[test]
fn a_timing_error_that_was_not_announced() {
    fails(
        "- reset: 1 us\n- {send: '55', timing: {t_ds: 39 ns}}",
        &["error[t_ds]", "add `breaks: t_ds`"],
    );
}

#[test]
fn a_timing_error_that_was_announced_and_did_not_come() {
    fails(
        "- reset: 1 us\n- {send: '55', timing: {t_ds: 40 ns}, breaks: t_ds}",
        &["neither checker saw it"],
    );
}
