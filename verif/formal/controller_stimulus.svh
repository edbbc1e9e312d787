// One run that reaches every cover: a reset, two bytes, and a request for a reset during the
// second. The proofs do not use this stimulus.

assign rst_ni      = started_q;
assign byte_i      = 8'hB2;
assign display_i   = DISPLAYS - 1;
assign broadcast_i = 1'b0;
assign valid_i     = 1'b1;
assign reset_req_i = window && served_q;
