// A UART receiver: 8 data bits, no parity, 1 stop bit.
//
// It ignores any pulse shorter than a clock and, on an idle line, any pulse shorter than half a
// bit. A byte with a low stop bit is dropped, and the next byte can start only after the line has
// been high, so a break produces no byte.
//
// rx_i is asynchronous, and rst_ni may fall at any moment. The outputs belong to clk_i.
module dotbench_uart_rx #(
  parameter int CLK_HZ = 50_000_000,
  parameter int BAUD   = 9600
) (
  input  logic       clk_i,
  input  logic       rst_ni,
  input  logic       rx_i,
  output logic [7:0] byte_o,
  output logic       valid_o  // for one clock, in the middle of the stop bit
);

  localparam int MinBitClocks = 8;
  localparam int BitClocks    = BAUD < 1 ? MinBitClocks : (CLK_HZ + BAUD / 2) / BAUD;
  localparam int ErrorHz      = BitClocks * BAUD - CLK_HZ;
  localparam int MaxErrorHz   = CLK_HZ / 50;

  if (BAUD < 1 || BitClocks < MinBitClocks) begin : gen_bad_baud
    BAUD_must_be_1_to_an_eighth_of_CLK_HZ u_error ();
  end else if (ErrorHz > MaxErrorHz || -ErrorHz > MaxErrorHz) begin : gen_inexact_baud
    BAUD_must_divide_CLK_HZ_within_2_percent u_error ();
  end

  localparam int TimerBits        = $clog2(BitClocks);
  localparam logic [3:0] StartBit = 4'd0;
  localparam logic [3:0] StopBit  = 4'd9;

  // The synchroniser. rx_i is one bit, and only meta_q samples it, with a whole cycle to settle.
  // All start low, so a line that is low at reset does not look like a start bit.
  (* async_reg = "true" *) logic meta_q;
  (* async_reg = "true" *) logic settled_q;
  logic [1:0] earlier_q;
  logic line_q, previous_q;  // the majority of three samples, and its last value

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      meta_q     <= 1'b0;
      settled_q  <= 1'b0;
      earlier_q  <= '0;
      line_q     <= 1'b0;
      previous_q <= 1'b0;
    end else begin
      meta_q     <= rx_i;
      settled_q  <= meta_q;
      earlier_q  <= {earlier_q[0], settled_q};
      line_q     <= settled_q ? |earlier_q : &earlier_q;
      previous_q <= line_q;
    end
  end

  logic busy_q;
  logic [3:0] bit_q;
  logic [TimerBits-1:0] timer_q;  // clocks left until the middle of that bit

  logic middle;
  assign middle = busy_q && timer_q == '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      busy_q  <= 1'b0;
      valid_o <= 1'b0;
    end else begin
      valid_o <= middle && bit_q == StopBit && line_q;
      if (!busy_q) busy_q <= previous_q && !line_q;
      else if (bit_q == StartBit && line_q) busy_q <= 1'b0;
      else if (bit_q == StopBit && middle) busy_q <= 1'b0;
    end
  end

  // The start bit is shifted in too, and the last data bit pushes it out.
  always_ff @(posedge clk_i) begin
    if (!busy_q) begin
      bit_q   <= StartBit;
      timer_q <= TimerBits'(BitClocks / 2 - 1);
    end else if (middle) begin
      bit_q   <= bit_q + 1'b1;
      timer_q <= TimerBits'(BitClocks - 1);
      if (bit_q != StopBit) byte_o <= {line_q, byte_o[7:1]};
    end else begin
      timer_q <= timer_q - 1'b1;
    end
  end

endmodule
