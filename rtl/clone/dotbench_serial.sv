// The serial port: shifts DATA in on SDCLK, and hands the byte over when LOAD rises.
//
// There is no bit counter: whatever the register holds at the end of a window is the byte.
//
// data_i and shift_o belong to sdclk_i. byte_o and toggle_o belong to the rise of load_ni.
// rst_ni is asynchronous.
module dotbench_serial (
  input  logic       rst_ni,
  input  logic       sdclk_i,
  input  logic       data_i,
  input  logic       load_ni,
  output logic [7:0] shift_o,  // the byte so far, for logic that is itself clocked by LOAD
  output logic [7:0] byte_o,   // the last byte, held until LOAD next rises
  output logic       toggle_o  // changes with each byte
);

  // A simulator misses a reset that is already low at time 0 unless a clock ticks during it, and
  // these clocks may not tick. The initial values cover that case. Hardware does not depend on
  // them.
  logic [7:0] shift_q = '0;
  logic       toggle_q = 1'b0;

  // LOAD is a clock enable and not a clock gate, so nothing shifts if it falls while SDCLK is high.
  always_ff @(posedge sdclk_i or negedge rst_ni) begin
    if (!rst_ni) shift_q <= '0;
    else if (!load_ni) shift_q <= {data_i, shift_q[7:1]};
  end

  // shift_q is stable here: the last shifting edge is at least 70 ns before LOAD rises.
  always_ff @(posedge load_ni) byte_o <= shift_q;

  always_ff @(posedge load_ni or negedge rst_ni) begin
    if (!rst_ni) toggle_q <= 1'b0;
    else toggle_q <= !toggle_q;
  end

  assign shift_o  = shift_q;
  assign toggle_o = toggle_q;

endmodule
