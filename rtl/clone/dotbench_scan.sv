// The row scan. Each row lasts 64 ticks, and is lit for the first 4 x level_i of them.
//
// A tick, a control word and a RAM write each take two more cycles to reach the pins. So the
// pins always show a state that the display really had, never a mixture of two.
//
// All ports belong to clk_i, but rst_ni is asynchronous.
module dotbench_scan #(
  parameter int ROWS          = 5,
  parameter int COLS          = 50,
  parameter bit HAS_LAMP_TEST = 1'b1
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            tick_i,
  input  logic [3:0]      level_i,
  input  logic            lamp_test_i,
  output logic [2:0]      read_row_o,
  input  logic [COLS-1:0] read_dots_i,  // one cycle behind the RAM's contents
  output logic [ROWS-1:0] rows_o,
  output logic [COLS-1:0] cols_o
);

  localparam logic [ROWS-1:0] FirstRow = 1;
  localparam logic [2:0]      LastRow  = ROWS[2:0] - 3'd1;

  // Phases 60 to 63 are dark at every level. The row number advances at the end of phase 60, which
  // gives the RAM time to fetch the next row even if a write stalls the read.
  localparam logic [5:0] FetchPhase = 6'd60;

  logic [5:0]      phase_q;
  logic            lit_q;
  logic [COLS-1:0] cols_d;

  // Without a reset the row number may start beyond the last row, so it wraps from there too.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      phase_q    <= '0;
      read_row_o <= '0;
    end else if (tick_i) begin
      phase_q <= phase_q + 1'b1;
      if (phase_q == FetchPhase) read_row_o <= read_row_o >= LastRow ? '0 : read_row_o + 1'b1;
    end
  end

  if (HAS_LAMP_TEST) begin : gen_lamp_test
    logic lamp_test_q;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) lamp_test_q <= 1'b0;
      else lamp_test_q <= lamp_test_i;
    end

    assign cols_d = lamp_test_q ? '1 : read_dots_i;
  end else begin : gen_no_lamp_test
    logic unused_lamp_test;

    assign unused_lamp_test = lamp_test_i;
    assign cols_d           = read_dots_i;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      lit_q  <= 1'b0;
      rows_o <= '0;
      cols_o <= '0;
    end else begin
      lit_q  <= phase_q[5:2] < level_i;
      rows_o <= lit_q ? FirstRow << read_row_o : '0;
      cols_o <= cols_d;
    end
  end

endmodule
