//! Turns a design into AND gates and flops for a model checker. Nothing that the source leaves open
//! is settled: each X, each pin that floats and each flop with no initial value becomes an input.

use super::module::{Bit, Cell, Direction, Module, Net};
use super::netlist::{read_design, require_hardware};
use super::yosys::Yosys;
use crate::base::error::{Error, Result};
use crate::hdl::language::Language;
use crate::hdl::port::{Port, find_port};
use crate::sim::recipe::{Pull, Recipe};

/// The design's name, for a harness to instantiate it by.
pub const DESIGN: &str = "dotbench_design";

/// Each bit becomes a flop. Yosys takes minutes over many more, and no engine would get anywhere.
const MOST_MEMORY_BITS: u64 = 8192;

/// A design that has one clock.
pub struct Gates<'a> {
    yosys: Yosys<'a>,
    module: Module,
    /// It acts on the clock's falling edge too, or takes the clock as data.
    pub uses_half_clocks: bool,
}

/// An AIGER file in ASCII, and Yosys's map of the names in it.
pub struct Aiger {
    pub text: String,
    pub map: String,
}

impl<'a> Gates<'a> {
    /// `ports` are those of the source's simulation. The error says why there can be no proof.
    pub fn read(
        recipe: &'a Recipe,
        language: Language,
        ports: &[Port],
        clock: &str,
    ) -> Result<Self> {
        let mut yosys = Yosys::new(recipe)?;
        let mut module = read_design(&mut yosys, recipe, language, ports)?.module;
        module.fill_memories_first();
        require_hardware(&module)?;
        if module.memory_bits() > MOST_MEMORY_BITS {
            return Err(Error::Tool(format!(
                "its memories hold more than {MOST_MEMORY_BITS} bits; make them smaller under `parameters`"
            )));
        }
        let net = module.ports.get(clock).and_then(|port| port.bits[0].net());
        let net = net.ok_or_else(|| Error::Tool(format!("its netlist has no port `{clock}`")))?;
        let uses_half_clocks = check_clocks(&module, net).map_err(Error::Tool)?;
        let pull_on = |name: &str| recipe.pull_on(ports, find_port(ports, name)?);
        resolve_buffers(&mut module, pull_on);
        Ok(Self {
            yosys,
            module,
            uses_half_clocks,
        })
    }

    /// The name, the width and whether it is an input, for each port.
    pub fn ports(&self) -> impl Iterator<Item = (&str, usize, bool)> {
        let ports = self.module.ports.iter();
        ports.map(|(name, port)| {
            (
                name.as_str(),
                port.bits.len(),
                port.direction == Direction::Input,
            )
        })
    }

    pub fn has_wire(&self, name: &str) -> bool {
        self.module.wires.contains_key(name)
    }

    /// Flattens the design into `top`, which is one of the SystemVerilog `sources`. Its input
    /// `clk_i` rises after each step.
    pub fn write_aiger(&mut self, sources: &[String], top: &str) -> Result<Aiger> {
        let design = self.yosys.reader_of(self.module.clone(), DESIGN)?;
        let harness = self.yosys.file("harness.sv", sources.concat())?;
        let steps = self.yosys.file("steps.v", include_str!("steps.v"))?;
        let map = self.yosys.file("map", "")?;
        let commands = format!(
            "{design}\n\
             read_verilog -sv -defer {harness}\n\
             hierarchy -check -top {top}\n\
             proc; flatten; delete t:$scopeinfo; opt_clean\n\
             memory_collect; memory_map; opt_expr -keepdc; opt_clean\n\
             async2sync; dffunmap; techmap; techmap -map {steps}; techmap\n\
             delete -port {top}/clk_i; cd {top}; connect -set clk_i 1'b0; cd\n\
             opt_expr -keepdc; opt_clean\n\
             setundef -undriven -anyseq\n\
             aigmap; opt_clean\n\
             scc -expect 0"
        );
        let text = self
            .yosys
            .run(&commands, &format!("write_aiger -ascii -zinit -map {map}"));
        let text = text.map_err(|error| match error.to_string() {
            loops if loops.contains("SCCs") => Error::Tool("it has a combinational loop".into()),
            _ => error,
        })?;
        Ok(Aiger {
            text,
            map: self.yosys.read(&map)?,
        })
    }
}

/// Refuses what one clock cannot describe. Says whether the design needs half clocks.
fn check_clocks(module: &Module, clock: Net) -> Result<bool, String> {
    let mut uses_half_clocks = false;
    for cell in module.cells.values() {
        let name_of = |port| {
            cell.bits(port)
                .first()
                .and_then(|bit| bit.net())
                .map_or("?", |net| module.name_of(net))
        };
        if cell.is_vendors() {
            return Err(format!("it has the vendor's cell `{}`", cell.kind));
        }
        if cell.is_latch() {
            return Err(format!("`{}` is a latch", name_of("Q")));
        }
        let is_clocked = cell.is_register() || cell.writes_memory();
        if is_clocked && cell.bits("CLK") != [Bit::Net(clock)] {
            return Err(format!("it has a second clock, `{}`", name_of("CLK")));
        }
        let polarity = cell
            .parameters
            .get("CLK_POLARITY")
            .and_then(|it| it.as_str());
        let mut inputs = cell
            .ports(Direction::Input)
            .filter(|(name, _)| *name != "CLK");
        uses_half_clocks |= is_clocked && polarity.is_some_and(|it| it.ends_with('0'))
            || inputs.any(|(_, bits)| bits.contains(&Bit::Net(clock)));
    }
    let mut outputs = module
        .ports
        .values()
        .filter(|port| port.direction != Direction::Input);
    Ok(uses_half_clocks || outputs.any(|port| port.bits.contains(&Bit::Net(clock))))
}

/// Makes each three-state buffer a multiplexer, between its data and its resistor's level or an X.
fn resolve_buffers(module: &mut Module, pull_on: impl Fn(&str) -> Option<Pull>) {
    let Module { ports, cells, .. } = module;
    for (name, port) in ports
        .iter_mut()
        .filter(|(_, port)| port.direction != Direction::Input)
    {
        port.direction = Direction::Output;
        let floating = Bit::Constant(match pull_on(name) {
            Some(Pull::Up) => '1',
            Some(Pull::Down) => '0',
            None => 'x',
        });
        let drives_port =
            |cell: &&mut Cell| cell.kind == "$tribuf" && port.bits.contains(&cell.bits("Y")[0]);
        for cell in cells.values_mut().filter(drives_port) {
            let inputs = [
                ("A", &[floating][..]),
                ("B", cell.bits("A")),
                ("S", cell.bits("EN")),
                ("Y", cell.bits("Y")),
            ];
            *cell = Cell::new("$mux", &[("WIDTH", 1)], &inputs);
        }
    }
}
