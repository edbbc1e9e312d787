// A ticker for an iCE40 board with two SCDV5540 displays, side by side. It scrolls the last line
// that it got on the UART, and a button switches between two brightnesses.
//
// `clk_12m` feeds only the PLL. All else runs on the PLL's 24 MHz.
module ticker (
    input  logic clk_12m,
    input  logic rx,
    input  logic button_n,
    output logic sck,
    output logic mosi,
    output logic left_n,
    output logic right_n,
    output logic disp_rst_n
);
  localparam int ClkHz = 24_000_000;
  localparam int ScrollClocks = ClkHz / 10;

  logic clk, locked;
  SB_PLL40_CORE #(
      .FEEDBACK_PATH("SIMPLE"), .DIVR(0), .DIVF(63), .DIVQ(5), .FILTER_RANGE(1)
  ) pll (
      .REFERENCECLK(clk_12m), .PLLOUTCORE(clk), .LOCK(locked), .RESETB(1'b1), .BYPASS(1'b0)
  );

  // The reset lasts for 63 clocks after the PLL has locked.
  logic [5:0] boot = '0;
  logic       rst = 1'b1;
  always_ff @(posedge clk) begin
    if (locked && boot != '1) boot <= boot + 1'b1;
    rst <= boot != '1;
  end

  logic [7:0] received;
  logic       has_received, pressed;
  uart_rx #(.BitClocks(ClkHz / 115_200)) uart (.clk, .rst, .rx, .data(received), .valid(has_received));
  debounce #(.StableClocks(ClkHz / 200)) button (.clk, .rst, .level(!button_n), .rose(pressed));

  // A line has up to 15 characters, with the first in the lowest bits. A space follows its last.
  logic [127:0] typed, message;
  logic [3:0] typed_count, last, position;
  logic [21:0] timer;
  logic dim, changed;
  always_ff @(posedge clk) begin
    changed <= 1'b0;
    timer   <= timer + 1'b1;
    if (timer == 22'(ScrollClocks - 1)) begin
      timer    <= '0;
      position <= position == last ? '0 : position + 1'b1;
      changed  <= 1'b1;
    end
    if (pressed) begin
      dim     <= !dim;
      changed <= 1'b1;
    end
    if (has_received && received == 8'h0D) begin
      message     <= typed;
      last        <= typed_count;
      typed       <= '0;
      typed_count <= '0;
      position    <= '0;
      timer       <= '0;
      changed     <= 1'b1;
    end else if (has_received && typed_count != '1) begin
      typed[8*typed_count+:8] <= received;
      typed_count             <= typed_count + 1'b1;
    end
    if (rst) begin
      {message, last} <= {40'b0, "DLROW OLLEH", 4'd11};
      {typed_count, position, timer, dim} <= '0;
      typed   <= '0;
      changed <= 1'b1;
    end
  end

  // Each of the eight characters is drawn as seven bytes: the brightness, its address and five rows.
  logic [2:0] place, step;
  logic [3:0] index;
  logic drawing, is_stale, ready;
  logic [24:0] glyph;
  logic [7:0] data;
  wire [2:0] row = step - 3'd2;
  font font (.character(message[8*index+:8]), .glyph);
  assign data = step == 0 ? {7'b1111_000, dim}
              : step == 1 ? {6'b1010_00, place[1:0]}
              : {row, glyph[5*(4-row)+:5]};

  always_ff @(posedge clk) begin
    if (!drawing && is_stale) begin
      {drawing, is_stale} <= 2'b10;
      index               <= position;
    end else if (drawing && ready) begin
      step <= step == 6 ? '0 : step + 1'b1;
      if (step == 6) begin
        place   <= place + 1'b1;
        index   <= index == last ? '0 : index + 1'b1;
        drawing <= place != 7;
      end
    end
    if (changed) is_stale <= 1'b1;
    if (rst) {drawing, is_stale, place, step, index} <= '0;
  end

  display_port port (
      .clk, .rst, .data, .display(place[2]), .valid(drawing), .ready,
      .sck, .mosi, .load_n({right_n, left_n}), .disp_rst_n
  );
endmodule
