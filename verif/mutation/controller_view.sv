// The view of a controller that the equivalence check compares: every output, starting from a
// reset. All inputs are unconstrained, including the clock. step_i is the check's own clock.
module controller_view #(
  parameter int DISPLAYS = 1
) (
  input  logic                step_i,
  input  logic [7:0]          mutant_i,
  input  logic                clk_i, rst_ni, broadcast_i, valid_i, reset_req_i,
  input  logic [7:0]          byte_i,
  input  logic [3:0]          display_i,
  output logic                ready_o, sdclk_o, data_o, rst_no,
  output logic [DISPLAYS-1:0] load_no
);

  logic started_q = 1'b0;

  always_ff @(posedge step_i) started_q <= 1'b1;

  dotbench_controller u_controller (.*, .rst_ni(rst_ni && started_q));

endmodule
