# The project's controller. It is held to the warnings t_ldh and duty as well as to the errors.
version: 1
role: controller
top: dotbench_controller
sources: [../rtl/controller/dotbench_controller.sv]
parameters: {FAMILY: $family, CLK_HZ: $clock_hz, DISPLAYS: $displays, MARGIN_NS: $margin_ns}
clock: {port: clk_i, frequency: 50 MHz}
reset: {port: rst_ni, active: low, asserts_rst: true}
timeout: 200 us
prompt: true
deny: [t_ldh, duty]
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
