// Right. It scans at 781 Hz, and a counter that runs freely dims it at 133 kHz.
module top (input clk, input sck, input sdi, input ld, input rn, output reg [4:0] rows, output reg [19:0] cols);
  reg [7:0] shift, held;
  reg toggle;
  always @(posedge sck or negedge rn) if (!rn) shift <= 0; else if (!ld) shift <= {sdi, shift[7:1]};
  always @(posedge ld or negedge rn) if (!rn) {toggle, held} <= 0; else {toggle, held} <= {!toggle, shift};

  reg [2:0] sync;
  reg [19:0] ram[0:4];
  reg [1:0] address;
  reg [3:0] control;
  integer i;
  always @(posedge clk or negedge rn)
    if (!rn) begin
      {sync, address, control} <= 0;
      for (i = 0; i < 5; i = i + 1) ram[i] <= 0;
    end else begin
      sync <= {sync[1:0], toggle};
      if (sync[2] != sync[1])
        if (held < 8'hA0) ram[held[7:5]][(3 - address) * 5 +: 5] <= held[4:0];
        else if (held < 8'hC0) address <= held[1:0];
        else if (held < 8'hE0) begin
          address <= 0;
          for (i = 0; i < 5; i = i + 1) ram[i] <= 0;
        end else control <= held[3:0];
    end

  reg [3:0] level;
  always @* case (control)
    0: level = 15;
    1, 8: level = 8;
    2: level = 6;
    3, 4, 5, 6: level = 7 - control;
    default: level = 0;
  endcase

  // A row is lit for 495 clocks, which is 33 rounds of the dimmer.
  reg [8:0] count = 0;
  reg [2:0] row = 0;
  reg [3:0] dimmer = 0;
  always @(posedge clk) begin
    dimmer <= dimmer == 14 ? 0 : dimmer + 1;
    count <= count + 1;
    if (&count) row <= row == 4 ? 0 : row + 1;
    rows <= count >= 17 && dimmer < level ? 1 << row : 0;
    cols <= control == 8 ? 20'hFFFFF : ram[row];
  end
endmodule
