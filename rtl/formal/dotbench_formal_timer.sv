// `done_o` is high once STEPS steps have passed since the last start before this step, or if there
// has been none since `forget_i`.
module dotbench_formal_timer #(
  parameter int STEPS = 1
) (
  input  logic clk_i,
  input  logic forget_i,
  input  logic start_i,
  output logic done_o
);

  localparam int Longest = STEPS > 1 ? STEPS - 1 : 0;
  localparam int Bits    = $clog2(Longest + 2);

  logic [Bits-1:0] left_q = '0;

  assign done_o = left_q == '0;

  always_ff @(posedge clk_i) begin
    if (forget_i)     left_q <= '0;
    else if (start_i) left_q <= Bits'(Longest);
    else if (!done_o) left_q <= left_q - 1'b1;
  end

endmodule
