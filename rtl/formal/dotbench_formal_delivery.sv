// What a controller owes one display: each byte whole, once and in order, and a pulse on RST only
// when one is due. Each output is high in a step that breaks its rule.
//
// It keeps no queue. It counts the bytes that are owed, and follows one bit of one byte. The solver
// chooses both, so the proof holds for every bit of every byte.
module dotbench_formal_delivery #(
  parameter int OWED_BITS        = 2,
  parameter int PULSES_PER_RESET = 2,  // how often RST may fall for one reset of the design
  parameter int TIMEOUT_STEPS    = 1000
) (
  input  logic       clk_i,
  input  logic [2:0] bit_index_i,   // the bit that is followed; it never changes
  input  logic       follow_i,      // follow the byte that is offered now
  // The user's side
  input  logic       reset_i,       // the design's own
  input  logic       offered_i,     // for one step, at the start of each offer to this display
  input  logic       offered_bit_i,
  input  logic       requested_i,
  output logic       may_request_o,
  // The display's side
  input  logic       is_judged_i,
  input  logic       rst_ni,
  input  logic       load_ni,
  input  logic       data_i,
  input  logic       rst_fell_i,
  input  logic       load_rose_i,
  input  logic       shift_i,
  output logic       delivered_o,
  output logic       bit_count_o, wrong_byte_o, extra_byte_o, wrong_reset_o, lost_byte_o
);

  // The open window: its bits, the one that is followed, and whether it has met either reset.
  logic [3:0] bits_q = '0, bits;
  logic got_bit_q = 1'b0, got_bit, met_rst_q = 1'b0, was_reset_q = 1'b0, is_stale_q = 1'b0, is_stale;
  logic reset_ends, is_open_q = 1'b0;

  assign bits       = bits_q + 4'(shift_i && bits_q < 9);
  assign got_bit    = shift_i && bits_q == 4'(bit_index_i) ? data_i : got_bit_q;
  assign reset_ends = was_reset_q && !reset_i;
  assign is_stale   = is_stale_q || (reset_ends && is_open_q);

  always_ff @(posedge clk_i) begin
    was_reset_q <= reset_i;
    is_open_q   <= !load_ni;
    bits_q      <= is_judged_i && !load_ni ? bits : '0;
    got_bit_q   <= is_judged_i && !load_ni && got_bit;
    met_rst_q   <= is_judged_i && !load_ni && (met_rst_q || !rst_ni);
    is_stale_q  <= is_stale && !load_ni;
  end

  // The design's reset drops all that it holds. A window that outlasts it is stale, and pays for no byte.
  logic [OWED_BITS-1:0] owed_q = '0, ahead_q = '0, before_request_q = '0, kept;
  logic is_following_q = 1'b0, wanted_bit_q = 1'b0, is_requested_q = 1'b0;
  logic is_following, is_requested, is_paid, starts_following, overflows;

  assign kept         = was_reset_q ? '0 : owed_q;
  assign is_following = is_following_q && !was_reset_q;
  assign is_requested = is_requested_q && !was_reset_q;

  assign delivered_o      = load_rose_i && rst_ni;
  assign is_paid          = delivered_o && !is_stale && kept != '0;
  assign starts_following = offered_i && follow_i && !is_following;
  assign overflows        = offered_i && kept == '1;

  logic [OWED_BITS-1:0] left, owed;
  logic is_request_due, may_pulse, was_rst_high_q = 1'b0;
  logic [1:0] spare_pulses_q = 2'd1, spare_pulses;

  assign left           = kept - OWED_BITS'(is_paid);
  assign owed           = left + OWED_BITS'(offered_i);
  assign is_request_due = is_requested && before_request_q == '0;
  assign spare_pulses   = reset_i && !was_reset_q ? 2'(PULSES_PER_RESET) : spare_pulses_q;
  assign may_pulse      = is_request_due || spare_pulses != '0;
  assign may_request_o  = !is_requested_q && !was_reset_q && was_rst_high_q;

  logic stays_following, stays_requested;

  assign stays_following = is_following && !(is_paid && ahead_q == '0);
  assign stays_requested = is_requested && !(rst_fell_i && is_request_due);

  always_ff @(posedge clk_i) begin
    was_rst_high_q   <= rst_ni;
    owed_q           <= owed;
    is_following_q   <= starts_following || stays_following;
    wanted_bit_q     <= starts_following ? offered_bit_i : stays_following && wanted_bit_q;
    ahead_q          <= starts_following ? left : stays_following ? ahead_q - OWED_BITS'(is_paid) : '0;
    is_requested_q   <= (requested_i && rst_ni) || stays_requested;
    before_request_q <= requested_i && rst_ni ? owed
                      : stays_requested && !is_request_due ? before_request_q - OWED_BITS'(is_paid) : '0;
    if (requested_i && !rst_ni)                                        spare_pulses_q <= spare_pulses | 2'd1;
    else if (rst_fell_i && !is_request_due && spare_pulses != '0)      spare_pulses_q <= spare_pulses - 1'b1;
    else if (delivered_o && !reset_i && !is_stale && !is_requested)    spare_pulses_q <= '0;
    else                                                               spare_pulses_q <= spare_pulses;
  end

  logic is_in_time;

  dotbench_formal_watchdog #(TIMEOUT_STEPS) u_watchdog (
    .clk_i, .waits_i(!reset_i && !is_paid && !(rst_fell_i && is_request_due) && (kept != '0 || is_requested)),
    .is_in_time_o(is_in_time)
  );

  assign bit_count_o   = delivered_o && !met_rst_q && bits != 4'd8;
  assign wrong_byte_o  = overflows || (is_paid && is_following && ahead_q == '0 && got_bit != wanted_bit_q);
  assign extra_byte_o  = overflows || (delivered_o && kept == '0);
  assign wrong_reset_o = (rst_fell_i && !may_pulse) || (delivered_o && (met_rst_q || is_stale || is_request_due));
  assign lost_byte_o   = overflows || !is_in_time;

endmodule
