//! What one engine is asked, as a binary AIGER file whose one output must never be high.

use std::collections::BTreeMap;

use super::aig::{Aig, Literal};

/// Changes to a circuit that make a question easier. `abstraction.rs` says why its answer still holds.
#[derive(Clone, Default, PartialEq)]
pub struct Changes {
    /// The flops that may hold anything at any time.
    pub freed: Vec<usize>,
    /// The gates that may put out anything at any time.
    pub cut: Vec<usize>,
    /// The flops that may start with anything, which include all that have no initial value. They are
    /// loaded in one more step before the first, which suits BDDs better than Yosys's multiplexers.
    pub unknown_at_start: Vec<usize>,
    /// The inputs that keep one level.
    pub fixed: Vec<(usize, bool)>,
}

struct Gates {
    first: Literal,
    inputs: Vec<[Literal; 2]>,
}

impl Gates {
    fn and(&mut self, one: Literal, other: Literal) -> Literal {
        self.inputs.push([one, other]);
        self.first + 2 * (self.inputs.len() as Literal - 1)
    }

    fn or(&mut self, one: Literal, other: Literal) -> Literal {
        self.and(one ^ 1, other ^ 1) ^ 1
    }
}

/// Asks whether any of `bad` can be high. The circuit's own inputs come first, and keep their numbers.
pub fn question(aig: &Aig, bad: &[Literal], changes: &Changes) -> Vec<u8> {
    let literal_of = |variable: usize| 2 * variable as Literal;
    let added = changes.freed.len() + changes.cut.len() + changes.unknown_at_start.len();
    let inputs = aig.inputs + added + 1;
    let first_flop = 1 + inputs;
    let first_spare = first_flop + aig.flops.len();
    let [has_started, spare, inverse] = [0, 1, 2].map(|at| literal_of(first_spare + at));
    let mut gates = Gates {
        first: literal_of(first_spare + 3),
        inputs: Vec::new(),
    };

    // What each of the circuit's variables becomes.
    let mut literals = Vec::from_iter(
        (0..=aig.inputs)
            .chain(first_flop..first_spare)
            .map(literal_of),
    );
    for &(input, level) in &changes.fixed {
        literals[1 + input] = level.into();
    }
    let mut new_inputs = (1 + aig.inputs..).map(literal_of);
    let loaded = BTreeMap::from_iter(
        changes
            .unknown_at_start
            .iter()
            .copied()
            .zip(&mut new_inputs),
    );
    let runs = if loaded.is_empty() { 1 } else { has_started };
    if let Some(flop) = aig.start_flop().filter(|_| !loaded.is_empty()) {
        literals[1 + aig.inputs + flop] = 1;
    }
    for (flop, input) in changes.freed.iter().zip(&mut new_inputs) {
        literals[1 + aig.inputs + flop] = input;
    }
    let new = |literals: &[Literal], old: Literal| literals[old as usize / 2] ^ old & 1;
    let cut = BTreeMap::from_iter(changes.cut.iter().copied().zip(new_inputs));
    for (gate, &[one, other]) in aig.gates.iter().enumerate() {
        let own = gates.and(new(&literals, one), new(&literals, other));
        literals.push(*cut.get(&gate).unwrap_or(&own));
    }

    // The engines refuse a circuit that simplifies to no flops. So two more take the last input and
    // its inverse, and it is bad too if both are high, which they never are.
    let never = gates.and(spare, inverse);
    let output = bad
        .iter()
        .fold(never, |any, &it| gates.or(any, new(&literals, it)));
    let output = gates.and(runs, output);
    let next = aig.flops.iter().enumerate().map(|(flop, &next)| {
        let own = gates.and(runs, new(&literals, next));
        let first = gates.and(runs ^ 1, *loaded.get(&flop).unwrap_or(&0));
        gates.or(own, first)
    });
    let next = Vec::from_iter(next.chain([1, literal_of(inputs), literal_of(inputs) ^ 1]));
    encode(inputs, &next, output, &gates)
}

fn encode(inputs: usize, flops: &[Literal], output: Literal, gates: &Gates) -> Vec<u8> {
    let counts = [inputs, flops.len(), gates.inputs.len()];
    let mut text = format!(
        "aig {} {inputs} {} 1 {}\n",
        counts.iter().sum::<usize>(),
        counts[1],
        counts[2]
    );
    text.extend(
        flops
            .iter()
            .chain([&output])
            .map(|literal| format!("{literal}\n")),
    );
    let mut file = text.into_bytes();
    for (&[one, other], own) in gates.inputs.iter().zip((gates.first..).step_by(2)) {
        for mut delta in [own - one.max(other), one.abs_diff(other)] {
            while delta >= 0x80 {
                file.push(delta as u8 | 0x80);
                delta >>= 7;
            }
            file.push(delta as u8);
        }
    }
    file
}
