# Seeded faults for the project's own RTL. Each `find` text occurs exactly once in its file, and
# outside the family properties, which a script rewrites. `make faults` checks that the default run
# catches each fault. `make test` runs only those that have `quick`, which together trigger every
# check on a design.
version: 1
faults:
  # Decode
  - name: level-one-fifteenth-off
    about: 20 % gives four fifteenths
    file: rtl/clone/dotbench_control.sv
    find: "3'd4:    brightness = 4'd3;"
    replace: "3'd4:    brightness = 4'd4;"
    quick: {options: --quick --bench clone --part SCDV5540 --cases 1, fires: control_mismatch}
  - name: address-bit-ignored
    about: B0 selects character 0 on the SCDV554x and SCE578x
    file: rtl/clone/dotbench_control.sv
    find: "byte_i[AddressBits-1:0]"
    replace: "byte_i[3:0]"
  - name: clear-keeps-address
    about: a clear does not select character 0
    file: rtl/clone/dotbench_control.sv
    find: "else if (clear_o) write_char_o <= FirstChar;"
    replace: ""
    quick: {options: --quick --bench clone --part SCDV5540 --cases 30, fires: ram_mismatch}
  - name: clear-keeps-row-pointer
    about: a clear does not restart the SCE578x at row 0
    file: rtl/clone/dotbench_control.sv
    find: "clear_o || address"
    replace: "address"
  - name: broadcast-misses-a-display
    about: display 0 gets no broadcast
    file: rtl/controller/dotbench_controller.sv
    find: "{DISPLAYS{broadcast_i}}"
    replace: "({DISPLAYS{broadcast_i}} << 1)"
  - name: no-display-selected
    about: bytes are taken, and LOAD never falls
    file: rtl/controller/dotbench_controller.sv
    find: "load_nd = ~selected;"
    replace: "load_nd = '1;"
    quick: {options: --quick --bench controller --part SCDV5540 --cases 1, fires: lost_byte}
  # Reset
  - name: reset-misses-shift-register
    about: a window that is open when RST rises goes on from old bits
    file: rtl/clone/dotbench_serial.sv
    find: "if (!rst_ni) shift_q <= '0;"
    replace: "if (!rst_ni) shift_q <= shift_q;"
  - name: reset-misses-power-down
    about: the oscillator stays stopped after a reset
    file: rtl/clone/dotbench_control.sv
    find: "power_down_q <= 1'b0;"
    replace: ""
  - name: reset-misses-prescaler
    about: the scan is out of step once the prescaler is on
    file: rtl/clone/dotbench_prescaler.sv
    find: "if (!rst_ni) count_q <= '0;"
    replace: "if (!rst_ni) count_q <= count_q;"
  - name: reset-request-forgotten
    about: a request that comes during a byte is lost
    file: rtl/controller/dotbench_controller.sv
    find: "rst_no && (reset_wanted_q || reset_req_i);"
    replace: "rst_no && (reset_wanted_q || reset_req_i) && state_q == Idle;"
    quick: {options: --quick --bench controller --part SCDV5540 --cases 1, fires: wrong_reset}
  - name: reset-misses-bit-counter
    about: the byte after the controller's own reset is short
    file: rtl/controller/dotbench_controller.sv
    find: "bits_q         <= '0;"
    replace: ""
  # Scan
  - name: rows-lit-too-long
    about: every level is one fifteenth too bright
    file: rtl/clone/dotbench_scan.sv
    find: "phase_q[5:2] < level_i"
    replace: "phase_q[5:2] <= level_i"
  - name: next-row-one-clock-early
    about: at 100 % the next row is lit for one multiplex clock
    file: rtl/clone/dotbench_scan.sv
    find: "FetchPhase = 6'd60"
    replace: "FetchPhase = 6'd58"
    quick: {options: --quick --bench clone --part SCDV5540 --cases 1, fires: light_mismatch}
  - name: oscillator-never-stops
    about: CLK I/O runs in power-down
    file: rtl/clone/dotbench_oscillator.sv
    find: "stop_i || "
    replace: ""
    quick: {options: --quick --bench clone --part SCDV5540 --cases 1, fires: oscillator}
  - name: oscillator-one-clock-slow
    about: the oscillator is in range, but not as near to 245.76 kHz as it could be
    file: rtl/clone/dotbench_oscillator.sv
    find: "= Divisor - 1;"
    replace: "= Divisor;"
  # Clock crossing
  - name: data-sampled-by-system-clock
    about: DATA goes through a flop on clk_i, so the set-up time is a whole period
    file: rtl/clone/dotbench_clone.sv
    find: "dotbench_serial u_serial (\n    .rst_ni  (rst_n),\n    .sdclk_i (sdclk_i),\n    .data_i  (data_i),"
    replace: "logic data_q; always_ff @(posedge clk_i) data_q <= data_i;\n  dotbench_serial u_serial (.rst_ni(rst_n), .sdclk_i(sdclk_i), .data_i(data_q),"
  - name: one-stage-too-many
    about: the outputs lag by six clocks, where five are stated
    file: rtl/clone/dotbench_sync.sv
    find: "assign pulse_o = settled_q ^ previous_q;"
    replace: "always_ff @(posedge clk_i) pulse_o <= rst_ni ? settled_q ^ previous_q : '0;"
  - name: reset-misses-byte-toggle
    about: the last byte is decoded again after every other reset
    file: rtl/clone/dotbench_serial.sv
    find: "if (!rst_ni) toggle_q <= 1'b0;"
    replace: "if (!rst_ni) toggle_q <= toggle_q;"
  - name: shifts-while-deselected
    about: traffic for another device reaches the register
    file: rtl/clone/dotbench_serial.sv
    find: "else if (!load_ni) shift_q"
    replace: "else shift_q"
  # Timing
  - name: setup-one-clock-short
    about: the first rise of SDCLK comes a clock early
    file: rtl/controller/dotbench_controller.sv
    find: "= clocks(TLdsNs);"
    replace: "= larger(1, clocks(TLdsNs) - 1);"
  - name: bytes-one-clock-too-close
    about: bytes start 2180 ns apart
    file: rtl/controller/dotbench_controller.sv
    find: "clocks(TWrNs)"
    replace: "clocks(TWrNs - 20)"
  - name: short-own-reset-cuts-rst
    about: RST is a clock short after a brief pulse on rst_ni
    file: rtl/controller/dotbench_controller.sv
    find: "AsyncResetClocks = ResetClocks + 1"
    replace: "AsyncResetClocks = ResetClocks"
  - name: gap-one-clock-long
    about: a byte takes a clock more than it needs
    file: rtl/controller/dotbench_controller.sv
    find: "clocks(TWrNs) - WindowClocks);"
    replace: "clocks(TWrNs) - WindowClocks) + 1;"
    quick: {options: --quick --bench controller --part SCDV5540 --cases 1, fires: too_slow}
  - name: margin-ignored
    about: MARGIN_NS does nothing
    file: rtl/controller/dotbench_controller.sv
    find: " + 64'(MARGIN_NS))"
    replace: ")"
    quick: {options: --quick --bench controller --part SCDV5540 --cases 3, fires: margin}
  - name: monitor-setup-wrong
    about: the RTL monitor lets a set-up time pass that is 1 ps short
    file: rtl/monitor/dotbench_monitor.sv
    find: "ds_from_d, TDsPs);"
    replace: "ds_from_d, TDsPs - 1);"
    quick: {options: --quick --bench clone --part SCDV5540 --cases 100, fires: checkers_disagree}
  # Text
  - name: line-feed-after-return-blanks
    about: CR LF ends two lines
    file: rtl/text/dotbench_editor.sv
    find: " && !returned_q"
    replace: ""
    quick: {options: --quick --bench text --part SCDV5540 --cases 20, fires: wrong_text}
  - name: unchanged-characters-sent
    about: a place is sent again whenever it is not a space
    file: rtl/text/dotbench_painter.sv
    find: "(first_pass_q ? Space : shown_q);"
    replace: "Space;"
