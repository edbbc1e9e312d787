//! Writes the top module of a proof: the design, wired to `dotbench_formal` as its manifest says.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::property::Property;
use crate::base::units::Time;
use crate::display::rules::rule::Rule;
use crate::dut::manifest::BitOrder;
use crate::dut::pin_wiring::Pad;
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;
use crate::dut::wire::Wire;
use crate::env::ports::registry::offers_for_one_clock;
use crate::env::session::shortest_reset;
use crate::sim::recipe::Pull;
use crate::synth::gates::{DESIGN, Gates};

pub const TOP: &str = "dotbench_proof";
/// What the names of the design's wires begin with, once it is flattened.
pub const DESIGN_PREFIX: &str = "u_design.";

/// The solver's choices and what a trace is read from, as `dotbench_formal` names them.
const PORTS: &str = "
  input  logic        clk_i, want_reset_i, want_send_i, want_request_i, follow_i, broadcast_i,
  input  logic [7:0]  byte_i, display_i,
  input  logic [2:0]  bit_index_i,
  input  logic [3:0]  watched_display_i,
  output logic        clock_level_o, reset_o, valid_o, broadcast_o, request_o, begins_o, taken_o, delivered_o,
  output logic [7:0]  byte_o, display_o,
  output logic [15:0] broken_o
";

/// The clocks that the shortest reset spans, or 0 if the design has no reset.
pub fn reset_clocks(target: &Target) -> u64 {
    let clock = target.wiring.clocks[0].frequency;
    match target.wiring.reset {
        Some(_) => clock.whole_cycles_in(shortest_reset(target)) + 1,
        None => 0,
    }
}

/// `timeout` is in clocks, and may be less than the manifest's.
fn parameters(target: &Target, steps_per_clock: u64, timeout: u64) -> Vec<(String, u64)> {
    let (wiring, handover) = (&target.wiring, target.handover);
    let clock = wiring.clocks[0].frequency;
    let capacity = target.pace.bytes.map_or(1, |pace| pace.capacity);
    let gap =
        (handover.gap > Time::ZERO).then(|| clock.whole_cycles_in(handover.gap - Time::ps(1)) + 1);
    let named = [
        ("CLK_HZ", clock.as_hz()),
        ("STEPS_PER_CLOCK", steps_per_clock),
        (
            "SDCLK_FALLS_FIRST",
            Property::is_enforced(target, Rule::TLdh).into(),
        ),
        (
            "HAS_DUTY_RULE",
            Property::is_enforced(target, Rule::Duty).into(),
        ),
        ("DISPLAYS", wiring.displays as u64),
        ("HAS_RST", wiring.has(PortKey::Rst).into()),
        ("HAS_REQUEST", wiring.has(PortKey::ResetRequest).into()),
        ("ASSERTS_RST", wiring.reset_asserts_rst().into()),
        ("OWED_BITS", (capacity.ilog2() + 2).into()),
        ("TIMEOUT_CLOCKS", timeout),
        ("RESET_CLOCKS", reset_clocks(target)),
        ("RESETS_AGAIN", wiring.resets_at_random().into()),
        ("PULSE", offers_for_one_clock(handover.handshake).into()),
        ("GAP_CLOCKS", gap.unwrap_or(0)),
        (
            "MSB_FIRST",
            (handover.bit_order == BitOrder::MsbFirst).into(),
        ),
    ];
    let minimum = |rule: Rule| {
        let needed = target.part.family().timing().minimum(rule) + target.margin;
        (rule.name().to_uppercase(), needed.as_ps())
    };
    let named = named.into_iter().map(|(name, value)| (name.into(), value));
    named.chain(Rule::TIMING.map(minimum)).collect()
}

/// What drives each bit of the design's inputs that is not low, by the port and the bit's position.
fn input_bits(target: &Target) -> BTreeMap<(&str, u32), String> {
    let (wiring, mut bits) = (&target.wiring, BTreeMap::new());
    let mut connect = |wire: &'_ Wire, source: &dyn Fn(u32) -> String| {
        let not = if wire.inverted { "!" } else { "" };
        let port = wiring
            .step_ports
            .top
            .ports
            .iter()
            .find(|it| it.name == wire.port);
        let name = port.map_or("", |port| port.name.as_str());
        bits.extend(
            (0..wire.width).map(|at| ((name, wire.low + at), format!("{not}{}", source(at)))),
        );
    };
    for (wire, words) in &wiring.ties {
        connect(wire, &|at| {
            format!("1'b{}", words[at as usize / 64] >> (at % 64) & 1)
        });
    }
    if let Some((_, wire)) = &wiring.reset {
        connect(wire, &|_| "reset_o".into());
    }
    for (key, Pad { wire, .. }) in wiring.pads() {
        match key {
            PortKey::Byte => connect(wire, &|at| format!("byte_o[{at}]")),
            PortKey::Display => connect(wire, &|at| format!("display_o[{at}]")),
            PortKey::Valid => connect(wire, &|_| "valid_o".into()),
            PortKey::Broadcast => connect(wire, &|_| "broadcast_o".into()),
            PortKey::ResetRequest => connect(wire, &|_| "request_o".into()),
            _ => {}
        }
    }
    bits.insert((&wiring.clocks[0].port, 0), "clock_level_o".into());
    bits
}

/// `None` if the netlist lacks one of the manifest's outputs.
pub fn write(target: &Target, gates: &Gates<'_>, timeout: u64) -> Option<String> {
    let (wiring, inputs) = (&target.wiring, input_bits(target));
    let (mut text, mut connections) = (format!("module {TOP} ({PORTS});\n"), Vec::new());
    let mut outputs = BTreeMap::new();
    for (number, (name, width, is_input)) in gates.ports().enumerate() {
        let _ = write!(text, "  wire [{}:0] port{number}", width - 1);
        if is_input {
            let bit = |at| inputs.get(&(name, at)).map_or("1'b0", String::as_str);
            let bits = Vec::from_iter((0..width as u32).rev().map(bit));
            let _ = write!(text, " = {{{}}}", bits.join(", "));
        }
        text += ";\n";
        connections.push(format!(".\\{name} (port{number})"));
        outputs.insert(name, number);
    }
    let _ = writeln!(text, "  {DESIGN} u_design ({});", connections.join(", "));

    let bit = |wire: &Wire| {
        Some(format!(
            "port{}[{}]",
            outputs.get(wire.port.as_str())?,
            wire.low
        ))
    };
    let level = |Pad { wire, enable, pull }: &Pad| {
        let floating = pull.map_or(
            "1'bx",
            |pull| if pull == Pull::Up { "1'b1" } else { "1'b0" },
        );
        let pad = match enable {
            Some(enable) => format!(
                "({} != {} ? {} : {floating})",
                bit(enable)?,
                u8::from(enable.inverted),
                bit(wire)?
            ),
            None => bit(wire)?,
        };
        Some(format!("{}{pad}", if wire.inverted { "!" } else { "" }))
    };
    let pin = |key| wiring.pins.get(&key).map_or(Some("1'b1".into()), level);
    let loads: Vec<String> = wiring
        .loads
        .iter()
        .rev()
        .map(level)
        .collect::<Option<_>>()?;
    let steps_per_clock = if gates.uses_half_clocks { 2 } else { 1 };
    let parameters = parameters(target, steps_per_clock, timeout).into_iter();
    let parameters = Vec::from_iter(parameters.map(|(name, value)| format!(".{name}({value})")));
    let _ = write!(
        text,
        "  dotbench_formal #({}) u_formal (\n    .*, .display_i(display_i & 8'd{}), \
         .broadcast_i(broadcast_i && {}),\n    .ready_i({}), .sdclk_i({}), .data_i({}), .load_ni({{{}}}), \
         .rst_ni({})\n  );\nendmodule\n",
        parameters.join(", "),
        (1 << wiring.display_bits()) - 1,
        u8::from(wiring.has(PortKey::Broadcast)),
        pin(PortKey::Ready)?,
        pin(PortKey::Sdclk)?,
        pin(PortKey::Data)?,
        loads.join(", "),
        pin(PortKey::Rst)?,
    );
    Some(text)
}
