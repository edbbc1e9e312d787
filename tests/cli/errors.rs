//! What dotbench cannot do ends with exit 2, and a message that says what to do.

use crate::support::{Answer, Sandbox};

#[test]
fn an_unknown_part_names_the_nearest() {
    for command in ["regress --part SCD5510OA", "show --part SCD5510OA HI"] {
        Sandbox::new()
            .run(command)
            .refuses(&["unknown part `SCD5510OA`", "did you mean `SCD5510"]);
    }
}

#[test]
fn a_broken_scenario_gives_its_line() {
    for (steps, words) in [
        ("- sned: C0", ["s.yaml:5:", "did you mean `send`"]),
        ("- send: C0 1G", ["s.yaml:5:", "`1G` is not a byte"]),
        ("- wait: 5", ["s.yaml:5:", "units"]),
        (
            "- {wait: 5 us, sdclk: free}",
            ["s.yaml:5:", "does not go with `wait`"],
        ),
        (
            "- {send: C0, timing: {high: 300 ns}}",
            ["s.yaml:5:", "`t_sdclk`"],
        ),
        ("- expect: {ram: ['#']}", ["s.yaml:5:", "5 quoted rows"]),
        ("- expect: {level: 53}", ["s.yaml:5:", "fifteenths"]),
        ("- wait: 1 h", ["s.yaml:5:", "limit"]),
        ("- [", ["s.yaml:", "not valid YAML"]),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "s.yaml",
            format!("version: 1\npart: SCDV5540\nsteps:\n- reset: 1 us\n{steps}\n"),
        );
        sandbox.run("run s.yaml").refuses(&words);
    }
    Sandbox::new()
        .run("run absent.yaml")
        .refuses(&["cannot read absent.yaml"]);
}

#[test]
fn a_broken_plan_gives_its_line() {
    for (rest, words) in [
        (
            "benches: [{bench: clon}]",
            ["p.yaml:3:", "did you mean `clone`"],
        ),
        (
            "benches: [{bench: clone}]\nweights: {resett: 1}",
            ["p.yaml:4:", "did you mean `reset`"],
        ),
        (
            "benches: [{bench: clone, parts: [SCDV5540], setups: [displays: 2]}]",
            ["2 displays", "has 1"],
        ),
        (
            "benches: [{bench: clone, parts: [SCDV5540], setups: [margin: 1 ns]}]",
            ["clone", "no `margin`"],
        ),
        (
            "benches: [{bench: clone, parts: [SCE5780]}]\nscenarios: [s.yaml]",
            ["s.yaml:2:", "no bench"],
        ),
        (
            "benches: [{bench: clone, parts: [SCDV5540]}]\nscenarios: [s.yaml]",
            ["s.yaml:3:", "`reset_request`"],
        ),
        ("benches: []", ["no bench", "nothing would be checked"]),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "s.yaml",
            "version: 1\npart: SCDV5540\nsteps: [request: reset]",
        );
        sandbox
            .write("p.yaml", format!("version: 1\ncases: 1\n{rest}\n"))
            .run("regress p.yaml")
            .refuses(&words);
    }
}

#[test]
fn checking_nothing_is_no_pass() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "s.yaml",
        "version: 1\nbench: controller\npart: SCDV5540\nsteps:\n- wait: 10 us\n",
    );
    sandbox.run("run s.yaml").refuses(&["nothing was checked"]);
    sandbox
        .run("regress --cases 0")
        .refuses(&["invalid value '0'", "--cases"]);
}

#[test]
fn a_missing_verilator_says_how_to_get_it() {
    let sandbox = Sandbox::new();
    let without = |arguments| {
        Answer::of(
            sandbox
                .command(arguments)
                .env("PATH", "")
                .env_remove("VERILATOR"),
        )
    };
    without("regress").refuses(&["cannot run `verilator`", "apt-get install verilator"]);
    without("show --part SCDV5540 HI").exits(0);
}

#[test]
fn rtl_that_does_not_compile_gives_verilators_file_and_line() {
    let (sandbox, file) = (Sandbox::with_sources(), "rtl/clone/dotbench_scan.sv");
    sandbox.edit(file, "phase_q + 1'b1;", "phase_q + ;");
    let line = sandbox
        .read(file)
        .lines()
        .position(|line| line.contains("phase_q + ;"))
        .unwrap()
        + 1;
    sandbox.run("regress --bench clone").refuses(&[
        &format!(" {file}:{line}:"),
        "syntax error",
        "help:",
    ]);
}

#[test]
fn an_sbatch_option_that_would_lose_the_jobs_is_refused() {
    for (option, words) in [
        ("-Mfar", "SLURM_CLUSTERS"),
        ("--clusters=far", "SLURM_CLUSTERS"),
        ("--wait", "waits"),
    ] {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(&format!("regress --slurm --sbatch={option}"));
        Answer::of(command.env("PATH", "")).refuses(&[words]);
    }
}
