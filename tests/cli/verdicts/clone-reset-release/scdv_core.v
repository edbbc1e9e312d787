// An SCDV554x replacement.
module scdv_core (
    input  wire clk,
    input  wire rst_n,
    input  wire sdclk,
    input  wire sdata,
    input  wire load_n,
    output reg  [4:0] row = 0,
    output reg  [19:0] col = 0
);
    wire       reset, strobe;
    wire [7:0] code;
    sampled_rx rx (.clk(clk), .rst_n(rst_n), .sdclk(sdclk), .sdata(sdata), .load_n(load_n),
        .reset(reset), .strobe(strobe), .code(code));

    function [3:0] fifteenths(input [2:0] n);
        case (n)
            3'd0: fifteenths = 4'd15;
            3'd1: fifteenths = 4'd8;
            3'd2: fifteenths = 4'd6;
            3'd7: fifteenths = 4'd0;
            default: fifteenths = 4'd7 - {1'b0, n};
        endcase
    endfunction

    reg [99:0] dots = 0;
    reg [4:0] digit = 0;
    reg [3:0] mode = 0;
    wire       lamp  = mode[3] && mode != 4'hF;
    wire [3:0] level = lamp ? 4'd8 : fifteenths(mode[2:0]);

    always @(posedge clk)
        if (reset) begin
            dots <= 0; digit <= 0;
        end else if (strobe)
            case (code[7:5])
                3'b101: digit <= code[4:0];
                3'b110: begin dots <= 0; digit <= 0; end
                3'b111: ;
                default: if (digit < 4) dots[code[7:5] * 20 + (3 - digit) * 5 +: 5] <= code[4:0];
            endcase

    // Load the default control word as the part comes out of reset.
    reg was_reset = 1'b1;
    always @(posedge clk) begin
        was_reset <= reset;
        if (was_reset && !reset) mode <= 0;
        if (strobe && code[7:5] == 3'b111) mode <= code[3:0];
    end

    reg [8:0] osc = 0;
    wire tick = osc == 127;
    always @(posedge clk) osc <= tick ? 9'd0 : osc + 9'd1;

    reg [2:0] line = 0;
    reg [5:0] phase = 0;
    wire on = phase[5:2] < level;

    always @(posedge clk) begin
        if (tick) begin
            phase <= phase + 6'd1;
            if (&phase) line <= line == 4 ? 3'd0 : line + 3'd1;
        end
        row <= {4'd0, on} << line;
        col <= lamp ? {20{1'b1}} : dots[line * 20 +: 20];
    end
endmodule
