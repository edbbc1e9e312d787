# The project's controller, driving a cascade of its clones.
version: 1
role: system
top: dotbench_system
sources:
  - ../rtl/clone/dotbench_clone.sv
  - ../rtl/clone/dotbench_serial.sv
  - ../rtl/clone/dotbench_prescaler.sv
  - ../rtl/clone/dotbench_sync.sv
  - ../rtl/clone/dotbench_control.sv
  - ../rtl/clone/dotbench_ram.sv
  - ../rtl/clone/dotbench_scan.sv
  - ../rtl/clone/dotbench_oscillator.sv
  - ../rtl/controller/dotbench_controller.sv
  - rtl/dotbench_system.sv
parameters:
  FAMILY: $family
  CLK_HZ: $clock_hz
  DISPLAYS: $displays
  MARGIN_NS: $margin_ns
  CLONE_HZ: 12000000
  PEAK_INVERTED: $peak_inverted
clock: {port: clk_i, frequency: 50 MHz}
reset: {port: rst_ni, active: low, asserts_rst: true}
timeout: 200 us
prompt: true
deny: [t_ldh, duty]
other_clocks: [{port: clone_clk_i, frequency: 12 MHz}]
lag_clocks: 5
ports:
  byte: byte_i
  display: display_i
  broadcast: broadcast_i
  valid: valid_i
  ready: ready_o
  reset_request: reset_req_i
  sdclk: sdclk_o
  data: data_o
  load: load_no
  rst: rst_no
  clksel: clksel_o
  clkio: pad_o
  rows: rows_o
  cols: cols_o
  peak: peak_o
  clkio_out: clkio_o
  clkio_enable: clkio_oe_o
  ram: ram_o
  level: level_o
  lamp_test: lamp_test_o
  power_down: power_down_o
  prescale: prescale_o
