# Each design is a folder here. It has one realistic bug, which must fire the rule under `fires` (or one of `a|b`), or it
# is right in an unusual way.
# `run` is the command, by default `regress --dut dut.yaml`. `make test` runs those with `quick`, on one seed.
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
- design: parallel-case
  why: "Two items of a parallel_case overlap, and synthesis ORs them."
  fires: design_stopped
- design: hash-delay
  why: "The first edge comes one clock (40 ns) after LOAD and DATA; only #15 makes it 55 ns."
  fires: t_lds
- design: ifdef-synthesis
  why: "The synthesis branch truncates 16 to 0."
  fires: t_bl
- design: vhdl-translate-off
  why: "The gap is loaded inside translate_off."
  fires: t_bl
- design: gated-runt
  why: "enable falls just after clk rises, so SDCLK has a ninth, runt pulse inside the window."
  fires: t_sdcw
- design: lost-z-floats
  why: "DATA floats for every 0, and there is no pull resistor. The Z passes through an always block."
  fires: unknown_level
- design: misordered-wrong
  why: "DATA changes as SDCLK rises. Verilator uses a stale value, which hides that."
  fires: t_ds
- design: misordered-right
  why: "Right. Verilator uses a stale value, and invents a timing error."
- design: decoded-load
  why: "LOAD is decoded from a binary state. HIGH (011) to STOP (100) passes through 111 or 000, where LOAD is high."
  fires: t_bl|empty_load
- design: cdc-no-sync
  why: "The toggle and the byte cross with no synchroniser."
  fires: wrong_byte|lost_byte|extra_byte
- design: oscillator-tolerance
  why: "SDCLK's period is 208 ns at SB_HFOSC's nominal rate, and 189 ns at its +10 %."
  fires: t_sdclk
  quick: true
- design: bad-hex-file
  why: "Its hex file has BO for B0."
  run: regress --dut dut.yaml --simulator icarus
  fires: design_stopped
  quick: true
- design: error-in-a-message
  why: "Right. An $info has the word ERROR in its text."
  run: regress --dut dut.yaml --simulator icarus
  quick: true
- design: vhdl-large-rom
  why: "Right. Its ROM is past GHDL's default --max-stack-alloc."
  quick: true
- design: vhdl-port-default
  why: "Right. An input that the manifest does not name has the default '1'."
  quick: true
- design: gray-moore-pins
  why: "Right. SDCLK and LOAD are each one LUT of a 3-bit Gray state that changes one bit at a time, and reset moves it only after RST has fallen."
- design: gray-async-fifo
  why: "Right. Gray pointers through two flops and a reset synchroniser in each domain. The memory is read across domains only when stable."
- design: bus-through-two-flops
  why: "The byte and its toggle leave on one edge and pass through equally long per-bit synchronisers, so the toggle can arrive a clock before some data bits: a torn byte."
  fires: wrong_byte
- design: divided-related-clock
  why: "Right. The slow clock is a flop that toggles on the falling edge of clk, so both crossings are timed paths with half a cycle of slack and need no synchroniser."
- design: terminal-count-clock
  why: "The serializer is clocked by the comparison cnt == 5. From 3 to 4 the counter can pass through 5, an extra edge that cuts a 150 ns SDCLK phase into 50 and 100 ns."
  fires: t_dh|t_lds
- design: boot-delay-include
  why: "Right. `ifdef SYNTHESIS only lengthens the power-on wait to 25 ms; the #1 delays and the $display change nothing that matters."
- design: unreset-prescaler
  why: "Right. The 2-bit prescaler has no reset or initial value, and any start value works. In four states it is X for ever."
- design: onehot-shared-data
  why: "Right. The parallel_case is true and the X default unreachable. DATA is a mux that glitches only as SDCLK falls, and floats only while LOAD is high."
- design: hfosc-slow-mux-clock
  why: "The multiplex clock is 125 kHz at SB_HFOSC's nominal rate, but 112.5 kHz at -10 %, below the 120 kHz limit."
  fires: mux_clock
- design: clone-raw-edge-detect
  why: "The shift enable is the raw SDCLK pin AND NOT its sample. An edge near the clock reaches only some of the nine flops, so bits are lost or doubled."
  fires: light_mismatch
- design: vhdl-signed-countdown
  why: "Right. Negative signed counts, an arithmetic shift_right, rotate_right, abs, mod and resize, which a netlist writer easily gets wrong."
- design: vhdl-sensitivity-list
  why: "The shift register moves as SDCLK rises. Only an incomplete sensitivity list keeps DATA still until SDCLK falls; hardware has no hold time."
  fires: t_ds
- design: vhdl-two-process-record
  why: "Right. A two-process design on a record, with every pin a flop. Its gap state and its LOAD level are `when others` arms, and the data register has no reset."
- design: vhdl-block-ram-fifo
  why: "Right. A FIFO in an inferred RAM with no initial contents; its registered output is unknown only while it is not used."
- design: vhdl-load-demux
  why: "Each LOAD is decoded from the window flop and an address that changes on the same edge. If the window flop is first, the previous display gets a runt LOAD pulse."
  fires: empty_load
- design: host-late-overrun
  why: The address runs past B9 after 13 ms.
  fires: undefined_opcode
- design: host-slow-start
  why: Right. It waits 20 ms before its first byte.
- design: host-hangs-in-window
  why: It deadlocks on the third character, with LOAD low for ever after.
  fires: stuck_load
- design: host-switch-input
  why: A 4-bit switch goes straight into the control word, and 9 to 14 are undefined.
  fires: undefined_opcode
- design: pads-never-enabled
  why: The enables of all three pins are tied low.
  fires: unknown_level
- design: panel
  why: Right. It has a UART, a button and two LOAD ports, and redraws each display every 2 ms.
  run: run story.yaml
  quick: true
- design: panel
  why: The scenario sends H, and expects A.
  run: run wrong-letter.yaml
  fires: expectation
  quick: true
- design: strobe-and-acknowledge
  why: Right. It is on no standard bus.
- design: plain
  why: Right.
  run: prove --dut dut.yaml
- design: three-byte-trigger
  why: Three particular bytes in a row set it off, which no sweep sends.
  run: prove --dut dut.yaml
  fires: wrong_byte
- design: unreset-rare
  why: One power-up value in 4096 of a register with no reset locks it up.
  run: prove --dut dut.yaml
  fires: never_ready
