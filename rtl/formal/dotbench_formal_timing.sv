// The datasheets' timing rules on one display's pins. Each output is high in a step that breaks
// its rule, each parameter is a minimum in steps, and each input is an event in this step.
//
// Events of one step are taken in this order: RST, LOAD's fall, DATA, SDCLK, LOAD's rise.
module dotbench_formal_timing #(
  parameter int T_RC = 0, T_LDS = 0, T_DS = 0, T_DH = 0, T_SDCLK = 0,
  parameter int T_SDCW = 0, T_LDH = 0, T_BL = 0, T_WR = 0,
  parameter bit SDCLK_FALLS_FIRST = 0  // LOAD may not rise while SDCLK is high
) (
  input  logic clk_i,
  input  logic in_reset_i,      // RST is low, or nothing is judged yet
  input  logic rst_starts_i,
  input  logic rst_rose_i,
  input  logic load_fell_i,
  input  logic data_changed_i,
  input  logic shift_i,
  input  logic sdclk_fell_i,
  input  logic load_rose_i,
  output logic t_rc_o, t_lds_o, t_ds_o, t_dh_o, t_sdclk_o,
  output logic t_sdcw_o, t_ldh_o, t_bl_o, t_wr_o, duty_o
);

  logic rc, lds, ds, dh, period, low, high, ldh, bl, wr;

  dotbench_formal_timer #(T_RC)    u_rc     (.clk_i, .forget_i(rst_rose_i), .start_i(rst_starts_i),   .done_o(rc));
  dotbench_formal_timer #(T_LDS)   u_lds    (.clk_i, .forget_i(in_reset_i), .start_i(load_fell_i),    .done_o(lds));
  dotbench_formal_timer #(T_DS)    u_ds     (.clk_i, .forget_i(in_reset_i), .start_i(data_changed_i), .done_o(ds));
  dotbench_formal_timer #(T_DH)    u_dh     (.clk_i, .forget_i(in_reset_i), .start_i(shift_i),        .done_o(dh));
  dotbench_formal_timer #(T_SDCLK) u_period (.clk_i, .forget_i(in_reset_i), .start_i(shift_i),        .done_o(period));
  dotbench_formal_timer #(T_SDCW)  u_low    (.clk_i, .forget_i(in_reset_i), .start_i(sdclk_fell_i),   .done_o(low));
  dotbench_formal_timer #(T_SDCW)  u_high   (.clk_i, .forget_i(in_reset_i), .start_i(shift_i),        .done_o(high));
  dotbench_formal_timer #(T_LDH)   u_ldh    (.clk_i, .forget_i(in_reset_i), .start_i(sdclk_fell_i),   .done_o(ldh));
  dotbench_formal_timer #(T_BL)    u_bl     (.clk_i, .forget_i(in_reset_i), .start_i(load_rose_i),    .done_o(bl));
  dotbench_formal_timer #(T_WR)    u_wr     (.clk_i, .forget_i(in_reset_i), .start_i(load_fell_i),    .done_o(wr));

  // This window has had a shifting edge, and SDCLK has not fallen since the last.
  logic has_shifted_q = 1'b0, is_high_q = 1'b0;
  logic is_high;

  assign is_high = shift_i || (is_high_q && !sdclk_fell_i);

  always_ff @(posedge clk_i) begin
    has_shifted_q <= !in_reset_i && !load_rose_i && (has_shifted_q || shift_i);
    is_high_q     <= !in_reset_i && !load_rose_i && is_high;
  end

  // Whether an interval that ends in this step is too short. It may have begun in this step too.
  function automatic logic is_short(input logic done, input logic begins_now, input int steps);
    is_short = !done || (begins_now && steps > 0);
  endfunction

  assign t_rc_o    = rst_rose_i && is_short(rc, rst_starts_i, T_RC);
  assign t_lds_o   = shift_i && is_short(lds, load_fell_i, T_LDS);
  assign t_ds_o    = shift_i && is_short(ds, data_changed_i, T_DS);
  assign t_dh_o    = data_changed_i && !dh;
  assign t_sdclk_o = shift_i && has_shifted_q && !period;
  assign t_sdcw_o  = (shift_i && !low) ||
                     ((sdclk_fell_i || load_rose_i) && is_short(high, shift_i, T_SDCW));
  assign t_ldh_o   = load_rose_i &&
                     (is_high ? SDCLK_FALLS_FIRST : has_shifted_q && is_short(ldh, sdclk_fell_i, T_LDH));
  assign t_bl_o    = load_fell_i && !bl;
  assign t_wr_o    = load_fell_i && !wr;

  // SDCLK is high for 30 to 50 % of each period in a window. A period that fills its counter fails.
  logic [9:0] high_steps_q = '0, period_steps_q = '0;

  always_ff @(posedge clk_i) begin
    if (in_reset_i || load_rose_i) begin
      {high_steps_q, period_steps_q} <= '0;
    end else if (shift_i) begin
      {high_steps_q, period_steps_q} <= {10'd1, 10'd1};
    end else if (has_shifted_q && period_steps_q != '1) begin
      high_steps_q   <= high_steps_q + 10'(is_high);
      period_steps_q <= period_steps_q + 1'b1;
    end
  end

  assign duty_o = shift_i && has_shifted_q &&
                  (period_steps_q == '1 || 14'(high_steps_q) * 14'd10 < 14'(period_steps_q) * 14'd3 ||
                   high_steps_q > period_steps_q >> 1);

endmodule
