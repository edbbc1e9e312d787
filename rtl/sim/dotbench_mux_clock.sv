// Counts the periods of an external multiplex clock that are out of range. For simulation only.
//
// All ports are asynchronous. The outputs change only at a rise of clk_io_i.
module dotbench_mux_clock #(
  parameter int FAMILY = 0
) (
  input  logic        rst_ni,
  input  logic        external_i,
  input  logic        clk_io_i,
  input  logic        configured_i,  // a control word has come since the last reset
  input  logic        power_down_i,
  input  logic        prescale_i,
  output logic [31:0] errors_o,
  output logic [31:0] warnings_o,    // periods that are too short, but that the family tolerates
  output logic [63:0] error_ps_o,    // the last period that was counted as each
  output logic [63:0] warning_ps_o
);
  timeunit 1ps; timeprecision 1ps;

  // BEGIN family properties, written by scripts/families.py from rtl/families.toml
  localparam bit HasPrescaler       = FAMILY == 2;
  localparam bit ToleratesFastClock = FAMILY == 0 || FAMILY == 1 || FAMILY == 3;
  // END family properties

  // The range is 120 to 347 kHz, or 1.92 to 5.55 MHz with the prescaler. The periods are rounded
  // outwards, so that the limits themselves pass.
  localparam time SlowestPs          = 8_333_334;
  localparam time FastestPs          = 2_881_844;
  localparam time PrescaledSlowestPs = 520_834;
  localparam time PrescaledFastestPs = 180_180;
  localparam time ToleratedPs        = 1_000_000;

  function automatic logic in_range(input time ps, input logic prescaled);
    if (prescaled) in_range = ps >= PrescaledFastestPs && ps <= PrescaledSlowestPs;
    else in_range = ps >= FastestPs && ps <= SlowestPs;
  endfunction

  wire  needed = external_i && rst_ni !== 1'b0 && !power_down_i;
  wire  checking = needed && (configured_i || !HasPrescaler);
  logic level = 1'b0, rose, running = 1'b0, was_needed = 1'b0, was_prescaled = 1'b0;
  time  last_rise = 0, period;

  // When the clock last rose, or else when it became needed. A rise through X or Z cannot be timed,
  // but it shows that the clock has not stopped.
  logic was_low = 1'b0;
  time  last_alive = 0;

  // Returns for how long the display has waited for a rise. No rise ends the last period of a clock
  // that has stopped, so dotbench_report asks this at the end.
  function automatic time waited(input time now);
    if (needed !== 1'b1) waited = 0;
    else waited = now - last_alive;
  endfunction

  initial begin
    {errors_o, warnings_o, error_ps_o, warning_ps_o} = '0;
    forever begin
      @(clk_io_i or needed or checking);
      if (needed === 1'b1 && !was_needed) last_alive = $time;
      was_needed = needed === 1'b1;
      if (was_low && clk_io_i === 1'b1) last_alive = $time;
      was_low = clk_io_i === 1'b0 || (was_low && clk_io_i !== 1'b1);
      // A change from or to X or Z is no edge, and ends the period that is being measured.
      rose   = level === 1'b0 && clk_io_i === 1'b1 && $time != 0;
      level  = clk_io_i;
      period = $time - last_rise;
      if (checking !== 1'b1 || (level !== 1'b0 && level !== 1'b1)) running = 1'b0;
      // If the prescaler was switched during a period, either range is accepted.
      if (rose && running &&
          !in_range(period, prescale_i) && !in_range(period, was_prescaled)) begin
        if (ToleratesFastClock && period >= ToleratedPs && period < FastestPs) begin
          warning_ps_o = period;
          warnings_o   = warnings_o + 1;
        end else begin
          error_ps_o = period;
          errors_o   = errors_o + 1;
        end
      end
      if (rose) begin
        running       = checking === 1'b1;
        was_prescaled = prescale_i;
        last_rise     = $time;
      end
    end
  end

endmodule
