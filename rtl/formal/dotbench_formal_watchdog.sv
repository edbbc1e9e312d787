// `is_in_time_o` is low once `waits_i` has been high for more than STEPS steps in a row.
module dotbench_formal_watchdog #(
  parameter int STEPS = 1
) (
  input  logic clk_i,
  input  logic waits_i,
  output logic is_in_time_o
);

  localparam int Bits = $clog2(STEPS + 1);

  logic [Bits-1:0] waited_q = '0;

  assign is_in_time_o = !waits_i || waited_q != Bits'(STEPS);

  always_ff @(posedge clk_i) waited_q <= waits_i && is_in_time_o ? waited_q + 1'b1 : '0;

endmodule
