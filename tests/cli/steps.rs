//! The steps on a design's ports, and the manual's recipes.

use crate::hosts::{Mode, run_steps, sign};
use crate::support::{Sandbox, checkout};
use crate::verdicts::design;

/// The module of `recipes.v` for each recipe, in the manual's order.
const TOPS: [&str; 4] = ["ahb", "avalon", "native", "no_select"];

pub fn recipe(top: &str) -> Sandbox {
    let read = |name| std::fs::read_to_string(checkout().join(name)).unwrap();
    let page = read("docs/reference/steps.md");
    let blocks = page
        .split_once("## Recipes")
        .unwrap()
        .1
        .split("```yaml\n")
        .skip(1);
    let blocks = Vec::from_iter(blocks.map(|rest| rest.split("```").next().unwrap()));
    assert_eq!(blocks.len(), TOPS.len());
    let block = blocks[TOPS.iter().position(|it| *it == top).unwrap()];
    let manifest = format!(
        "version: 1\nrole: controller\npart: SCDV5540\ntop: {top}\nsources: [recipes.v]\n\
         clock: {{port: clk, frequency: 50 MHz}}\nreset: {{port: rst, active: high}}\n{block}"
    );
    let sandbox = Sandbox::new();
    sandbox
        .write("recipes.v", read("tests/cli/designs/recipes.v"))
        .write("dut.yaml", manifest);
    sandbox
}

#[test]
fn each_recipe_passes_and_fails_with_a_part_left_out() {
    let omissions = [
        ("htrans: 0, ", ""),
        (", \"readdata[0]\": 0", ""),
        (", \"mem_rdata[0]\": 0", ""),
        ("- wait: 600 ns", ""),
    ];
    for (top, (find, replace)) in TOPS.into_iter().zip(omissions) {
        let sandbox = recipe(top);
        sandbox
            .run("regress --dut dut.yaml --seed 1 --cases 20")
            .exits(0);
        sandbox.edit("dut.yaml", find, replace);
        sandbox
            .run("regress --dut dut.yaml --seed 1 --cases 1")
            .exits(1);
    }
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn each_recipe_passes_a_default_run() {
    for top in TOPS {
        recipe(top)
            .run_as_typed("regress --dut dut.yaml --seed 1")
            .exits(0);
    }
}

#[test]
fn a_host_may_have_a_bus_whose_steps_are_in_its_scenario() {
    let sandbox = recipe("no_select");
    let manifest = sandbox.read("dut.yaml").replace("controller", "host");
    let manifest = manifest.replace("mosi}", "mosi, load: unused_cs_n}");
    sandbox.write("dut.yaml", manifest.split("  send:").next().unwrap());
    let write = |byte| format!("write: {{address: 0, value: {byte}}}");
    let poll = "poll: {address: 4, mask: 1, until: 0}";
    let steps = [
        &write("0xC0"),
        poll,
        &write("0xF1"),
        poll,
        "expect: {text: '', level: 8}",
    ];
    run_steps(&sandbox, &steps, "").exits(0);
    let steps = [&write("0xF1"), "read: {address: 4, expect: 0}"];
    run_steps(&sandbox, &steps, "")
        .exits(1)
        .prints(&["step 2 of the scenario read 0x1"]);
}

#[test]
fn an_until_that_never_comes_fails_and_names_its_step() {
    let sandbox = sign(Mode::Waits, "");
    run_steps(&sandbox, &["set: {go: 1}", "until: {drawn: 1}"], "").exits(0);
    let steps = [
        "wait: 1 us",
        "repeat: {times: 2, steps: [clocks: 1, until: {drawn: 1}]}",
    ];
    let message = "error[never_ready]: step 2 of the `repeat` in step 2 of the scenario waited 250 ms \
                   for `drawn` to be 1, and it is 0";
    run_steps(&sandbox, &steps, "").exits(1).prints(&[message]);

    let sandbox = recipe("avalon");
    sandbox.edit("dut.yaml", "[0]\": 0", "[1]\": 1");
    let run = run_steps(&sandbox, &["send: F0"], "");
    run.exits(1).prints(&["step 4 of `send` waited 20"]);
}

/// The times, in whole microseconds, at which `go` changes in the waveform.
fn changes_of_go(steps: &[&str]) -> Vec<u64> {
    let sandbox = sign(Mode::Still, "");
    run_steps(&sandbox, &[steps, &["wait: 1 ms"]].concat(), "--wave w.vcd").exits(0);
    let waveform = sandbox.read("w.vcd");
    let declaration = waveform
        .lines()
        .find(|line| line.ends_with(" go $end"))
        .unwrap();
    let code = declaration.split_whitespace().nth(3).unwrap();
    let (mut now, mut times) = (0, Vec::new());
    for line in waveform.lines() {
        now = line.strip_prefix('#').map_or(now, |ps| ps.parse().unwrap());
        times.extend(
            (line.get(1..) == Some(code) && !line.starts_with('#') && now > 0)
                .then_some(now / 1_000_000),
        );
    }
    times
}

#[test]
fn inputs_change_at_the_times_that_the_manual_gives() {
    // The clock's period is 2 us, and the reset ends with the edge at 16 us.
    assert_eq!(changes_of_go(&["set: {go: 1}", "set: {go: 0}"]), [16, 18]);
    assert_eq!(
        changes_of_go(&["wait: 3 us", "set: {go: 1}", "clocks: 3", "set: {go: 0}"]),
        [20, 26]
    );
    let pulses = "repeat: {times: 2, steps: [set: {go: 1}, clocks: 2, set: {go: 0}]}";
    assert_eq!(changes_of_go(&[pulses]), [16, 20, 22, 26]);
    // A frame of rest, a start bit, 0x0F from its lowest bit on, and the stop bit.
    let uart = "uart: {port: go, baud: 100000, bytes: 0F}";
    assert_eq!(changes_of_go(&[uart]), [16, 116, 126, 166, 206]);
}

#[test]
fn a_wrong_step_is_refused_with_its_line() {
    let sandbox = sign(Mode::Still, "");
    let deep = "repeat: {times: 1, steps: [".repeat(5) + "clocks: 1" + &"]}".repeat(5);
    for (step, words) in [
        ("set: {goo: 1}", "did you mean `go`"),
        ("set: {go: 2}", "does not fit the one bit of `go`"),
        ("set: {go: high}", "unknown value"),
        ("set: {go: $byte}", "only the steps of `send`"),
        ("set: {}", "needs a port and its value"),
        ("set: {sck: 1}", "`sck` is an output"),
        ("set: {rst: 1}", "drives `rst` itself"),
        ("set: {$load: 1}", "drives LOAD itself"),
        ("until: {go: 1}", "`go` is an input"),
        ("uart: {port: mode, baud: 9600, text: A}", "one bit"),
        ("uart: {port: go, baud: 0, text: A}", "`baud` must be"),
        ("uart: {port: go, baud: 9600}", "either `text` or `bytes`"),
        ("uart: {port: go, baud: 9600, text: ''}", "sends nothing"),
        ("write: {address: 0, value: 1}", "needs a `bus`"),
        ("{set: {go: 1}, until: {drawn: 1}}", "does not go with"),
        ("untill: {drawn: 1}", "did you mean `until`"),
        ("expect: {within: 1 ms}", "at least one of"),
        ("expect: {text: A, for: 11 min}", "longer than the limit"),
        ("repeat: {times: 0, steps: [clocks: 1]}", "does nothing"),
        (
            "repeat: {times: 4000000000, steps: [clocks: 1]}",
            "more than the limit",
        ),
        (&deep, "nests at most 4 deep"),
    ] {
        run_steps(&sandbox, &["wait: 1 us", step], "").refuses(&["s.yaml:6", words]);
    }
    let inner =
        "repeat:\n      times: 2\n      steps:\n        - clocks: 1\n        - set: {og: 1}";
    run_steps(&sandbox, &[inner], "").refuses(&["s.yaml:9"]);
}

#[test]
fn a_send_that_cannot_work_is_refused_with_its_line() {
    for (find, replace, words) in [
        (
            "<< 8",
            "<< 25",
            &["dut.yaml:10", "does not fit the 32 bits of `wdata`"][..],
        ),
        (
            "$byte",
            "1",
            &["dut.yaml:9", "no step of `send` writes the byte"],
        ),
        (
            ", load: cs_n",
            "",
            &["dut.yaml:8", "or steps that drive LOAD"],
        ),
        (
            "ports: {",
            "ports: {valid: req, ",
            &["dut.yaml:8", "steps in place of a `valid` port"],
        ),
    ] {
        let sandbox = design("strobe-and-acknowledge");
        sandbox
            .edit("dut.yaml", find, replace)
            .run("regress --dut dut.yaml")
            .refuses(words);
    }
}

#[test]
fn a_clones_scenario_may_repeat_and_expect_text() {
    let sandbox = Sandbox::new();
    let scenario = "version: 1\nbench: clone\npart: SCDV5540\nsteps:\n- reset: 1 us\n\
        - repeat: {times: 2, steps: [send: C0 A0 04 2A 5F 71 91, expect: {text: A}]}\n";
    let result = sandbox
        .write("s.yaml", scenario)
        .run("run s.yaml --json")
        .exits(0)
        .json();
    assert_eq!(result["bytes"], 14);
    sandbox
        .edit("s.yaml", "text: A", "text: B")
        .run("run s.yaml")
        .exits(1);
    sandbox
        .edit("s.yaml", "text: B", "text: A, for: 1 ms")
        .run("run s.yaml")
        .refuses(&["s.yaml:6"]);
}
