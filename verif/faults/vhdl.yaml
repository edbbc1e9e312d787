# Seeded faults for the VHDL example designs. Each `find` occurs exactly once in its file.
version: 1
faults:
  - name: vhdl-reset-misses-bit-pointer
    about: reset misses the bit pointer, so DATA is 'U' at shifting edges and the window never ends
    dut: examples/vhdl/controller/dut.yaml
    file: examples/vhdl/controller/scd_controller.vhd
    find: "Next_Bit <= (0 => '1', others => '0');"
    replace: "-- Next_Bit is not reset"
    quick: {options: --quick --cases 1, fires: unknown_level}
  - name: vhdl-gated-sdclk-glitches
    about: a gated clock stretches SDCLK to 50 % duty, and adds a pulse one delta cycle wide after each bit
    dut: examples/vhdl/controller/dut.yaml
    file: examples/vhdl/controller/scd_controller.vhd
    find: "Display <= Pins;"
    replace: |
      Stretch : block is
        signal Gate : std_ulogic;
      begin
        Gate    <= Pins.Sdclk when rising_edge(Clk);
        Display <= (Pins.Sdclk or (Clk and Gate), Pins.Data, Pins.Load_n, Pins.Rst_n);
      end block;
    quick: {options: --quick --cases 1, fires: runt_pulse}
  - name: vhdl-cycles-rounded-down
    about: times are rounded down to whole cycles, so SDCLK is high for 40 ns
    dut: examples/vhdl/controller/dut.yaml
    file: examples/vhdl/controller/scd_pkg.vhd
    find: "ceil(real(Nanoseconds) * real(Clock_Hz) / 1.0e9)"
    replace: "ieee.math_real.floor(real(Nanoseconds) * real(Clock_Hz) / 1.0e9)"
  - name: vhdl-period-forgotten
    about: the low time ignores the minimum period, so the SDCLK period is 160 ns
    dut: examples/vhdl/controller/dut.yaml
    file: examples/vhdl/controller/scd_controller.vhd
    find: "maximum(Cycles(T_SDCW), Cycles(T_SDCLK) - HIGH_CYCLES)"
    replace: "Cycles(T_SDCW)"
  - name: vhdl-gap-one-clock-short
    about: the gap keeps only the byte time, so LOAD is high for 560 ns between back-to-back bytes
    dut: examples/vhdl/controller/dut.yaml
    file: examples/vhdl/controller/scd_controller.vhd
    find: "maximum(Cycles(T_BL), Cycles(T_WR) - WINDOW_CYCLES)"
    replace: "Cycles(T_WR) - WINDOW_CYCLES"
  - name: vhdl-first-bit-hurried
    about: LOAD and DATA lead the first rise of SDCLK by 40 ns
    dut: examples/vhdl/controller/dut.yaml
    file: examples/vhdl/controller/scd_controller.vhd
    find: "Pins.Load_n <= '0';\n              Enter(Clock_Low, LOW_CYCLES);"
    replace: "Pins.Load_n <= '0';\n              Enter(Clock_Low, 1);"
  - name: vhdl-first-bit-stale
    about: bit 0 is read from a signal that was just assigned, so it is the previous byte's, or 'U' at first
    dut: examples/vhdl/controller/dut.yaml
    file: examples/vhdl/controller/scd_controller.vhd
    find: "Request.Data(0);"
    replace: "Byte(0);"
  - name: vhdl-byte-not-held
    about: bits 1 to 7 are read from the port after the handshake
    dut: examples/vhdl/controller/dut.yaml
    file: examples/vhdl/controller/scd_controller.vhd
    find: "or (Byte and Next_Bit)"
    replace: "or (Request.Data and Next_Bit)"
  - name: vhdl-seven-bits
    about: the first window ends after the seventh bit
    dut: examples/vhdl/controller/dut.yaml
    file: examples/vhdl/controller/scd_controller.vhd
    find: "if Next_Bit(0) then"
    replace: "if Next_Bit(7) then"
  - name: vhdl-ready-during-gap
    about: Ready is high during the gap, so a waiting byte is taken and never sent
    dut: examples/vhdl/controller/dut.yaml
    file: examples/vhdl/controller/scd_controller.vhd
    find: "State = Idle and Timer = 0"
    replace: "State = Idle"
  - name: vhdl-timer-range-too-small
    about: the timer's range holds only an SDCLK period, so a bound check fails
    dut: examples/vhdl/controller/dut.yaml
    file: examples/vhdl/controller/scd_controller.vhd
    find: "range 0 to Cycles(T_WR);"
    replace: "range 0 to Cycles(T_SDCLK);"
  - name: vhdl-reset-misses-ram
    about: RST does not clear the RAM, so the columns are 'U'
    dut: examples/vhdl/clone/dut.yaml
    file: examples/vhdl/clone/scd_clone.vhd
    find: "ram       <= (others => (others => '0'));"
    replace: "-- ram is not reset"
    quick: {options: --quick --cases 1, fires: unknown_level}
  - name: vhdl-reset-misses-level
    about: RST leaves the brightness as it was, which is dark at power-up
    dut: examples/vhdl/clone/dut.yaml
    file: examples/vhdl/clone/scd_clone.vhd
    find: "level     <= FULL_LEVEL;"
    replace: "-- level is not reset"
  - name: vhdl-clear-misses-address
    about: a clear leaves the selected character as it was
    dut: examples/vhdl/clone/dut.yaml
    file: examples/vhdl/clone/scd_clone.vhd
    find: "address <= 0;"
    replace: "-- address is not cleared"
  - name: vhdl-last-character-dropped
    about: row data for character 9 is not stored
    dut: examples/vhdl/clone/dut.yaml
    file: examples/vhdl/clone/scd_clone.vhd
    find: "address < CHARACTERS then"
    replace: "address < CHARACTERS - 1 then"
  - name: vhdl-shifts-on-falling-edge
    about: DATA is sampled as SDCLK falls, which can be after its hold time
    dut: examples/vhdl/clone/dut.yaml
    file: examples/vhdl/clone/scd_clone.vhd
    find: "rising_edge(sdclk)"
    replace: "falling_edge(sdclk)"
  - name: vhdl-decodes-on-load-fall
    about: a byte is decoded only when the next window opens
    dut: examples/vhdl/clone/dut.yaml
    file: examples/vhdl/clone/scd_clone.vhd
    find: "rising_edge(load_n)"
    replace: "falling_edge(load_n)"
  - name: vhdl-level-one-fifteenth-off
    about: 40 % lights 5 fifteenths
    dut: examples/vhdl/clone/dut.yaml
    file: examples/vhdl/clone/scd_clone.vhd
    find: "(15, 8, 6, 4,"
    replace: "(15, 8, 5, 4,"
  - name: vhdl-lit-one-clock-too-long
    about: each row is lit for one clock too many, even when the display should be dark
    dut: examples/vhdl/clone/dut.yaml
    file: examples/vhdl/clone/scd_clone.vhd
    find: "slot < CLOCKS_PER_LEVEL"
    replace: "slot <= CLOCKS_PER_LEVEL"
  - name: vhdl-power-down-stays-lit
    about: FF starts a lamp test
    dut: examples/vhdl/clone/dut.yaml
    file: examples/vhdl/clone/scd_clone.vhd
    find: "shift(2 downto 0) = \"111\""
    replace: "shift(2 downto 0) = \"110\""
  - name: vhdl-rows-never-released
    about: the rows have no default assignment, so each one stays on
    dut: examples/vhdl/clone/dut.yaml
    file: examples/vhdl/clone/scd_clone.vhd
    find: "end if;\n\n      rows <= (others => '0');"
    replace: "end if;\n"
  - name: vhdl-frame-rate-too-high
    about: a frame takes 160 clocks, as if the oscillator ran at 500 kHz
    dut: examples/vhdl/clone/dut.yaml
    file: examples/vhdl/clone/scd_clone.vhd
    find: "4;\n  constant CLOCKS_PER_ROW   : positive := 64;"
    replace: "2;\n  constant CLOCKS_PER_ROW   : positive := 32;"
  - name: vhdl-row-counter-overflows
    about: the row counter does not wrap after row 4, so a bound check fails
    dut: examples/vhdl/clone/dut.yaml
    file: examples/vhdl/clone/scd_clone.vhd
    find: "row = ram_type'high"
    replace: "row = ram_type'length"
