//! One design that misbehaves in many ways, so that all of them cost one build.

use serde_json::Value;

use crate::support::{Sandbox, replay_of};

/// A sandbox whose `dut.yaml` is `designs/unruly.sv` in one of its modes.
pub fn unruly(mode: u8) -> Sandbox {
    let sandbox = Sandbox::with_example("controller");
    sandbox.write("unruly.sv", include_str!("designs/unruly.sv"));
    sandbox.edit(
        "dut.yaml",
        "top: my_spi",
        &format!("top: unruly\ntie: {{mode: {mode}}}\ntimeout: 100 us"),
    );
    sandbox.edit("dut.yaml", "[my_spi.v]", "[unruly.sv, my_spi.v]");
    sandbox
}

/// That mode fails by this rule and in these words, and so does its saved scenario.
#[track_caller]
pub fn fails(mode: u8, rule: &str, words: &[&str]) -> Value {
    let sandbox = unruly(mode);
    let watchdog = if rule == "hang" { "--watchdog 1s" } else { "" };
    let failure = |command: &str| {
        let result = sandbox
            .run(&format!("{command} {watchdog} --json"))
            .exits(1)
            .json();
        let [failure] = &result["failures"].as_array().unwrap()[..] else {
            panic!("{result:#}")
        };
        assert_eq!(
            failure["signature"],
            format!("unruly/{rule}"),
            "{failure:#}"
        );
        let said = format!("{} {}", failure["finding"]["message"], failure["output"]);
        assert!(
            words.iter().all(|word| said.contains(word)),
            "not all of {words:?} in {said}"
        );
        failure.clone()
    };
    let first = failure("regress --dut dut.yaml --seed 1 --cases 1");
    failure(replay_of(&first));
    first
}

#[test]
fn a_stop_says_so() {
    fails(11, "design_stopped", &["$stop", "unruly.sv:36"]);
}

#[test]
fn an_error_in_a_delayed_process_or_a_final_block_is_not_lost() {
    fails(15, "design_stopped", &["a fatal after a delay"]);
    fails(16, "design_stopped", &["an error at the very end"]);
}

#[test]
fn a_unique_case_is_checked_only_once_the_design_is_reset() {
    unruly(0)
        .run("regress --dut dut.yaml --seed 1 --cases 4")
        .exits(0);
    fails(17, "design_stopped", &["Assertion failed", "case"]);
}

#[test]
fn a_crash_is_a_failure_even_with_status_zero() {
    fails(7, "crash", &["signal"]);
    fails(12, "crash", &["exit status: 0"]);
}

#[test]
fn a_design_that_is_never_ready_fails() {
    fails(10, "never_ready", &["100 us", "`ready`"]);
}

#[test]
fn a_hang_inside_one_evaluation_fails() {
    fails(8, "hang", &["hung"]);
}

#[test]
fn a_loop_of_zero_delays_fails() {
    let answer = unruly(9)
        .run("regress --dut dut.yaml --seed 1 --cases 1 --watchdog 1s")
        .exits(1);
    // Newer Verilators count the rounds themselves.
    assert!(
        ["hung", "did not settle"]
            .iter()
            .any(|words| answer.stdout.contains(words)),
        "{}",
        answer.stdout
    );
}
