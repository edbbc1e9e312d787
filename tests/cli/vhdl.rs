//! VHDL, as people write it.

use crate::exact::{design, fails, regress};
use crate::support::{Sandbox, replay_of};

const TYPED: &str = r#"version: 1
role: controller
part: SCD55100A
top: typed
sources: [TYPED.VHDL, ctl.vhd]
parameters: {width: 8, Delay: 1 ns, name: 'a "b"c', on_me: true, ratio: 2.5, key: 0xA5, level: 1, mask: 5, sign: A}
clock: {port: clk, frequency: 50 MHz}
reset: {port: CLEAR, active: high}
pull: {cs_n: up}
tie: {enable: 1, req.count: 3}
ports:
  {byte: req.inner.data, valid: REQ.Inner.State, ready: ready, sdclk: pins.clock, data: pins.data, load: cs_n}
"#;

fn typed() -> Sandbox {
    let sandbox = design("vhdl");
    sandbox
        .write("TYPED.VHDL", include_str!("designs/typed.vhd"))
        .write("dut.yaml", TYPED);
    sandbox
}

#[test]
fn the_examples_pass() {
    for example in ["vhdl/controller", "vhdl/clone"] {
        let result = regress(&Sandbox::with_example(example), 4).exits(0).json();
        assert!(
            result["simulators"][0]
                .as_str()
                .unwrap()
                .starts_with("GHDL")
        );
    }
}

#[test]
fn ports_and_generics_may_have_any_type_and_letter_case() {
    regress(&typed(), 1).exits(0);
}

#[test]
fn a_delay_counts_and_the_waveform_has_the_members_of_records() {
    let sandbox = typed();
    let failure = fails(sandbox.edit("dut.yaml", "1 ns", "45 ns"), 1, "t_ds");
    assert!(
        failure["finding"]["message"]
            .as_str()
            .unwrap()
            .contains("35 ns")
    );
    sandbox.run(replay_of(&failure)).exits(1);

    sandbox.edit("dut.yaml", "45 ns", "1 ns");
    sandbox.write("one.yaml", "version: 1\npart: SCD55100A\nsteps: [send: B3]");
    sandbox
        .run("run one.yaml --dut dut.yaml --wave one.vcd")
        .exits(0);
    let pins = "--sdclk Pins.Clock --data Pins.Data --load typed.cs_n --rst none";
    let decode = format!("decode one.vcd --part SCD55100A {pins}");
    sandbox.run(&decode).exits(0).prints(&["8 bits  B3"]);
}

#[test]
fn libraries_can_be_listed_or_left_to_be_guessed() {
    let sandbox = typed();
    let source = sandbox.read("TYPED.VHDL");
    let (top, package) = source.split_at(source.rfind("library ieee;").unwrap());
    let top = top
        .replace("Parts;", "Parts, Cores;")
        .replace("work.ctl", "Cores.ctl");
    sandbox.write("TYPED.VHDL", top).write("types.vhd", package);
    regress(
        sandbox.edit("dut.yaml", "ctl.vhd]", "ctl.vhd, types.vhd]"),
        1,
    )
    .exits(0);
    let listed = "]\nlibraries: {parts: types.vhd, CORES: [ctl.vhd]}";
    regress(sandbox.edit("dut.yaml", ", ctl.vhd, types.vhd]", listed), 1).exits(0);
    sandbox.edit("dut.yaml", "CORES", "work");
    regress(&sandbox, 1).refuses(&["TYPED.VHDL:", "not found in library \"cores\""]);
}

#[test]
fn a_file_in_another_encoding_gives_the_same_run() {
    let sandbox = design("vhdl");
    let source = sandbox.read("ctl.vhd");
    let digest = |bytes: Vec<u8>| {
        regress(sandbox.write("ctl.vhd", bytes), 1).exits(0).json()["digest"].clone()
    };
    let plain = digest(source.clone().into());
    assert_eq!(
        digest(format!("\u{FEFF}-- 5 µs — ‘x’\r\n{}", source.replace('\n', "\r\n")).into()),
        plain
    );
    assert_eq!(digest([b"-- 5 \xB5s\n", source.as_bytes()].concat()), plain);
}

#[test]
fn what_ghdl_cannot_build_is_refused_at_its_line() {
    let refuses = |file: &str, find: &str, replace: &str, words: &[&str]| {
        regress(typed().edit(file, find, replace), 1).refuses(words);
    };
    refuses(
        "ctl.vhd",
        "signal pulse : std_logic;",
        "signal pulse : std_logik;",
        &["ctl.vhd:9:", "std_logik"],
    );
    refuses(
        "TYPED.VHDL",
        "use entity work.ctl",
        "use entity work.gone",
        &["TYPED.VHDL:39:", "`sources`"],
    );
    refuses(
        "dut.yaml",
        "top: typed",
        "top: typd",
        &["dut.yaml:4", "did you mean `Typed`"],
    );
    refuses(
        "dut.yaml",
        "top: typed",
        "top: typed(rtl)",
        &["dut.yaml:4", "structure"],
    );
    refuses(
        "dut.yaml",
        "width: 8",
        "widht: 8",
        &["dut.yaml:6", "did you mean `WIDTH`"],
    );
    refuses(
        "dut.yaml",
        "0xA5",
        "1010",
        &["dut.yaml:6", "bits or a decimal number"],
    );
    refuses("dut.yaml", "0xA5", "0x1A5", &["more bits than its generic"]);
    refuses(
        "dut.yaml",
        "1 ns",
        "'0 ns; signal x : bit'",
        &["dut.yaml:6", "a time such as"],
    );
    refuses(
        "dut.yaml",
        "pins.clock",
        "pins.clk",
        &["dut.yaml:12", "did you mean `Pins.Clock`"],
    );
    refuses(
        "dut.yaml",
        "pull:",
        "defines: {A: 1}\npull:",
        &["dut.yaml:9", "no macros"],
    );
}

#[test]
fn what_would_be_another_design_than_was_meant_is_refused() {
    let sandbox = typed();
    regress(sandbox.edit("dut.yaml", "count: 3", "count: 6"), 1)
        .refuses(&["tie of Req.Count is out of its range"]);
    let sandbox = design("vhdl");
    sandbox.write("old.vhd", sandbox.read("ctl.vhd")).edit(
        "dut.yaml",
        "[ctl.vhd]",
        "[old.vhd, ctl.vhd]",
    );
    regress(&sandbox, 1).refuses(&["`old.vhd` and `ctl.vhd` both define `ctl`"]);
    let sandbox = design("vhdl");
    sandbox.write(
        "ctl.vhd",
        sandbox.read("ctl.vhd") + "configuration chosen of ctl is for rtl end for; end;",
    );
    regress(sandbox.edit("dut.yaml", "top: ctl", "top: chosen"), 1)
        .refuses(&["is a configuration"]);
}

#[test]
fn a_component_with_no_entity_is_not_simulated_as_an_empty_box() {
    let sandbox = typed();
    sandbox.edit("TYPED.VHDL", "  for all : ctl use entity work.ctl;\n", "");
    regress(&sandbox, 1).exits(0);
    regress(sandbox.edit("dut.yaml", ", ctl.vhd", ""), 1).refuses(&["is not bound", "`sources`"]);
}

#[test]
fn a_port_with_no_bounds_gets_its_width_from_the_manifest() {
    let sandbox = design("vhdl");
    sandbox.edit(
        "ctl.vhd",
        "data : in std_logic_vector(7 downto 0)",
        "data : in std_logic_vector",
    );
    regress(&sandbox, 1).refuses(&["dut.yaml", "`widths: {data: 8}`"]);
    regress(
        sandbox.edit("dut.yaml", "ports:", "widths: {DATA: 8}\nports:"),
        1,
    )
    .exits(0);
    regress(sandbox.edit("dut.yaml", "DATA: 8", "DATA: 8, clk: 1"), 1)
        .refuses(&["dut.yaml:8", "bounds of its own"]);
    let marked = sandbox
        .run("init ctl.vhd --part SCD55100A --clock 50MHz --force --json")
        .exits(0)
        .json();
    assert_eq!(marked["marked"][0]["key"], "data");
}

#[test]
fn one_of_several_architectures_must_be_named() {
    let sandbox = design("vhdl");
    sandbox.write(
        "ctl.vhd",
        sandbox.read("ctl.vhd") + "architecture stub of ctl is begin end;",
    );
    regress(&sandbox, 1).refuses(&["dut.yaml:4", "as in `ctl(rtl)`"]);
    regress(sandbox.edit("dut.yaml", "top: ctl", "top: ctl(RTL)"), 1).exits(0);
}
