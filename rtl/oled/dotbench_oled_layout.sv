// Tells whether a pixel of the upright picture belongs to a lit dot.
//
// The characters share the width equally, and the picture is centred. Dots are square, and as
// large as they can be with at least one pixel between characters. STACKED lays each character on
// its side: its rows run from left to right, and its columns from the bottom to the top.
//
// All ports belong to clk_i. read_row_o follows x_i and y_i by one edge, so lit_o may be sampled
// at the fourth edge after they change.
module dotbench_oled_layout #(
  parameter int CHARS   = 10,
  parameter int ROWS    = 5,
  parameter bit STACKED = 0,
  parameter int WIDTH   = 128,
  parameter int HEIGHT  = 32
) (
  input  logic                      clk_i,
  input  logic [$clog2(WIDTH)-1:0]  x_i,  // 0 is the left
  input  logic [$clog2(HEIGHT)-1:0] y_i,  // 0 is the top
  output logic [2:0]                read_row_o,
  input  logic [5*CHARS-1:0]        read_dots_i,
  output logic                      lit_o
);

  localparam int CharCols = 5;
  localparam int CharBits = $clog2(CHARS);

  // A character's dots in each direction
  localparam int DotsX = STACKED ? ROWS : CharCols;
  localparam int DotsY = STACKED ? CharCols : ROWS;

  // In pixels. Dots are a pixel apart, unless that would leave them a single pixel.
  localparam int CharPitch = WIDTH / CHARS;
  localparam int MaxPitchX = (CharPitch - 1) / DotsX;
  localparam int MaxPitchY = HEIGHT / DotsY;
  localparam int DotPitch  = MaxPitchX < MaxPitchY ? MaxPitchX : MaxPitchY;
  localparam int DotSize   = DotPitch >= 3 ? DotPitch - 1 : DotPitch;

  logic                inside_x, inside_y, unused_char_y;
  logic [CharBits-1:0] char_x;
  logic [2:0]          dot_x, dot_y;

  dotbench_oled_axis #(
    .PIXELS    (WIDTH),
    .CHARS     (CHARS),
    .CHAR_PITCH(CharPitch),
    .DOTS      (DotsX),
    .DOT_PITCH (DotPitch),
    .DOT_SIZE  (DotSize)
  ) u_x (
    .pixel_i (x_i),
    .inside_o(inside_x),
    .char_o  (char_x),
    .dot_o   (dot_x)
  );

  dotbench_oled_axis #(
    .PIXELS    (HEIGHT),
    .CHARS     (1),
    .CHAR_PITCH(HEIGHT),
    .DOTS      (DotsY),
    .DOT_PITCH (DotPitch),
    .DOT_SIZE  (DotSize)
  ) u_y (
    .pixel_i (y_i),
    .inside_o(inside_y),
    .char_o  (unused_char_y),
    .dot_o   (dot_y)
  );

  // The initial value keeps X off the RAM's address in a four-state simulator.
  logic [2:0]          row_q = '0;
  logic [2:0]          dot_q;  // the column; 0 is the leftmost, or the rightmost if STACKED
  logic [CharBits-1:0] char_q;
  logic                inside_q;

  always_ff @(posedge clk_i) begin
    row_q    <= STACKED ? dot_x : dot_y;
    dot_q    <= STACKED ? dot_y : dot_x;
    char_q   <= char_x;
    inside_q <= inside_x && inside_y;
  end

  assign read_row_o = row_q;

  // The row's dots are chosen in two stages, which takes no multiplier. The attribute tells Yosys
  // that the array is wires, and not a memory.
  (* mem2reg *) logic [CharCols-1:0] chars[0:CHARS-1];
  logic [CharCols-1:0] char_dots;

  for (genvar k = 0; k < CHARS; k++) begin : gen_char
    assign chars[k] = read_dots_i[CharCols*(CHARS-1-k)+:CharCols];
  end

  assign char_dots = chars[char_q];
  assign lit_o     = inside_q && char_dots[STACKED ? dot_q : 3'(CharCols - 1) - dot_q];

endmodule
