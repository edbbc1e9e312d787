// Detects whether the multiplex clock is running. running_o goes high after a rise of watched_i,
// and goes low when TIMEOUT_US has passed without another rise.
//
// Each rise crosses as a toggle, so a pulse shorter than a period of clk_i still counts.
//
// running_o belongs to clk_i. watched_i and rst_ni are asynchronous.
module dotbench_clock_watch #(
  parameter int CLK_HZ     = 12_000_000,
  parameter int TIMEOUT_US = 100
) (
  input  logic clk_i,
  input  logic rst_ni,
  input  logic watched_i,
  output logic running_o
);

  localparam int TimeoutClocks = CLK_HZ / 1000 * TIMEOUT_US / 1000;
  localparam int LeftBits      = $clog2(TimeoutClocks + 1);

  // The initial value covers a reset that is already low at time 0; see dotbench_serial.
  logic                toggle_q = 1'b0;
  logic                rose;
  logic [LeftBits-1:0] left_q;

  always_ff @(posedge watched_i or negedge rst_ni) begin
    if (!rst_ni) toggle_q <= 1'b0;
    else toggle_q <= !toggle_q;
  end

  dotbench_sync u_sync (
    .clk_i   (clk_i),
    .rst_ni  (rst_ni),
    .toggle_i(toggle_q),
    .pulse_o (rose)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      left_q    <= '0;
      running_o <= 1'b0;
    end else if (rose) begin
      left_q    <= TimeoutClocks[LeftBits-1:0];
      running_o <= 1'b1;
    end else begin
      left_q <= left_q - 1'b1;
      if (left_q == '0) running_o <= 1'b0;
    end
  end

endmodule
