//! `dotbench init`.

use serde_json::json;

use crate::exact::{design, regress};
use crate::support::{Answer, Sandbox};

fn init(sandbox: &Sandbox, arguments: &str) -> Answer {
    sandbox.run(&format!("init --part SCD55100A --force {arguments}"))
}

/// The manifest's lines, without their comments and indentation.
fn lines(sandbox: &Sandbox) -> Vec<String> {
    let code = |line: &str| line.split("  # ").next().unwrap().trim().to_owned();
    sandbox.read("dut.yaml").lines().map(code).collect()
}

#[track_caller]
fn assert_has(sandbox: &Sandbox, wanted: &[&str]) {
    let lines = lines(sandbox);
    for line in wanted {
        assert!(
            lines.iter().any(|it| it == line),
            "no `{line}` in {lines:#?}"
        );
    }
}

#[test]
fn a_plain_controller_or_clone_runs_unedited() {
    for (example, arguments) in [
        ("controller", "my_spi.v --clock 50MHz"),
        ("clone", "my_display.v --clock 64MHz"),
        (
            "vhdl/controller",
            "scd_controller.vhd scd_pkg.vhd --clock 25MHz",
        ),
        ("vhdl/clone", "scd_clone.vhd --clock 250kHz"),
    ] {
        let sandbox = Sandbox::with_example(example);
        assert_eq!(
            init(&sandbox, &format!("{arguments} --json"))
                .exits(0)
                .json()["marked"],
            json!([])
        );
        regress(&sandbox, 1).exits(0);
    }
}

#[test]
fn an_rst_with_an_unusual_name_is_pointed_out_until_it_is_checked() {
    let sandbox = Sandbox::with_example("controller");
    let held_low = sandbox
        .read("my_spi.v")
        .replace("disp_rst_n <= !booting", "disp_rst_n <= 0");
    sandbox.write("my_spi.v", held_low.replace("disp_rst_n", "dispres_b"));
    init(&sandbox, "my_spi.v --clock 50MHz")
        .exits(0)
        .prints(&["add it above as `rst`: dispres_b"]);
    let regress = || sandbox.run("regress --dut dut.yaml --cases 1 --seed 1 --no-shrink");
    let unchecked = regress().exits(0).stderr;
    assert!(
        unchecked.contains("nothing checks its outputs `dispres_b`"),
        "{unchecked}"
    );

    sandbox.edit("dut.yaml", "\nports:\n", "\nports:\n  rst: dispres_b\n");
    let checked = regress()
        .exits(1)
        .prints(&["error[lost_byte]", "help: RST is still low"]);
    assert!(!checked.stderr.contains("nothing checks"));
}

#[test]
fn members_and_a_start_pulse_are_found() {
    for (name, line) in [
        ("struct-port", "byte: req.data"),
        ("interface-port", "ready: in.ready"),
        ("start-pulse", "handshake: pulse"),
    ] {
        let sandbox = design(name);
        init(&sandbox, "ctl.sv --clock 50MHz").exits(0);
        assert_has(&sandbox, &[line]);
        regress(&sandbox, 1).exits(0);
    }
}

#[test]
fn a_bit_order_that_may_be_a_fault_is_only_offered() {
    let sandbox = design("msb-first");
    init(&sandbox, "ctl.sv --clock 50MHz").exits(0);
    assert_has(&sandbox, &["# bit_order: msb-first"]);
    regress(&sandbox, 1).exits(1);
}

#[test]
fn a_host_gets_its_include_folder() {
    let sandbox = Sandbox::with_example("host");
    sandbox
        .run("init my_host.v --part SCDV5540 --clock 12MHz --out sim/dut.yaml")
        .exits(0);
    let manifest = sandbox.read("sim/dut.yaml");
    for line in [
        "role: host",
        "sources: [../my_host.v]",
        "include_dirs: [../include]",
    ] {
        assert!(manifest.contains(line), "{manifest}");
    }
}

#[test]
fn what_it_cannot_tell_is_marked_and_named_by_regress() {
    let sandbox = design("register-bus");
    let marked = init(&sandbox, "ctl.sv --json").exits(0).json()["marked"].clone();
    let keys: Vec<_> = marked
        .as_array()
        .unwrap()
        .iter()
        .map(|mark| &mark["key"])
        .collect();
    assert_eq!(keys, ["frequency", "send"]);
    assert_has(&sandbox, &["kind: wishbone"]);
    regress(&sandbox, 1).refuses(&[&format!(
        "dut.yaml:{}: `frequency` is still marked",
        marked[0]["line"]
    )]);
    sandbox.edit("dut.yaml", "frequency: TODO", "frequency: 50 MHz");
    sandbox.edit(
        "dut.yaml",
        "send: TODO",
        "send: [write: {address: 0, value: $byte}, poll: {address: 1, until: 0}]",
    );
    regress(&sandbox, 1).exits(0);
}

const ODD_NAMES: &str = "
    library ieee; use ieee.std_logic_1164.all;
    entity odd is
      generic (CLK_FREQ : natural := 12_000_000; DEPTH : natural);
      port (sysClk, nReset, go, mode : in std_logic; octet : in std_logic_vector(7 downto 0);
            busy, a, b : out std_logic; ss_n : out std_logic_vector(4 downto 1));
    end;
    architecture rtl of odd is begin end;";

#[test]
fn polarities_parameters_and_candidates_come_from_the_source() {
    let sandbox = Sandbox::new();
    let bench = "entity bench is end; architecture sim of bench is begin dut : entity work.odd port map (open); end;";
    init(
        sandbox
            .write("odd.vhd", ODD_NAMES)
            .write("bench.vhd", bench),
        "odd.vhd bench.vhd",
    )
    .exits(0);
    assert_has(
        &sandbox,
        &[
            "top: odd",
            "CLK_FREQ: $clock_hz",
            "DEPTH: TODO",
            "port: sysClk",
            "frequency: 12 MHz",
            "port: nReset",
            "active: low",
            "byte: octet",
            "valid: go",
            "ready: {port: busy, active: low}",
            "load: \"ss_n[1]\"",
            "sdclk: TODO",
            "# tie: {mode: 0}",
        ],
    );
    assert!(sandbox.read("dut.yaml").contains("SDCLK; candidates: a, b"));

    sandbox.write("twin.vhd", ODD_NAMES.replace("odd", "twin"));
    init(&sandbox, "odd.vhd twin.vhd").exits(0);
    regress(&sandbox, 1).refuses(&["`top` is still marked", "candidates: odd, twin"]);
    init(&sandbox, "odd.vhd twin.vhd --top TWIN").exits(0);
    assert_has(&sandbox, &["top: twin"]);
    init(&sandbox, "odd.vhd --top od").refuses(&["did you mean `odd`"]);
}

#[test]
fn it_never_overwrites_a_file_unasked() {
    let sandbox = design("start-pulse");
    let before = sandbox.read("dut.yaml");
    sandbox
        .run("init ctl.sv --part SCD55100A")
        .refuses(&["dut.yaml", "--force"]);
    init(&sandbox, "missing.sv").refuses(&["missing.sv"]);
    assert_eq!(sandbox.read("dut.yaml"), before);
}
