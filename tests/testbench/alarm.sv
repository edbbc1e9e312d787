// Does three things, each after ten clocks in which no output changes.
module alarm (
  input  logic clk,
  output logic prompt, late
);
  int rises = 0;

  initial {prompt, late} = '0;

  always @(posedge clk) rises <= rises + 1;
  always @(posedge clk) if (rises == 10) prompt <= 1'b1;
  always @(posedge clk) if (rises == 20) #3 late = 1'b1;
  always @(posedge clk) if (rises == 30) $finish;
endmodule
