//! A circuit of AND gates, inverters and flops that start at zero, as the AIGER format has it.

use std::collections::{BTreeMap, BTreeSet};

use crate::synth::gates::Aiger;

/// Twice a variable's number, plus 1 if it is inverted. Variable 0 is false.
pub type Literal = u32;

/// The value of each input in each step.
pub type Trace = Vec<Vec<bool>>;

/// The variables are numbered from 1: the inputs, then the flops, and then the gates.
pub struct Aig {
    pub inputs: usize,
    /// Each flop's next value.
    pub flops: Vec<Literal>,
    outputs: Vec<Literal>,
    pub gates: Vec<[Literal; 2]>,
    /// By Yosys's kind (`input`, `output`, `latch` or `init`) and the wire's name: each bit's position
    /// in the wire, and its number among those of its kind. An `init` is an input.
    names: BTreeMap<(String, String), BTreeMap<u64, usize>>,
}

impl Aig {
    /// `None` if the file is not as Yosys writes it, or if an output is always high.
    pub fn read(Aiger { text, map }: &Aiger) -> Option<Self> {
        let numbers = |line: &str| Vec::from_iter(line.split(' ').flat_map(str::parse::<u32>));
        let mut lines = text.lines().map(numbers);
        let [_, inputs, flops, outputs, gates] = *lines.next()?.first_chunk()?;
        let mut section = |count: u32| Vec::from_iter(lines.by_ref().take(count as usize));
        let inputs = section(inputs).len();
        let flops = section(flops)
            .iter()
            .map(|line| line.get(1).copied())
            .collect::<Option<_>>()?;
        let outputs = section(outputs).concat();
        if outputs.contains(&1) {
            return None;
        }
        let gates = section(gates)
            .iter()
            .map(|line| line.last_chunk().copied())
            .collect::<Option<_>>()?;
        let mut names = BTreeMap::<_, BTreeMap<_, _>>::new();
        for line in map.lines() {
            if let [kind, number, bit, name] = Vec::from_iter(line.splitn(4, ' '))[..] {
                let key = (kind.trim_start_matches("inv").into(), name.into());
                names
                    .entry(key)
                    .or_default()
                    .insert(bit.parse().ok()?, number.parse().ok()?);
            }
        }
        Some(Self {
            inputs,
            flops,
            outputs,
            gates,
            names,
        })
    }

    /// Each wire that has bits of that kind.
    pub fn wires(&self, kind: &str) -> impl Iterator<Item = (&str, &BTreeMap<u64, usize>)> {
        let of_kind = self.names.iter().filter(move |((own, _), _)| own == kind);
        of_kind.map(|((_, name), bits)| (name.as_str(), bits))
    }

    /// The numbers of those bits of an input that the circuit uses.
    pub fn input(&self, name: &str) -> Vec<usize> {
        let bits = self.names.get(&("input".into(), name.into()));
        bits.into_iter()
            .flat_map(BTreeMap::values)
            .copied()
            .collect()
    }

    /// One bit of an output. Yosys names no bit that is constant, and none here is always high.
    pub fn output(&self, name: &str, bit: u64) -> Literal {
        let bits = self.names.get(&("output".into(), name.into()));
        bits.and_then(|bits| bits.get(&bit))
            .map_or(0, |&at| self.outputs[at])
    }

    fn unnamed_flops(&self) -> BTreeSet<usize> {
        let named = BTreeSet::from_iter(self.wires("latch").flat_map(|(_, bits)| bits.values()));
        (0..self.flops.len())
            .filter(|it| !named.contains(it))
            .collect()
    }

    /// The flop that Yosys adds to tell those with no initial value that the first step is over.
    pub fn start_flop(&self) -> Option<usize> {
        self.wires("init").next()?;
        let last = self.flops.len().checked_sub(1);
        last.filter(|&it| self.flops[it] == 1 && self.unnamed_flops().contains(&it))
    }

    /// The flops that have no initial value, and those of which that is not known.
    pub fn flops_that_may_start_open(&self) -> BTreeSet<usize> {
        let flop = |name: &str, bit| {
            self.names
                .get(&("latch".into(), name.into()))?
                .get(bit)
                .copied()
        };
        let open = self
            .wires("init")
            .flat_map(|(name, bits)| bits.keys().filter_map(move |bit| flop(name, bit)));
        open.chain(self.unnamed_flops()).collect()
    }

    /// The first gate that depends on all of those flops, or on the first 128 of them.
    pub fn first_gate_of(&self, flops: &[usize]) -> Option<usize> {
        let (mut masks, mut all) = (vec![0; 1 + self.inputs + self.flops.len()], 0_u128);
        for (bit, flop) in (0..128).zip(flops) {
            masks[1 + self.inputs + flop] = 1 << bit;
            all |= 1 << bit;
        }
        self.gates.iter().position(|&[one, other]| {
            masks.push(masks[one as usize / 2] | masks[other as usize / 2]);
            all != 0 && masks.last() == Some(&all)
        })
    }

    /// For each flop, a mask of those of the `inputs` that can ever reach it.
    pub fn reach_of(&self, inputs: &[usize]) -> Vec<u8> {
        let mut of_flops = vec![0; self.flops.len()];
        loop {
            let mut masks = [vec![0; 1 + self.inputs], of_flops.clone()].concat();
            (0..)
                .zip(inputs)
                .for_each(|(bit, input)| masks[1 + input] = 1 << bit);
            for &[one, other] in &self.gates {
                masks.push(masks[one as usize / 2] | masks[other as usize / 2]);
            }
            let next = Vec::from_iter(self.flops.iter().map(|&it| masks[it as usize / 2]));
            if std::mem::replace(&mut of_flops, next) == of_flops {
                return of_flops;
            }
        }
    }
}

/// The circuit in one of its steps.
pub struct Simulation<'a> {
    aig: &'a Aig,
    values: Vec<bool>,
    next: Vec<bool>,
}

impl<'a> Simulation<'a> {
    pub fn new(aig: &'a Aig) -> Self {
        Self {
            aig,
            values: Vec::new(),
            next: vec![false; aig.flops.len()],
        }
    }

    /// Goes on to the next step, which has these inputs.
    pub fn step(&mut self, inputs: &[bool]) {
        self.values = [&[false], inputs, &self.next].concat();
        for &[one, other] in &self.aig.gates {
            self.values.push(self.is_high(one) & self.is_high(other));
        }
        self.next = self
            .aig
            .flops
            .iter()
            .map(|&next| self.is_high(next))
            .collect();
    }

    pub fn is_high(&self, literal: Literal) -> bool {
        self.values[literal as usize / 2] != (literal & 1 == 1)
    }

    /// The value of an output of up to 8 bits.
    pub fn value(&self, name: &str) -> u8 {
        let is_high = |bit| self.is_high(self.aig.output(name, bit));
        (0..8).map(|bit| u8::from(is_high(bit)) << bit).sum()
    }
}
