# Bytes at legal timing with no pause between them: the most pin changes for each clock.
version: 1
cases: 1500
weights: {odd_window: 0, reset: 0, timing_error: 0, mux_clock: 0, pause: 0, frames: 0}
benches:
  - {bench: clone, parts: [SCD55100A], setups: [{clock: 12 MHz}]}
