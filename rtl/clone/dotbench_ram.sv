// The dot RAM: one word for each row of the whole display, shaped to infer block RAM.
//
// A block RAM cannot be cleared in one cycle, so each row has a valid bit, and a clear resets those
// bits. An invalid row reads as zero, and the first write to it zeroes the other characters' dots.
//
// All ports belong to clk_i, but rst_ni is asynchronous.
module dotbench_ram #(
  parameter int CHARS = 10,
  parameter int ROWS  = 5
) (
  input  logic                    clk_i,
  input  logic                    rst_ni,
  input  logic                    clear_i,
  input  logic                    write_i,
  input  logic [2:0]              write_row_i,
  input  logic [CHARS-1:0]        write_char_i,  // one-hot, bit 0 is character 0
  input  logic [4:0]              write_dots_i,
  // The read takes one cycle. A write stalls it, so a new read_row_i may take two.
  input  logic [2:0]              read_row_i,
  output logic [5*CHARS-1:0]      read_dots_o,   // character 0 is in the top bits
  // Every dot, for verification. Using it in hardware turns the RAM into flops.
  output logic [ROWS*5*CHARS-1:0] ram_o
);

  localparam int CharCols = 5;
  localparam int Cols     = CharCols * CHARS;

  // There is a word for every 3-bit row number, because Yosys would build a memory of only five
  // words from flops. The spare words never toggle, so coverage is measured on ram_o instead.
  localparam int Words = 8;
  /* verilator coverage_off */
  logic [Cols-1:0] dots_q[0:Words-1];
  /* verilator coverage_on */

  logic [ROWS-1:0] valid_q;
  logic [Cols-1:0] read_dots_q;
  logic            read_valid_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) valid_q <= '0;
    else if (clear_i) valid_q <= '0;
    else if (write_i) valid_q[write_row_i] <= 1'b1;
  end

  // A read and a write never happen in the same cycle. It therefore does not matter what a block
  // RAM returns on a collision, and synthesis adds no bypass logic.
  always_ff @(posedge clk_i) begin
    if (write_i) begin
      for (int c = 0; c < CHARS; c++) begin
        if (write_char_i[c] || !valid_q[write_row_i]) begin
          dots_q[write_row_i][CharCols*(CHARS-1-c)+:CharCols] <=
              write_dots_i & {CharCols{write_char_i[c]}};
        end
      end
    end else begin
      read_dots_q <= dots_q[read_row_i];
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) read_valid_q <= 1'b0;
    else read_valid_q <= valid_q[read_row_i];
  end

  assign read_dots_o = read_valid_q ? read_dots_q : '0;

  for (genvar r = 0; r < ROWS; r++) begin : gen_row
    assign ram_o[r*Cols+:Cols] = valid_q[r] ? dots_q[r] : '0;
  end

endmodule
