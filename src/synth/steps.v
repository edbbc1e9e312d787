// Turns each flop into one that takes a step of a proof. Its clock is then a level: a rising edge
// follows each step in which that is low, and a falling edge each in which it is high.

module \$_DFF_P_ (input C, D, output Q);
  \$_FF_ flop (.D(C ? Q : D), .Q(Q));
endmodule

module \$_DFF_N_ (input C, D, output Q);
  \$_FF_ flop (.D(C ? D : Q), .Q(Q));
endmodule
