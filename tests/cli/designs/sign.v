// A host for an SCDV5540 on a slow clock, so that seconds are cheap. `mode` picks what it does.
module sign (input clk, rst, input [3:0] mode, input go, output reg sck, mosi, cs_n, output sck_oe, output reg drawn);
  localparam STILL = 0, COUNTS = 1, DARK = 2, WAITS = 3, LATE = 4, LOCKS_UP = 5, WIPES = 6, HANGS = 7, CHURNS = 8;
  localparam REDRAWS = 9, STARTS_NEVER = 10;
  reg [3:0] junk;  // It has no reset.
  reg [31:0] boot;  // Nor has this.
  reg [4:0] phase;
  reg [3:0] step;
  reg [15:0] rest;
  reg [9:0] turn;
  reg [7:0] held;
  wire [24:0] glyph = mode == DARK ? 0
                    : mode == COUNTS || mode == CHURNS && turn > 0 && turn < 12 ? {15'h1111, turn}
                    : mode == LATE && turn[0] || mode == CHURNS && turn > 0
                      || mode == REDRAWS && turn >= 110 && turn < 150 ? 25'b10001_10001_11111_10001_10001
                    : 25'b00100_01010_11111_10001_10001;
  wire [2:0] row = step - 3;
  wire [7:0] data = step == 0 ? (turn == 0 || mode == REDRAWS ? 8'hC0 : 8'hF0) : step == 1 ? 8'hF0
                  : step == 2 ? (mode == LATE && turn == 20 ? 8'hA7 : 8'hA0)
                  : step == 8 ? (mode == WIPES ? 8'hC0 : 8'hF0) : {row, glyph[5 * (4 - row) +: 5]};
  wire is_held_up = mode == WAITS && !go || mode == LOCKS_UP && junk == 3 || mode == STARTS_NEVER && boot != 0;
  assign sck_oe = go;
  always @(posedge clk) begin
    {junk, boot} <= {junk, boot};
    sck <= phase < 16 && phase[0];
    if (phase < 16) mosi <= held[phase[3:1]];
    cs_n <= phase > 17 && !(mode == HANGS && drawn);
    if (phase != 20) phase <= phase + 1;
    else if (rest != 0) rest <= rest - 1;
    else if (step == 9) begin
      {step, drawn} <= 1;
      turn <= turn + 1;
      rest <= mode == REDRAWS ? 0 : mode == CHURNS && turn > 0 ? 100 : 50000;
    end else if (!is_held_up && !(mode == HANGS && drawn)) {phase, held, step} <= {5'd0, data, step + 4'd1};
    if (rst) {phase, step, rest, turn, held, drawn, sck, mosi, cs_n} <= {5'd20, 42'd1};
  end
endmodule
