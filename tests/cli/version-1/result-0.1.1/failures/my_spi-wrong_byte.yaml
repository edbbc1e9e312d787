# error[wrong_byte]: 0x9B was accepted, and the display got 0x9A
version: 1
bench: controller
dut: ../../dut.yaml
part: SCD55100A
seed: 1960590591
phase: 0 ps
steps:
- send: 9B
