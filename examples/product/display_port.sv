// Sends each byte to one of two displays, with SDCLK at an eighth of `clk`. It also resets them.
module display_port (
    input  logic       clk,
    input  logic       rst,
    input  logic [7:0] data,
    input  logic       display,
    input  logic       valid,
    output logic       ready,
    output logic       sck = 1'b0,
    output logic       mosi = 1'b0,
    output logic [1:0] load_n = 2'b11,
    output logic       disp_rst_n = 1'b0
);
  // A byte takes eight clocks for each bit, and then a gap with LOAD high.
  localparam logic [6:0] LoadRises = 66, Idle = 84;

  logic [6:0] phase;
  logic [7:0] bits;
  assign ready = phase == Idle;

  always_ff @(posedge clk) begin
    disp_rst_n <= 1'b1;
    sck        <= phase < 64 && phase[2];
    if (phase < 64) mosi <= bits[phase[5:3]];
    if (phase == LoadRises) load_n <= 2'b11;
    if (!ready) begin
      phase <= phase + 1'b1;
    end else if (valid) begin
      {phase, bits} <= {7'd0, data};
      load_n        <= display ? 2'b01 : 2'b10;
    end
    if (rst) {phase, sck, load_n, disp_rst_n} <= {LoadRises, 1'b0, 2'b11, 1'b0};
  end
endmodule
