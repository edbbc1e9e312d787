// `rose` is high for one clock once the asynchronous `level` has been high for `StableClocks`.
module debounce #(
    parameter int StableClocks = 120_000
) (
    input  logic clk,
    input  logic rst,
    input  logic level,
    output logic rose
);
  logic [1:0] sync;
  logic [16:0] timer;
  logic stable;
  wire is_due = timer == 17'(StableClocks);
  always_ff @(posedge clk) begin
    sync  <= {sync[0], level};
    timer <= sync[1] == stable || is_due ? '0 : timer + 1'b1;
    if (is_due) stable <= !stable;
    rose <= is_due && !stable;
    if (rst) {sync, timer, stable, rose} <= '0;
  end
endmodule
