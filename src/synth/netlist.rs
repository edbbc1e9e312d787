//! From a design's recipe to its netlist's.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::crossings::{Crossing, crossings, foreign_nets};
use super::domains::Domains;
use super::graph::Graph;
use super::module::{Module, nets};
use super::skew::PortBits;
use super::yosys::Yosys;
use super::{floating, ghdl, skew, suspects};
use crate::base::error::{Error, Result};
use crate::base::text::to_latin1;
use crate::base::units::Time;
use crate::hdl::language::Language;
use crate::hdl::port::Port;
use crate::sim::ghdl::sources::read_files;
use crate::sim::products;
use crate::sim::recipe::Recipe;
use crate::sim::tool::write;
use crate::sim::warning::SimulatorWarning;

/// A glitch is over this long after the flops that cause it have changed, as `skew.sv` makes it.
pub const GLITCH_TIME: Time = Time::ps(100);

const MOST_NAMED: usize = 5;

/// What the board does with the design's ports.
#[derive(Default)]
pub struct Board {
    /// The outputs on which a glitch matters, each perhaps with some of its bits named.
    pub pins: Vec<String>,
    /// The inputs that change with no regard to a clock, named likewise.
    pub asynchronous: Vec<String>,
    /// The clock inputs, in groups that are locked together.
    pub clocks: Vec<Vec<String>>,
}

/// What helps to judge and to explain a failure of the netlist.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct NetlistFacts {
    /// The lines that synthesis reads otherwise than a simulator does.
    pub likely_lines: Vec<String>,
    /// The places where the order of flops matters.
    pub hazards: Vec<String>,
    /// The pins that are decoded from several signals, and show their glitches.
    pub decoded_pins: PortBits,
}

pub struct Netlist {
    /// It is Verilog.
    pub recipe: Recipe,
    /// The netlist of a VHDL design as GHDL has made it, without skew.
    pub in_vhdl: Option<Recipe>,
    pub facts: NetlistFacts,
    pub warnings: Vec<SimulatorWarning>,
}

/// A design as a synthesizer has read it, with nothing optimised yet.
pub(super) struct Design {
    pub module: Module,
    in_vhdl: Option<Recipe>,
    /// The path and the text of each source.
    files: Vec<(PathBuf, String)>,
}

pub(super) fn read_design(
    yosys: &mut Yosys<'_>,
    recipe: &Recipe,
    language: Language,
    ports: &[Port],
) -> Result<Design> {
    let (mut module, in_vhdl, files) = match language {
        Language::Verilog => (yosys.read_sources()?, None, yosys.files.clone()),
        Language::Vhdl => {
            let ghdl::Netlists {
                verilog,
                vhdl,
                port_names,
            } = ghdl::synthesize(recipe, ports)?;
            let mut module = yosys.read_netlist(&verilog, ghdl::TOP)?;
            rename_ports(&mut module, &port_names);
            let in_vhdl = Recipe {
                port_names,
                ..recipe_of(recipe, ghdl::TOP, "netlist.vhd", &vhdl)?
            };
            let files = read_files(recipe)?.into_iter();
            (
                module,
                Some(in_vhdl),
                files.map(|(path, text)| (path.clone(), text)).collect(),
            )
        }
    };
    if let Some(clock) = Graph::of(&module).dead_clock() {
        let name = module.name_of(clock);
        return Err(Error::Tool(format!(
            "it is behavioural: no logic drives the clock `{name}`"
        )));
    }
    floating::add_enables(&mut module);
    Ok(Design {
        module,
        in_vhdl,
        files,
    })
}

/// `ports` are those of the source's simulation, which a VHDL design must have. The error says why
/// there is no netlist.
pub fn synthesize(
    recipe: &Recipe,
    language: Language,
    ports: &[Port],
    board: &Board,
) -> Result<Netlist> {
    let mut yosys = Yosys::new(recipe)?;
    let Design {
        mut module,
        in_vhdl,
        files,
    } = read_design(&mut yosys, recipe, language, ports)?;
    for (name, value) in &recipe.power_up {
        module.set_power_up(name, value).map_err(Error::invalid)?;
    }
    let mut module = yosys.optimise(module)?;
    require_hardware(&module)?;

    let (mut facts, warnings) = add_skew(&mut module, board, &yosys);
    facts.likely_lines = suspects::likely_lines(recipe, language, &files);

    let top = recipe.top.split('(').next().unwrap_or_default().trim();
    let verilog = yosys.write_verilog(module, top)? + skew::MODULES;
    Ok(Netlist {
        recipe: recipe_of(recipe, top, "netlist.v", &verilog)?,
        // GHDL's own netlist would not start from those values.
        in_vhdl: in_vhdl.filter(|_| recipe.power_up.is_empty()),
        facts,
        warnings,
    })
}

fn add_skew(
    module: &mut Module,
    board: &Board,
    yosys: &Yosys<'_>,
) -> (NetlistFacts, Vec<SimulatorWarning>) {
    let ports_among = |names: &[String]| {
        let is_named = |port: &&String| names.iter().any(|name| is_part_of(name, port));
        Vec::from_iter(module.ports.keys().filter(is_named).cloned())
    };
    let (pins, asynchronous) = (ports_among(&board.pins), ports_among(&board.asynchronous));
    let inputs = Vec::from_iter(
        asynchronous
            .iter()
            .flat_map(|it| nets(&module.ports[it].bits)),
    );

    let graph = Graph::of(module);
    let domains = Domains::of(&graph, &board.clocks, &inputs);
    let foreign = foreign_nets(&graph, &domains, &inputs);
    let crossings = if foreign.is_empty() {
        Vec::new()
    } else {
        crossings(&graph, &domains)
    };
    let warnings = unsynchronised(&graph, &crossings, yosys);
    let crossing = |it: &Crossing| {
        let [from, to] = [it.from, it.to].map(|net| module.name_of(net));
        format!("`{from}` crosses clocks to `{to}`")
    };
    let shared = foreign
        .values()
        .flatten()
        .filter(|net| inputs.contains(net));
    let shared =
        shared.map(|&net| format!("`{}` is sampled by several flops", module.name_of(net)));
    let torn = first_few(shared.chain(crossings.iter().map(crossing)));
    skew::add_tearing(module, &domains, &foreign);

    let glitches = skew::add_glitches(module, &pins);
    let decoded = glitches.hazards.iter().map(|(net, registers)| {
        let names = first_few(registers.iter().map(|&it| module.name_of(it).to_owned()));
        let signal = match module.name_of(*net) {
            name if name.starts_with('$') => "a clock, a reset or a latch's input".into(),
            name => format!("`{name}`"),
        };
        format!("{signal} is decoded from `{}`", names.join("`, `"))
    });
    let facts = NetlistFacts {
        likely_lines: Vec::new(),
        hazards: [first_few(decoded), torn].concat(),
        decoded_pins: glitches.decoded_pins,
    };
    (facts, warnings)
}

/// Keeps a netlist in the cache, and gives the recipe that builds it on the source's board.
fn recipe_of(source: &Recipe, top: &str, file: &str, text: &str) -> Result<Recipe> {
    let folder = products::design(&[file, text], |folder| {
        write(folder.join(file), to_latin1(text))
    })?;
    Ok(Recipe {
        folder: source.folder.clone(),
        top: top.into(),
        sources: vec![folder.join(file)],
        ties: source.ties.clone(),
        pulls: source.pulls.clone(),
        internals: source.internals,
        ..Recipe::default()
    })
}

fn rename_ports(module: &mut Module, names: &BTreeMap<String, String>) {
    for (old, new) in names {
        let (port, wire) = (module.ports.remove(old), module.wires.remove(old));
        module.ports.extend(port.map(|port| (new.clone(), port)));
        module.wires.extend(wire.map(|wire| (new.clone(), wire)));
    }
}

/// Whether a manifest's name, such as `uo_out[3]`, is of that port or of some of its bits.
fn is_part_of(name: &str, port: &str) -> bool {
    name.split_at_checked(port.len())
        .is_some_and(|(start, rest)| {
            let rest = rest.trim_start();
            start.eq_ignore_ascii_case(port)
                && (rest.is_empty() || rest.starts_with(['.', '[', '(']))
        })
}

pub(super) fn require_hardware(module: &Module) -> Result<()> {
    let why = if let Some(net) = Graph::of(module).contested {
        format!(
            "it cannot be synthesized: `{}` has two drivers",
            module.name_of(net)
        )
    } else if module.cells.values().all(|cell| cell.is_logic()) {
        "it is behavioural: synthesis leaves no flop in it".into()
    } else {
        return Ok(());
    };
    Err(Error::Tool(why))
}

/// The first few that differ, in their order.
fn first_few(texts: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = BTreeSet::new();
    texts
        .filter(|text| seen.insert(text.clone()))
        .take(MOST_NAMED)
        .collect()
}

/// A warning for each of the first few pairs of registers that have no synchroniser.
fn unsynchronised(
    graph: &Graph<'_>,
    crossings: &[Crossing],
    yosys: &Yosys<'_>,
) -> Vec<SimulatorWarning> {
    let warning = |crossing: &Crossing| {
        let [from, to] = [crossing.from, crossing.to].map(|net| graph.module.name_of(net));
        // Yosys has a place as "file:line.column-line.column", and several with `|` between them.
        let location = |net| {
            let places = graph
                .register_of(net)?
                .cell
                .attributes
                .get("src")?
                .as_str()?;
            let (file, span) = places.rsplit('|').next()?.rsplit_once(':')?;
            let place = yosys.plain(&format!("{file}:{}", span.split('.').next()?));
            (!yosys.files.is_empty()).then_some(place)
        };
        SimulatorWarning {
            code: "unsynchronised".into(),
            locations: [crossing.from, crossing.to]
                .into_iter()
                .filter_map(location)
                .collect(),
            message: format!(
                "`{from}` crosses to `{to}`, on an unrelated clock, with no synchroniser"
            ),
            help:
                "pass it through two flops, or take it under the control of a signal that has; if \
                   the clocks are locked together, give the second a `phase` in the manifest"
                    .into(),
            casts_doubt: false,
        }
    };
    let mut seen = BTreeSet::new();
    let warnings = crossings
        .iter()
        .filter(|it| !it.is_synchronised)
        .map(warning);
    warnings
        .filter(|it| seen.insert(it.message.clone()))
        .take(MOST_NAMED)
        .collect()
}
