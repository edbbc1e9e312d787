// The board tops' serial port and reset. It ignores pulses of up to 20 ns on LOAD and on RST.
// docs/reference/board-tops.md gives its limits.
//
// LOAD is sampled with clk_i, and each rise of the filtered level is one byte. That level comes
// too late to gate SDCLK, so the byte itself is found from the raw pins:
//
// - Every rise of SDCLK shifts, so a pulse on LOAD cannot hide a bit. Bits from before the window
//   are pushed out by its eight.
// - Every rise of LOAD captures the shift register, so the real rise replaces what a pulse captured.
// - A capture after eight bits is final. A bounce therefore cannot replace the byte, even if another
//   device's clock has shifted the register since.
//
// data_i belongs to sdclk_i, and the other pins are asynchronous. The outputs belong to clk_i, but
// byte_o is stable only around strobe_o.
module dotbench_noise_filter #(
  parameter int CLK_HZ = 12_000_000
) (
  input  logic       clk_i,
  input  logic       por_ni,
  // The part's pins
  input  logic       rst_ni,
  input  logic       sdclk_i,
  input  logic       data_i,
  input  logic       load_ni,
  output logic       rst_no,  // low in the power-on reset too
  output logic       strobe_o,
  output logic [7:0] byte_o
);

  // LOAD's samples span at least 40 ns, which is twice the longest pulse. RST's take up to 250 ns,
  // so that they fit beside a pulse in the shortest reset, of 600 ns.
  localparam int LoadSpanHz  = 25_000_000;
  localparam int RstSpanHz   = 4_000_000;
  localparam int LoadSamples = (CLK_HZ + LoadSpanHz - 1) / LoadSpanHz + 1;
  localparam int RstSamples  = CLK_HZ / RstSpanHz;

  localparam logic [3:0] ByteBits = 4'd8;

  // The clk_i domain

  logic between_windows, unused_rst_rising;
  logic recount_q = 1'b0;
  logic is_final_q = 1'b0;  // of the LOAD domain, and stable around strobe_o

  dotbench_deglitch #(
    .SAMPLES    (RstSamples),
    .RESET_LEVEL(1'b0)
  ) u_rst (
    .clk_i   (clk_i),
    .rst_ni  (por_ni),
    .pin_i   (rst_ni),
    .level_o (rst_no),
    .rising_o(unused_rst_rising)
  );

  dotbench_deglitch #(
    .SAMPLES(LoadSamples)
  ) u_load (
    .clk_i   (clk_i),
    .rst_ni  (por_ni),
    .pin_i   (load_ni),
    .level_o (between_windows),
    .rising_o(strobe_o)
  );

  always_ff @(posedge clk_i) recount_q <= strobe_o && !is_final_q;

  // The SDCLK domain. The initial values are needed, because this clock may not tick in a reset.

  logic [7:0] shift_q = '0;
  logic [3:0] bits_q = '0;
  logic       restart;

  always_ff @(posedge sdclk_i) shift_q <= {data_i, shift_q[7:1]};

  // The count is never too high. It may be too low, which only keeps a capture from being final. It
  // starts at the raw fall of LOAD. A short gap may be over before it is filtered, so a final
  // capture restarts the count at once, and any other byte does so when it is decoded.
  assign restart = (load_ni && (between_windows || is_final_q)) || recount_q;

  always_ff @(posedge sdclk_i or posedge restart) begin
    if (restart) bits_q <= '0;
    else if (bits_q != ByteBits) bits_q <= bits_q + 1'b1;
  end

  // The LOAD domain. At the real rise, the last shifting edge is at least 70 ns ago. The byte needs no
  // synchroniser: strobe_o comes within 600 ns of that rise, and so before the next window.

  logic [7:0] byte_q = '0;

  // As in the core, a window with no bit leaves the last byte, which is 0 after a reset. shift_q
  // cannot be reset too, because the filtered reset may last into the first bits of a window.
  always_ff @(posedge load_ni or negedge rst_no) begin
    if (!rst_no) byte_q <= '0;
    else if (!is_final_q && bits_q != '0) byte_q <= shift_q;
  end

  // between_windows comes from a flop of the clk_i domain. Here it clears asynchronously, on purpose.
  /* verilator lint_off SYNCASYNCNET */
  always_ff @(posedge load_ni or posedge between_windows) begin
    if (between_windows) is_final_q <= 1'b0;
    else if (bits_q == ByteBits) is_final_q <= 1'b1;
  end
  /* verilator lint_on SYNCASYNCNET */

  assign byte_o = byte_q;

endmodule
