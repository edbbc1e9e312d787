version: 1
role: host
part: SCDV5540
top: ticker
sources: [ticker.sv, uart_rx.sv, debounce.sv, font.sv, display_port.sv]
clock: {port: clk_12m, frequency: 12 MHz}
ports: {sdclk: sck, data: mosi, load: [left_n, right_n], rst: disp_rst_n}
tie: {rx: 1, button_n: 1}
vary: [button_n]
