//! Easier questions whose answers carry over. Each allows more than the design and its user can do, so
//! what holds there holds for the design. A counter-example there may be none, and is not believed.

use std::collections::BTreeSet;

use super::aig::Aig;
use super::harness::DESIGN_PREFIX;
use super::property::Property;
use super::question::Changes;
use crate::display::rules::rule::Rule;
use crate::dut::manifest::BitOrder;
use crate::dut::target::Target;

/// With more flops than this that each hold one bit of a byte, the bits are proved one by one.
const MOST_DATA_FLOPS: usize = 48;

/// Questions that together stand for the real one.
pub type Abstraction = Vec<Changes>;

/// From the easiest to the real question, which is last.
pub fn abstractions(aig: &Aig, target: &Target, properties: &[Property]) -> Vec<Abstraction> {
    let mut all = if properties.iter().any(|it| it.rule == Rule::WrongByte) {
        for_data(aig, target)
    } else {
        for_control(aig, target)
    };
    all.push(vec![Changes::default()]);
    all.dedup();
    all
}

fn flops_named(aig: &Aig, suits: impl Fn(&str) -> bool) -> Vec<usize> {
    let wires = aig.wires("latch").filter(|(name, _)| suits(name));
    let flops = BTreeSet::from_iter(wires.flat_map(|(_, bits)| bits.values().copied()));
    flops.into_iter().collect()
}

fn memory(aig: &Aig) -> Vec<usize> {
    flops_named(aig, |name| {
        name.starts_with(DESIGN_PREFIX) && name.ends_with(']')
    })
}

/// For each bit of a byte, the gate at which it is read from the memory. With that cut, no engine need
/// follow the multiplexers before it.
fn read_ports(aig: &Aig) -> [Option<usize>; 8] {
    let (memory, masks) = (memory(aig), aig.reach_of(&aig.input("byte_i")));
    std::array::from_fn(|bit| {
        let holds_it = |flop: &usize| masks[*flop] == 1 << bit;
        aig.first_gate_of(&Vec::from_iter(memory.iter().copied().filter(holds_it)))
    })
}

/// A memory may hold anything, and at first a reset may be of any length.
fn for_control(aig: &Aig, target: &Target) -> Vec<Abstraction> {
    let (memory, ports) = (memory(aig), read_ports(aig));
    let is_reset_timer =
        |name: &str| name == "u_formal.u_user.reset_left_q" && target.wiring.resets_at_random();
    let with_any_reset = [memory.clone(), flops_named(aig, is_reset_timer)].concat();
    let freeing = |freed: Vec<usize>| {
        let open = aig.flops_that_may_start_open().into_iter();
        vec![Changes {
            unknown_at_start: open.filter(|_| !freed.is_empty()).collect(),
            freed,
            cut: ports.into_iter().flatten().collect(),
            ..Changes::default()
        }]
    };
    vec![freeing(with_any_reset), freeing(memory)]
}

/// A reset drops every byte. So what follows any reset also follows the first one, if each flop of the
/// design may start with anything, and then no later reset need be tried.
fn for_data(aig: &Aig, target: &Target) -> Vec<Abstraction> {
    let slices = slices(aig, target);
    if !target.wiring.resets_at_random() {
        return vec![slices];
    }
    // A flop that has no name may be the design's too.
    let of_bench = flops_named(aig, |name| {
        name.starts_with("u_formal.") && name.ends_with("_q")
    });
    let of_design = flops_named(aig, |name| name.starts_with(DESIGN_PREFIX));
    let may_be_designs = |flop: &usize| of_design.contains(flop) || !of_bench.contains(flop);
    let mut unknown = aig.flops_that_may_start_open();
    unknown.extend((0..aig.flops.len()).filter(may_be_designs));
    let no_reset = aig
        .input("want_reset_i")
        .into_iter()
        .map(|input| (input, false));
    let with_one_reset = slices.iter().map(|slice| Changes {
        unknown_at_start: unknown.iter().copied().collect(),
        fixed: slice
            .fixed
            .iter()
            .copied()
            .chain(no_reset.clone())
            .collect(),
        ..slice.clone()
    });
    vec![with_one_reset.collect(), slices]
}

/// For a design that holds many bytes, a question for each bit. In it, the flops that only another bit
/// can reach may hold anything.
fn slices(aig: &Aig, target: &Target) -> Abstraction {
    let masks = aig.reach_of(&aig.input("byte_i"));
    let of_one_bit = Vec::from_iter((0..masks.len()).filter(|&flop| masks[flop].is_power_of_two()));
    let index_inputs = aig.input("bit_index_i");
    if of_one_bit.len() <= MOST_DATA_FLOPS || index_inputs.len() != 3 {
        return vec![Changes::default()];
    }
    let ports = read_ports(aig);
    let slice = |index: u8| {
        let is_reversed = target.handover.bit_order == BitOrder::MsbFirst;
        let own = if is_reversed { 7 - index } else { index };
        let other_ports = (0..).zip(ports).filter(|(bit, _)| *bit != own);
        let level = |(at, &input): (u8, &usize)| (input, index >> at & 1 != 0);
        Changes {
            freed: of_one_bit
                .iter()
                .copied()
                .filter(|&flop| masks[flop] != 1 << own)
                .collect(),
            cut: other_ports.filter_map(|(_, port)| port).collect(),
            fixed: (0..).zip(&index_inputs).map(level).collect(),
            ..Changes::default()
        }
    };
    (0..8).map(slice).collect()
}
