# Seeded faults for the example designs. Each `find` occurs exactly once in its file.
version: 1
faults:
  - name: reset-pulse-one-clock-short
    about: RST is low for 580 ns
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "T_RESET  = 30;"
    replace: "T_RESET  = 29;"
  - name: setup-one-clock-short
    about: LOAD and DATA lead SDCLK by 40 ns
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "T_SETUP  = 3;"
    replace: "T_SETUP  = 2;"
    quick: {options: --quick --cases 1, fires: t_lds}
  - name: high-time-one-clock-short
    about: SDCLK is high for 60 ns
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "T_HIGH   = 4;"
    replace: "T_HIGH   = 3;"
  - name: period-one-clock-short
    about: the SDCLK period is 180 ns
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "T_PERIOD = 10;"
    replace: "T_PERIOD = 9;"
  - name: byte-time-one-clock-short
    about: back-to-back bytes are 2180 ns apart
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "T_BYTE   = 110;"
    replace: "T_BYTE   = 109;"
  - name: reset-misses-boot-counter
    about: the RST pulse is cut short or left out, depending on the power-up state
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "boot       <= 0;"
    replace: "// boot is not reset"
  - name: one-byte-sent-wrong
    about: 6B goes out as 6A
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "shift   <= tx_data;"
    replace: "shift   <= tx_data == 8'h6B ? 8'h6A : tx_data;"
  - name: byte-lost
    about: ready rises a clock early, so a waiting byte is taken and never sent
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "assign tx_ready = idle;"
    replace: "assign tx_ready = idle || elapsed == T_BYTE - 1;"
  - name: byte-wrong-after-a-long-burst
    about: the 1024th byte since the reset goes out inverted
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "assign mosi     = shift[0];"
    replace: "reg [9:0] n; always @(posedge clk) n <= reset ? 0 : n + (tx_valid && idle); assign mosi = shift[0] ^ (n == 0);"
  - name: asleep-after-a-long-rest
    about: DATA stays low after 21 ms without a byte
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "assign mosi     = shift[0];"
    replace: "reg [20:0] n; always @(posedge clk) n <= reset ? 0 : n[20] ? n : cs_n ? n + 1 : 0; assign mosi = shift[0] && !n[20];"
    quick: {options: --cases 1, fires: wrong_byte}
  - name: byte-doubled
    about: every eighth window is sent without taking its byte, which then goes out again
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "assign tx_ready = idle;"
    replace: "reg [2:0] sent; always @(posedge clk) if (reset) sent <= 0; else if (tx_valid && idle) sent <= sent + 1; assign tx_ready = idle && sent != 4;"
  - name: starts-without-valid
    about: a byte of the right shape starts a window although `valid` is low
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "end else if (tx_valid && idle) begin"
    replace: "end else if ((tx_valid || tx_data[2:0] == 5) && idle) begin"
    quick: {options: --quick --cases 20, fires: extra_byte}
  - name: seven-bits
    about: LOAD rises after the seventh bit
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "if (bit_no == 7)"
    replace: "if (bit_no == 6)"
  - name: top-bit-first
    about: bits go out most significant first
    dut: examples/controller/dut.yaml
    file: examples/controller/my_spi.v
    find: "shift   <= tx_data;"
    replace: "shift   <= {tx_data[0], tx_data[1], tx_data[2], tx_data[3], tx_data[4], tx_data[5], tx_data[6], tx_data[7]};"
    quick: {options: --quick --cases 1, fires: wrong_byte}
  - name: level-one-fifteenth-off
    about: 53 % lights 7 fifteenths
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "4'h1:       level <= 8;"
    replace: "4'h1:       level <= 7;"
    quick: {options: --quick --cases 1, fires: level_mismatch}
  - name: full-level-one-fifteenth-off
    about: 100 % lights 14 fifteenths
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "FULL   = 15;"
    replace: "FULL   = 14;"
  - name: reset-misses-level
    about: RST leaves the brightness as it was
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "level     <= FULL;"
    replace: "// level is not reset"
  - name: reset-misses-address
    about: RST leaves the selected character as it was
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "if (reset || clear) digit <= 0;"
    replace: "if (clear) digit <= 0;"
  - name: clear-misses-address
    about: a clear leaves the selected character as it was
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "if (reset || clear) digit <= 0;"
    replace: "if (reset) digit <= 0;"
  - name: one-byte-ignored
    about: row data 75 is not stored
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "&& digit <= 9;"
    replace: "&& digit <= 9 && shift != 8'h75;"
  - name: needs-more-setup
    about: DATA is sampled 47 to 63 ns before SDCLK rises, where 50 ns is promised
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "wire bit_in   = sdi_s[3];"
    replace: "reg [2:0] late; always @(posedge clk) late <= {late[1:0], sdi_s[3]}; wire bit_in = late[2];"
  - name: needs-more-hold
    about: DATA is sampled 16 to 31 ns after SDCLK rises, where 25 ns is promised
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "wire bit_in   = sdi_s[3];"
    replace: "wire bit_in   = sdi_s[1];"
  - name: shifts-on-foreign-traffic
    about: an SDCLK edge within a clock after LOAD rises shifts a ninth bit in before the decode
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "load_s[3:1] == 3'b000;"
    replace: "!load_s[3];"
  - name: frame-rate-too-high
    about: the oscillator runs at 400 kHz
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "DIVIDE = 213;"
    replace: "DIVIDE = 160;"
    quick: {options: --quick --cases 1, fires: frame_rate}
  - name: frame-rate-too-low
    about: the oscillator runs at 107 kHz
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "DIVIDE = 213;"
    replace: "DIVIDE = 600;"
  - name: two-rows-at-once
    about: row 0 comes on with row 2 for the first of its 64 ticks
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "~(5'b00001 << row)"
    replace: "~(5'b00001 << row | {4'b0000, row == 2 && slot == 0})"
    quick: {options: --quick --cases 1, fires: two_rows}
  - name: lamp-test-too-bright
    about: the lamp test runs at 100 %
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "default:    level <= 8;"
    replace: "default:    level <= FULL;"
  - name: power-down-stays-lit
    about: FF starts a lamp test
    dut: examples/clone/dut.yaml
    file: examples/clone/my_display.v
    find: "4'h7, 4'hF: level <= 0;"
    replace: "4'h7:       level <= 0;"
  - name: ticker-wraps-early
    about: the scroll comes round one character too soon
    dut: examples/product/dut.yaml
    scenario: examples/product/story.yaml
    file: examples/product/ticker.sv
    find: "position == last ? '0"
    replace: "position == last - 1'b1 ? '0"
  - name: ticker-keeps-position
    about: a new line does not start from its first character
    dut: examples/product/dut.yaml
    scenario: examples/product/story.yaml
    file: examples/product/ticker.sv
    find: "position    <= '0;"
    replace: ""
  - name: ticker-displays-swapped
    about: the left display gets the right half
    dut: examples/product/dut.yaml
    scenario: examples/product/story.yaml
    file: examples/product/ticker.sv
    find: "{right_n, left_n}"
    replace: "{left_n, right_n}"
    quick: {options: "", fires: expectation}
  - name: ticker-uart-slow
    about: the receiver is 6 % slow, so it samples the stop bit too late
    dut: examples/product/dut.yaml
    scenario: examples/product/story.yaml
    file: examples/product/ticker.sv
    find: "ClkHz / 115_200"
    replace: "ClkHz / 108_000"
  - name: ticker-debounce-short
    about: each bounce of the button counts as a press
    dut: examples/product/dut.yaml
    scenario: examples/product/story.yaml
    file: examples/product/ticker.sv
    find: "ClkHz / 200)"
    replace: "ClkHz / 20_000)"
  - name: ticker-scroll-from-crystal
    about: the scroll is timed from the crystal's rate, and not the PLL's
    dut: examples/product/dut.yaml
    scenario: examples/product/story.yaml
    file: examples/product/ticker.sv
    find: "ClkHz / 10;"
    replace: "12_000_000 / 10;"
