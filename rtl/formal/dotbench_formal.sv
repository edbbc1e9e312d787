// The properties of a controller. This module drives its inputs, and sees only its ports.
// `dotbench prove` wires it to a design from the manifest, and dotbench_formal_example.sv does so by hand.
//
// One cycle of clk_i is one step of the proof: a cycle of the design's clock, or half of one. All
// signals are active high, but for those whose names end in `_ni`. The defaults are an SCD5510xA's.
module dotbench_formal #(
  parameter int CLK_HZ          = 50_000_000,
  parameter int STEPS_PER_CLOCK = 1,  // 2 for a design that uses its clock's falling edge or its level
  // The minimums in ps, with any margin
  parameter int T_RC = 600_000, T_LDS = 50_000, T_DS = 50_000, T_DH = 25_000, T_SDCLK = 200_000,
  parameter int T_SDCW = 70_000, T_LDH = 0, T_BL = 600_000, T_WR = 2_200_000,
  parameter bit SDCLK_FALLS_FIRST = 0,
  parameter bit HAS_DUTY_RULE     = 0,
  // The design
  parameter int DISPLAYS     = 1,
  parameter bit HAS_RST      = 1,  // without one, the display shares the design's own reset
  parameter bit HAS_REQUEST  = 0,
  parameter bit ASSERTS_RST  = 0,  // its reset pulls RST low at once, and may be of any length
  parameter int OWED_BITS    = 2,  // enough to count the bytes that it holds, and one on offer
  parameter int TIMEOUT_CLOCKS = 1000,
  // Its user, as in dotbench_formal_user
  parameter int RESET_CLOCKS = 8,
  parameter bit RESETS_AGAIN = 1,
  parameter bit PULSE        = 0,
  parameter int GAP_CLOCKS   = 0,
  parameter bit MSB_FIRST    = 0
) (
  input  logic                clk_i,
  // The solver's choices. The last two count only in the first step.
  input  logic                want_reset_i,
  input  logic                want_send_i,
  input  logic                want_request_i,
  input  logic                follow_i,
  input  logic [7:0]          byte_i,
  input  logic [7:0]          display_i,
  input  logic                broadcast_i,
  input  logic [2:0]          bit_index_i,
  input  logic [3:0]          watched_display_i,
  // The design's inputs
  output logic                clock_level_o,
  output logic                reset_o,
  output logic                valid_o,
  output logic [7:0]          byte_o,
  output logic [7:0]          display_o,
  output logic                broadcast_o,
  output logic                request_o,
  // The design's outputs
  input  logic                ready_i,
  input  logic                sdclk_i,
  input  logic                data_i,
  input  logic [DISPLAYS-1:0] load_ni,
  input  logic                rst_ni,
  // What has happened in this step
  output logic                begins_o,
  output logic                taken_o,
  output logic                delivered_o,
  output logic [15:0]         broken_o  // a bit for each rule, in the order of the assertions below
);

  function automatic int steps(input int ps);
    logic [63:0] ps_per_second, product;
    ps_per_second = 64'd1_000_000_000_000;
    product       = 64'(ps) * 64'(CLK_HZ) * 64'(STEPS_PER_CLOCK);
    steps         = 32'((product + ps_per_second - 1) / ps_per_second);
  endfunction

  // The solver's choices are held through a clock, through an offer, or for ever.

  logic is_first_q = 1'b1, is_high_q = 1'b0, is_held_q = 1'b0;
  logic [2:0] wants, wants_q = '0, bit_index, bit_index_q = '0;
  logic [3:0] watched, watched_q = '0;
  logic [16:0] offer, offer_q = '0;
  logic is_edge, is_cycles_start, is_new, waits, may_request, is_void;

  assign is_edge         = !is_high_q;
  assign is_cycles_start = STEPS_PER_CLOCK == 1 || is_high_q || is_first_q;
  assign clock_level_o   = is_high_q;

  assign wants     = is_cycles_start ? {want_reset_i, want_send_i, want_request_i} : wants_q;
  assign offer     = is_held_q ? offer_q : {broadcast_i, display_i, byte_i};
  assign bit_index = is_first_q ? bit_index_i : bit_index_q;
  assign watched   = !is_first_q ? watched_q : 32'(watched_display_i) < DISPLAYS ? watched_display_i : '0;

  assign {broadcast_o, display_o, byte_o} = offer;

  logic holds;

  assign holds = !is_edge || (valid_o && !taken_o);

  always_ff @(posedge clk_i) begin
    is_first_q  <= 1'b0;
    is_high_q   <= STEPS_PER_CLOCK == 2 && is_edge;
    is_held_q   <= holds;
    offer_q     <= holds ? offer : '0;
    wants_q     <= is_edge ? '0 : wants;
    bit_index_q <= bit_index;
    watched_q   <= DISPLAYS > 1 ? watched : '0;
  end

  dotbench_formal_user #(
    .RESET_CLOCKS(RESET_CLOCKS), .RESETS_AGAIN(RESETS_AGAIN), .PULSE(PULSE), .GAP_CLOCKS(GAP_CLOCKS)
  ) u_user (
    .clk_i, .edge_i(is_edge), .want_reset_i(wants[2]), .want_send_i(wants[1]),
    .want_request_i(HAS_REQUEST && wants[0]), .may_request_i(may_request), .ready_i,
    .reset_o, .begins_o, .waits_o(waits), .valid_o, .is_new_o(is_new), .taken_o, .request_o,
    .is_void_o(is_void)
  );

  // The pins of the display that is watched. They are judged from the end of the first reset.

  logic was_judged_q = 1'b0, is_judged, in_reset;
  logic sdclk_q = 1'b0, data_q = 1'b0, load_nq = 1'b1, rst_nq = 1'b1, load_n, rst_n;
  logic [1:0] was_reset_q = '0;

  assign is_judged = was_judged_q || !reset_o || ASSERTS_RST;
  assign load_n    = 1'(load_ni >> watched);
  assign rst_n     = HAS_RST ? rst_ni : !reset_o;
  assign in_reset  = !is_judged || !rst_n;

  always_ff @(posedge clk_i) begin
    was_judged_q <= is_judged;
    was_reset_q  <= {was_reset_q[0], reset_o};
    if (is_judged) {sdclk_q, data_q, load_nq, rst_nq} <= {sdclk_i, data_i, load_n, rst_n};
  end

  logic has_edges, rst_fell, rst_rose, load_fell, load_rose, shift;

  assign has_edges = was_judged_q && rst_n;
  assign rst_fell  = HAS_RST && (was_judged_q || ASSERTS_RST) && rst_nq && !rst_n;
  assign rst_rose  = HAS_RST && was_judged_q && !rst_nq && rst_n;
  assign load_fell = is_judged && load_nq && !load_n;
  assign load_rose = was_judged_q && !load_nq && load_n;
  assign shift     = has_edges && !sdclk_q && sdclk_i && (!load_n || load_rose);

  logic [15:0] faults;
  logic        duty, wrong_reset, is_taken_in_time;

  // A reset of any length may be a glitch just before an edge. The step after it stands for what is
  // left of that clock, so RST is timed only from the one after that.
  dotbench_formal_timing #(
    .T_RC(steps(T_RC)), .T_LDS(steps(T_LDS)), .T_DS(steps(T_DS)), .T_DH(steps(T_DH)),
    .T_SDCLK(steps(T_SDCLK)), .T_SDCW(steps(T_SDCW)), .T_LDH(steps(T_LDH)), .T_BL(steps(T_BL)),
    .T_WR(steps(T_WR)), .SDCLK_FALLS_FIRST(SDCLK_FALLS_FIRST)
  ) u_timing (
    .clk_i, .in_reset_i(in_reset), .rst_starts_i(rst_fell || (HAS_RST && ASSERTS_RST && was_reset_q != '0)),
    .rst_rose_i(rst_rose), .load_fell_i(load_fell && rst_n), .data_changed_i(has_edges && data_i != data_q),
    .shift_i(shift), .sdclk_fell_i(has_edges && sdclk_q && !sdclk_i), .load_rose_i(load_rose && rst_n),
    .t_rc_o(faults[0]), .t_lds_o(faults[1]), .t_ds_o(faults[2]), .t_dh_o(faults[3]), .t_sdclk_o(faults[4]),
    .t_sdcw_o(faults[5]), .t_ldh_o(faults[6]), .t_bl_o(faults[7]), .t_wr_o(faults[8]), .duty_o(duty)
  );

  logic [2:0] given_index;

  assign given_index = MSB_FIRST ? ~bit_index : bit_index;

  dotbench_formal_delivery #(
    .OWED_BITS(OWED_BITS), .PULSES_PER_RESET(ASSERTS_RST ? 1 : 2), .TIMEOUT_STEPS(TIMEOUT_CLOCKS * STEPS_PER_CLOCK)
  ) u_delivery (
    .clk_i, .bit_index_i(bit_index), .follow_i, .reset_i(reset_o),
    .offered_i(is_new && is_cycles_start && (broadcast_o || display_o == 8'(watched))),
    .offered_bit_i(byte_o[given_index]), .requested_i(request_o && is_edge), .may_request_o(may_request),
    .is_judged_i(is_judged), .rst_ni(rst_n), .load_ni(load_n), .data_i, .rst_fell_i(rst_fell),
    .load_rose_i(load_rose), .shift_i(shift), .delivered_o,
    .bit_count_o(faults[10]), .wrong_byte_o(faults[11]), .extra_byte_o(faults[12]),
    .wrong_reset_o(wrong_reset), .lost_byte_o(faults[14])
  );

  dotbench_formal_watchdog #(TIMEOUT_CLOCKS * STEPS_PER_CLOCK) u_watchdog (
    .clk_i, .waits_i(waits && !(ready_i && is_edge)), .is_in_time_o(is_taken_in_time)
  );

  assign faults[9]  = HAS_DUTY_RULE && duty;
  assign faults[13] = wrong_reset || (HAS_RST && ASSERTS_RST && reset_o && rst_n);
  assign faults[15] = !is_taken_in_time;

  // The design's own reset may cut a byte or a pulse short. That does no harm if RST then falls before
  // the next window, so such a fault is held back until that is known.

  localparam logic [15:0] TimeOuts = 16'hC000;

  logic [15:0] held_q = '0;
  logic is_open_q = 1'b0, is_cut, is_settled;

  assign is_cut     = HAS_RST && !ASSERTS_RST && (reset_o || was_reset_q[0] || is_open_q);
  assign is_settled = !is_cut && (load_fell || rst_rose);
  assign broken_o   = is_void ? '0 : (is_cut ? faults & TimeOuts : faults) | (is_settled ? held_q : '0);

  always_ff @(posedge clk_i) begin
    is_open_q <= is_cut && is_judged && !load_n && (reset_o || !load_fell || !was_judged_q);
    held_q    <= rst_fell || is_settled ? '0 : is_cut ? held_q | faults : held_q;
  end

`ifdef FORMAL
  always_comb begin
    t_rc:        assert (!broken_o[0]);
    t_lds:       assert (!broken_o[1]);
    t_ds:        assert (!broken_o[2]);
    t_dh:        assert (!broken_o[3]);
    t_sdclk:     assert (!broken_o[4]);
    t_sdcw:      assert (!broken_o[5]);
    t_ldh:       assert (!broken_o[6]);
    t_bl:        assert (!broken_o[7]);
    t_wr:        assert (!broken_o[8]);
    duty_cycle:  assert (!broken_o[9]);
    bit_count:   assert (!broken_o[10]);
    wrong_byte:  assert (!broken_o[11]);
    extra_byte:  assert (!broken_o[12]);
    stray_reset: assert (!broken_o[13]);
    lost_byte:   assert (!broken_o[14]);
    never_ready: assert (!broken_o[15]);

    a_byte_arrives: cover (delivered_o);
  end
`endif

endmodule
