//! What Verilator does by default, and dotbench must not. Each test is named after one trap.

use crate::support::Sandbox;
use crate::unruly::{fails, unruly};
use crate::verilog::{delayed_host, untidy_host};

#[test]
fn a_second_finish_does_not_exit_with_a_pass() {
    fails(3, "design_stopped", &["called $finish at unruly.sv:31"]);
    fails(4, "design_stopped", &["called $finish at unruly.sv:32"]);
}

#[test]
fn error_fatal_and_failed_assertions_are_on_and_do_not_abort() {
    fails(
        1,
        "design_stopped",
        &["called $error", "unruly.sv:29", "an error of my own"],
    );
    fails(
        2,
        "design_stopped",
        &["$fatal", "unruly.sv:30", "a fatal of my own"],
    );
    fails(5, "design_stopped", &["unruly.sv:33", "not odd"]);
    fails(
        14,
        "design_stopped",
        &["failed an assertion", "unruly.sv:39"],
    );
}

#[test]
fn a_combinational_loop_does_not_abort() {
    fails(6, "design_stopped", &["combinational loop"]);
}

#[test]
fn display_does_not_land_in_the_json() {
    let answer = unruly(0)
        .run("regress --dut dut.yaml --seed 1 --cases 2 --json")
        .exits(0);
    assert_eq!(answer.json()["verdict"], "pass");
    assert!(!answer.stderr.contains("took a byte"));
    fails(3, "design_stopped", &["took a byte"]);
}

/// Both designs' classes are called `Vtop`, and one worker loads them and their monitors.
#[test]
fn two_libraries_symbols_do_not_clash() {
    let sandbox = unruly(1);
    sandbox.copy_example("host", "host");
    sandbox.write(
        "p.yaml",
        "version: 1\ncases: 2\nbenches: [dut: dut.yaml, dut: host/dut.yaml]",
    );
    let result = sandbox
        .run("regress p.yaml --seed 1 --jobs 1 --json")
        .exits(1)
        .json();
    let failed = |design: &str| {
        result["benches"]
            .as_array()
            .unwrap()
            .iter()
            .find(|row| row["design"] == design)
            .unwrap()["failed"]
            .clone()
    };
    assert_eq!((failed("unruly"), failed("my_host")), (2.into(), 0.into()));
}

/// Each case makes and drops a context for the design and one for its monitor.
#[test]
#[cfg(target_os = "linux")]
fn the_context_is_current_on_every_entry_and_starts_no_thread_pool() {
    let sandbox = unruly(18);
    // One thread runs the cases, and one reports progress.
    fails(18, "design_stopped", &["2 threads"]);
    sandbox.edit("dut.yaml", "mode: 18", "mode: 1");
    let result = sandbox
        .run("regress --dut dut.yaml --seed 1 --cases 20 --jobs 1 --json")
        .exits(1)
        .json();
    assert_eq!(result["failures"][0]["count"], result["cases"]);
    let output = result["failures"][0]["output"].as_str().unwrap();
    assert!(
        output.contains("] %Error") && !output.contains("[0]"),
        "no time in: {output}"
    );
}

#[test]
fn random_initial_state_follows_the_seed_and_seed_0_does_not_pick_one() {
    let sandbox = unruly(13);
    let unset = |seed: u32| {
        sandbox.write(
            "s.yaml",
            format!("version: 1\npart: SCD55100A\nseed: {seed}\nsteps: [send: C0]"),
        );
        let result = sandbox
            .run("run s.yaml --dut dut.yaml --json")
            .exits(1)
            .json();
        result["failures"][0]["output"]
            .as_str()
            .unwrap()
            .split_once("unset is")
            .unwrap()
            .1
            .to_owned()
    };
    for seed in [0, 0x7FFF_FFFF, u32::MAX] {
        assert_eq!(unset(seed), unset(seed), "seed {seed}");
    }
    assert_ne!(unset(0), unset(1));
}

#[test]
fn designs_that_disagree_on_time_units_keep_their_own() {
    let sandbox = delayed_host();
    sandbox.write("s.yaml", "version: 1\npart: SCDV5540\nsteps: [wait: 5 us]");
    sandbox
        .run("run s.yaml --dut dut.yaml --wave w.vcd")
        .exits(0);
    let waveform = sandbox.read("w.vcd");
    // RST falls after 100 units of 1 ns; LOAD after 2 units of 1 us, and SDCLK rises 120 ns later.
    for line in ["1ps", "\n#100000\n", "\n#2000000\n", "\n#2120000\n"] {
        assert!(waveform.contains(line), "no {line} in:\n{waveform}");
    }
}

/// The design's clock is gated off during its reset, so only a falling edge resets it.
#[test]
fn an_asynchronous_reset_gets_a_real_falling_edge() {
    let result = untidy_host()
        .run("regress --dut 'my design/dut.yaml' --seed 1 --cases 8 --json")
        .exits(0)
        .json();
    // There is one case, as every power-up has given the same bytes.
    assert_eq!([&result["cases"], &result["bytes"]], [1, 24]);
}

#[test]
fn delays_are_not_refused() {
    let result = delayed_host()
        .run("regress --dut dut.yaml --cases 1 --json")
        .exits(0)
        .json();
    assert_eq!(result["bytes"], 4);
}

#[test]
fn paths_with_spaces_break_nothing() {
    let sandbox = untidy_host();
    sandbox.edit("my design/dut.yaml", "0x8_0000", "0x0_0000");
    let answer =
        sandbox.run("regress --dut 'my design/dut.yaml' --cases 1 --out 'my results' --json");
    let failure = &answer.exits(1).json()["failures"][0];
    assert!(
        failure["finding"]["message"]
            .as_str()
            .unwrap()
            .contains(" at my rtl/the top.v:"),
        "{failure}"
    );
    sandbox
        .run(crate::support::replay_of(failure))
        .exits(1)
        .prints(&["wrong key"]);
}

#[test]
fn an_error_at_elaboration_or_a_doubled_module_is_no_mere_warning() {
    for (more, words) in [
        ("if (1) $error(\"too fast\");\nendmodule", "too fast"),
        ("if (1) $fatal(1, \"too fast\");\nendmodule", "too fast"),
        (
            "endmodule\nmodule my_spi;\nendmodule",
            "only one of the module's files",
        ),
    ] {
        let sandbox = Sandbox::with_example("controller");
        sandbox
            .edit("my_spi.v", "endmodule", more)
            .run("regress --dut dut.yaml")
            .refuses(&["my_spi.v:", words]);
    }
}

#[test]
fn a_stop_in_a_source_outside_the_manifests_folder_has_its_whole_path() {
    let sandbox = Sandbox::with_example("host");
    sandbox.write(
        "bench/dut.yaml",
        sandbox
            .read("dut.yaml")
            .replace("[my_host.v]", "[../my_host.v]")
            .replace("[include]", "[../include]"),
    );
    sandbox.edit(
        "my_host.v",
        "$readmemh(\"message.hex\", message)",
        "$finish",
    );
    let place = format!(
        "at {}:16",
        sandbox.path("my_host.v").canonicalize().unwrap().display()
    );
    sandbox
        .run("regress --dut bench/dut.yaml --cases 1")
        .exits(1)
        .prints(&[&place]);
}
