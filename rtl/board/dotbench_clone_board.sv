// The logic that both of the clone's board tops put around the core: a power-on reset, the
// bidirectional CLK I/O pad, and a guard that turns the rows off when the multiplex clock stops.
//
// The pins are the same as the core's. The outputs belong to clk_i, but a reset clears them at
// once.
module dotbench_clone_board #(
  parameter  int FAMILY        = 0,
  parameter  int CLK_HZ        = 12_000_000,
  parameter  int PEAK_INVERTED = 0,
  // BEGIN family properties, written by scripts/families.py from rtl/families.toml
  localparam int COLS = FAMILY == 0 ? 50 : FAMILY == 1 ? 20 : 40,
  localparam int ROWS = FAMILY == 2 ? 7 : 5
  // END family properties
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            sdclk_i,
  input  logic            data_i,
  input  logic            load_ni,
  input  logic            clksel_i,
  inout  wire             clkio_io,
  output logic [ROWS-1:0] rows_o,
  output logic [COLS-1:0] cols_o,
  output logic            peak_o,
  output logic            showing_o  // low in reset, at level 0, and while the clock is stopped
);

  // BEGIN family properties, written by scripts/families.py from rtl/families.toml
  localparam bit HasResetPin  = 1'b1;
  localparam bit HasClockPins = 1'b1;
  // END family properties

  // The power-on reset is asynchronous and is low from configuration, so its length does not
  // matter.
  localparam int PowerOnClocks = 2;

  logic            pin_rst_n, por_n, reset_n, clksel, oscillator, drive, mux_clk, running;
  logic [ROWS-1:0] rows;
  logic [3:0]      level;

  dotbench_por #(
    .CYCLES(PowerOnClocks)
  ) u_por (
    .clk_i (clk_i),
    .rst_no(por_n)
  );

  // Where the part lacks a pin, the port acts as if it were tied high.
  assign pin_rst_n = HasResetPin ? rst_ni : 1'b1;
  assign clksel    = HasClockPins ? clksel_i : 1'b1;

  assign reset_n  = pin_rst_n && por_n;
  assign clkio_io = HasClockPins && drive ? oscillator : 1'bz;
  assign mux_clk  = drive ? oscillator : clkio_io;

  // The open ports are for verification.
  /* verilator lint_off PINCONNECTEMPTY */
  dotbench_clone #(
    .FAMILY       (FAMILY),
    .CLK_HZ       (CLK_HZ),
    .PEAK_INVERTED(PEAK_INVERTED)
  ) u_clone (
    .clk_i       (clk_i),
    .rst_ni      (reset_n),
    .sdclk_i     (sdclk_i),
    .data_i      (data_i),
    .load_ni     (load_ni),
    .clksel_i    (clksel),
    .clkio_i     (clkio_io),
    .clkio_o     (oscillator),
    .clkio_oe_o  (drive),
    .rows_o      (rows),
    .cols_o      (cols_o),
    .peak_o      (peak_o),
    .ram_o       (),
    .level_o     (level),
    .lamp_test_o (),
    .power_down_o(),
    .prescale_o  ()
  );
  /* verilator lint_on PINCONNECTEMPTY */

  dotbench_clock_watch #(
    .CLK_HZ(CLK_HZ)
  ) u_watch (
    .clk_i    (clk_i),
    .rst_ni   (reset_n),
    .watched_i(mux_clk),
    .running_o(running)
  );

  // This register delays the rows by one cycle. That is harmless, because the columns do not change
  // until a whole multiplex clock after a row ends.
  always_ff @(posedge clk_i or negedge reset_n) begin
    if (!reset_n) begin
      rows_o    <= '0;
      showing_o <= 1'b0;
    end else begin
      rows_o    <= running ? rows : '0;
      showing_o <= running && level != '0;
    end
  end

endmodule
