// Counts the LOAD windows of one display, and the errors in their contents. It is for simulation
// only, has no clock, and prints nothing.
//
// As in dotbench_monitor, every change of a pin checks the whole time step again, starting from the
// state before that step (state_q). The outputs are therefore valid only at the end of a time step.
module dotbench_protocol #(
  parameter int FAMILY = 0
) (
  input  logic        rst_ni,
  input  logic        sdclk_i,
  input  logic        data_i,
  input  logic        load_ni,
  output logic [31:0] loads_o,    // windows that were checked
  output logic [31:0] bit_count_o,
  output logic [31:0] empty_load_o,
  output logic [31:0] undefined_opcode_o,
  output logic [31:0] unknown_level_o,
  output logic [31:0] no_reset_o,
  output logic [31:0] clear_not_ended_o,
  output logic [31:0] unused_bit_o,
  output logic        configured_o,  // a control word has come since the last reset
  output logic [3:0]  seen_o,        // RST, SDCLK, DATA and LOAD, as last checked
  output logic        good_byte_o,   // the open window holds one defined byte
  // Details of the last violation of three rules
  output logic [31:0] bits_o,     // of bit_count
  output logic [7:0]  byte_o,     // of undefined_opcode
  output logic [39:0] pin_o       // of unknown_level: its name
);
  timeunit 1ps; timeprecision 1ps;

  // BEGIN family properties, written by scripts/families.py from rtl/families.toml
  localparam int         Chars         = FAMILY == 0 ? 10 : FAMILY == 1 || FAMILY == 4 ? 4 : 8;
  localparam int         Rows          = FAMILY == 2 || FAMILY == 5 ? 7 : 5;
  localparam bit         HasRowCounter = FAMILY == 2 || FAMILY == 5;
  localparam logic [7:0] AddressBase   = FAMILY == 0 ? 8'hB0 : 8'hA0;
  localparam logic [7:0] ControlBase   = FAMILY == 2 || FAMILY == 5 ? 8'hE0 : 8'hF0;
  localparam bit         HasLampTest   = FAMILY != 2 && FAMILY != 5;
  localparam bit HasPrescaler          = FAMILY == 2;
  localparam bit ClearLoadsControl     = FAMILY == 5;
  // END family properties

  localparam int ByteBits = 8;

  // A shorter window could not have held a byte, and is more likely a glitch.
  localparam time ShortestBytePs = 1_400_000;

  localparam logic [7:0] Clear        = 8'hC0;
  localparam logic [7:0] FirstControl = 8'hE0;  // every byte from here up acts as a control word
  localparam logic [7:0] LampTest     = 8'hF8;
  localparam logic [7:0] PowerDown    = 8'hFF;

  // Where a clear loads the control word, it may have any D3-D0.
  localparam logic [7:0] LastClear = ClearLoadsControl ? 8'hCF : Clear;

  // D4 of a control word is neither part of its opcode nor the prescaler.
  localparam bit HasUnusedBit = !ControlBase[4] && !HasPrescaler;

  // Row data takes the lowest bytes: 32 patterns of dots for each row that D7-D5 can name.
  localparam logic [7:0] RowBytes = 8'(32 * (HasRowCounter ? 1 : Rows));

  // The bits of had_level and unknown.
  localparam int PinRst = 2, PinSdclk = 1, PinLoad = 0;

  typedef struct packed {
    logic        rst_n, sdclk, data, load_n;
    logic [2:0]  had_level;  // RST, SDCLK, LOAD
    logic [2:0]  unknown;
    logic        whole;      // the open window began with a fall of LOAD, and met no reset
    logic        cleared, configured;
    logic        clearing;   // a clear has come, and no control word or reset since
    logic [7:0]  shift;
    logic [31:0] bits;
    logic [63:0] opened_ps;  // when LOAD last fell
    logic [31:0] unclocked;  // empty windows since the last bit, each long enough for a byte
    logic [31:0] loads, bit_count, empty_load, undefined_opcode, unknown_level, no_reset;
    logic [31:0] clear_not_ended, unused_bit;
    logic [31:0] bad_bits;
    logic [7:0]  bad_byte;
    logic [39:0] bad_pin;
  } state_t;

  state_t state_d = '0, state_q = '0;
  time    now = 0;
  logic   load_rose;

  function automatic logic known(input logic pin);
    known = pin === 1'b0 || pin === 1'b1;
  endfunction

  function automatic logic is_row(input logic [7:0] value);
    is_row = value < RowBytes;
  endfunction

  function automatic logic is_defined(input logic [7:0] value);
    logic address, clear, control;
    address    = value >= AddressBase && value < AddressBase + 8'(Chars);
    clear      = value >= Clear && value <= LastClear;
    control    = value >= ControlBase && (!HasLampTest || value <= LampTest || value == PowerDown);
    is_defined = is_row(value) || address || clear || control;
  endfunction

  // The processes below are simulation code, not hardware. They need blocking assignments, and they
  // use the pins both as triggers and as data.
  /* verilator lint_off BLKSEQ */
  /* verilator lint_off SYNCASYNCNET */

  task automatic flag_unknown(input logic [39:0] pin);
    state_d.unknown_level = state_q.unknown_level + 1;
    state_d.bad_pin       = pin;
  endtask

  task automatic check_levels;
    logic [2:0] now_known, newly_unknown;
    now_known         = {known(rst_ni), known(sdclk_i), known(load_ni)};
    state_d.had_level = state_q.had_level | now_known;
    state_d.unknown   = state_q.had_level & ~now_known & {1'b1, load_ni === 1'b0, 1'b1};
    newly_unknown     = state_d.unknown & ~state_q.unknown;
    if (newly_unknown[PinRst]) flag_unknown("RST");
    if (newly_unknown[PinSdclk]) flag_unknown("SDCLK");
    if (newly_unknown[PinLoad]) flag_unknown("LOAD");
  endtask

  // Checks a byte against the clears and control words that came before it.
  task automatic check_sequence(input logic [7:0] value);
    if (value >= FirstControl) begin
      state_d.configured = 1'b1;
      state_d.clearing   = 1'b0;
      if (HasUnusedBit && value[4] && state_d.whole) state_d.unused_bit = state_q.unused_bit + 1;
    end else if (value >= Clear) begin
      state_d.cleared  = 1'b1;
      state_d.clearing = ClearLoadsControl;
    end else if (is_row(value)) begin
      if (!state_d.cleared) state_d.no_reset = state_q.no_reset + 1;
      if (state_d.clearing) state_d.clear_not_ended = state_q.clear_not_ended + 1;
    end
  endtask

  task automatic check_window;
    state_d.loads = state_q.loads + 1;
    if (state_d.bits == 0) begin
      state_d.empty_load = state_q.empty_load + 1;
      if (now - state_d.opened_ps >= ShortestBytePs) state_d.unclocked = state_q.unclocked + 1;
    end else if (state_d.bits != ByteBits) begin
      state_d.bit_count = state_q.bit_count + 1;
      state_d.bad_bits  = state_d.bits;
    end
    if (state_d.bits >= ByteBits) begin
      if (state_d.whole && is_defined(state_d.shift) === 1'b0) begin
        state_d.undefined_opcode = state_q.undefined_opcode + 1;
        state_d.bad_byte         = state_d.shift;
      end
      check_sequence(state_d.shift);
    end
  endtask

  task automatic check_time_step;
    if ($time != now) state_q = state_d;
    now = $time;
    state_d = state_q;
    state_d.rst_n  = rst_ni;
    state_d.sdclk  = sdclk_i;
    state_d.data   = data_i;
    state_d.load_n = load_ni;
    check_levels();
    load_rose = state_q.load_n === 1'b0 && load_ni === 1'b1;
    if (rst_ni === 1'b0) begin
      state_d.cleared    = 1'b1;
      state_d.configured = 1'b0;
      state_d.clearing   = 1'b0;
      state_d.whole      = 1'b0;
      state_d.bits       = 0;
    end else if (now != 0) begin
      if (state_q.load_n !== 1'b0 && load_ni === 1'b0) begin
        state_d.whole     = state_q.load_n === 1'b1;
        state_d.bits      = 0;
        state_d.opened_ps = now;
      end
      if (state_q.sdclk === 1'b0 && sdclk_i === 1'b1 && (load_ni === 1'b0 || load_rose)) begin
        if (!known(data_i)) flag_unknown("DATA");
        state_d.shift     = {data_i, state_q.shift[7:1]};
        state_d.bits      = state_d.bits + 1;
        state_d.unclocked = 0;
      end
      // A window that met a reset, or whose start was not seen, is not judged. It counts as a load
      // only if it holds a whole byte.
      if (load_rose && !state_d.whole && state_d.bits > ByteBits) state_d.bits = ByteBits;
      if (load_rose && (state_d.whole || state_d.bits == ByteBits)) check_window();
    end
  endtask

  // A pin may get its first level before the `always` process starts to wait.
  initial check_time_step();
  always @(rst_ni, sdclk_i, data_i, load_ni) check_time_step();

  /* verilator lint_on SYNCASYNCNET */
  /* verilator lint_on BLKSEQ */

  // These two find a wire that has stopped working, if they are called at the end of the traffic.
  function automatic logic sdclk_has_stopped();
    sdclk_has_stopped = state_d.unclocked >= 2;
  endfunction

  function automatic logic load_is_stuck();
    load_is_stuck = load_ni === 1'b0 && state_d.bits > ByteBits;
  endfunction

  assign loads_o            = state_d.loads;
  assign bit_count_o        = state_d.bit_count;
  assign empty_load_o       = state_d.empty_load;
  assign undefined_opcode_o = state_d.undefined_opcode;
  assign unknown_level_o    = state_d.unknown_level;
  assign no_reset_o         = state_d.no_reset;
  assign clear_not_ended_o  = state_d.clear_not_ended;
  assign unused_bit_o       = state_d.unused_bit;
  assign configured_o       = state_d.configured;
  assign seen_o             = {state_d.rst_n, state_d.sdclk, state_d.data, state_d.load_n};
  assign good_byte_o        = state_d.bits == ByteBits && is_defined(state_d.shift);
  assign bits_o             = state_d.bad_bits;
  assign byte_o             = state_d.bad_byte;
  assign pin_o              = state_d.bad_pin;

endmodule
