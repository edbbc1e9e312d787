//! A wrong manifest is exit 2, with its line and the nearest valid choice.

use crate::support::Sandbox;

#[track_caller]
fn refused(example: &str, find: &str, replace: &str, line: u32, words: &[&str]) {
    let sandbox = Sandbox::with_example(example);
    let place = format!("dut.yaml:{line}:");
    let answer = sandbox
        .edit("dut.yaml", find, replace)
        .run("regress --dut dut.yaml --cases 1");
    answer.refuses(&[&[place.as_str()], words].concat());
}

#[test]
fn a_wrong_port_name() {
    refused("controller", "mosi", "mossi", 13, &["did you mean `mosi`"]);
    refused(
        "controller",
        "port: clk",
        "port: clock",
        6,
        &["did you mean `clk`"],
    );
    refused(
        "controller",
        "port: reset",
        "port: rest",
        7,
        &["did you mean `reset`"],
    );
    refused(
        "controller",
        "ports:",
        "tie: {enable: 1}\nports:",
        8,
        &["`enable`", "did you mean"],
    );
    refused(
        "controller",
        "valid: tx_valid",
        "valid: clk",
        6,
        &["`clk` is given twice"],
    );
}

#[test]
fn a_port_that_points_the_wrong_way() {
    refused(
        "controller",
        "ready: tx_ready",
        "ready: tx_data",
        11,
        &["`tx_data`", "did you mean `tx_ready`"],
    );
    refused(
        "controller",
        "valid: tx_valid",
        "valid: tx_ready",
        10,
        &["`tx_ready` is an output", "`tx_valid`"],
    );
}

#[test]
fn a_wrong_top() {
    refused(
        "controller",
        "top: my_spi",
        "top: myspi",
        4,
        &["did you mean `my_spi`"],
    );
}

#[test]
fn a_wrong_width() {
    refused(
        "controller",
        "byte: tx_data",
        "byte: tx_valid",
        9,
        &["needs 8", "did you mean `tx_data`"],
    );
    refused(
        "clone",
        "SCD55100A",
        "SCDV5540",
        13,
        &["50 bits", "needs 20"],
    );
}

#[test]
fn a_wrong_key_or_value() {
    refused(
        "controller",
        "sources:",
        "sorces:",
        5,
        &["did you mean `sources`"],
    );
    refused(
        "controller",
        "sdclk:",
        "sclk:",
        12,
        &["did you mean `sdclk`"],
    );
    refused(
        "controller",
        "frequency:",
        "freq:",
        6,
        &["did you mean `frequency`"],
    );
    refused(
        "controller",
        "role: controller",
        "role: controler",
        2,
        &["did you mean `controller`"],
    );
    refused(
        "controller",
        "active: high",
        "active: hi",
        7,
        &["did you mean `high`"],
    );
    refused("controller", "50 MHz", "50", 6, &["unit"]);
    refused("controller", "  load: cs_n\n", "", 8, &["needs `load`"]);
    refused("host", "1 ms", "1 h", 9, &["limit"]);
}

#[test]
fn a_wrong_path() {
    refused(
        "controller",
        "my_spi.v",
        "my_spi.sv",
        5,
        &["did you mean `my_spi.v`"],
    );
    refused(
        "host",
        "[include]",
        "[includes]",
        6,
        &["did you mean `include`"],
    );
    refused("host", "[my_host.v]", "[include]", 5, &["is a folder"]);
    refused(
        "host",
        "[include]",
        "[include/timing.vh]",
        6,
        &["is not a folder"],
    );
}

#[test]
fn a_wrong_parameter() {
    let sandbox = crate::verilog::untidy_host();
    let run = || sandbox.run("regress --dut 'my design/dut.yaml'");
    sandbox.edit("my design/dut.yaml", "MASK:", "MSAK:");
    run().refuses(&["dut.yaml:6:", "did you mean `MASK`"]);
    sandbox.edit("my design/dut.yaml", "MSAK: 0xFF", "MASK: $clock");
    run().refuses(&["dut.yaml:6:", "did you mean `$clock_hz`"]);
}

#[test]
fn a_key_that_would_have_no_effect() {
    refused(
        "clone",
        "ports:",
        "deny: [t_ldh]\nports:",
        7,
        &["no warnings to `deny`"],
    );
    refused(
        "clone",
        "ports:",
        "margin: 10 ns\nports:",
        7,
        &["no `margin`"],
    );
    refused(
        "clone",
        "ports:",
        "lag_clocks: 9\nports:\n  clkio_enable: on",
        9,
        &["only with `clkio_out`"],
    );
    refused(
        "host",
        "active: low",
        "active: low, random: true",
        8,
        &["cannot be `random`"],
    );
    refused(
        "host",
        "ports:",
        "allow: [duty]\ndeny: [duty]\nports:",
        10,
        &["both allowed and denied"],
    );
    refused(
        "host",
        "ports:",
        "allow: [no_byte]\nports:",
        10,
        &["cannot be allowed"],
    );
    refused(
        "host",
        "ports:",
        "parameters: {N: -'d3}\nports:",
        10,
        &["drop the sign"],
    );
}

#[test]
fn a_manifest_in_place_of_a_plan_or_scenario_is_sent_to_its_option() {
    for command in ["regress", "run"] {
        Sandbox::with_example("host")
            .run(&format!("{command} dut.yaml"))
            .refuses(&["dut.yaml:2", "with --dut"]);
    }
}

#[test]
fn a_module_that_imports_a_package_is_suggested() {
    let sandbox = Sandbox::with_example("controller");
    sandbox.edit(
        "my_spi.v",
        "module my_spi (",
        "package my_pkg; endpackage\nmodule my_spi import my_pkg::*; (",
    );
    sandbox.edit("dut.yaml", "top: my_spi", "top: my_spy");
    sandbox
        .run("regress --dut dut.yaml")
        .refuses(&["did you mean `my_spi`"]);
}
