// The divide-by-16 prescaler. It decides which rising edges of CLK I/O advance the scan.
//
// It reads control words itself at the rise of LOAD, ahead of the decoder. If the setting came a
// few cycles late, the scan would stay out of step with the other displays of a cascade.
//
// The setting reaches the CLK I/O domain with no synchroniser. That is safe because advance_o
// feeds a single flop, whose output goes to dotbench_sync: an edge that races with LOAD either
// counts or does not.
//
// shift_i is sampled at the rise of load_ni, and advance_o at the rise of pad_i. rst_ni is
// asynchronous.
module dotbench_prescaler (
  input  logic       rst_ni,
  input  logic       load_ni,
  input  logic [7:4] shift_i,
  input  logic       pad_i,
  output logic       advance_o
);

  localparam logic [2:0] OpControl = 3'b111;  // D7-D5 of a control word

  // The initial values cover a reset that is already low at time 0; see dotbench_serial.
  logic       enable_q = 1'b0;
  logic [3:0] count_q = '0;

  always_ff @(posedge load_ni or negedge rst_ni) begin
    if (!rst_ni) enable_q <= 1'b0;
    else if (shift_i[7:5] == OpControl) enable_q <= shift_i[4];
  end

  always_ff @(posedge pad_i or negedge rst_ni) begin
    if (!rst_ni) count_q <= '0;
    else count_q <= count_q + 1'b1;
  end

  assign advance_o = !enable_q || &count_q;

endmodule
