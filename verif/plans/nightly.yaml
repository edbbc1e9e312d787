# What `make nightly` runs: the default plan's set-ups on all six families, and corners that it
# has no time for.
version: 1
duration: 1 h
prove: 10 min
also_on: {simulator: icarus, every: 500}
scenarios: [../regressions, ../scenarios]
benches:
  - bench: clone
    parts: [SCD5510xA, SCDV554x, SCE578x, SCD558xA, SCDQ554x, SDA5708]
    setups:
      - {clock: 12 MHz}
      - {clock: 25 MHz, peak_inverted: false}
      - {clock: 50 MHz}
      - {clock: 8 MHz}
  - bench: controller
    parts: [SCD5510xA, SCDV554x, SCE578x, SCD558xA, SCDQ554x, SDA5708]
    setups:
      - {clock: 50 MHz, displays: 1}
      - {clock: 12 MHz, displays: 16}
      - {clock: 100 MHz, displays: 3, margin: 35 ns}
      - {clock: 33.333333 MHz, displays: 5, margin: 200 ns}
  - bench: system
    parts: [SCD5510xA, SCDV554x, SCE578x, SCD558xA, SCDQ554x, SDA5708]
    setups:
      - {clock: 25 MHz, displays: 3}
      - {clock: 50 MHz, displays: 2, peak_inverted: false}
  - bench: text
    parts: [SCD5510xA, SCDV554x, SCE578x, SCD558xA, SCDQ554x, SDA5708]
    setups:
      - {clock: 12 MHz}
      - {clock: 25 MHz, margin: 50 ns, peak_inverted: false}
  - {dut: ../buses/wishbone.yaml, parts: [SCD5510xA], setups: [{clock: 50 MHz, displays: 3}]}
  - {dut: ../buses/wishbone-pipelined.yaml, parts: [SCDV554x], setups: [{clock: 25 MHz, displays: 16}]}
  - {dut: ../buses/apb.yaml, parts: [SCE578x], setups: [{clock: 12 MHz, displays: 1}]}
  - {dut: ../buses/axi-lite.yaml, parts: [SCD5510xA], setups: [{clock: 100 MHz, displays: 2}]}
