//! Whole products: how long a host runs, what its reports say, and expectations in time.

use serde_json::Value;

use crate::support::{Answer, Sandbox, checkout, replay_of};
use crate::verdicts::design;

const PORTS: &str = "ports: {sdclk: sck, data: mosi, load: cs_n}";

/// The values of `mode` in `sign.v`.
#[derive(Clone, Copy)]
pub enum Mode {
    Still,
    Counts,
    Dark,
    Waits,
    Late,
    LocksUp,
    Wipes,
    Hangs,
    Churns,
    Redraws,
    StartsNever,
}

/// That host, with more lines for its manifest.
pub fn sign(mode: Mode, more: &str) -> Sandbox {
    let (sandbox, mode) = (Sandbox::new(), mode as u8);
    let source = std::fs::read(checkout().join("tests/cli/designs/sign.v")).unwrap();
    let manifest = format!(
        "version: 1\nrole: host\npart: SCDV5540\ntop: sign\nsources: [sign.v]\n\
         clock: {{port: clk, frequency: 500 kHz}}\nreset: {{port: rst, active: high}}\n\
         tie: {{mode: {mode}}}\n{PORTS}\n{more}"
    );
    sandbox.write("sign.v", source).write("dut.yaml", manifest);
    sandbox
}

/// Runs those steps, of which the first is on line 5.
pub fn run_steps(sandbox: &Sandbox, steps: &[&str], options: &str) -> Answer {
    let steps = String::from_iter(steps.iter().map(|step| format!("  - {step}\n")));
    let scenario = format!("version: 1\ndut: dut.yaml\npart: SCDV5540\nsteps:\n{steps}");
    sandbox
        .write("s.yaml", scenario)
        .run(&format!("run s.yaml {options}"))
}

fn regress(sandbox: &Sandbox, options: &str) -> Answer {
    sandbox.run(&format!("regress --dut dut.yaml --seed 1 {options}"))
}

/// The run fails by that rule, and so does its saved scenario.
fn fails(sandbox: &Sandbox, rule: &str) -> Value {
    let result = regress(sandbox, "--json").exits(1).json();
    let failure = &result["failures"][0];
    assert_eq!(failure["finding"]["rule"], rule);
    sandbox
        .run(replay_of(failure))
        .exits(1)
        .prints(&[&format!("[{rule}]")]);
    result
}

#[test]
fn a_host_whose_cases_are_alike_runs_once_until_it_has_settled() {
    let sandbox = sign(Mode::Still, "");
    let words = [
        "PASS: 1 case",
        "5.1 s simulated",
        "\"A\", brightness 100 %",
        "all be the same",
    ];
    regress(&sandbox, "--out out").exits(0).prints(&words);
    assert!(
        sandbox
            .read("out/report.html")
            .contains("sign, random case 0")
    );
    let result = regress(&sandbox, "--json --duration 60s").exits(0).json();
    let picture = &result["pictures"][0];
    assert_eq!(
        (&picture["text"], &picture["level"]),
        (&"A".into(), &15.into())
    );
    assert_eq!(picture["to_ns"], result["benches"][0]["covered_ns"]);
    // The other shard has the only case.
    regress(&sandbox, "--shard 2/2").exits(0);
}

#[test]
fn a_host_that_never_settles_ends_at_the_limit_and_says_so() {
    let words = [
        "10 s simulated",
        "still showed something new",
        "more, before the last",
    ];
    regress(&sign(Mode::Counts, ""), "").exits(0).prints(&words);
}

#[test]
fn a_host_that_never_lights_a_dot_says_so() {
    regress(&sign(Mode::Dark, ""), "")
        .exits(0)
        .prints(&["it never lit a dot"]);
}

#[test]
fn a_fault_after_a_second_of_rest_is_found_only_as_far_as_the_run_goes() {
    let result = regress(&sign(Mode::Late, "duration: 3 s"), "--json")
        .exits(1)
        .json();
    assert_eq!(result["failures"][0]["finding"]["rule"], "undefined_opcode");
    regress(&sign(Mode::Late, "duration: 100 ms"), "")
        .exits(0)
        .prints(&["100 ms simulated"]);
}

#[test]
fn a_host_that_locks_up_from_some_power_ups_gets_all_its_cases() {
    let result = fails(&sign(Mode::LocksUp, ""), "no_byte");
    assert_eq!(result["cases"], 200);
}

#[test]
fn a_window_that_never_closes_is_an_error_and_one_that_the_end_cuts_is_none() {
    fails(&sign(Mode::Hangs, ""), "stuck_load");
    regress(&sign(Mode::Hangs, "allow: [stuck_load]"), "").exits(0);
    let cut = regress(&sign(Mode::Still, "duration: 100 us"), "").exits(0);
    assert!(!cut.stdout.contains("cut_window"), "{}", cut.stdout);
}

#[test]
fn text_that_is_wiped_at_once_fails_unless_a_step_may_have_wiped_it() {
    fails(&sign(Mode::Wipes, ""), "never_seen");
    run_steps(&sign(Mode::Wipes, ""), &["set: {go: 1}", "wait: 1 s"], "").exits(0);
}

#[test]
fn a_host_that_waits_for_an_input_is_checked_only_if_that_varies() {
    let silent = regress(&sign(Mode::Waits, ""), "").exits(2);
    assert!(silent.stderr.contains("nothing was checked"));
    regress(&sign(Mode::Waits, "vary: [go]"), "")
        .exits(0)
        .prints(&["PASS: 200 cases", "\"A\""]);
    regress(&sign(Mode::Waits, "init: [set: {go: 1}]"), "")
        .exits(0)
        .prints(&["PASS: 1 case"]);
}

#[test]
fn within_and_for_hold_to_the_time() {
    // "A" is drawn by 0.34 ms, and "H" by 100.72 ms. Each stays for 100.38 ms.
    let sandbox = sign(Mode::Late, "");
    for (status, steps) in [
        (0, &["expect: {text: A, within: 340 us}"][..]),
        (1, &["expect: {text: A, within: 330 us}"]),
        (0, &["expect: {text: A, within: 1 ms, for: 100 ms}"]),
        (1, &["expect: {text: A, within: 1 ms, for: 101 ms}"]),
        (
            0,
            &[
                "wait: 100 ms",
                "expect: {text: A}",
                "expect: {text: H, within: 1 ms}",
            ],
        ),
        (1, &["wait: 101 ms", "expect: {text: A, within: 99 ms}"]),
        (0, &["wait: 1 ms", "expect: {level: 15, for: 500 ms}"]),
        (1, &["expect: {text: A, level: 8, within: 1 s}"]),
        (1, &["expect: {text: ' A', within: 1 s}"]),
        (1, &["wait: 1 ms", "expect: {text: ''}"]),
    ] {
        assert_eq!(
            run_steps(&sandbox, steps, "").status,
            Some(status),
            "{steps:?}"
        );
    }
    let words = [
        "step 2 of the scenario expects \"A\" for 1 s",
        "showed \"H\"",
    ];
    run_steps(&sandbox, &["wait: 1 ms", "expect: {text: A, for: 1 s}"], "")
        .exits(1)
        .prints(&words);
}

#[test]
fn a_picture_does_not_last_through_dots_that_keep_changing() {
    let steps = ["expect: {text: A, within: 1 ms, for: 105 ms}"];
    run_steps(&sign(Mode::Churns, ""), &steps, "")
        .exits(1)
        .prints(&["dots that keep changing"]);
}

#[test]
fn dots_that_never_stay_are_no_text() {
    // From 100 to 215 ms, the first character is lit and dark in turn, for less than a frame.
    let sandbox = sign(Mode::Churns, "");
    sandbox.edit("sign.v", "turn < 12", "turn < 200").edit(
        "sign.v",
        "{15'h1111, turn}",
        "{25{turn[0]}} | 1",
    );
    let row = "\"##### ..... ..... .....\"";
    let lit = format!("expect: {{ram: [{}], within: 70 ms}}", [row; 5].join(", "));
    run_steps(&sandbox, &["wait: 110 ms", &lit], "")
        .exits(1)
        .prints(&["keep changing, at last"]);
    let any = lit.replace("#####", "?????").replace("within", "for");
    run_steps(&sandbox, &["wait: 125 ms", &any], "").exits(0);
}

#[test]
fn a_host_that_clears_and_redraws_without_pause_is_timed_by_its_drawings() {
    // Each drawing takes 0.38 ms. It is "H" from 41.8 to 57 ms, and else "A".
    let sandbox = sign(Mode::Redraws, "");
    for (status, step) in [
        (0, "{text: A, within: 1 ms, for: 41 ms}"),
        (1, "{text: A, within: 1 ms, for: 43 ms}"),
        (1, "{text: H, within: 41 ms}"),
        (0, "{text: H, within: 43 ms, for: 14 ms}"),
        (1, "{text: H, within: 43 ms, for: 17 ms}"),
    ] {
        let answer = run_steps(&sandbox, &[&format!("expect: {step}")], "");
        assert_eq!(answer.status, Some(status), "{step}\n{}", answer.stdout);
    }
}

#[test]
fn a_netlist_that_sends_does_not_excuse_a_source_that_never_does() {
    let run = |more| {
        sign(Mode::StartsNever, more).run_as_typed("regress --dut dut.yaml --skip four-states")
    };
    run("").exits(1).prints(&["[no_byte]"]);
    run("duration: 1 ms").exits(2);
}

#[test]
fn the_dots_must_be_those_of_the_designs_font() {
    let sandbox = sign(Mode::Still, "glyphs: font.txt");
    let run = |text| {
        run_steps(
            &sandbox,
            &[&format!("expect: {{text: {text}, within: 1 ms}}")],
            "",
        )
    };
    sandbox.write(
        "font.txt",
        "Ä ..#.. .#.#. ##### #...# #...#\nA .###. #...# ##### #...# #...#\n",
    );
    run("Ä").exits(0).prints(&["\"Ä\", brightness"]);
    run("A").exits(1);
    run("世").refuses(&["s.yaml:5", "no glyph"]);
    run("ABCDE").refuses(&["s.yaml:5", "5 characters"]);
    sandbox.write("font.txt", "\nA ..#..\n");
    run("A").refuses(&["font.txt:2", "5 rows"]);
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn a_scenario_may_last_minutes() {
    let steps = ["expect: {text: A, within: 1 ms, for: 3 min}"];
    run_steps(&sign(Mode::Still, ""), &steps, "")
        .exits(0)
        .prints(&["180 s simulated"]);
}

#[test]
fn a_pin_floats_while_its_enable_is_off() {
    let sandbox = sign(Mode::Still, "duration: 1 ms");
    let note = regress(&sandbox, "").exits(0).stderr;
    assert!(
        note.contains("`sck_oe` of `sign`; if one of them enables"),
        "{note}"
    );
    sandbox.edit(
        "dut.yaml",
        "sdclk: sck",
        "sdclk: {port: sck, enable: sck_oe}",
    );
    regress(&sandbox, "")
        .exits(1)
        .prints(&["[unknown_level]", "its enable in `sck_oe` is off"]);
    sandbox.edit(
        "dut.yaml",
        "enable: sck_oe",
        "enable: {port: sck_oe, active: low}",
    );
    assert!(!regress(&sandbox, "").exits(0).stderr.contains("enables"));
    // With a resistor, the pin has a level and no edge.
    sandbox.edit("dut.yaml", "tie: {", "pull: {sck: down}\ntie: {go: 1, ");
    regress(&sandbox, "").exits(1).prints(&["[no_byte]"]);
}

#[test]
fn init_finds_an_enable_and_lets_the_other_inputs_vary() {
    let sandbox = sign(Mode::Still, "");
    sandbox.run("init sign.v --part SCDV5540 --clock 500kHz --out new.yaml");
    let manifest = sandbox.read("new.yaml");
    for line in ["sdclk: {port: sck, enable: sck_oe}", "\nvary: [mode, go]"] {
        assert!(manifest.contains(line), "{manifest}");
    }
    assert!(!manifest.contains("duration"), "{manifest}");
}

#[test]
fn a_wrong_pin_or_input_is_refused_with_its_line() {
    for (find, replace, words) in [
        (
            "right_n]",
            "left_n]",
            &["dut.yaml:9", "`left_n` is given twice"][..],
        ),
        (
            "right_n]",
            "rigth_n]",
            &["dut.yaml:9", "did you mean `right_n`"],
        ),
        (
            "sdclk: sck",
            "sdclk: [sck, mosi]",
            &["dut.yaml:9", "takes one port"],
        ),
        (
            "sdclk: sck",
            "sdclk: {port: sck, enable: rx}",
            &["dut.yaml:9", "`rx` is an input"],
        ),
        (
            "tie:",
            "vary: [clk]\ntie:",
            &["dut.yaml:8", "drives `clk` itself"],
        ),
        (
            "tie:",
            "vary: [rx, rx]\ntie:",
            &["dut.yaml:8", "given twice"],
        ),
        (
            "tie:",
            "glyphs: none.txt\ntie:",
            &["dut.yaml:8", "none.txt"],
        ),
        (
            "tie:",
            "send: [wait: 1 ns]\ntie:",
            &["dut.yaml:8", "no use for the steps of `send`"],
        ),
    ] {
        let sandbox = design("panel");
        sandbox
            .edit("dut.yaml", find, replace)
            .run("run story.yaml")
            .refuses(words);
    }
}
