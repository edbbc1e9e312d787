// The text front-end's buffer: turns a stream of bytes into the characters and the brightness
// that the display should have. Every port belongs to clk_i, but rst_ni may fall at any moment.
//
// The buffer has no reset, so that it fits a block RAM. Instead, a reset fills it with spaces, one
// in each clock: character n is a space from rising edge n + 1 after the release.
module dotbench_editor #(
  parameter int CHARS = 10
) (
  input  logic                     clk_i,
  input  logic                     rst_ni,

  input  logic [7:0]               char_i,
  input  logic                     valid_i,
  output logic                     ready_o,

  // char_o loads the character at position place_i at an edge where read_i is high, and holds it.
  input  logic                     read_i,
  input  logic [$clog2(CHARS)-1:0] place_i,
  output logic [6:0]               char_o,

  output logic [2:0]               brightness_o  // 0 dark to 7 full
);

  localparam logic [7:0] LineFeed       = 8'h0A;
  localparam logic [7:0] CarriageReturn = 8'h0D;
  localparam logic [7:0] Escape         = 8'h1B;
  localparam logic [7:0] Space          = " ";
  localparam logic [7:0] Zero           = "0";
  localparam logic [7:0] QuestionMark   = "?";
  localparam logic [7:0] Delete         = 8'h7F;

  localparam int PlaceBits  = $clog2(CHARS);
  localparam int CursorBits = $clog2(CHARS + 1);

  (* ram_style = "block" *) logic [6:0] buffer_q[CHARS];
  logic [CursorBits-1:0] cursor_q;  // CHARS when the line is full
  logic blanking_q;  // writing a space each clock, up to the end of the line
  logic escaped_q;  // the last byte was an ESC, so the next one is its argument
  logic returned_q;  // the last byte was a CR that ended a line

  // These test bits, because Yosys would build a carry chain for each magnitude comparison.
  logic printable, utf8_lead, digit, line_end;
  assign printable = !char_i[7] && char_i[6:5] != '0 && char_i != Delete;
  assign utf8_lead = &char_i[7:6];
  assign digit     = char_i[7:3] == Zero[7:3];  // 0 to 7
  assign line_end  = char_i == CarriageReturn || (char_i == LineFeed && !returned_q);

  logic full, write;
  logic [6:0] written;
  assign full    = cursor_q == CursorBits'(CHARS);
  assign write   = !full && (blanking_q || (valid_i && !escaped_q && (printable || utf8_lead)));
  assign written = blanking_q ? Space[6:0] : char_i[7] ? QuestionMark[6:0] : char_i[6:0];
  assign ready_o = !blanking_q;

  always_ff @(posedge clk_i) begin
    if (write) buffer_q[cursor_q[PlaceBits-1:0]] <= written;
    if (read_i) char_o <= buffer_q[place_i];
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      cursor_q     <= '0;
      blanking_q   <= 1'b1;
      escaped_q    <= 1'b0;
      returned_q   <= 1'b0;
      brightness_o <= '1;
    end else begin
      if (write) cursor_q <= cursor_q + 1'b1;

      if (blanking_q && full) begin
        cursor_q   <= '0;
        blanking_q <= 1'b0;
      end

      if (valid_i && ready_o) begin
        blanking_q <= !escaped_q && line_end;
        escaped_q  <= !escaped_q && char_i == Escape;
        returned_q <= !escaped_q && char_i == CarriageReturn;
        if (escaped_q && digit) brightness_o <= char_i[2:0];
      end
    end
  end

endmodule
