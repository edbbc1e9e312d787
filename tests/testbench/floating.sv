// Two outputs that float unless `drive` is high.
module floating (input logic drive, output wire one, other);
  assign one   = drive ? 1'b0 : 1'bz;
  assign other = drive ? 1'b1 : 1'bz;
endmodule
