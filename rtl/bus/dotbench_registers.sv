// Four registers and a FIFO in front of dotbench_controller, for a CPU. dotbench_wishbone,
// dotbench_apb and dotbench_axi_lite put them on a bus, and dotbench.h describes them in C.
//
//   0x0 SEND     write       12 broadcast, 11:8 display, 7:0 byte
//   0x4 STATUS   read        31:16 level, 2 empty, 1 full, 0 idle
//   0x8 CONTROL  read/write  0 enables irq_o
//   0xC RESET    write       0 requests a pulse on rst_no, if the family has RST
//
// Every port belongs to clk_i, but rst_ni may fall at any moment. docs/reference/registers.md is
// the manual.
//
// The module has no delays, so it needs no time unit, even among modules that have one.
/* verilator lint_off TIMESCALEMOD */
module dotbench_registers #(
  /* verilator lint_on TIMESCALEMOD */
  // FAMILY: 0 SCD5510xA, 1 SCDV554x, 2 SCE578x, 3 SCD558xA, 4 SCDQ554x, 5 SDA5708
  parameter int FAMILY     = 0,
  parameter int CLK_HZ     = 50_000_000,  // the highest frequency that clk_i can have
  parameter int DISPLAYS   = 1,           // 1 to 16
  parameter int MARGIN_NS  = 0,           // added to every minimum, for slow level shifters
  parameter int FIFO_DEPTH = 16           // a power of two, 2 to 1024
) (
  input  logic clk_i,
  input  logic rst_ni,  // asserted asynchronously, released in step with clk_i

  // A write is accepted at a rising edge where write_i and write_ready_o are high. write_ready_o is
  // low only while a write needs room in a full FIFO, so it depends on these inputs.
  input  logic        write_i,
  input  logic [3:2]  write_addr_i,
  /* verilator lint_off UNUSEDSIGNAL */  // No register has a writable bit above bit 12.
  input  logic [31:0] write_data_i,
  /* verilator lint_on UNUSEDSIGNAL */
  input  logic [3:0]  write_strobe_i,
  output logic        write_ready_o,

  // A read is answered in the same cycle. read_data_o is 0 while read_i is low.
  input  logic        read_i,
  input  logic [3:2]  read_addr_i,
  output logic [31:0] read_data_o,

  output logic irq_o,  // high while it is enabled and the FIFO is empty

  // The displays' pins, straight from flops.
  output logic                sdclk_o,
  output logic                data_o,
  output logic [DISPLAYS-1:0] load_no,
  output logic                rst_no
);

  // A bad parameter instantiates a module that does not exist, whose name is the message. The
  // controller checks the other parameters in the same way.
  if (FIFO_DEPTH < 2 || FIFO_DEPTH > 1024 || (FIFO_DEPTH & (FIFO_DEPTH - 1)) != 0)
  begin : gen_bad_fifo_depth
    FIFO_DEPTH_must_be_a_power_of_two_from_2_to_1024 u_error ();
  end

  localparam logic [3:2] SendAddr    = 2'd0;
  localparam logic [3:2] StatusAddr  = 2'd1;
  localparam logic [3:2] ControlAddr = 2'd2;
  localparam logic [3:2] ResetAddr   = 2'd3;

  // A FIFO entry is SEND's fields, below a bit that makes it a reset request instead.
  localparam int SendBits  = 13;
  localparam int EntryBits = SendBits + 1;
  // A depth below 2 still gets one bit, so that every tool gets as far as the message above.
  localparam int IndexBits = FIFO_DEPTH < 2 ? 1 : $clog2(FIFO_DEPTH);

  // The FIFO's pointers have one bit more than an index, which tells full from empty.
  logic [IndexBits:0] write_pointer_q, read_pointer_q, level;
  logic empty, full, push, pop;

  assign level = write_pointer_q - read_pointer_q;
  assign empty = write_pointer_q == read_pointer_q;
  assign full  = level[IndexBits];

  // Writes. A lane that is not selected counts as 0 in the FIFO. A write that selects no lane at all
  // does nothing, because a bridge from a wider bus makes such writes to the neighbouring word.
  logic [SendBits-1:0] written;
  logic write_send, write_control, write_reset;

  assign written[7:0]          = write_strobe_i[0] ? write_data_i[7:0] : '0;
  assign written[SendBits-1:8] = write_strobe_i[1] ? write_data_i[SendBits-1:8] : '0;

  assign write_send    = write_i && write_addr_i == SendAddr && write_strobe_i != '0;
  assign write_control = write_i && write_addr_i == ControlAddr && write_strobe_i[0];
  assign write_reset   = write_i && write_addr_i == ResetAddr && written[0];

  assign push          = (write_send || write_reset) && !full;
  assign write_ready_o = !((write_send || write_reset) && full);

  // The memory has a registered output and no reset, so that it can be a block RAM. A read and a
  // write meet at one index only while the FIFO is empty, and head_valid_q discards that read.
  (* no_rw_check *) logic [EntryBits-1:0] fifo_q[1 << IndexBits];
  logic [EntryBits-1:0] head_q;
  logic head_valid_q, irq_enable_q;

  always_ff @(posedge clk_i) begin
    if (push) fifo_q[write_pointer_q[IndexBits-1:0]] <= {write_reset, written};
    head_q <= fifo_q[read_pointer_q[IndexBits-1:0]];
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      write_pointer_q <= '0;
      read_pointer_q  <= '0;
      head_valid_q    <= 1'b0;
      irq_enable_q    <= 1'b0;
    end else begin
      if (push) write_pointer_q <= write_pointer_q + 1'b1;
      if (pop) read_pointer_q <= read_pointer_q + 1'b1;
      head_valid_q <= !empty && !pop;
      if (write_control) irq_enable_q <= written[0];
    end
  end

  // A reset request waits for the controller to be ready, as a byte does. RST is high by then, so
  // the request cannot merge with an earlier pulse.
  logic [7:0] head_byte;
  logic [3:0] head_display;
  logic head_reset, head_broadcast, controller_ready;

  assign {head_reset, head_broadcast, head_display, head_byte} = head_q;
  assign pop = head_valid_q && controller_ready;

  dotbench_controller #(
    .FAMILY   (FAMILY),
    .CLK_HZ   (CLK_HZ),
    .DISPLAYS (DISPLAYS),
    .MARGIN_NS(MARGIN_NS)
  ) u_controller (
    .clk_i,
    .rst_ni,
    .byte_i     (head_byte),
    .display_i  (head_display),
    .broadcast_i(head_broadcast),
    .valid_i    (head_valid_q && !head_reset),
    .ready_o    (controller_ready),
    .reset_req_i(pop && head_reset),
    .sdclk_o,
    .data_o,
    .load_no,
    .rst_no
  );

  // Reads. The controller stops being ready at the edge that pops an entry, so idle stays low. A
  // reset request for a family without RST is done as soon as it is popped.
  logic idle;
  assign idle  = empty && controller_ready;
  assign irq_o = irq_enable_q && empty;

  always_comb begin
    read_data_o = '0;
    if (read_i && read_addr_i == StatusAddr) read_data_o = {16'(level), 16'({empty, full, idle})};
    if (read_i && read_addr_i == ControlAddr) read_data_o = 32'(irq_enable_q);
  end

endmodule
