//! Ways in which a run could pass while a part of it was never checked.

use crate::support::Sandbox;

/// The example host with a second LOAD that stays high, and an input that stops its SDCLK.
fn host_of_two(mute: bool) -> Sandbox {
    let sandbox = Sandbox::with_example("host");
    sandbox.edit(
        "my_host.v",
        "wire reset_n,",
        "wire reset_n, mute, output wire [1:0] loads,",
    );
    sandbox.edit(
        "my_host.v",
        "assign mosi =",
        "assign loads = {1'b1, cs_n}, mosi =",
    );
    sandbox
        .edit("my_host.v", "sck   <= 1;", "sck <= !mute;")
        .edit("dut.yaml", "load: cs_n", "load: loads");
    sandbox.edit(
        "dut.yaml",
        "ports:",
        &format!("tie: {{mute: {mute}}}\nports:"),
    );
    sandbox
}

#[test]
fn a_host_whose_windows_are_all_empty_fails() {
    host_of_two(true)
        .run("regress --dut dut.yaml --cases 1")
        .exits(1)
        .prints(&["error[no_byte]"]);
}

#[test]
fn a_display_that_a_host_leaves_alone_is_told_and_can_be_denied() {
    let (sandbox, run) = (host_of_two(false), "regress --dut dut.yaml --cases 1");
    sandbox.run(run).exits(0).prints(&["warning[no_byte]"]);
    sandbox.edit("dut.yaml", "ports:", "deny: [no_byte]\nports:");
    sandbox
        .run(run)
        .exits(1)
        .prints(&["error[no_byte]", "display 1"]);
}

#[test]
fn a_design_is_not_hidden_by_another_of_its_name() {
    let sandbox = Sandbox::with_example("host");
    sandbox.write(
        "held.yaml",
        sandbox
            .read("dut.yaml")
            .replace("active: low", "active: high"),
    );
    sandbox.write(
        "p.yaml",
        "version: 1\ncases: 1\nbenches: [dut: dut.yaml, dut: held.yaml]",
    );
    sandbox
        .run("regress p.yaml")
        .refuses(&["nothing was checked on `my_host-2`"]);
}

#[test]
fn a_plan_of_scenarios_alone_must_reach_each_bench() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "s.yaml",
        "version: 1\nbench: clone\npart: SCDV5540\nsteps: [reset: 1 us, send: 1F]",
    );
    let plan = "version: 1\ncases: 0\nscenarios: [s.yaml]\nbenches:\n- {bench: clone, parts: [SCDV5540]}\n";
    sandbox.write("p.yaml", plan).run("regress p.yaml").exits(0);
    sandbox.write(
        "p.yaml",
        format!("{plan}- {{bench: controller, parts: [SCDV5540]}}"),
    );
    sandbox
        .run("regress p.yaml")
        .refuses(&["no scenario for `controller`"]);
}

#[test]
fn a_run_that_cannot_start_does_not_leave_the_last_ones_pass() {
    let sandbox = Sandbox::with_example("host");
    let failing = [
        "regress absent.yaml",
        "run absent.yaml",
        "merge absent",
        "regress --dut dut.yaml --resume --seed 2",
    ];
    for (number, command) in failing.into_iter().enumerate() {
        let out = format!("night-{number}");
        sandbox
            .run(&format!(
                "regress --dut dut.yaml --seed 1 --cases 1 --out {out}"
            ))
            .exits(0);
        sandbox.run(&format!("{command} --out {out}")).exits(2);
        let has = |name: &str| sandbox.path(&out).join(name).exists();
        assert_eq!(
            ["junit.xml", "earlier-1-junit.xml", "run.json"].map(has),
            [false, true, true],
            "{command}"
        );
    }
}

/// `designs/pair.sv` as a controller in `dut.yaml` and as a system in `system.yaml`, and the
/// example clone in `clone.yaml`. The clone gives 9 fifteenths for 8.
fn faulty_pair() -> Sandbox {
    let sandbox = Sandbox::with_example("clone");
    sandbox
        .write("clone.yaml", sandbox.read("dut.yaml"))
        .copy_example("controller", ".");
    sandbox.edit(
        "my_display.v",
        "4'h1:       level <= 8;",
        "4'h1: level <= 9;",
    );
    sandbox.write("pair.sv", include_str!("designs/pair.sv"));
    sandbox.edit(
        "dut.yaml",
        "my_spi\n",
        "pair\nother_clocks: [{port: fast_clk, frequency: 64 MHz}]\n",
    );
    sandbox.edit(
        "dut.yaml",
        "[my_spi.v]",
        "[pair.sv, my_spi.v, my_display.v]",
    );
    let leds = "  rows: {port: row_n, active: low}\n  cols: col\n";
    sandbox.write(
        "system.yaml",
        sandbox
            .read("dut.yaml")
            .replace("role: controller", "role: system")
            + leds,
    );
    sandbox
}

fn scenario(steps: &str) -> String {
    format!("version: 1\npart: SCD55100A\nsteps: [reset: 1 us, {steps}]")
}

#[test]
fn a_level_is_judged_in_a_scenario_that_never_shows_full_light() {
    let sandbox = faulty_pair();
    for dut in ["clone.yaml", "system.yaml"] {
        let run = format!("run s.yaml --dut {dut} --json");
        sandbox.write("s.yaml", scenario("send: F2 B0 1F 3F, expect: {level: 6}"));
        assert_eq!(
            sandbox.run(&run).exits(0).json()["light"][0]["readings"]
                .as_array()
                .unwrap()
                .len(),
            1
        );
        sandbox.write("s.yaml", scenario("send: F1 B0 1F 3F, expect: {level: 8}"));
        sandbox
            .run(&run)
            .exits(1)
            .prints(&["level_mismatch", "9.00 fifteenths"]);
    }
}

#[test]
fn an_undefined_byte_does_not_excuse_a_systems_timing() {
    let sandbox = faulty_pair();
    sandbox.edit("my_spi.v", "T_BYTE   = 110", "T_BYTE = 90");
    sandbox.write("s.yaml", scenario("send: C1 C0"));
    sandbox
        .run("run s.yaml --dut system.yaml")
        .exits(1)
        .prints(&["error[t_bl]"]);
}

#[test]
fn a_controllers_multiplex_clock_is_judged() {
    let sandbox = faulty_pair();
    sandbox.write(
        "dut.yaml",
        sandbox.read("dut.yaml") + "  clksel: clksel\n  clkio: mux\ntie: {mux_kind: 0}\n",
    );
    // The bench may switch the SCE578x's prescaler on, which the controller cannot help.
    let run = |part: &str| {
        sandbox.run(&format!(
            "regress --dut dut.yaml --part {part} --seed 1 --cases 4"
        ))
    };
    for part in ["SCD55100A", "SCE5780"] {
        assert!(!run(part).exits(0).stdout.contains("[mux_clock]"), "{part}");
    }
    sandbox.edit("dut.yaml", "mux_kind: 0", "mux_kind: 1");
    for part in ["SCD55100A", "SCE5780"] {
        run(part).exits(1).prints(&["error[mux_clock]", "97.7 kHz"]);
    }
    sandbox.edit("dut.yaml", "mux_kind: 1", "mux_kind: 2");
    run("SCD55100A")
        .exits(1)
        .prints(&["error[mux_clock]", "does not rise"]);
}

#[test]
fn a_controller_that_never_resets_its_display_is_told() {
    let (sandbox, run) = (
        Sandbox::with_example("controller"),
        "regress --dut dut.yaml --cases 1",
    );
    assert!(!sandbox.run(run).exits(0).stdout.contains("no_reset"));
    sandbox.edit("my_spi.v", "disp_rst_n <= !booting;", "disp_rst_n <= 1;");
    sandbox.edit("dut.yaml", "active: high", "active: high, once: true");
    sandbox
        .run(run)
        .exits(0)
        .prints(&["warning[no_reset]: `rst` is never low"]);
}

#[test]
fn a_host_that_hangs_in_a_window_fails_and_shows_the_wrong_picture() {
    let (sandbox, run) = (
        Sandbox::with_example("host"),
        "regress --dut dut.yaml --cases 1",
    );
    sandbox.run("run picture.yaml").exits(0);
    assert!(!sandbox.run(run).exits(0).stderr.contains("left out"));
    sandbox.edit("my_host.v", "RISE: begin", "RISE: if (index != 9) begin");
    sandbox.run(run).exits(1).prints(&["error[stuck_load]"]);
    sandbox
        .run("run picture.yaml")
        .exits(1)
        .prints(&["error[expectation]"]);
}

#[test]
fn a_plans_scenario_whose_manifest_is_not_there_says_what_it_runs_on() {
    let (sandbox, note) = (
        Sandbox::with_example("host"),
        "runs on each design that suits it",
    );
    sandbox.write(
        "plan.yaml",
        "version: 1\ncases: 0\nscenarios: [picture.yaml]\nbenches: [{dut: dut.yaml, parts: [SCDV5540]}]\n",
    );
    assert!(
        !sandbox
            .run("regress plan.yaml")
            .exits(0)
            .stderr
            .contains(note)
    );
    sandbox.edit("picture.yaml", "dut: dut.yaml", "dut: moved.yaml");
    let told = sandbox.run("regress plan.yaml").exits(0).stderr;
    assert!(
        told.contains(note) && told.contains("picture.yaml:3") && told.contains("moved.yaml"),
        "{told}"
    );
}

#[test]
fn a_scenario_in_a_checkout_tests_that_checkout_from_anywhere() {
    let sources = Sandbox::with_sources();
    let scenario = sources.path("verif/scenarios/clear-scd55100a.yaml");
    let result = Sandbox::new()
        .run(&format!("run {} --json", scenario.display()))
        .exits(0)
        .json();
    assert_eq!(
        result["run"]["rtl"],
        serde_json::json!([sources.path("rtl").canonicalize().unwrap()])
    );
}

#[test]
fn a_run_says_when_it_began_and_what_it_passed_over() {
    let sandbox = Sandbox::with_example("host");
    sandbox.write("other.yaml", sandbox.read("dut.yaml"));
    sandbox.write(
        "kept/other.yaml",
        sandbox
            .read("picture.yaml")
            .replace("dut.yaml", "../other.yaml"),
    );
    sandbox.write("kept/deep/picture.yaml", sandbox.read("picture.yaml"));
    sandbox.write(
        "p.yaml",
        "version: 1\ncases: 1\nscenarios: [kept]\nbenches: [dut: dut.yaml]",
    );
    let run = || {
        sandbox
            .run("regress p.yaml --bench host --resume --out night")
            .exits(0)
            .prints(&["RTL: /"])
            .stderr
    };
    let (first, again) = (run(), run());
    assert!(
        first.contains("kept/deep: a folder") && first.contains("kept/other.yaml"),
        "{first}"
    );
    let report: serde_json::Value =
        serde_json::from_str(&sandbox.read("night/report.json")).unwrap();
    let started = report["run"]["started"].as_str().unwrap();
    assert!(
        !first.contains("had finished") && again.contains(&format!("{started} had finished")),
        "{again}"
    );
    assert!(sandbox.read("night/report.html").contains(started));
    assert!(
        sandbox
            .read("night/junit.xml")
            .contains(&format!("timestamp=\"{}", &started[..19]))
    );
}

#[test]
fn a_copy_in_an_include_folder_does_not_stand_in_for_a_source() {
    let sandbox = Sandbox::with_example("host");
    sandbox
        .write("include/my_host.v", sandbox.read("my_host.v"))
        .edit("my_host.v", "sck   <= 1;", "sck <= 0;");
    sandbox
        .run("regress --dut dut.yaml --cases 1")
        .exits(1)
        .prints(&["error[no_byte]"]);
}

#[test]
fn a_host_gets_the_diagnosis_that_a_capture_gets() {
    let (sandbox, run) = (
        Sandbox::with_example("host"),
        "regress --dut dut.yaml --cases 1",
    );
    // An F, most significant bit first, makes only bytes that are defined.
    sandbox.write("message.hex", "05 F8 0C 7A 0E 09\n".repeat(4));
    sandbox.run(run).exits(1).prints(&["error[bit_order]"]);
    sandbox.write(
        "dut.yaml",
        sandbox.read("dut.yaml") + "allow: [bit_order]\n",
    );
    sandbox.run(run).exits(0);
}
