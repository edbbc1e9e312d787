version: 1
role: controller
part: SCD55100A
top: ctl
sources: [ctl.sv]
parameters: {Greeting: "grüß\tdich"}
clock: {port: clk, frequency: 50 MHz}
reset: {port: rst, active: high}
tie: {mode: 2, pair: 0x15, grid: 0xA5, either: 0x81}
pull: {strap: up, spare: up}
ports: {byte: data, valid: valid, ready: ready, sdclk: "s.ck", data: delete, load: cs__n}
