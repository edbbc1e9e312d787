//! `dotbench prove`: its three answers, and a fault for each property.

use std::process::Stdio;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::support::{Answer, Sandbox, checkout, replay_of};
use crate::verdicts::design;

const PROVE: &str = "prove --dut dut.yaml --proof-only";

/// The tutorial's design without its bug. It is small, and so quick to prove.
fn front_end() -> Sandbox {
    let sandbox = Sandbox::with_example("tutorial");
    sandbox.edit("front_end.v", "GAP = 4", "GAP = 6");
    sandbox
        .run("init front_end.v --part SCD55100A --clock 10MHz")
        .exits(0);
    sandbox
}

fn answer_for<'a>(result: &'a Value, rule: &str) -> &'a Value {
    let properties = result["proofs"][0]["properties"].as_array().unwrap();
    properties.iter().find(|it| it["rule"] == rule).unwrap()
}

/// Returns the saved scenario.
#[track_caller]
fn refutes(sandbox: &Sandbox, rule: &str) -> String {
    let result = sandbox.run(&format!("{PROVE} --json")).exits(1).json();
    assert_eq!(
        answer_for(&result, rule)["answer"],
        "counter-example",
        "{rule}"
    );
    let failure = &result["failures"][0];
    sandbox.run(replay_of(failure)).exits(1);
    sandbox.read(failure["scenario"].as_str().unwrap())
}

#[test]
fn a_right_design_is_proved_with_its_assumptions() {
    let sandbox = front_end();
    let answer = sandbox.run(&format!("{PROVE} --out out")).exits(0);
    answer.prints(&["assumed: a byte stays on offer", "PROVED: "]);
    assert!(
        sandbox
            .read("out/junit.xml")
            .contains("proof of wrong_byte")
    );
    assert!(
        sandbox
            .read("out/report.html")
            .contains("nothing else is sent")
    );
    let answer = sandbox.run("regress --dut dut.yaml --cases 1").exits(0);
    answer.prints(&["prove --dut dut.yaml"]);
}

#[test]
fn a_fault_that_needs_one_byte_is_shrunk_to_it() {
    let sandbox = front_end();
    sandbox.edit(
        "front_end.v",
        "{1'b0, tx_data,",
        "{1'b0, tx_data ^ {7'd0, tx_data == 8'h5A},",
    );
    assert!(refutes(&sandbox, "wrong_byte").ends_with("send: 5A\n"));
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn a_fault_that_needs_one_power_up_value_is_saved_with_it() {
    let sandbox = design("unreset-rare");
    let result = sandbox
        .run(&format!("{PROVE} --fail-fast --json"))
        .exits(1)
        .json();
    let failure = &result["failures"][0];
    assert!(
        sandbox
            .read(failure["scenario"].as_str().unwrap())
            .contains("power_up")
    );
    sandbox.run(replay_of(failure)).exits(1);
}

#[test]
#[ignore = "takes minutes; `make verdicts` runs it"]
fn every_design_with_a_fault_in_one_property_is_refuted() {
    let faults = [
        ("t_rc", "T_RESET  = 30;", "T_RESET  = 29;"),
        ("t_lds", "T_SETUP  = 3;", "T_SETUP  = 2;"),
        ("t_ds", "T_SETUP  = 3;", "T_SETUP  = 2;"),
        ("t_dh", "= shift[0];", "= shift[0] ^ (phase == 5 && !cs_n);"),
        ("t_sdclk", "T_PERIOD = 10;", "T_PERIOD = 9;"),
        ("t_sdcw", "T_HIGH   = 4;", "T_HIGH   = 3;"),
        ("t_bl", "T_PERIOD = 10;", "T_PERIOD = 11;"),
        ("t_wr", "T_BYTE   = 110;", "T_BYTE   = 109;"),
        ("bit_count", "bit_no == 7", "bit_no == 6"),
        ("extra_byte", "(tx_valid && idle)", "(idle)"),
        (
            "wrong_reset",
            "<= !booting;",
            "<= !booting && elapsed != 50;",
        ),
        (
            "lost_byte",
            "(tx_valid && idle)",
            "(tx_valid && idle && tx_data != 77)",
        ),
        (
            "never_ready",
            "if (elapsed != T_BYTE)",
            "if (elapsed != T_BYTE && (!cs_n || !shift[0]))",
        ),
    ];
    for (rule, find, replace) in faults {
        let sandbox = Sandbox::with_example("controller");
        refutes(sandbox.edit("my_spi.v", find, replace), rule);
    }
    for (rule, find, replace) in [
        (
            "t_ldh",
            "if (bit_no == 7) cs_n <= 1;\n                end",
            "end\nif (bit_no == 7 && phase == 6) cs_n <= 1;",
        ),
        ("duty", "T_HIGH   = 4;", "T_HIGH   = 6;"),
    ] {
        let sandbox = Sandbox::with_example("controller");
        sandbox.edit("dut.yaml", "SCD55100A", "SCDV5540\ndeny: [t_ldh, duty]");
        refutes(sandbox.edit("my_spi.v", find, replace), rule);
    }
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn the_projects_own_controller_is_proved_by_the_same_properties() {
    let manifest = checkout().join("verif/controller.yaml");
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("prove --proof-only --part SCDV5540 --time 10min --dut");
    Answer::of(command.arg(manifest)).exits(0);
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn vhdl_is_proved_even_with_a_port_of_no_bits() {
    let sandbox = Sandbox::with_example("vhdl/controller");
    let port = "Unused : in std_ulogic_vector(-1 downto 0);\n    Clk     : in";
    sandbox.edit("scd_controller.vhd", "Clk     : in", port);
    sandbox.run(PROVE).exits(0);
}

#[test]
fn a_design_that_never_takes_a_byte_is_not_proved() {
    let sandbox = front_end();
    sandbox.edit("front_end.v", "idle == GAP;", "idle == GAP + 1;");
    let answer = sandbox.run(&format!("{PROVE} --time 2s --json"));
    assert_ne!(answer.status, Some(0));
    assert_ne!(answer_for(&answer.json(), "wrong_byte")["answer"], "proved");
}

/// An ABC that notes its process, and never answers.
fn with_slow_abc() -> Sandbox {
    let sandbox = front_end();
    let noted = sandbox.path("pids");
    let script = format!("[ \"$2\" = version ] && exit\necho $$ >> {noted:?}\nexec sleep 600");
    sandbox.write_script("abc", &script);
    sandbox
}

#[track_caller]
fn wait_until(holds: impl Fn() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(120));
        std::thread::sleep(Duration::from_millis(100));
    }
}

#[test]
fn an_undecided_proof_is_exit_2_but_fails_no_night() {
    let sandbox = with_slow_abc();
    let run = |line: &str| {
        Answer::of(
            sandbox
                .command_as_typed(line)
                .env("ABC", sandbox.path("abc")),
        )
    };
    let result = run(&format!("{PROVE} --time 1s --json")).exits(2).json();
    assert_eq!(result["verdict"], "undecided");
    assert_eq!(answer_for(&result, "t_bl")["clocks"], 0);

    sandbox.write(
        "night.yaml",
        "version: 1\ncases: 1\nskip: [sweeps, four-states, netlist]\nprove: 1 s\nbenches: [{dut: dut.yaml}]\n",
    );
    let result = run("regress night.yaml --json").exits(0).json();
    assert_eq!(result["proofs"][0]["answer"], "undecided");
}

#[test]
fn a_counter_example_fails_the_night() {
    let sandbox = front_end();
    sandbox.edit(
        "front_end.v",
        "{1'b0, tx_data,",
        "{1'b0, tx_data ^ {7'd0, tx_data == 8'h5A},",
    );
    sandbox.write(
        "night.yaml",
        "version: 1\ncases: 1\nskip: [sweeps, four-states, netlist]\nprove: 1 min\nweights: {any_bytes: 0}\nbenches: [{dut: dut.yaml}]\n",
    );
    let result = sandbox
        .run_as_typed("regress night.yaml --seed 1 --json")
        .exits(1)
        .json();
    assert_eq!(result["proofs"][0]["answer"], "counter-example");
}

#[test]
fn no_solver_outlives_a_run_that_is_killed() {
    let sandbox = with_slow_abc();
    let mut command = sandbox.command(PROVE);
    command
        .env("ABC", sandbox.path("abc"))
        .stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    wait_until(|| sandbox.path("pids").exists() && sandbox.read("pids").contains('\n'));
    child.kill().unwrap();
    child.wait().unwrap();
    let is_alive =
        |pid| std::fs::read(format!("/proc/{pid}/cmdline")).is_ok_and(|it| !it.is_empty());
    wait_until(|| {
        !sandbox
            .read("pids")
            .lines()
            .map(str::to_owned)
            .any(is_alive)
    });
}

#[test]
fn what_cannot_be_proved_soundly_is_refused() {
    design("bus-wbp-plain")
        .run(PROVE)
        .refuses(&["dut.yaml:", "on a bus"]);
    design("cdc-no-sync")
        .run(PROVE)
        .refuses(&["dut.yaml:", "second clock"]);
    let answer = design("divided-related-clock").run(PROVE).exits(2);
    answer.prints(&["cannot be proved"]);
    design("fifo-full-8k")
        .run(PROVE)
        .exits(2)
        .prints(&["more than 8192 bits"]);
}
