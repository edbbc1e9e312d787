// The designs for the recipes of docs/reference/steps.md. Each has a data register at address 0 and
// a busy flag at address 4, and acts only on a transfer that keeps its bus's rules.

module shifter (input clk, rst, go, input [7:0] data, output reg busy, sck, mosi, cs_n);
  reg [7:0] phase, held;
  always @(posedge clk) begin
    if (rst) {busy, phase, held} <= 0;
    else if (!busy) {busy, phase, held} <= {go, 8'd0, data};
    else {busy, phase} <= {phase != 191, phase + 8'd1};
    cs_n <= rst || !busy || phase[7];
    sck  <= !rst && busy && !phase[7] && (phase[3] ^ phase[2]);
    mosi <= held[phase[6:4]];
  end
endmodule

// A write waits in its data phase while the shifter is busy.
module ahb (
    input clk, rst, hsel, hwrite, hready, input [1:0] htrans, input [2:0] hsize, input [31:0] haddr, hwdata,
    output hreadyout, sck, mosi, cs_n
);
  reg  writes;
  wire busy;
  assign hreadyout = !(writes && busy);
  always @(posedge clk)
    if (rst) writes <= 0;
    else if (hreadyout) writes <= hsel && hready && htrans == 2 && hwrite && hsize == 2 && haddr == 0;
  shifter shifter (clk, rst, writes, hwdata[7:0], busy, sck, mosi, cs_n);
endmodule

// Each transfer has one wait state, and a write while the shifter is busy is lost.
module avalon (
    input clk, rst, read, write, input [3:0] address, input [31:0] writedata,
    output waitrequest, output [31:0] readdata, output sck, mosi, cs_n
);
  reg  has_waited;
  wire busy;
  assign waitrequest = !has_waited;
  assign readdata = has_waited && read && address == 4 ? busy : 0;
  always @(posedge clk) has_waited <= !rst && (read ^ write) && !has_waited;
  shifter shifter (clk, rst, has_waited && write && address == 0, writedata[7:0], busy, sck, mosi, cs_n);
endmodule

module native (
    input clk, rst, mem_valid, input [3:0] mem_wstrb, input [31:0] mem_addr, mem_wdata,
    output reg mem_ready, output reg [31:0] mem_rdata, output sck, mosi, cs_n
);
  wire busy;
  wire is_new = mem_valid && !mem_ready;
  always @(posedge clk) begin
    mem_ready <= !rst && is_new;
    mem_rdata <= is_new && mem_addr == 4 && mem_wstrb == 0 ? busy : 0;
  end
  shifter shifter (clk, rst, is_new && mem_addr == 0 && mem_wstrb[0], mem_wdata[7:0], busy, sck, mosi, cs_n);
endmodule

module no_select (
    input clk, rst, psel, penable, pwrite, input [3:0] paddr, input [31:0] pwdata,
    output [31:0] prdata, output sck, mosi, unused_cs_n
);
  wire busy;
  assign prdata = paddr == 4 ? busy : 0;
  shifter shifter (clk, rst, psel && penable && pwrite && paddr == 0, pwdata[7:0], busy, sck, mosi, unused_cs_n);
endmodule
