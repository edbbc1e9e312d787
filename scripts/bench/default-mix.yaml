# The default stimulus, with its pauses, resets and clocks.
version: 1
cases: 750
benches:
  - {bench: clone, parts: [SCD55100A], setups: [{clock: 12 MHz}]}
