// Oversamples the serial port. The clock must be above 25 MHz.
module sampled_rx (
    input  wire       clk,
    input  wire       rst_n,
    input  wire       sdclk,
    input  wire       sdata,
    input  wire       load_n,
    output wire       reset,
    output wire       strobe,
    output reg  [7:0] code = 8'h00
);
    reg [2:0] c = 3'b000, d = 3'b000, l = 3'b111;
    reg [1:0] r = 2'b00;

    assign reset  = !r[1];
    assign strobe = l[1] && !l[2] && !reset;

    always @(posedge clk) begin
        c <= {c[1:0], sdclk};
        d <= {d[1:0], sdata};
        l <= {l[1:0], load_n};
        r <= {r[0], rst_n};
        // The set-up time is longer than the hold time, so take DATA from the sample before the edge.
        if (reset) code <= 8'h00;
        else if (c[1] && !c[2] && !l[1]) code <= {d[2], code[7:1]};
    end
endmodule
