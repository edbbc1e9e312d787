//! A flat netlist, as Yosys's `write_json` and `read_json` have it.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::base::nearest;

pub type Net = u32;

/// Marks the name of a wire that was a port, before something was put between the two.
const BEFORE_PORT: &str = "_before_port_";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Bit {
    Net(Net),
    /// '0', '1', 'x' or 'z'.
    Constant(char),
}

impl Bit {
    pub fn net(self) -> Option<Net> {
        match self {
            Self::Net(net) => Some(net),
            Self::Constant(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    Input,
    Output,
    Inout,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Port {
    pub direction: Direction,
    pub bits: Vec<Bit>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Wire {
    pub bits: Vec<Bit>,
    pub attributes: Map<String, Value>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    pub parameters: Map<String, Value>,
    pub attributes: Map<String, Value>,
    #[serde(default)]
    pub port_directions: BTreeMap<String, Direction>,
    pub connections: BTreeMap<String, Vec<Bit>>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Module {
    pub attributes: Map<String, Value>,
    pub ports: BTreeMap<String, Port>,
    pub cells: BTreeMap<String, Cell>,
    #[serde(rename = "netnames")]
    pub wires: BTreeMap<String, Wire>,
    #[serde(default)]
    memories: Map<String, Value>,
    /// The highest number that a net has been given here.
    #[serde(skip)]
    last_net: Net,
}

/// The design, and the stubs of the vendors' cells.
#[derive(Default, Serialize, Deserialize)]
pub struct Modules {
    pub modules: BTreeMap<String, Module>,
}

pub fn nets(bits: &[Bit]) -> impl Iterator<Item = Net> {
    bits.iter().filter_map(|bit| bit.net())
}

impl Cell {
    /// One of Yosys's own cells, or an instance. The last connection is its output.
    pub fn new(kind: &str, parameters: &[(&str, usize)], ports: &[(&str, &[Bit])]) -> Self {
        let mut cell = Self {
            kind: kind.into(),
            ..Self::default()
        };
        for &(name, value) in parameters {
            cell.parameters.insert(name.into(), value.into());
        }
        for (&(name, bits), number) in ports.iter().zip(1..) {
            let is_last = number == ports.len();
            let direction = if is_last {
                Direction::Output
            } else {
                Direction::Input
            };
            cell.port_directions.insert(name.into(), direction);
            cell.connections.insert(name.into(), bits.into());
        }
        cell
    }

    pub fn is_vendors(&self) -> bool {
        !self.kind.starts_with('$')
    }

    /// A flop or a latch.
    pub fn is_register(&self) -> bool {
        !self.is_vendors() && self.connections.contains_key("Q")
    }

    pub fn is_latch(&self) -> bool {
        self.is_register() && self.kind.contains("latch")
    }

    pub fn writes_memory(&self) -> bool {
        self.kind.starts_with("$memwr")
    }

    /// Its outputs follow from its inputs at once.
    pub fn is_logic(&self) -> bool {
        !self.is_vendors() && !self.is_register() && !self.writes_memory()
    }

    /// The bits on a port, or none if it has no such port.
    pub fn bits(&self, port: &str) -> &[Bit] {
        self.connections.get(port).map_or(&[], Vec::as_slice)
    }

    /// The connections that have that direction.
    pub fn ports(&self, direction: Direction) -> impl Iterator<Item = (&str, &[Bit])> {
        let connections = self.connections.iter();
        connections
            .filter(move |(name, _)| self.port_directions.get(*name) == Some(&direction))
            .map(|(name, bits)| (name.as_str(), bits.as_slice()))
    }

    pub fn nets(&self, direction: Direction) -> impl Iterator<Item = Net> {
        self.ports(direction).flat_map(|(_, bits)| nets(bits))
    }

    /// A flop's clock, or a latch's gate.
    pub fn clock_port(&self) -> &'static str {
        if self.connections.contains_key("CLK") {
            "CLK"
        } else {
            "EN"
        }
    }
}

impl Module {
    pub fn is_stub(&self) -> bool {
        self.attributes.contains_key("blackbox")
    }

    pub fn new_net(&mut self) -> Net {
        if self.last_net == 0 {
            let wires = self.wires.values().flat_map(|wire| nets(&wire.bits));
            self.last_net = wires.max().unwrap_or(1);
        }
        self.last_net += 1;
        self.last_net
    }

    /// A name that no cell or wire has.
    pub fn new_name(&mut self, start: &str) -> String {
        loop {
            let name = format!("{start}{}", self.new_net());
            if !self.cells.contains_key(&name) && !self.wires.contains_key(&name) {
                return name;
            }
        }
    }

    pub fn add_cell(&mut self, cell: Cell) {
        // Without a wire of its own, a vector would be written bit by bit.
        for (_, bits) in cell.ports(Direction::Output) {
            let (name, attributes) = (self.new_name("$output"), Map::new());
            self.wires.insert(
                name,
                Wire {
                    bits: bits.into(),
                    attributes,
                },
            );
        }
        let name = self.new_name(&cell.kind);
        self.cells.insert(name, cell);
    }

    /// Moves the initial values to wires of their own, which have no constant bit: Yosys would take
    /// two initial values on one constant for a conflict.
    pub fn settle_initial_values(&mut self) {
        let levels = self.initial_values();
        for wire in self.wires.values_mut() {
            wire.attributes.remove("init");
        }
        self.add_initial_values(levels);
    }

    fn initial_values(&self) -> BTreeMap<Net, char> {
        let mut levels = BTreeMap::new();
        for wire in self.wires.values() {
            if let Some(Value::String(text)) = wire.attributes.get("init") {
                // The text begins with the highest bit.
                let pairs = wire.bits.iter().zip(text.chars().rev());
                let known = pairs.filter(|(_, level)| matches!(level, '0' | '1'));
                levels.extend(known.filter_map(|(bit, level)| Some((bit.net()?, level))));
            }
        }
        levels
    }

    /// The outputs of the registers that have no initial value.
    fn uninitialised(&self) -> BTreeSet<Net> {
        let registers = self.cells.values().filter(|cell| cell.is_register());
        let (outputs, known) = (
            registers.flat_map(|cell| nets(cell.bits("Q"))),
            self.initial_values(),
        );
        outputs.filter(|net| !known.contains_key(net)).collect()
    }

    /// Each register with no initial value gets zero, as in an FPGA.
    pub fn start_at_zero(&mut self) {
        self.add_initial_values(
            self.uninitialised()
                .into_iter()
                .map(|net| (net, '0'))
                .collect(),
        );
    }

    /// Gives that value to those of a wire's bits that are registers with no initial value.
    pub fn set_power_up(&mut self, name: &str, value: &BigUint) -> Result<(), String> {
        let Some(wire) = self.wires.get(name) else {
            let names = self.wires.keys().filter(|name| !name.contains('$'));
            return Err(nearest::unknown("register under `power_up`:", name, names));
        };
        let open = self.uninitialised();
        let level = |(bit, at): (&Bit, u64)| {
            let net = bit.net().filter(|net| open.contains(net))?;
            Some((net, if value.bit(at) { '1' } else { '0' }))
        };
        self.add_initial_values(wire.bits.iter().zip(0..).filter_map(level).collect());
        Ok(())
    }

    fn add_initial_values(&mut self, levels: BTreeMap<Net, char>) {
        if !levels.is_empty() {
            let bits = levels.keys().map(|&net| Bit::Net(net)).collect();
            let text = String::from_iter(levels.values().rev());
            let attributes = Map::from_iter([("init".into(), text.into())]);
            let name = self.new_name("$initial");
            self.wires.insert(name, Wire { bits, attributes });
        }
    }

    pub fn memory_bits(&self) -> u64 {
        let bits = |memory: &Value| Some(memory["width"].as_u64()? * memory["size"].as_u64()?);
        self.memories.values().filter_map(bits).sum()
    }

    /// Yosys's own reader runs `$readmemh` before all else in an `initial` block, so a loop that
    /// clears the memory first would wipe the file out. This puts the loops first.
    pub fn fill_memories_first(&mut self) {
        const AFTER_LOOPS: u64 = 1 << 30;
        let place = |cell: &Cell| Some(cell.attributes.get("src")?.as_str()?.to_owned());
        let writes = self.cells.values_mut();
        let mut by_place = BTreeMap::<_, Vec<_>>::new();
        for cell in writes.filter(|cell| cell.kind.starts_with("$meminit")) {
            by_place.entry(place(cell)).or_default().push(cell);
        }
        // A file's words are on line 0.
        by_place.retain(|place, cells| {
            cells.len() == 1 || place.as_ref().is_some_and(|it| it.contains(":0.0-"))
        });
        for cell in by_place.into_values().flatten() {
            let bits = cell.parameters["PRIORITY"].as_str().unwrap_or_default();
            let priority = u64::from_str_radix(bits, 2).unwrap_or_default() + AFTER_LOOPS;
            cell.parameters.insert("PRIORITY".into(), priority.into());
        }
    }

    /// Numbers all that Yosys has named itself. Each of its runs would make up the same names again.
    pub fn renumber(&mut self) {
        fn renumbered<T>(items: &mut BTreeMap<String, T>, kind: &str) {
            for (number, (name, item)) in std::mem::take(items).into_iter().enumerate() {
                let is_made_up = name.starts_with('$');
                items.insert(
                    if is_made_up {
                        format!("${kind}{number}")
                    } else {
                        name
                    },
                    item,
                );
            }
        }
        renumbered(&mut self.cells, "cell");
        renumbered(&mut self.wires, "wire");
    }

    /// Puts another net on a bit of an output.
    pub fn reconnect_port(&mut self, name: &str, index: usize, bit: Bit) {
        // The wire of the port's name may have the initial value of the flop that drove it.
        if let Some(wire) = self.wires.remove(name) {
            let inner = self.new_name(&format!("{name}{BEFORE_PORT}"));
            self.wires.insert(inner, wire);
        }
        self.ports.get_mut(name).expect("it is a port").bits[index] = bit;
    }

    /// The name by which the design's author is most likely to know a net's signal.
    pub fn name_of(&self, net: Net) -> &str {
        let has_net = |(_, wire): &(_, &Wire)| wire.bits.contains(&Bit::Net(net));
        let names = self.wires.iter().filter(has_net);
        let is_made_up = |name: &str| {
            let last = name.rsplit('.').next().unwrap_or_default();
            let is_ghdls = last.starts_with('n') && last[1..].starts_with(char::is_numeric);
            name.contains('$') || last.starts_with("dotbench_") || is_ghdls
        };
        let names = names.filter_map(|(name, _)| name.split(BEFORE_PORT).next());
        let best = names.min_by_key(|name| (is_made_up(name), name.len()));
        best.map_or("?", |name| name.trim_start_matches("dotbench_design."))
    }
}
