version: 1
dut: dut.yaml
part: SCDV5540
steps:
  # It starts with its own message, and scrolls every 100 ms.
  - expect: {display: 0, text: "HELL", level: 15, within: 1 ms}
  - expect: {display: 1, text: "O WO", for: 95 ms}
  - expect: {display: 0, text: "ELLO", within: 5 ms}

  # A new line starts from its first character, and comes round again after a space.
  - uart: {port: rx, baud: 115200, text: "DOT\r"}
  - expect: {text: "DOT", within: 1 ms, for: 99 ms}
  - expect: {text: "OT D", within: 2 ms}
  - expect: {text: " DOT", within: 200 ms}
  - expect: {text: "DOT", within: 100 ms}

  # The button bounces, and counts as one press.
  - repeat:
      times: 3
      steps:
        - set: {button_n: 0}
        - wait: 300 us
        - set: {button_n: 1}
        - wait: 300 us
  - set: {button_n: 0}
  - expect: {display: 1, level: 8, within: 6 ms, for: 20 ms}
