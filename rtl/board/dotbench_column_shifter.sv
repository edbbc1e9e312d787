// Sends a scan's columns through external latching shift registers.
//
// The dark time between rows can be too short to fill the shift registers, so the output runs one
// row behind. When a row comes on at rows_i, the registers are latched, the row that was waiting in
// them is lit, and the new row's columns are shifted in behind the latch. The start and the end of
// the lit time are delayed equally, so the brightness does not change.
//
//   rows_i      ___/ row 3              \_________/ row 4
//   sr_latch_o  ____/-\____________________________/-\____
//   sr_clk_o    ________/\/\/\/ row 3 \________________/\/
//   rows_o      ________/ row 2              \_________/ row 3
//
// All ports belong to clk_i, but rst_ni may fall at any moment.
module dotbench_column_shifter #(
  parameter int CLK_HZ = 12_000_000,
  parameter int ROWS   = 5,
  parameter int COLS   = 50
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic [ROWS-1:0] rows_i,
  input  logic [COLS-1:0] cols_i,
  output logic [ROWS-1:0] rows_o,
  output logic            sr_clk_o,
  output logic            sr_data_o,
  output logic            sr_latch_o
);

  // Everything moves in steps of at least 80 ns: half a period of sr_clk_o.
  localparam int MaxStepHz  = 12_500_000;
  localparam int StepClocks = (CLK_HZ + MaxStepHz - 1) / MaxStepHz;
  localparam int PaceBits   = $clog2(StepClocks + 1);
  localparam int LeftBits   = $clog2(COLS + 1);

  // A row comes on this many steps after the latch rises, so that the columns can settle.
  localparam int SettleSteps = 3;

  logic [PaceBits-1:0]  pace_q;  // clocks since the last step
  logic [SettleSteps:0] lit_q;   // whether a row was on, at each of the last steps
  logic [LeftBits-1:0]  left_q;  // columns that are still to be shifted out
  logic [COLS-1:0]      bits_q;
  logic [ROWS-1:0]      waiting_q, latched_q;
  logic                 step, start;

  assign step = StepClocks == 1 || pace_q == StepClocks[PaceBits-1:0] - 1'b1;

  // A control word can turn a row back on at any moment. If the registers are not full by then, or
  // if rows_o has not been dark for a step, nothing is latched and the same row comes on again.
  assign start = rows_i != '0 && lit_q == '0 && left_q == '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) pace_q <= '0;
    else pace_q <= step ? '0 : pace_q + 1'b1;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      lit_q      <= '0;
      left_q     <= '0;
      waiting_q  <= '0;
      latched_q  <= '0;
      rows_o     <= '0;
      sr_clk_o   <= 1'b0;
      sr_latch_o <= 1'b0;
    end else if (step) begin
      lit_q      <= {lit_q[SettleSteps-1:0], rows_i != '0};
      rows_o     <= lit_q[SettleSteps-1] ? latched_q : '0;
      sr_latch_o <= start;
      sr_clk_o   <= left_q != '0 && !sr_clk_o && !sr_latch_o;
      if (start) begin
        left_q    <= COLS[LeftBits-1:0];
        waiting_q <= rows_i;
        latched_q <= waiting_q;
      end else if (sr_clk_o) begin
        left_q <= left_q - 1'b1;
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (step && start) bits_q <= cols_i;
    else if (step && sr_clk_o) bits_q <= bits_q << 1;
  end

  assign sr_data_o = bits_q[COLS-1];

endmodule
