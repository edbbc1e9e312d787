// Right. It has a port of each kind, and stops if an input is not what the manifest says.
package kinds;
  typedef enum logic [1:0] {Off, Slow, Fast} mode_e;
  typedef struct packed {logic [2:0] count; mode_e mode;} pair_t;
  typedef union packed {logic [7:0] whole; logic [1:0][3:0] halves;} either_t;
endpackage

module ctl import kinds::*; #(parameter Greeting = "") (
    input logic clk, rst, valid, strap,
    input logic [7:0] data,
    input mode_e mode,
    input pair_t pair,
    input either_t either,
    input logic [1:-2][0:1] grid,
    input mode_e modes [2][3],
    input int number,
    input real gain,
    inout wire spare,
    output mode_e echo,
    output logic [7:0] copies [2],
    output logic [99:0] wide,
    output logic ready, \s.ck , delete, cs__n
);
  always @(posedge clk) begin
    if (mode != Fast || pair.count != 5 || pair.mode != Slow || either.halves[1] != 8) $error("a tie is wrong");
    if (grid[1] != 2 || !strap || !spare) $error("a tie or a pull is wrong");
    if (modes[1][2] != Off || number != 0 || gain != 0) $error("an input is not low");
    if ($bits(Greeting) != 8 * 11) $error("the parameter is wrong");
  end
  assign echo = mode;
  assign copies = '{data, data};
  assign wide = '1;

  logic busy;
  logic [7:0] n, held;
  assign ready = !busy && !rst;
  always_ff @(posedge clk)
    if (rst) begin busy <= 0; n <= 0; held <= 0; end
    else if (valid && ready) begin busy <= 1; n <= 0; held <= data; end
    else if (busy) begin n <= n + 1; busy <= n != 191; end
  always_ff @(posedge clk) begin
    cs__n  <= rst || !busy || n[7];
    \s.ck  <= !rst && busy && !n[7] && (n[3] ^ n[2]);
    delete <= held[n[6:4]];
  end
endmodule
