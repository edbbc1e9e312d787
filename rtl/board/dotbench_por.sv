// A power-on reset: rst_no is low from configuration, and rises at edge CYCLES of clk_i.
//
// It relies on initial values, which an FPGA loads with its bitstream. All are zero, the only
// value that an iCE40 flop can start with.
/* verilator lint_off TIMESCALEMOD */
module dotbench_por #(
  /* verilator lint_on TIMESCALEMOD */
  parameter int CYCLES = 16
) (
  input  logic clk_i,
  output logic rst_no  // straight from a flop
);

  if (CYCLES < 1) begin : gen_bad_cycles
    CYCLES_must_be_positive u_error ();
  end

  localparam int CountBits = CYCLES > 1 ? $clog2(CYCLES) : 1;

  logic [CountBits-1:0] count_q = '0;
  logic done_q = 1'b0;

  always_ff @(posedge clk_i) begin
    if (count_q == CountBits'(CYCLES - 1)) done_q <= 1'b1;
    else count_q <= count_q + 1'b1;
  end

  assign rst_no = done_q;

endmodule
