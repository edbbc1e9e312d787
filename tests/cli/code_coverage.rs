//! Line and toggle counts, and their waivers.

use crate::support::Sandbox;

const EXTRA: &str = "
  reg stuck, once = 0, never = 0;
  always @(posedge clk) begin
    stuck <= 0;
    once <= 1;
    if (never) $display(\"unreached\");
  end
endmodule";

const COUNT: &str = "--seed 1 --out out --code-coverage out/coverage.dat";

/// A waiver for each hole that a run has named.
fn waive(holes: &str) -> String {
    let waiver = |line: &str| {
        let (place, name) = line.strip_suffix('`')?.split_once(" hole `")?;
        let kind = place.rsplit(' ').next()?;
        Some(format!(
            "- {{file: my spï.v, reason: a <test>, {kind}: [{name:?}]}}\n"
        ))
    };
    holes.lines().filter_map(waiver).collect()
}

#[test]
fn a_users_design_closes_only_with_each_hole_waived_and_no_waiver_stale() {
    let sandbox = Sandbox::with_example("controller");
    sandbox.write(
        "my spï.v",
        sandbox.read("my_spi.v").replace("endmodule", EXTRA),
    );
    sandbox.edit("dut.yaml", "my_spi.v", "my spï.v");
    let judge = |waivers: &str, more: &str| {
        sandbox.write("waivers.yaml", format!("version: 1\nwaivers:\n{waivers}"));
        sandbox.run(&format!(
            "regress --dut dut.yaml {COUNT} --require-coverage --waivers waivers.yaml {more}"
        ))
    };

    // A random start is no toggle, and nor is a change one way.
    let holes = [
        "toggle hole `stuck`",
        "toggle hole `once`",
        "toggle hole `never`",
        "line hole `if: if (never)",
    ];
    let open = judge("  []", "").exits(1).prints(&holes).stdout;
    assert!(!open.contains("`clk`"), "{open}");
    assert!(
        sandbox
            .read("out/junit.xml")
            .contains("the coverage is not closed")
    );
    assert!(
        sandbox
            .read("out/report.html")
            .contains("if (never) $display")
    );
    let source = sandbox.read("my spï.v");
    let unreached = source
        .lines()
        .position(|line| line.contains("unreached"))
        .unwrap()
        + 1;
    assert!(
        sandbox
            .read("out/coverage.info")
            .contains(&format!("\nDA:{unreached},0\n"))
    );

    for again in [
        "regress --dut dut.yaml --out out --resume",
        "merge out --out all",
    ] {
        sandbox.run(again).refuses(&["cannot be resumed or merged"]);
    }

    let waivers = waive(&open);
    judge(&waivers, "").exits(0).prints(&["coverage is closed"]);
    assert!(sandbox.read("out/report.html").contains("a &lt;test&gt;"));
    judge(
        &(waivers.clone() + &waive("toggle hole `clk`")),
        "--cases 1",
    )
    .exits(1)
    .prints(&["stale waiver: `clk`", "holes in byte"]);
    judge(&waivers.replace("a <test>", "' '"), "").refuses(&["waivers.yaml:3", "`reason`"]);
    judge(&waivers.replace("my spï", "my_sp"), "").refuses(&["waivers.yaml:3", "my_spi.v"]);
    judge("  []\nonly: [dut.yaml]", "--cases 1")
        .exits(1)
        .prints(&["no line was counted"]);

    // Holes fail a run only if that is asked for, and counting changes no case.
    let run = "regress --dut dut.yaml --cases 3 --json";
    let counted = sandbox.run(&format!("{run} {COUNT}")).exits(0).json();
    assert_eq!(
        counted["code_coverage"]["files"].as_array().unwrap().len(),
        1
    );
    let plain = sandbox.run(&format!("{run} --seed 1")).exits(0).json();
    assert_eq!(counted["digest"], plain["digest"]);
}

#[test]
fn a_run_that_would_count_only_a_part_is_refused() {
    Sandbox::new()
        .run("regress --code-coverage c.dat --resume")
        .refuses(&["cannot be used with", "--resume"]);
    Sandbox::new()
        .run("regress --code-coverage nowhere/c.dat")
        .refuses(&["cannot write", "nowhere/c.dat"]);
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn counting_leaves_the_digest_of_a_design_with_random_registers() {
    let (sandbox, run) = (
        Sandbox::new(),
        "regress --bench clone --part SCDV5540 --cases 60 --json",
    );
    let counted = sandbox.run(&format!("{run} {COUNT}")).exits(0).json();
    assert!(counted["code_coverage"]["toggles"]["reached"].as_u64() > Some(0));
    let plain = sandbox.run(&format!("{run} --seed 1")).exits(0).json();
    assert_eq!(counted["digest"], plain["digest"]);
}

#[test]
fn a_case_that_fails_only_on_the_counting_build_fails_the_run() {
    // The probe runs first. Then each case runs on the usual build, and on the counting one.
    const STOPS_THE_THIRD_TIME: &str = r#"
  integer file;
  initial begin
    file = $fopen("runs", "a");
    $fwrite(file, "x");
    $fflush(file);
    if ($ftell(file) == 3) $stop;
    $fclose(file);
  end
endmodule"#;
    let sandbox = Sandbox::with_example("controller");
    sandbox.edit("my_spi.v", "endmodule", STOPS_THE_THIRD_TIME);
    sandbox
        .run(&format!(
            "regress --dut dut.yaml --cases 1 --jobs 1 --no-shrink {COUNT}"
        ))
        .exits(1)
        .prints(&["error[design_stopped]", "only on the build that counts"]);
}

#[test]
fn a_line_that_only_power_up_garbage_reaches_is_a_hole() {
    const GARBAGE: &str = "
  reg [1:0] state;
  reg seen;
  always @(posedge clk) begin
    state <= 0;
    if (state != 0) seen <= 1;
  end
endmodule";
    let sandbox = Sandbox::with_example("controller");
    sandbox.edit("my_spi.v", "endmodule", GARBAGE);
    sandbox
        .run(&format!(
            "regress --dut dut.yaml --cases 20 {COUNT} --require-coverage"
        ))
        .prints(&["line hole `if: if (state != 0)"]);
}

#[test]
fn the_counts_never_overwrite_the_waivers() {
    let (sandbox, waivers) = (
        Sandbox::with_example("controller"),
        "version: 1\nwaivers: []\n",
    );
    sandbox.write("w.yaml", waivers);
    sandbox
        .run("regress --dut dut.yaml --waivers ./w.yaml --code-coverage w.yaml")
        .refuses(&["w.yaml", "would overwrite these waivers"]);
    assert_eq!(sandbox.read("w.yaml"), waivers);
}
