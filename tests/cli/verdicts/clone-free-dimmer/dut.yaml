version: 1
role: clone
part: SCDV5540
top: top
sources: [top.v]
clock: {port: clk, frequency: 2 MHz}
ports: {sdclk: sck, data: sdi, load: ld, rst: rn, rows: rows, cols: cols}
