// Everything that a controller's user may do. The solver chooses the `want_` inputs and the data
// freely, and whatever it chooses, the outputs keep the handshake. So a proof needs no assumption.
//
// One cycle of clk_i is one step of the proof. The outputs change only after a step with `edge_i`.
module dotbench_formal_user #(
  parameter int RESET_CLOCKS = 0,  // the shortest reset, or 0 for a design that has none
  parameter bit RESETS_AGAIN = 1,
  parameter bit PULSE        = 0,  // a byte is offered for one clock, after an edge that found `ready`
  parameter int GAP_CLOCKS   = 0   // the wait once the design is ready again after a byte
) (
  input  logic clk_i,
  input  logic edge_i,         // the design's clock rises after this step
  input  logic want_reset_i,
  input  logic want_send_i,
  input  logic want_request_i,
  input  logic may_request_i,
  input  logic ready_i,
  output logic reset_o,
  output logic begins_o,       // the user sets out to send a byte
  output logic waits_o,        // it is waiting for `ready`
  output logic valid_o,
  output logic is_new_o,       // this is the first clock of an offer
  output logic taken_o,        // the next edge takes the byte
  output logic request_o,
  output logic is_void_o
);

  typedef enum logic [2:0] {Idle, AwaitsReady, InGap, Offers, Pulses} state_e;

  state_e state_q = Idle, state;
  logic owes_gap_q = 1'b0, was_reset_q = 1'b0, is_first_q = 1'b1, is_held_q = 1'b0;
  logic reset_is_over, gap_is_over;

  // These count the design's clocks, which may be two steps each.
  localparam int ResetBits = $clog2(RESET_CLOCKS + 2), GapBits = $clog2(GAP_CLOCKS + 2);

  logic [ResetBits-1:0] reset_left_q = '0;
  logic [GapBits-1:0]   gap_left_q = '0;

  assign reset_is_over = reset_left_q == '0;
  assign gap_is_over   = gap_left_q == '0;

  assign reset_o = RESET_CLOCKS > 0 &&
                   (is_first_q || !reset_is_over || (RESETS_AGAIN && want_reset_i));

  always_comb begin
    begins_o = !reset_o && state_q == Idle && want_send_i;
    if (reset_o)                                state = Idle;
    else if (begins_o)                          state = owes_gap_q ? AwaitsReady : Offers;
    else if (state_q == InGap && gap_is_over)   state = Offers;
    else                                        state = state_q;
  end

  assign waits_o   = state == AwaitsReady || state == Offers;
  assign valid_o   = PULSE ? state == Pulses : state == Offers;
  assign is_new_o  = valid_o && !is_held_q;
  assign taken_o   = valid_o && (PULSE || ready_i);
  assign request_o = want_request_i && may_request_i && !reset_o && (state == Idle || valid_o);

  // A request may come with a byte only at the edge that takes it. If `ready` turns out to be low, the
  // solver has guessed wrong, and nothing counts from then on.
  logic is_void_q = 1'b0;

  assign is_void_o = is_void_q || (edge_i && request_o && valid_o && !taken_o);

  always_ff @(posedge clk_i) begin
    if (edge_i) begin
      is_first_q  <= 1'b0;
      is_void_q   <= is_void_o;
      was_reset_q <= reset_o;
      is_held_q   <= valid_o && !taken_o;
      owes_gap_q  <= GAP_CLOCKS > 0 && (owes_gap_q || begins_o);

      if (reset_o && !was_reset_q) reset_left_q <= ResetBits'(RESET_CLOCKS - 1);
      else if (!reset_is_over)     reset_left_q <= reset_left_q - 1'b1;

      if (state == AwaitsReady && ready_i) gap_left_q <= GapBits'(GAP_CLOCKS - 1);
      else if (state == InGap)             gap_left_q <= gap_left_q - 1'b1;
      else                                 gap_left_q <= '0;

      if (taken_o)                              state_q <= Idle;
      else if (state == AwaitsReady && ready_i) state_q <= InGap;
      else if (state == Offers && ready_i)      state_q <= Pulses;
      else                                      state_q <= state;
    end
  end

endmodule
