// The top of a proof for SymbiYosys. To prove your own controller, put it in the place of u_design,
// and set the parameters of u_formal to suit it. The inputs are the solver's choices.
module dotbench_formal_example (
  input logic       clk_i,
  input logic       want_reset_i,
  input logic       want_send_i,
  input logic       want_request_i,
  input logic       follow_i,
  input logic [7:0] byte_i,
  input logic [2:0] bit_index_i
);

  // A slow clock keeps the counters short, and so the proof.
  localparam int ClkHz = 2_000_000;

  logic [7:0] offered;
  logic reset, valid, request, ready, sdclk, data, load_n, rst_n;

  dotbench_controller #(.CLK_HZ(ClkHz)) u_design (
    .clk_i, .rst_ni(!reset), .byte_i(offered), .display_i('0), .broadcast_i(1'b0), .valid_i(valid),
    .ready_o(ready), .reset_req_i(request), .sdclk_o(sdclk), .data_o(data), .load_no(load_n), .rst_no(rst_n)
  );

  /* verilator lint_off PINCONNECTEMPTY */
  dotbench_formal #(
    .CLK_HZ(ClkHz), .HAS_REQUEST(1), .ASSERTS_RST(1), .RESET_CLOCKS(1), .TIMEOUT_CLOCKS(60)
  ) u_formal (
    .clk_i, .want_reset_i, .want_send_i, .want_request_i, .follow_i, .byte_i, .bit_index_i,
    .display_i('0), .broadcast_i(1'b0), .watched_display_i('0),
    .reset_o(reset), .valid_o(valid), .byte_o(offered), .request_o(request),
    .ready_i(ready), .sdclk_i(sdclk), .data_i(data), .load_ni(load_n), .rst_ni(rst_n),
    .clock_level_o(), .display_o(), .broadcast_o(), .begins_o(), .taken_o(), .delivered_o(), .broken_o()
  );
  /* verilator lint_on PINCONNECTEMPTY */

endmodule
