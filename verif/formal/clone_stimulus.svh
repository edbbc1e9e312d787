// One run that reaches every cover: a reset, six bytes, another reset, and a scan into row 1.
// The proofs do not use this stimulus.

localparam logic [47:0] Bytes = {8'h1F, 8'hC0, 8'h1F, 8'hA1, 8'h15, 8'hF1};
localparam int LastStep = 18;

logic [4:0] step_q = '0;
logic [2:0] slot_q = '0;  // 0 to 5 are the bytes, 6 ends in a reset, and 7 is the scan
logic [7:0] sent;

always_ff @($global_clock) begin
  step_q <= step_q == LastStep ? '0 : step_q + 1'b1;
  if (step_q == LastStep && slot_q < 7) slot_q <= slot_q + 1'b1;
end

assign sent     = Bytes >> 8 * (5 - slot_q);
assign rst_ni   = started_q && !(slot_q == 6 && step_q == LastStep);
assign load_ni  = slot_q > 5 || step_q == LastStep;
assign sdclk_i  = !step_q[0] && step_q != LastStep;
assign data_i   = sent[3'((step_q - 1'b1) >> 1)];
assign clksel_i = 1'b0;
assign clkio_i  = clk;
