//! Line and toggle counts, and the script that judges them.

use std::process::Command;

use crate::support::{Answer, Sandbox, checkout};

const EXTRA: &str = "
  reg stuck, once = 0, never = 0;
  always @(posedge clk) begin
    stuck <= 0;
    once <= 1;
    if (never) $display(\"unreached\");
  end
endmodule";

fn judge(sandbox: &Sandbox, waivers: &str) -> Answer {
    sandbox.write("waivers.toml", format!("version = 1\n{waivers}"));
    let script = checkout().join("scripts/coverage.py");
    Answer::of(
        Command::new("python3")
            .arg(script)
            .args(["out", "waivers.toml"])
            .current_dir(sandbox.path(".")),
    )
}

/// A waiver for each hole that the script has named.
fn waive(holes: &str) -> String {
    let waiver = |line: &str| {
        let (place, name) = line.strip_suffix('`')?.split_once(" hole `")?;
        let kind = place.rsplit(' ').next()?;
        Some(format!(
            "[[waiver]]\nfile = 'my spï.v'\nreason = 'a test'\n{kind} = [{name:?}]\n"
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
    let regress = "regress --dut dut.yaml --seed 1 --out out --code-coverage out/coverage.dat";
    sandbox.run(regress).exits(0);

    // A random start is no toggle, and nor is a change one way.
    let holes = [
        "toggle hole `stuck`",
        "toggle hole `once`",
        "toggle hole `never`",
        "line hole `if: if (never)",
    ];
    let open = judge(&sandbox, "").exits(1).prints(&holes).stdout;
    assert!(!open.contains("`clk`"), "{open}");
    assert!(
        sandbox
            .read("out/annotated/my spï.v")
            .contains("HOLE ^ line if")
    );
    let unreached = sandbox
        .read("my spï.v")
        .lines()
        .position(|line| line.contains("unreached"))
        .unwrap()
        + 1;
    assert!(
        sandbox
            .read("out/coverage.info")
            .contains(&format!("\nDA:{unreached},0\n"))
    );

    let waivers = waive(&open);
    judge(&sandbox, &waivers)
        .exits(0)
        .prints(&["coverage is closed"]);
    judge(&sandbox, &(waivers.clone() + &waive("toggle hole `clk`")))
        .exits(1)
        .prints(&["stale waiver: `clk`"]);
    judge(&sandbox, &waivers.replace("a test", " ")).refuses(&["waiver 1", "`reason`"]);

    sandbox.write("p.yaml", "version: 1\ncases: 1\nbenches: [{dut: dut.yaml}]");
    sandbox
        .run("regress p.yaml --seed 1 --out out --code-coverage out/coverage.dat")
        .exits(0);
    judge(&sandbox, &waivers)
        .exits(1)
        .prints(&["holes in byte"]);

    sandbox.write("out/coverage.dat", "");
    judge(&sandbox, "")
        .exits(1)
        .prints(&["no line was counted"]);
}

#[test]
fn a_run_that_would_count_only_a_part_is_refused() {
    Sandbox::new()
        .run("regress --code-coverage c.dat --resume")
        .refuses(&["--resume"]);
    Sandbox::new()
        .run("regress --code-coverage nowhere/c.dat")
        .refuses(&["cannot write", "nowhere/c.dat"]);
}
