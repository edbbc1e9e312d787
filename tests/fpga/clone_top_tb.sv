// Tests the parts of the clone's board tops that the regression cannot see, in a four-state
// simulator: the power-on reset, the CLK I/O pad, the dark time around a change of columns, a
// stopped clock, and the aids for bring-up.
`timescale 1ns / 1ps
module clone_top_tb;

  parameter int CLK_HZ = 12_000_000;

  localparam int Rows = 5, Cols = 50;
  localparam int FrameClocks = 320;

  logic clk = 0, sdclk = 0, data = 0, load_n = 1, clksel = 1, clkio = 0;
  logic rst_n = 1, test_n = 1;
  wire pad, ready, activity;
  wire [Rows-1:0] rows;
  wire [Cols-1:0] cols;

  // RST does not fall until the test pattern is tried.
  dotbench_clone_rig #(
    .CLK_HZ(CLK_HZ)
  ) u_rig (
    .clk_i     (clk),
    .rst_ni    (rst_n),
    .sdclk_i   (sdclk),
    .data_i    (data),
    .load_ni   (load_n),
    .clksel_i  (clksel),
    .clkio_i   (clkio),
    .pad_o     (pad),
    .rows_o    (rows),
    .cols_o    (cols),
    .peak_o    (),
    .test_ni   (test_n),
    .ready_o   (ready),
    .activity_o(activity)
  );

  always #(0.5e9 / CLK_HZ) clk = !clk;

  task automatic check(input logic holds, input string fault);
    if (holds !== 1'b1) $fatal(1, "%s", fault);
  endtask

  task automatic send(input logic [7:0] value);
    load_n = 0;
    for (int i = 0; i < 8; i++) begin
      data = value[i];
      #125 sdclk = 1;
      #125 sdclk = 0;
    end
    #50 load_n = 1;
    #700;
  endtask

  // Runs the multiplex clock at 1 MHz, the fastest that the part tolerates.
  task automatic run_clock(input int periods);
    repeat (periods) begin
      #500 clkio = 1;
      #500 clkio = 0;
    end
  endtask

  // Character 0 holds a diagonal, so that each row's columns differ from every other's.
  logic            watching = 0;
  logic [Rows-1:0] seen = '0;
  int              pad_rises = 0;
  realtime         cols_changed = 0, rows_changed = 0;

  always @(posedge pad) pad_rises++;

  always @(cols) begin
    cols_changed = $realtime;
    if (watching) check(rows == '0 && $realtime - rows_changed >= 750, "ghost: the columns changed too soon");
  end

  always @(rows) begin
    rows_changed = $realtime;
    if (watching && rows != '0) begin
      check(cols == {rows, {Cols - Rows{1'b0}}}, "ghost: a row has the wrong columns");
      check($realtime - cols_changed >= 200, "ghost: the row came on too soon");
      seen |= rows;
    end
  end

  task automatic look_for_pattern;
    seen = '0;
    repeat (2000) begin
      #1000 seen |= rows;
      if (rows != '0) begin
        check(cols == {Cols / 5{rows[0] ? 5'b11111 : rows[2] ? 5'b11110 : 5'b10000}}, "not an F");
      end
    end
    check(&seen, "no test pattern");
  endtask

  initial begin
    #1 check(!ready, "ready in the power-on reset");
    #1000 check(^rows !== 1'bx, "no power-on reset");
    check(ready, "not ready after the power-on reset");
    check(!activity, "activity with no byte");
    pad_rises = 0;
    #100_000 check(pad_rises == 24 || pad_rises == 25, "the oscillator is not on the pad");

    clksel = 0;
    for (int level = 0; level < 2; level++) repeat (10) begin
      clkio = level[0];
      #1000 check(pad === clkio, "the pad is driven while CLKSEL is low");
    end

    for (int row = 0; row < Rows; row++) send({row[2:0], 5'b1 << row});
    check(activity, "no activity after a byte");
    run_clock(FrameClocks);
    watching = 1;
    run_clock(2 * FrameClocks);
    check(&seen, "a row never came on");

    while (rows != '0) run_clock(1);
    while (rows == '0) run_clock(1);
    #90_000 check(rows != '0, "blanked too soon");
    #12_000 check(rows == '0, "a row is lit with the clock stopped");

    // Control words must not bring the row back.
    seen = '0;
    send(8'hF7);
    send(8'hF0);
    #1_000_000 check(seen == '0, "a row came back with the clock stopped");

    run_clock(2 * FrameClocks);
    check(&seen, "the scan did not resume");

    // The row that was waiting in the shift registers must not appear after the display has been
    // dark.
    while (rows != '0) run_clock(1);
    run_clock(32);
    watching = 0;
    send(8'hF7);
    send(8'hC0);
    send(8'hF0);
    repeat (FrameClocks) begin
      run_clock(1);
      check(rows == '0 || cols == '0, "an old picture flashed");
    end

    // A host that restarts may hold LOAD low through RST. That empty window must not repeat the byte
    // from before the reset.
    send(8'hF8);
    {rst_n, load_n} = '0;
    #1000 rst_n = 1;
    #1000 load_n = 1;
    repeat (FrameClocks) begin
      run_clock(1);
      check(rows == '0 || cols == '0, "a byte outlived the reset");
    end

    // The test pattern needs no multiplex clock, and shows in power-down and in reset.
    send(8'hFF);
    test_n = 0;
    look_for_pattern();
    rst_n = 0;
    look_for_pattern();
    check(ready, "not ready while RST is low");

    $display("PASS");
    $finish;
  end

endmodule
