// passed_o is high if NS nanoseconds have passed between an event and the start of this cycle.
//
// An event in this cycle is 0 ns old. If there has been no event since forget_i, passed_o is high.
module formal_stopwatch #(
  parameter int CLK_MHZ = 50,
  parameter int NS      = 0,
  parameter int LATE    = 0   // cycles by which event_i follows the event
) (
  input  logic clk_i,
  input  logic forget_i,
  input  logic event_i,
  output logic passed_o
);

  localparam int NsPerUs   = 1000;
  localparam int CountBits = $clog2(NS * CLK_MHZ / NsPerUs + 2);

  logic [CountBits-1:0] cycles_q;
  logic                 running_q = 1'b0;
  logic                 reached;

  // A cycle lasts 1000 / CLK_MHZ ns. Both sides are multiplied by CLK_MHZ, so nothing is rounded.
  assign reached  = (cycles_q + LATE) * NsPerUs >= NS * CLK_MHZ;
  assign passed_o = event_i ? LATE * NsPerUs >= NS * CLK_MHZ : !running_q || reached;

  // The cycles since the event, for the lemmas; all ones once they no longer matter.
  (* keep *) logic [11:0] age;

  assign age = event_i ? LATE : running_q ? cycles_q + LATE : '1;

  always_ff @(posedge clk_i) begin
    running_q <= !forget_i && !passed_o;
    cycles_q  <= forget_i || passed_o ? '0 : event_i ? 1 : cycles_q + 1'b1;
  end

endmodule
