//! Choosing a simulator, running on two, and designs that misbehave on each.

use std::path::Path;

use rustix::process::Signal;
use serde_json::Value;

use crate::exact::{design, design_on, fails, regress};
use crate::nightly::{essentials, eventually, start, stop};
use crate::support::{Answer, Sandbox, replay_of};

const BOTH: &str = "--simulator verilator --simulator icarus";

#[test]
fn icarus_gives_the_verdicts_that_the_sources_deserve() {
    for name in [
        "shared-vector-right",
        "open-drain-load",
        "initial-nonblocking",
    ] {
        regress(&design_on(name, "icarus"), 3).exits(0);
    }
    fails(&design_on("shared-vector-short-gap", "icarus"), 3, "t_bl");
    let floating = fails(&design_on("floating-data", "icarus"), 3, "unknown_level");
    assert!(
        floating["finding"]["help"]
            .as_str()
            .unwrap()
            .contains("`pull: {mosi: up}`")
    );
}

#[test]
fn each_simulator_sees_the_same_traffic_from_the_same_design() {
    let digest = |sandbox: Sandbox| regress(&sandbox, 2).exits(0).json()["digest"].clone();
    let on_verilator = digest(design("open-drain-load"));
    assert_eq!(digest(design_on("open-drain-load", "Icarus")), on_verilator);
    assert_eq!(digest(design("vhdl")), on_verilator);
}

#[test]
fn the_projects_benches_have_the_same_pins_on_verilator_and_icarus() {
    let run = format!("regress --part SCE5780 --seed 1 --cases 1 {BOTH} --json");
    let result = Sandbox::new().run(&run).exits(0).json();
    assert_eq!(result["benches"].as_array().unwrap().len(), 4);
    assert!(
        result["simulators"][1]
            .as_str()
            .unwrap()
            .starts_with("Icarus Verilog")
    );
    assert_eq!(result["simulators"][0], result["verilator"]);
}

/// SDCLK's flop reads a variable that another block writes with `=` at the same edge. Either
/// order makes legal timing.
fn race() -> Sandbox {
    let sandbox = design("open-drain-load");
    sandbox.edit(
        "ctl.sv",
        "sck  <= !rst && busy && !n[7] && (n[3] ^ n[2]);",
        "",
    );
    let blocks = "logic early;
        always @(posedge clk) early = !rst && busy && !n[7] && (n[3] ^ n[2]);
        always @(posedge clk) sck <= early;
        endmodule";
    sandbox.edit("ctl.sv", "endmodule", blocks);
    sandbox
}

#[test]
fn a_race_makes_the_simulators_disagree() {
    let sandbox = race();
    let run = |options: &str| {
        sandbox.run(&format!(
            "regress --dut dut.yaml --seed 1 --cases 1 --json {options}"
        ))
    };
    run("--simulator verilator").exits(0);
    run("--simulator icarus").exits(0);
    let failure = run(BOTH).exits(1).json()["failures"][0].clone();
    assert_eq!(failure["signature"], "ctl/simulators_disagree");
    assert!(
        failure["finding"]["message"]
            .as_str()
            .unwrap()
            .starts_with("SDCLK was high on")
    );
    assert_eq!(failure["steps"], 1);
    let waveform = failure["waveform"].as_str().unwrap();
    for file in [waveform.to_owned(), waveform.replace(".vcd", ".icarus.vcd")] {
        assert!(sandbox.read(&file).contains(" early "), "{file}");
    }
    // The saved scenario remembers both, and the command line still has the last word.
    sandbox
        .run(replay_of(&failure))
        .exits(1)
        .prints(&["simulators_disagree"]);
    sandbox
        .run(&format!("{} --simulator icarus", replay_of(&failure)))
        .exits(0);
}

#[test]
fn a_plan_can_run_a_share_of_its_cases_on_a_second_simulator() {
    let sandbox = race();
    let plan =
        "version: 1\ncases: 6\nalso_on: {simulator: icarus, every: 3}\nbenches: [dut: dut.yaml]";
    sandbox.write("plan.yaml", plan);
    let result = sandbox
        .run("regress plan.yaml --seed 1 --json")
        .exits(1)
        .json();
    assert_eq!(
        (&result["cases"], &result["failures"][0]["count"]),
        (&6.into(), &2.into())
    );
    sandbox.edit("plan.yaml", "every: 3", "every: 0");
    sandbox
        .run("regress plan.yaml")
        .refuses(&["plan.yaml:3", "at least 1"]);
}

#[test]
fn a_slow_simulator_gets_the_plans_slow_cases() {
    let sandbox = crate::verdicts::design("strobe-and-acknowledge");
    let plan = "version: 1\ncases: 5\nslow_cases: 2\nsimulator: icarus\nbenches: [dut: dut.yaml]";
    sandbox.write("plan.yaml", plan);
    let cases = |options: &str| {
        sandbox
            .run(&format!("regress plan.yaml --json {options}"))
            .json()["cases"]
            .clone()
    };
    assert_eq!(
        [
            cases(""),
            cases("--cases 3"),
            cases("--simulator verilator")
        ],
        [2, 3, 5]
    );
}

#[test]
fn shards_on_icarus_merge_to_the_whole_run() {
    let sandbox = design_on("shared-vector-short-gap", "icarus");
    let run = |options: &str| {
        sandbox
            .run(&format!(
                "regress --dut dut.yaml --seed 1 --cases 3 --json {options}"
            ))
            .exits(1)
    };
    let whole = run("--out whole").json();
    run("--shard 1/2 --out one");
    run("--shard 2/2 --out two");
    let merged = sandbox
        .run("merge one two --out both --json")
        .exits(1)
        .json();
    assert_eq!(essentials(&merged), essentials(&whole));
}

#[test]
fn a_missing_simulator_is_named_and_the_others_do_without_it() {
    let without = |sandbox: &Sandbox, missing: &[&str]| {
        let mut command = sandbox.command("regress --dut dut.yaml --cases 1");
        Answer::of(command.envs(missing.iter().map(|variable| (variable, "/nowhere/tool"))))
    };
    let (on_icarus, on_ghdl) = (design_on("open-drain-load", "icarus"), design("vhdl"));
    without(&on_icarus, &["IVERILOG"]).refuses(&["apt-get install iverilog"]);
    without(&on_icarus, &["VVP"]).refuses(&["apt-get install iverilog"]);
    without(&on_ghdl, &["GHDL"]).refuses(&["apt-get install ghdl"]);
    without(&on_icarus, &["VERILATOR", "GHDL"]).exits(0);
    without(&on_ghdl, &["VERILATOR", "IVERILOG", "VVP"]).exits(0);
    without(&design("open-drain-load"), &["GHDL", "IVERILOG", "VVP"]).exits(0);
}

#[test]
fn a_simulator_that_does_not_suit_is_refused() {
    let (verilog, vhdl) = (design("open-drain-load"), design("vhdl"));
    let run = |sandbox: &Sandbox, options: &str| {
        sandbox.run(&format!("regress --dut dut.yaml {options}"))
    };
    run(&verilog, "--simulator ghdl").refuses(&["dut.yaml:5", "the sources are Verilog"]);
    run(&vhdl, "--simulator icarus").refuses(&["dut.yaml:5", "use `ghdl`"]);
    run(&verilog, "--simulator iverilog").refuses(&["unknown simulator", "icarus"]);
    run(&verilog, "--simulator icarus --code-coverage c.dat").refuses(&["counts no lines"]);
    vhdl.write("pad.v", "module pad; endmodule")
        .edit("dut.yaml", "[ctl.vhd]", "[ctl.vhd, pad.v]");
    run(&vhdl, "").refuses(&["dut.yaml:5", "`ctl.vhd` is VHDL and `pad.v` is Verilog"]);
}

#[test]
fn what_icarus_cannot_build_is_refused_at_its_line() {
    let refuses = |file: &str, find: &str, replace: &str, words: &[&str]| {
        let sandbox = design_on("open-drain-load", "icarus");
        regress(sandbox.edit(file, find, replace), 1).refuses(words);
    };
    refuses(
        "ctl.sv",
        "logic busy;",
        "logic busy",
        &["ctl.sv:6", "syntax error"],
    );
    refuses(
        "ctl.sv",
        "logic busy;",
        "logic busy; pad p();",
        &["ctl.sv:5", "pad", "`sources`"],
    );
    refuses(
        "ctl.sv",
        "logic busy;",
        "\n`include \"gone.vh\"\n",
        &["gone.vh", "`include_dirs`"],
    );
    refuses(
        "dut.yaml",
        "top: ctl",
        "top: ctrl",
        &["dut.yaml:4", "did you mean `ctl`"],
    );
    refuses(
        "dut.yaml",
        "ports:",
        "parameters: {WIDTH: 3}\nports:",
        &["dut.yaml:8", "WIDTH"],
    );
}

/// The sandboxes of `designs/unruly.v` on Icarus and of `designs/unruly.vhd`, in one mode.
fn unruly(mode: u8) -> [Sandbox; 2] {
    let sources = [
        ("unruly.v", "icarus", include_str!("designs/unruly.v")),
        ("unruly.vhd", "ghdl", include_str!("designs/unruly.vhd")),
    ];
    sources.map(|(file, simulator, text)| {
        let sandbox = Sandbox::with_example("controller");
        let keys =
            format!("top: unruly\ntie: {{mode: {mode}}}\ntimeout: 10 us\nsimulator: {simulator}");
        sandbox
            .write(file, text)
            .edit("dut.yaml", "top: my_spi", &keys)
            .edit("dut.yaml", "my_spi.v", file);
        sandbox.write(
            "one.yaml",
            "version: 1\ndut: dut.yaml\npart: SCD55100A\nsteps: [send: C0]",
        );
        sandbox
    })
}

/// The simulators' processes that are running in that sandbox.
fn simulators_in(sandbox: &Sandbox) -> usize {
    let folder = sandbox.path(".").canonicalize().unwrap();
    let is_simulator = |process: &Path| {
        let name = std::fs::read_to_string(process.join("comm")).unwrap_or_default();
        (name.starts_with("vvp") || name.starts_with("ghdl"))
            && process
                .join("cwd")
                .read_link()
                .is_ok_and(|cwd| cwd == folder)
    };
    let processes = Path::new("/proc").read_dir().unwrap().flatten();
    processes
        .filter(|entry| is_simulator(&entry.path()))
        .count()
}

#[track_caller]
fn both_fail(mode: u8, rule: &str, words: [&str; 2]) {
    for (sandbox, words) in unruly(mode).iter().zip(words) {
        let watchdog = if rule == "hang" { "--watchdog 2s" } else { "" };
        let result = sandbox
            .run(&format!("run one.yaml {watchdog} --json"))
            .exits(1)
            .json();
        let failure = &result["failures"][0];
        assert_eq!(failure["finding"]["rule"], rule, "{failure:#}");
        assert_eq!(failure["rerun_differs"], Value::Null);
        let said = format!("{} {}", failure["finding"]["message"], failure["output"]);
        assert!(said.contains(words), "no `{words}` in {said}");
        eventually("the simulator to end", || simulators_in(sandbox) == 0);
    }
}

#[test]
fn a_design_that_stops_itself_fails_on_every_simulator() {
    both_fail(
        1,
        "design_stopped",
        ["assertion, at unruly.v:24", "assertion at unruly.vhd:29"],
    );
    both_fail(2, "design_stopped", ["a failure of my own"; 2]);
    both_fail(
        3,
        "design_stopped",
        ["called $finish", "called `std.env.finish`"],
    );
    both_fail(6, "design_stopped", ["did not settle"; 2]);
    both_fail(
        19,
        "design_stopped",
        [
            "could not read missing.hex",
            "bound check failure at unruly.vhd:34",
        ],
    );
}

#[test]
fn a_warning_stops_no_design() {
    both_fail(0, "never_ready", ["only a warning"; 2]);
}

#[test]
fn a_crash_and_a_hang_fail_on_every_simulator() {
    both_fail(7, "crash", ["crashed"; 2]);
    both_fail(8, "hang", ["hung"; 2]);
}

#[test]
fn no_simulator_outlives_a_run_that_is_killed() {
    for sandbox in unruly(8) {
        let child = start(
            &sandbox,
            "regress --dut dut.yaml --cases 1 --jobs 1 --watchdog 10min --out out",
        );
        eventually("the hang", || simulators_in(&sandbox) > 0);
        stop(child, Signal::KILL);
        eventually("the simulator to end", || simulators_in(&sandbox) == 0);
    }
}
