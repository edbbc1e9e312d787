# Each design is a folder here. It has one realistic bug, which must fire the rule under `fires`, or it is right in an
# unusual way. `run` is the command, by default `regress --dut dut.yaml`. `make test` runs those with `quick`, on one seed.
- design: reset-mid-byte
  why: "count has an initial value but no reset: after a reset in mid-byte the next window is short."
  fires: bit_count
  quick: true
- design: vhdl-unreset-state
  why: state is not reset. After a second reset the design is idle with RST low for ever.
  fires: lost_byte
- design: vhdl-wrap-bytes-8
  why: Byte 256 is dropped.
  fires: wrong_byte
- design: vhdl-one-byte
  why: A5 is taken for a sync byte and dropped.
  fires: wrong_byte
- design: seq-escape2
  why: A left-over ESC c filter drops 63 after 1B; both are legal row data.
  fires: wrong_byte
  quick: true
- design: seq-three-same
  why: Drops the third of three equal bytes.
  fires: wrong_byte
- design: exact-idle-10
  why: A byte offered on idle clock 1023 exactly is accepted and dropped.
  fires: lost_byte
  quick: true
- design: wrap-bytes-16
  why: Counters are compared with >, so byte 2^16 is dropped.
  fires: wrong_byte
- design: wrap-clocks-24
  why: uptime wraps after 2^24 clocks (0.67 s) and blanks the display.
  fires: wrong_reset
- design: fifo-full-8k
  why: Full flag off by one, on an 8 KiB FIFO.
  fires: wrong_byte
  quick: true
- design: ready-at-end
  why: Right. It sends the byte that is on offer, and raises ready afterwards.
  quick: true
- design: long-boot
  why: Right. It holds RST low for 25 ms after its reset.
- design: clone-os-timeout
  why: A 6 us time-out inside a window. The datasheet has no maximum; a bit-banging host at 100 kHz gets nothing.
  fires: light_mismatch
- design: clone-blank-on-load
  why: The rows are off while LOAD is low, so a host that refreshes all the time gets about a quarter of the light.
  fires: light_mismatch
  quick: true
- design: clone-rst-mid-window
  why: Nothing resets the bit counter. After a window that RST cuts short, every later byte is wrong.
  fires: light_mismatch
  quick: true
- design: clone-lit-in-reset
  why: The output registers hold during RST, so one row stays on at 100 % duty for as long as RST is low.
  fires: light_mismatch
  quick: true
- design: clone-full-ram-dims
  why: A row with all 50 dots lit (an underline or a bar graph) goes dark.
  fires: light_mismatch
  quick: true
- design: clone-lamp-after-sleep
  why: F8 straight after FF shows the RAM.
  fires: light_mismatch
  quick: true
- design: clone-reset-release
  why: The control word is reset only when RST rises, so a lamp test stays lit while RST is low.
  fires: light_mismatch
- design: clone-power-on-256
  why: Right. Its power-on reset takes 256 clocks.
- design: clone-bit-planes
  why: Right. It dims by bit planes, and each dot has exactly its light.
  quick: true
- design: clone-column-scan
  why: Right. It scans by columns, and each dot has the right share of light.
  quick: true
- design: clone-free-dimmer
  why: Right. Its dimmer has another phase in each frame, and each dot has exactly its light.
  quick: true
- design: load-low-in-reset
  why: LOAD is low in every reset.
  fires: wrong_reset
  quick: true
- design: set-ups
  why: The third set-up breaks t_lds, and the plan has two cases.
  run: regress plan.yaml
  fires: t_lds
  quick: true
- design: set-ups
  why: The same, and --dut must not drop the plan's set-ups.
  run: regress plan.yaml --cases 9 --dut dut.yaml
  fires: t_lds
  quick: true
- design: axi-one-response-for-two
  why: It gives one response to two overlapping requests.
  fires: never_ready
  quick: true
- design: axi-valid-in-reset
  why: BVALID and RVALID are high during reset.
  fires: bus_protocol
  quick: true
- design: wishbone-drops-second
  why: A pipelined slave ignores a request that follows another at once.
  fires: never_ready
  quick: true
- design: wishbone-ignores-cyc
  why: It answers STB without CYC. LiteX's decoder selects by CYC alone.
  fires: bus_protocol
  quick: true
- design: wishbone-pipelined-no-stall
  why: Right. It is pipelined, and has no STALL.
- design: wishbone-classic-with-stall
  why: Right. It is classic, with STALL tied low.
- design: gated-latch
  why: Right. Latch-based clock gate; the enable changes only while clk is low.
- design: x-data
  why: Right. DATA is a don't-care after the last bit.
- design: open-drain-always
  why: Right. Open-drain LOAD written in an always block, with a pull-up on the board.
- design: ready-waits-valid
  why: Right. ready depends on valid.
  quick: true
- design: clone-pwm-spread
  why: Right. Bit-reversed PWM within each row.
- design: bus-wbp-plain
  why: Right. Pipelined slave.
- design: vhdl-clock-copy
  why: Right. The clock is renamed through a signal, which costs a delta.
- design: host-bar-graph
  why: Right. Draws a bar on character 0, which reset selects.
  quick: true
