// `v[2]` follows `a` through `v[0]` and `v[3]`, which Verilator gets right only if `v` is split.
module shared (input logic a, output logic y);
  shared_core u_core (.a, .y);
endmodule

module shared_core #(parameter int W = 4) (input logic a, output logic y);
  logic [W-1:0] v;
  logic not_a;
  always_comb begin
    v[1:0] = {2{a}};
    v[2]   = v[3];
  end
  always_comb v[3] = !v[0];
  assign not_a = v[2];
  assign y = not_a;
endmodule
