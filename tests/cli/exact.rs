//! Designs on which a short cut in the simulation would give a wrong verdict. Each is a folder in
//! `exact/`. The helpers here run them for the other modules too.

use serde_json::Value;

use crate::support::{Answer, Sandbox};

pub fn design(name: &str) -> Sandbox {
    Sandbox::with_folder(&format!("tests/cli/exact/{name}"))
}

/// The same design, with that simulator in its manifest.
pub fn design_on(name: &str, simulator: &str) -> Sandbox {
    let sandbox = design(name);
    sandbox.write(
        "dut.yaml",
        sandbox.read("dut.yaml") + &format!("simulator: {simulator}\n"),
    );
    sandbox
}

pub fn regress(sandbox: &Sandbox, cases: u32) -> Answer {
    sandbox.run(&format!(
        "regress --dut dut.yaml --seed 1 --cases {cases} --out out --json"
    ))
}

/// The one failure of a run, which must be of that rule, and must have been repeatable.
#[track_caller]
pub fn fails(sandbox: &Sandbox, cases: u32, rule: &str) -> Value {
    let result = regress(sandbox, cases).exits(1).json();
    let [failure] = &result["failures"].as_array().unwrap()[..] else {
        panic!("{result:#}")
    };
    assert_eq!(failure["finding"]["rule"], rule);
    assert_eq!(failure["rerun_differs"], Value::Null);
    failure.clone()
}

#[test]
fn a_block_may_write_some_bits_of_a_vector_and_read_another() {
    let result = regress(&design("shared-vector-right"), 12).exits(0).json();
    assert_eq!(result["simulator_warnings"], serde_json::json!([]));
}

#[test]
fn a_short_gap_is_found_through_a_shared_vector_or_struct() {
    for (name, gap) in [
        ("shared-vector-short-gap", "580 ns"),
        ("shared-struct-short-gap", "160 ns"),
    ] {
        let failure = fails(&design(name), 12, "t_bl");
        assert!(
            failure["finding"]["message"]
                .as_str()
                .unwrap()
                .contains(gap),
            "{failure}"
        );
    }
}

#[test]
fn floating_data_is_an_unknown_level_until_it_is_pulled() {
    let sandbox = design("floating-data");
    let failure = fails(&sandbox, 12, "unknown_level");
    assert!(
        failure["finding"]["help"]
            .as_str()
            .unwrap()
            .contains("`pull: {mosi: up}`"),
        "{failure}"
    );
    sandbox.edit("dut.yaml", "ports:", "pull: {MOSI: Down}\nports:");
    regress(&sandbox, 12).exits(0);
    sandbox.edit("dut.yaml", "Down", "up");
    fails(&sandbox, 2, "wrong_byte");
}

#[test]
fn an_open_drain_load_needs_its_pull_up() {
    let sandbox = design("open-drain-load");
    regress(&sandbox, 12).exits(0);
    sandbox.edit("dut.yaml", "{cs_n: up}", "{cs: up}");
    regress(&sandbox, 1).refuses(&["dut.yaml:9", "cs_n"]);
    sandbox.edit("dut.yaml", "pull: {cs: up}", "");
    let failure = fails(&sandbox, 2, "unknown_level");
    assert!(
        failure["finding"]["help"]
            .as_str()
            .unwrap()
            .contains("`pull: {cs_n: up}`"),
        "{failure}"
    );
}

#[test]
fn a_pin_that_nothing_ever_drives_is_an_unknown_level() {
    let sandbox = design("open-drain-load");
    sandbox.edit("ctl.sv", "output wire cs_n", "output wire cs_n, spare");
    sandbox.edit("dut.yaml", "load: cs_n", "load: cs_n, rst: spare");
    assert_eq!(
        fails(&sandbox, 1, "unknown_level")["finding"]["message"],
        "RST was X or Z while LOAD was low"
    );
    sandbox.edit("dut.yaml", "load: cs_n, rst: spare", "load: spare");
    let failure = fails(&sandbox, 1, "unknown_level");
    assert_eq!(
        failure["finding"]["message"],
        "LOAD was X or Z, and no window had come"
    );
}

#[test]
fn clocks_with_a_phase_are_locked_together() {
    let sandbox = design("related-clocks");
    regress(&sandbox, 60).exits(0);
    sandbox.write(
        "plan.yaml",
        "version: 1\ncases: 4\nbenches: [{dut: dut.yaml, setups: [clock: 40 MHz]}]",
    );
    sandbox.run("regress plan.yaml --seed 1").exits(0);
    sandbox.edit("dut.yaml", "phase: 0 ns", "phase: 5 ns");
    fails(&sandbox, 2, "t_lds");
    sandbox.edit("dut.yaml", "phase: 5 ns", "phase: 20 ns");
    regress(&sandbox, 1).refuses(&["dut.yaml:9", "less than the period"]);
    sandbox.edit(
        "dut.yaml",
        "clk, frequency: 50 MHz",
        "clk, frequency: 50 MHz, phase: 1 ns",
    );
    regress(&sandbox, 1).refuses(&["dut.yaml:6", "only `other_clocks`"]);
}

#[test]
fn edges_at_one_instant_are_evaluated_together() {
    regress(&design("coincident-edges"), 12).exits(0);
}

#[test]
fn a_file_that_one_case_leaves_open_does_not_reach_the_next() {
    let sandbox = design("opens-a-file");
    let program = sandbox.command("regress --dut dut.yaml --seed 1 --cases 1300 --jobs 1");
    let mut limited = std::process::Command::new("sh");
    limited
        .args(["-c", "ulimit -n 256 && exec \"$@\"", "sh"])
        .arg(program.get_program())
        .args(program.get_args());
    limited
        .current_dir(sandbox.path("."))
        .env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
    Answer::of(&mut limited).exits(0);
}

#[test]
fn an_unpacked_array_input_is_held_low() {
    let sandbox = design("array-input");
    let answer = regress(&sandbox, 12).exits(0);
    assert!(
        answer.stderr.contains("`cfg` of `ctl`; they are held low"),
        "{}",
        answer.stderr
    );
    sandbox.edit("dut.yaml", "ports:", "tie: {cfg: 1}\nports:");
    regress(&sandbox, 1).refuses(&["dut.yaml:8", "`cfg` is not a bit vector"]);
}

#[test]
fn ports_of_any_type_and_name_can_be_connected() {
    regress(&design("odd-ports"), 2).exits(0);
}

/// The waveform must be under 100 MB, lack its start, and have the instant of the finding.
fn assert_waveform_is_cut(sandbox: &Sandbox, failure: &Value) {
    let waveform = sandbox.read(failure["waveform"].as_str().unwrap());
    assert!(waveform.len() < 100_000_000, "{} bytes", waveform.len());
    let finding_ns = failure["finding"]["first_ns"].as_f64().unwrap();
    assert!(
        (1.0..finding_ns).contains(&failure["waveform_from_ns"].as_f64().unwrap()),
        "{failure}"
    );
    assert!(waveform.contains(&format!("\n#{}\n", (finding_ns * 1e3).round())));
    for text in [
        waveform,
        sandbox.read("out/report.html"),
        sandbox.read("out/junit.xml"),
    ] {
        assert!(text.contains("the waveform leaves out its start"));
    }
}

#[test]
fn a_long_waveform_leaves_out_its_start() {
    let sandbox = design("late-failure");
    sandbox
        .edit("host.sv", "n[27] ?", "n[21] ?")
        .edit("dut.yaml", "3 s", "43 ms");
    assert_waveform_is_cut(&sandbox, &fails(&sandbox, 1, "undefined_opcode"));
}

#[test]
#[ignore = "simulates many seconds; `make test-extra` runs it"]
fn a_late_failure_leaves_a_small_waveform() {
    let sandbox = design("late-failure");
    assert_waveform_is_cut(&sandbox, &fails(&sandbox, 1, "undefined_opcode"));
}

#[test]
fn a_failure_that_does_not_repeat_is_marked_and_still_fails() {
    let sandbox = design("coincident-edges");
    let once =
        r#"initial if ($system("mkdir seen 2>/dev/null") == 0) $error("first time"); endmodule"#;
    sandbox.edit("ctl.sv", "endmodule", once);
    sandbox
        .run("regress --dut dut.yaml --seed 1 --cases 1 --jobs 1 --out out")
        .exits(1)
        .prints(&["NOT REPEATABLE", "the same case passed"]);
    assert!(
        sandbox
            .read("out/report.json")
            .contains(r#""rerun_differs": "passed""#)
    );
    assert!(sandbox.read("out/report.html").contains("NOT REPEATABLE"));
}

#[test]
fn a_waveform_changes_no_digest_of_an_example_or_a_core() {
    let sandbox = Sandbox::with_sources();
    let scenario = |dut: &str| {
        let text = sandbox.read(dut).to_lowercase();
        let part = ["scdv5540", "sce5780"]
            .into_iter()
            .find(|part| text.contains(&format!("part: {}", &part[..6])));
        format!(
            "verif/scenarios/example-{}.yaml",
            part.unwrap_or("scd55100a")
        )
    };
    let duts = [
        "examples/clone/dut.yaml",
        "examples/controller/dut.yaml",
        "verif/clone.yaml",
        "verif/controller.yaml",
        "verif/system.yaml",
    ];
    let others = [
        ("examples/host/dut.yaml", "examples/host/picture.yaml"),
        ("verif/text.yaml", "verif/scenarios/text-scdv5540.yaml"),
    ];
    for (dut, scenario) in duts
        .map(|dut| (dut, scenario(dut)))
        .into_iter()
        .chain(others.map(|(dut, file)| (dut, file.into())))
    {
        let digest = |options: &str| {
            sandbox
                .run(&format!("run {scenario} --dut {dut} --json {options}"))
                .exits(0)
                .json()["digest"]
                .clone()
        };
        assert_eq!(digest(""), digest("--wave w.vcd"), "{dut}");
    }
}
