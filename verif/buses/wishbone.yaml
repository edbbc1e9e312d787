# The project's controller on Wishbone, in classic mode. Its address counts words.
version: 1
role: controller
top: dotbench_wishbone
sources:
  - ../../rtl/bus/dotbench_wishbone.sv
  - ../../rtl/bus/dotbench_registers.sv
  - ../../rtl/controller/dotbench_controller.sv
parameters: {FAMILY: $family, CLK_HZ: $clock_hz, DISPLAYS: $displays, MARGIN_NS: $margin_ns}
clock: {port: clk_i, frequency: 50 MHz}
reset: {port: rst_ni, active: low, asserts_rst: true}
timeout: 200 us
deny: [t_ldh, duty]
ports: {sdclk: sdclk_o, data: data_o, load: load_no, rst: rst_no}
bus:
  kind: wishbone
  prefix: wb_
  mode: classic
  init:
    - read: {address: 2, expect: 0}
    - write: {address: 2, value: 1}  # enables the interrupt
    - read: {address: 2, expect: 1}
    - poll: {address: 1, until: 0x5}  # idle and empty
  send:
    - write: {address: 0, value: $byte | $display << 8 | $broadcast << 12}
    - read: {address: 1}
  reset_request:
    - write: {address: 3, value: 1}
