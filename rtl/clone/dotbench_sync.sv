// The clone's one synchroniser: each change of a toggle from another clock domain becomes a
// pulse of one clk_i cycle, which logic acts on at the third rising edge after the change.
//
// This is safe because each toggle comes straight from a flop, and only meta_q samples it, with a
// whole cycle to settle. A toggle must hold each level for longer than a period of clk_i. The bits
// are separate events and not a word. They stay in order because their delays are equal.
//
// toggle_i and rst_ni are asynchronous; pulse_o belongs to clk_i. rst_ni must also clear the
// toggles. Then only meta_q can change at the first edge after its release.
module dotbench_sync #(
  parameter int WIDTH = 1
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic [WIDTH-1:0] toggle_i,
  output logic [WIDTH-1:0] pulse_o
);

  (* async_reg = "true" *) logic [WIDTH-1:0] meta_q;
  (* async_reg = "true" *) logic [WIDTH-1:0] settled_q;
  logic [WIDTH-1:0] previous_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      meta_q     <= '0;
      settled_q  <= '0;
      previous_q <= '0;
    end else begin
      meta_q     <= toggle_i;
      settled_q  <= meta_q;
      previous_q <= settled_q;
    end
  end

  assign pulse_o = settled_q ^ previous_q;

endmodule
