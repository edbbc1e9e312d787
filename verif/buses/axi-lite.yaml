# The project's controller on AXI4-Lite.
version: 1
role: controller
top: dotbench_axi_lite
sources:
  - ../../rtl/bus/dotbench_axi_lite.sv
  - ../../rtl/bus/dotbench_registers.sv
  - ../../rtl/controller/dotbench_controller.sv
parameters: {FAMILY: $family, CLK_HZ: $clock_hz, DISPLAYS: $displays, MARGIN_NS: $margin_ns}
clock: {port: clk_i, frequency: 50 MHz}
reset: {port: rst_ni, active: low, asserts_rst: true}
timeout: 200 us
deny: [t_ldh, duty]
ports: {sdclk: sdclk_o, data: data_o, load: load_no, rst: rst_no}
bus:
  kind: axi-lite
  prefix: axi_
  init:
    - read: {address: 0x8, expect: 0}
    - write: {address: 0x8, value: 1}  # enables the interrupt
    - read: {address: 0x8, expect: 1}
    - poll: {address: 0x4, until: 0x5}  # idle and empty
  send:
    - write: {address: 0x0, value: $byte | $display << 8 | $broadcast << 12}
    - read: {address: 0x4}
  reset_request:
    - write: {address: 0xC, value: 1}
