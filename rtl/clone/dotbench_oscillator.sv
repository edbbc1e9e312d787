// The internal oscillator. It divides clk_i by the whole number that comes closest to 245.76 kHz.
//
// The divider never stops, and osc_o rises only when the divider wraps. Stopping the oscillator can
// therefore shorten a high pulse, but never a period.
//
// All ports belong to clk_i. The oscillator runs during reset, so it has no reset input.
module dotbench_oscillator #(
  parameter int CLK_HZ = 12_000_000
) (
  input  logic clk_i,
  input  logic stop_i,
  output logic osc_o
);

  localparam int OscillatorHz = 245_760;
  localparam int Divisor      = (CLK_HZ + OscillatorHz / 2) / OscillatorHz;
  localparam int CountBits    = $clog2(Divisor);
  localparam int LastCount    = Divisor - 1;
  localparam int HalfCount    = Divisor / 2 - 1;

  // The initial values only keep X out of four-state simulators; any start value works.
  logic [CountBits-1:0] count_q = '0;
  logic                 osc_q = 1'b0;
  logic                 wrap;

  assign wrap = count_q >= LastCount[CountBits-1:0];

  always_ff @(posedge clk_i) begin
    count_q <= wrap ? '0 : count_q + 1'b1;
    if (stop_i || count_q == HalfCount[CountBits-1:0]) osc_q <= 1'b0;
    else if (wrap) osc_q <= 1'b1;
  end

  assign osc_o = osc_q;

endmodule
