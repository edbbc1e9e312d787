# The project's text front-end.
version: 1
role: text
top: dotbench_text
sources:
  - ../rtl/text/dotbench_text.sv
  - ../rtl/text/dotbench_editor.sv
  - ../rtl/text/dotbench_painter.sv
  - ../rtl/text/dotbench_font.sv
  - ../rtl/controller/dotbench_controller.sv
parameters: {FAMILY: $family, CLK_HZ: $clock_hz, MARGIN_NS: $margin_ns, PEAK_INVERTED: $peak_inverted}
clock: {port: clk_i, frequency: 12 MHz}
reset: {port: rst_ni, active: low, asserts_rst: true}
timeout: 2 ms
deny: [t_ldh, duty]
ports:
  byte: char_i
  valid: valid_i
  ready: ready_o
  sdclk: sdclk_o
  data: data_o
  load: load_no
  rst: rst_no
