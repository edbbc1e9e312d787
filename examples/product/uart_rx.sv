// Receives 8N1. `rx` is asynchronous, and `valid` is high for one clock with each byte.
module uart_rx #(
    parameter int BitClocks = 208
) (
    input  logic       clk,
    input  logic       rst,
    input  logic       rx,
    output logic [7:0] data,
    output logic       valid
);
  logic [1:0] sync;
  logic [7:0] timer;
  logic [3:0] bits_left;
  always_ff @(posedge clk) begin
    sync  <= {sync[0], rx};
    valid <= 1'b0;
    if (bits_left == 0) begin
      // The first sample is in the middle of the start bit.
      timer <= 8'(BitClocks / 2);
      if (!sync[1]) bits_left <= 10;
    end else if (timer != 0) begin
      timer <= timer - 1'b1;
    end else begin
      timer     <= 8'(BitClocks - 1);
      bits_left <= bits_left - 1'b1;
      if (bits_left == 1) valid <= sync[1];
      else data <= {sync[1], data[7:1]};
    end
    if (rst) {sync, bits_left, valid} <= {2'b11, 4'd0, 1'b0};
  end
endmodule
