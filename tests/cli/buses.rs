//! Designs on a register bus. `verif/faults/buses.yaml` has the faults in slaves of each bus.

use crate::exact::{design, design_on, fails, regress};
use crate::support::{Sandbox, replay_of};

#[test]
fn the_projects_fronts_pass_with_the_same_pins_on_two_simulators() {
    let sandbox = Sandbox::new();
    let run = "regress buses --seed 1 --cases 1 --simulator verilator --simulator icarus --json";
    assert_eq!(
        sandbox.run(run).exits(0).json()["benches"]
            .as_array()
            .unwrap()
            .len(),
        4
    );
}

#[test]
fn a_slave_in_vhdl_is_driven_through_its_records() {
    let slave = "library ieee; use ieee.std_logic_1164.all;
        package apb is
          type request is record psel, penable, pwrite : std_logic; pwdata : std_logic_vector(15 downto 0); end record;
          type response is record pready : std_logic; end record;
        end;
        library ieee; use ieee.std_logic_1164.all; use work.apb.all;
        entity slave is port (clk, rst : in std_logic; s_i : in request; s_o : out response; sck, mosi, cs_n : out std_logic); end;
        architecture rtl of slave is begin
          core : entity work.ctl port map (clk, rst, s_i.psel and s_i.penable and s_i.pwrite, s_i.pwdata(15 downto 8), s_o.pready, sck, mosi, cs_n);
        end;";
    let sandbox = design("vhdl");
    sandbox.write("slave.vhd", slave).edit(
        "dut.yaml",
        "top: ctl\nsources: [",
        "top: slave\nsources: [slave.vhd, ",
    );
    sandbox.edit("dut.yaml", "ports: {byte: data, valid: valid, ready: ready, ", "bus: {kind: apb, prefix: s, send: {write: {address: 0, value: $byte, shift: 8}}}\nports: {");
    regress(&sandbox, 1).exits(0);
}

/// The Wishbone slave with one edit fails by that rule and in those words, and replays.
#[track_caller]
fn slave_fails(edits: &[(&str, &str, &str)], rule: &str, words: &str) {
    let sandbox = design_on("register-bus", "icarus");
    sandbox.edit("dut.yaml", "bus:", "timeout: 20 us\nbus:");
    for (file, find, replace) in edits {
        sandbox.edit(file, find, replace);
    }
    let failure = fails(&sandbox, 1, rule);
    let message = failure["finding"]["message"].as_str().unwrap();
    assert!(message.contains(words), "{message}");
    sandbox.run(replay_of(&failure)).exits(1).prints(&[words]);
}

const ACK: &str = "ack <= !rst && cyc && stb && !ack;";

#[test]
fn a_slave_that_breaks_its_bus_fails_at_a_named_step() {
    let acks_twice = ("ctl.sv", ACK, "ack <= !rst && cyc && stb;");
    let relies_on_stb = ("dut.yaml", "  send:", "  relies_on_stb: true\n  send:");
    slave_fails(
        &[acks_twice, relies_on_stb],
        "bus_protocol",
        "(Wishbone's rule 3.50)",
    );
    let never_acks = ("ctl.sv", ACK, "ack <= !rst && cyc && stb && we && !ack;");
    slave_fails(
        &[never_acks],
        "never_ready",
        "for `ack`, in step 2 of `send` (a read of 0x1)",
    );
    let unknown_ack = ("ctl.sv", ACK, "ack <= cyc && stb ? !ack : ack;");
    slave_fails(
        &[unknown_ack],
        "unknown_level",
        "`ack` was X or Z, just after the reset",
    );
}

#[test]
fn an_error_a_wrong_value_and_an_endless_poll_fail_at_their_steps() {
    let with_err = ("ctl.sv", "output logic ack,", "output logic ack, err,");
    let errs = (
        "ctl.sv",
        "logic busy;",
        "logic busy; assign err = cyc && stb && !we;",
    );
    slave_fails(
        &[with_err, errs],
        "bus_error",
        "answered with `err`, in step 2 of `send`",
    );
    let expects = (
        "dut.yaml",
        "  send:",
        "  init: [read: {address: 1, mask: 0xF, expect: 2}]\n  send:",
    );
    slave_fails(
        &[expects],
        "bus_data",
        "step 1 of `init` read 0x0 from 0x1, and expects 0x2",
    );
    let endless = ("dut.yaml", "mask: 1, until: 0", "mask: 2, until: 2");
    slave_fails(
        &[endless],
        "never_ready",
        "step 2 of `send` polled 0x1 for 20 us",
    );
}

#[test]
fn an_output_that_could_be_the_slaves_error_is_not_overlooked() {
    let sandbox = design_on("register-bus", "icarus");
    sandbox.edit(
        "ctl.sv",
        "output logic ack,",
        "output logic ack, bus_error_o,",
    );
    sandbox.edit(
        "ctl.sv",
        "logic busy;",
        "logic busy; assign bus_error_o = 1;",
    );
    regress(&sandbox, 1).refuses(&["dut.yaml:11", "`err: bus_error_o` or `err: none`"]);
    regress(sandbox.edit("dut.yaml", "{dat_w", "{err: none, dat_w"), 1).exits(0);
}

#[test]
fn penable_is_low_after_each_transfer() {
    let sandbox = Sandbox::with_sources();
    let check = "logic ended_q = 0;
        always @(posedge clk_i) begin ended_q <= access && apb_pready_o; if (ended_q && apb_penable_i) $error; end
        endmodule";
    sandbox.edit("rtl/bus/dotbench_apb.sv", "endmodule", check);
    sandbox.run("regress --dut verif/buses/apb.yaml --part SCD55100A --simulator icarus --seed 1 --cases 1").exits(0);
}

#[test]
fn a_retry_and_an_ack_that_is_tied_high_are_legal() {
    let retries = "logic odd = 0; always_ff @(posedge clk) if (answer) odd <= !odd;
        assign ack = answer && odd; assign rty = answer && !odd; logic busy;";
    let sandbox = design_on("register-bus", "icarus");
    sandbox
        .edit("ctl.sv", "output logic ack,", "output logic ack, rty,")
        .edit("ctl.sv", ACK, "answer <= !rst && cyc && stb && !answer;");
    regress(
        sandbox.edit("ctl.sv", "logic busy;", &format!("logic answer; {retries}")),
        1,
    )
    .exits(0);

    let sandbox = design_on("register-bus", "icarus");
    sandbox
        .edit("ctl.sv", ACK, "ack <= 1;")
        .edit("ctl.sv", "(stb && we", "(cyc && stb && we")
        .edit("ctl.sv", "rdata <= adr ? 8'(busy) : held;", "");
    regress(
        sandbox.edit(
            "ctl.sv",
            "logic [7:0] n, held;",
            "logic [7:0] n, held; assign rdata = {7'b0, busy};",
        ),
        1,
    )
    .exits(0);
}

#[test]
fn a_wrong_step_port_or_prefix_is_refused_with_its_line_and_the_nearest_choice() {
    for (find, replace, line, words) in [
        (
            "kind: wishbone",
            "kind: wisbone",
            10,
            "did you mean `wishbone`",
        ),
        (
            "kind: wishbone",
            "kind: wishbone\n  prefix: wb_",
            11,
            "leave out the prefix",
        ),
        (
            "dat_w: wdata",
            "dat_x: wdata",
            11,
            "unknown wishbone signal `dat_x`; did you mean `dat_",
        ),
        ("dat_w: wdata", "dat_w: wdta", 11, "did you mean `wdata`"),
        ("dat_w: wdata", "dat_w: rdata", 11, "`rdata` is an output"),
        (
            "dat_r: rdata}",
            "dat_r: rdata, err: rdata}",
            11,
            "8 bits wide, and `err` has at most 1",
        ),
        ("- write:", "- wrote:", 13, "did you mean `write`"),
        ("value: $byte", "value: $bite", 13, "did you mean `$byte`"),
        (
            "value: $byte",
            "value: $byte, shift: 1",
            13,
            "does not fit the 8 bits of `wdata`",
        ),
        (
            "value: $byte",
            "value: 0x41",
            12,
            "no step of `send` writes the byte",
        ),
        (
            "address: 1",
            "address: 4",
            14,
            "whose largest is 0x1; if the port counts words of 32 bits, did you mean 0x1",
        ),
        (
            "mask: 1, until: 0",
            "mask: 0x80, until: 1",
            14,
            "did you mean 0x80",
        ),
        (
            "mask: 1,",
            "mask: 0x100,",
            14,
            "does not fit the 8 bits of `rdata`",
        ),
        (
            "until: 0}",
            "until: 0}\n      wait: 1 us",
            14,
            "does not go with",
        ),
        (
            "  send:",
            "  init: {write: {address: 0, value: $byte}}\n  send:",
            12,
            "only the steps of `send`",
        ),
        (
            "load: cs_n}",
            "load: cs_n, valid: stb}",
            8,
            "steps in place of a `valid` port",
        ),
    ] {
        let sandbox = design("register-bus");
        regress(sandbox.edit("dut.yaml", find, replace), 1)
            .refuses(&[&format!("dut.yaml:{line}:"), words]);
    }
    let sandbox = Sandbox::with_sources();
    sandbox.edit("verif/buses/apb.yaml", "prefix: apb_", "prefix: abp_");
    let answer =
        sandbox.run("regress --dut verif/buses/apb.yaml --part SCD55100A --simulator icarus");
    answer.refuses(&["apb.yaml:17", "did you mean the prefix `apb_`"]);
}
