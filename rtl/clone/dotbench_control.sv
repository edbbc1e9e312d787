// The decoder: turns each byte into a RAM write, a clear, an address or a control word, and
// holds the address and the control word. Undefined bytes act as their defined neighbours do.
//
// All ports belong to clk_i, but rst_ni is asynchronous, and byte_i need only be at rest while
// strobe_i is high.
module dotbench_control #(
  parameter int FAMILY        = 0,
  parameter int CHARS         = 10,
  parameter int ROWS          = 5,
  parameter int PEAK_INVERTED = 0
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic             strobe_i,
  input  logic [7:0]       byte_i,
  // To the RAM
  output logic             clear_o,
  output logic             write_o,
  output logic [2:0]       write_row_o,
  output logic [CHARS-1:0] write_char_o,  // one-hot, bit 0 is character 0; zero selects none
  output logic [4:0]       write_dots_o,
  // The control word
  output logic [3:0]       level_o,       // in fifteenths
  output logic             lamp_test_o,
  output logic             power_down_o,
  output logic             peak_o,
  output logic             prescale_o
);

  localparam int SCD5510XA = 0;
  localparam int SCE578X   = 2;

  // D7-D5
  localparam logic [2:0] OpRow     = 3'b000;  // SCE578x; the others put the row here
  localparam logic [2:0] OpAddress = 3'b101;
  localparam logic [2:0] OpClear   = 3'b110;
  localparam logic [2:0] OpControl = 3'b111;

  // D3-D0 of a control word
  localparam logic [3:0] PowerDown = 4'b1111;

  localparam logic [3:0] LevelFull     = 4'd15;
  localparam logic [3:0] LevelLampTest = 4'd8;

  localparam logic [CHARS-1:0] FirstChar = 1;
  localparam logic [2:0]       LastRow   = ROWS[2:0] - 3'd1;

  // The SCD5510xA ignores D4 of an address, so that A0-A9 act as B0-B9.
  localparam int AddressBits = FAMILY == SCD5510XA ? 4 : 5;

  // The level that D2-D0 of a control word ask for.
  function automatic logic [3:0] brightness(input logic [2:0] code);
    case (code)
      3'd0:    brightness = LevelFull;
      3'd1:    brightness = 4'd8;
      3'd2:    brightness = 4'd6;
      3'd3:    brightness = 4'd4;
      3'd4:    brightness = 4'd3;
      3'd5:    brightness = 4'd2;
      3'd6:    brightness = 4'd1;
      default: brightness = 4'd0;
    endcase
  endfunction

  logic [2:0] opcode;
  logic       address, control, power_down_d;
  logic [3:0] level_d;

  assign opcode       = byte_i[7:5];
  assign address      = strobe_i && opcode == OpAddress;
  assign clear_o      = strobe_i && opcode == OpClear;
  assign control      = strobe_i && opcode == OpControl;
  assign power_down_d = byte_i[3:0] == PowerDown;
  assign write_dots_o = byte_i[4:0];

  // An address beyond the last character shifts the one out, and so selects none.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) write_char_o <= FirstChar;
    else if (clear_o) write_char_o <= FirstChar;
    else if (address) write_char_o <= FirstChar << byte_i[AddressBits-1:0];
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      level_o      <= LevelFull;
      power_down_o <= 1'b0;
    end else if (control) begin
      level_o      <= level_d;
      power_down_o <= power_down_d;
    end
  end

  if (FAMILY == SCE578X) begin : gen_5x7
    assign write_o     = strobe_i && opcode == OpRow;
    assign level_d     = brightness(byte_i[2:0]);
    assign lamp_test_o = 1'b0;

    // The pointer also moves while no character is selected. That cannot be seen, as whatever
    // selects a character restarts it.
    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) write_row_o <= '0;
      else if (clear_o || address) write_row_o <= '0;
      else if (write_o) write_row_o <= write_row_o == LastRow ? '0 : write_row_o + 3'd1;
    end

    // prescale_o only reports the bit, in step with the rest of the word. The copy that acts
    // is in dotbench_prescaler.
    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) begin
        peak_o     <= 1'b1;
        prescale_o <= 1'b0;
      end else if (control) begin
        peak_o     <= byte_i[3] ^ PEAK_INVERTED[0];
        prescale_o <= byte_i[4];
      end
    end
  end else begin : gen_5x5
    logic lamp_test_d;

    assign write_o     = strobe_i && opcode <= LastRow;
    assign write_row_o = opcode;
    assign lamp_test_d = byte_i[3] && !power_down_d;
    assign level_d     = lamp_test_d ? LevelLampTest : brightness(byte_i[2:0]);
    assign peak_o      = 1'b1;
    assign prescale_o  = 1'b0;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) lamp_test_o <= 1'b0;
      else if (control) lamp_test_o <= lamp_test_d;
    end
  end

endmodule
