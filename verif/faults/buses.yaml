# Seeded faults for the controller's fronts on buses. Each `find` occurs exactly once in its file.
#
# A fault whose name ends in `-timing` passes under a plain master: one with an idle clock between
# accesses, CYC together with STB, PENABLE only in its own transfers, AW together with W, and READY
# always high.
version: 1
faults:
  - name: wishbone-acks-when-full
    about: a write to a full FIFO is acknowledged and dropped
    dut: verif/buses/wishbone.yaml
    file: rtl/bus/dotbench_wishbone.sv
    find: "ack_q    <= request && write_ready;"
    replace: "ack_q    <= request;"
  - name: wishbone-ack-lingers
    about: ACK stays high for a clock after STB has fallen
    dut: verif/buses/wishbone.yaml
    file: rtl/bus/dotbench_wishbone.sv
    find: "assign wb_ack_o   = ack_q && wb_cyc_i && (wb_stb_i || !Classic);"
    replace: "logic late_q;\n  always_ff @(posedge clk_i or negedge rst_ni) late_q <= rst_ni && ack_q;\n  assign wb_ack_o = ack_q || late_q;"
  - name: wishbone-ignores-stb-timing
    about: CYC alone is taken for a request
    dut: verif/buses/wishbone.yaml
    file: rtl/bus/dotbench_wishbone.sv
    find: "assign request = wb_cyc_i && wb_stb_i && !(Classic && ack_q);"
    replace: "assign request = wb_cyc_i && !(Classic && ack_q);"
    quick: {options: --quick --part SCD55100A --cases 4, fires: bus_data}
  - name: wishbone-needs-idle-timing
    about: a request counts only once STB has been low since the last ACK
    dut: verif/buses/wishbone.yaml
    file: rtl/bus/dotbench_wishbone.sv
    find: "assign request = wb_cyc_i && wb_stb_i && !(Classic && ack_q);"
    replace: "logic spent_q;\n  always_ff @(posedge clk_i or negedge rst_ni) spent_q <= rst_ni && wb_stb_i && (spent_q || ack_q);\n  assign request = wb_cyc_i && wb_stb_i && !ack_q && !spent_q;"
  - name: wishbone-never-stalls
    about: a pipelined write to a full FIFO is not stalled, and never answered
    dut: verif/buses/wishbone-pipelined.yaml
    file: rtl/bus/dotbench_wishbone.sv
    find: "assign wb_stall_o = !Classic && !write_ready;"
    replace: "assign wb_stall_o = 1'b0;"
  - name: apb-writes-in-setup
    about: the setup phase writes too, so each byte comes twice
    dut: verif/buses/apb.yaml
    file: rtl/bus/dotbench_apb.sv
    find: "assign access        = apb_psel_i && apb_penable_i;"
    replace: "assign access = apb_psel_i;"
  - name: apb-error-when-full
    about: a wait for a full FIFO ends with an error
    dut: verif/buses/apb.yaml
    file: rtl/bus/dotbench_apb.sv
    find: "assign apb_pslverr_o = 1'b0;"
    replace: "always_ff @(posedge clk_i) apb_pslverr_o <= access && !apb_pready_o;"
  - name: apb-ignores-psel-timing
    about: another completer's transfer is taken too
    dut: verif/buses/apb.yaml
    file: rtl/bus/dotbench_apb.sv
    find: "assign access        = apb_psel_i && apb_penable_i;"
    replace: "assign access = apb_penable_i;"
  - name: apb-needs-idle-timing
    about: a transfer counts only once PSEL has been low since the last
    dut: verif/buses/apb.yaml
    file: rtl/bus/dotbench_apb.sv
    find: "assign access        = apb_psel_i && apb_penable_i;"
    replace: "logic spent_q;\n  always_ff @(posedge clk_i) spent_q <= apb_psel_i && (spent_q || access && apb_pready_o);\n  assign access = apb_psel_i && apb_penable_i && !spent_q;"
    quick: {options: --quick --part SCD55100A --cases 4, fires: bus_data}
  - name: axi-responds-early
    about: BVALID rises together with AWREADY and WREADY
    dut: verif/buses/axi-lite.yaml
    file: rtl/bus/dotbench_axi_lite.sv
    find: "axi_bvalid_o <= written_q ||"
    replace: "axi_bvalid_o <= (write && write_ready) ||"
  - name: axi-takes-when-full
    about: a write to a full FIFO is taken and dropped
    dut: verif/buses/axi-lite.yaml
    file: rtl/bus/dotbench_axi_lite.sv
    find: "written_q    <= write && write_ready;"
    replace: "written_q    <= write;"
  - name: axi-assumes-w-with-aw-timing
    about: WDATA is taken as soon as AW is valid
    dut: verif/buses/axi-lite.yaml
    file: rtl/bus/dotbench_axi_lite.sv
    find: "axi_awvalid_i && axi_wvalid_i && !written_q"
    replace: "axi_awvalid_i && !written_q"
  - name: axi-drops-bvalid-timing
    about: BVALID lasts one clock, whether or not BREADY is high
    dut: verif/buses/axi-lite.yaml
    file: rtl/bus/dotbench_axi_lite.sv
    find: "written_q || (axi_bvalid_o && !axi_bready_i);"
    replace: "written_q;"
    quick: {options: --quick --part SCD55100A --cases 4, fires: bus_protocol}
  - name: axi-rdata-not-held-timing
    about: RDATA does not wait for a late RREADY
    dut: verif/buses/axi-lite.yaml
    file: rtl/bus/dotbench_axi_lite.sv
    find: "if (read) axi_rdata_o <= read_data;"
    replace: "axi_rdata_o <= read_data;"
