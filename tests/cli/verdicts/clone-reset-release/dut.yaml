version: 1
sources: [sampled_rx.v, scdv_core.v]
role: clone
part: SCDV5540
top: scdv_core
clock: {port: clk, frequency: 32 MHz}
ports: {sdclk: sdclk, data: sdata, load: load_n, rst: rst_n, rows: row, cols: col}
