//! Verilog as people write it.

use crate::support::Sandbox;

/// `designs/untidy.v` under `my design/`, as an editor on Windows would save it.
pub fn untidy_host() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_example("host", "my design");
    let crlf = |text: &str| text.replace('\n', "\r\n");
    sandbox.write(
        "my design/my rtl/the top.v",
        format!("\u{feff}{}", crlf(include_str!("designs/untidy.v"))),
    );
    sandbox.write(
        "my design/my headers/my key.vh",
        b"// 5 \xB5s, caf\xE9\r\n`define KEY \\\r\n {`TOP, 96'd1}\r\n`define DEGREE \"\xB0\"\r\n",
    );
    sandbox.write(
        "my design/message.hex",
        crlf(&sandbox.read("my design/message.hex")),
    );
    let settings = "top: untidy\n\
                    defines: {WITH_HOST: , TOP: 4'h8}\n\
                    parameters: {MASK: 0xFF, NAME: a b, BIG: 5000000000, OWED: -5000000000, ON: True}\n\
                    tie: {key: 0x8_0000_0000_0000_0000_0000_0001}";
    sandbox.edit("my design/dut.yaml", "top: my_host", settings);
    sandbox.edit(
        "my design/dut.yaml",
        "[my_host.v]",
        "[my rtl/the top.v, my_host.v]",
    );
    sandbox.edit("my design/dut.yaml", "[include]", "[include, my headers]");
    sandbox
}

/// `designs/delayed.v` as `dut.yaml`.
pub fn delayed_host() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("delayed.v", include_str!("designs/delayed.v"));
    sandbox.write("metronome.sv", include_str!("designs/metronome.sv"));
    sandbox.write(
        "dut.yaml",
        "version: 1\nrole: host\npart: SCDV5540\ntop: delayed\nsources: [delayed.v, metronome.sv]\n\
         duration: 30 us\nports: {sdclk: sck, data: mosi, load: cs_n, rst: rst_n}\n",
    );
    sandbox
}

#[test]
fn the_examples_pass() {
    for role in ["controller", "clone", "host"] {
        let answer =
            Sandbox::with_example(role).run("regress --dut dut.yaml --seed 1 --cases 2 --json");
        assert!(
            answer.exits(0).json()["bytes"].as_u64() >= Some(24),
            "{role}"
        );
    }
}

#[test]
fn lint_includes_defines_wide_ports_and_other_encodings_are_taken() {
    let answer = untidy_host()
        .run("regress --dut 'my design/dut.yaml' --cases 1 --json")
        .exits(0);
    assert!(
        answer.stderr.contains("`spare`") && !answer.stderr.contains("%Warning"),
        "{}",
        answer.stderr
    );
    assert_eq!(answer.json()["bytes"], 24);
}

#[test]
fn a_designs_own_dump_is_not_written() {
    let sandbox = delayed_host();
    sandbox.run("regress --dut dut.yaml --cases 2").exits(0);
    assert!(!sandbox.path("delayed.vcd").exists());
}

#[test]
fn a_missing_memory_file_is_a_failure_that_names_it() {
    let sandbox = Sandbox::with_example("host");
    std::fs::remove_file(sandbox.path("message.hex")).unwrap();
    sandbox
        .run("regress --dut dut.yaml --cases 1")
        .exits(1)
        .prints(&["could not read message.hex"]);
}

#[test]
fn a_host_that_sends_nothing_is_no_pass() {
    let sandbox = Sandbox::with_example("host");
    sandbox.edit("dut.yaml", "active: low", "active: high");
    sandbox
        .run("regress --dut dut.yaml --seed 1 --cases 2")
        .refuses(&["nothing was checked", "reset"]);
}

#[test]
fn a_clone_may_have_a_reset_of_its_own() {
    let sandbox = Sandbox::with_example("clone");
    sandbox.edit(
        "my_display.v",
        "input  wire        clk,",
        "input wire clk, por,",
    );
    sandbox.edit("my_display.v", "= !rst_s[2];", "= !rst_s[2] || por;");
    sandbox.edit(
        "dut.yaml",
        "ports:",
        "reset: {port: por, active: high}\nports:",
    );
    sandbox
        .run("regress --dut dut.yaml --seed 1 --cases 6")
        .exits(0);
}

#[test]
fn a_source_that_verilator_would_misread_is_refused() {
    let sandbox = Sandbox::with_example("controller");
    let text = sandbox.read("my_spi.v");
    let utf16: Vec<u8> = "\u{feff}"
        .encode_utf16()
        .chain(text.encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect();
    sandbox
        .write("my_spi.v", utf16)
        .run("regress --dut dut.yaml")
        .refuses(&["dut.yaml:5:", "UTF-16", "UTF-8"]);
    sandbox.write("my_spi.v", text.replace('\n', "\r"));
    sandbox
        .run("regress --dut dut.yaml")
        .refuses(&["dut.yaml:5:", "CR alone"]);
}

#[test]
fn a_missing_include_or_module_gives_its_place() {
    let sandbox = Sandbox::with_example("host");
    sandbox.edit("dut.yaml", "include_dirs: [include]", "");
    sandbox.run("regress --dut dut.yaml").refuses(&[
        "my_host.v:10:",
        "timing.vh",
        "`include_dirs`",
    ]);
    let sandbox = delayed_host();
    sandbox.edit("dut.yaml", ", metronome.sv", "");
    sandbox
        .run("regress --dut dut.yaml")
        .refuses(&["delayed.v:8:", "metronome", "`sources`"]);
}
