//! Finds the variables whose parts are written by different processes.
//!
//! Verilator orders logic by whole variables, so it can misorder such a one.
//! [`split`](super::split) has the cure.

use std::collections::{BTreeMap, BTreeSet};
use std::ptr;

use super::ports::{Types, ports_of};
use super::source::is_plain_name;
use super::tree::{Node, Tree};
use crate::hdl::port::Direction;

pub struct SharedVariable {
    pub module: String,
    pub name: String,
    /// Where it is declared, as "file:line".
    pub location: String,
    /// A combinational block writes a part of it, and reads a part that another process writes.
    pub is_read_back: bool,
    /// Verilator can safely be asked to split it.
    pub may_be_split: bool,
    pub is_packed: bool,
    pub is_in_generate_block: bool,
}

/// The parts of one variable that one process reads and writes, each as its expression.
#[derive(Default)]
struct Accesses<'a> {
    reads: Vec<&'a Node>,
    writes: Vec<&'a Node>,
}

struct Writer<'a> {
    process: &'a Node,
    accesses: Accesses<'a>,
}

pub fn shared_variables(tree: &Tree, types: &Types<'_>) -> Vec<SharedVariable> {
    // Older versions would split a variable that a hierarchical name refers to, and leave that
    // behind.
    let outside_references: BTreeSet<&str> = tree.root.all("varxref").map(Node::name).collect();
    let mut shared = Vec::new();
    for module in tree.modules().chain(tree.root.all("iface")) {
        let mut declared = Vec::new();
        writers_in(tree, module, &mut declared);
        for (variable, writers) in declared {
            let is_written_by =
                |is_kind: fn(&Node) -> bool| writers.iter().any(|it| is_kind(it.process));
            let is_read_back = writers.len() > 1 && writers.iter().any(Writer::reads_back);
            // Older versions refuse a variable that has both clocked and combinational bits.
            if is_read_back || is_written_by(is_clocked) && is_written_by(is_combinational) {
                let is_item_of_module = module.children.iter().any(|it| ptr::eq(it, variable));
                shared.push(SharedVariable {
                    module: module.get("origName").into(),
                    name: variable.name().into(),
                    location: tree.location(variable).unwrap_or_default(),
                    is_read_back,
                    may_be_split: !outside_references.contains(variable.name())
                        && is_plain_name(variable.name())
                        && is_plain_name(module.get("origName")),
                    is_packed: types.shape_of(variable).width() > 0,
                    is_in_generate_block: !is_item_of_module,
                });
            }
        }
    }
    shared
}

/// Adds the variables of a module or a generate block to `declared`, each with its writers.
/// Returns the writers of the names that are declared further out.
fn writers_in<'a>(
    tree: &'a Tree,
    scope: &'a Node,
    declared: &mut Vec<(&'a Node, Vec<Writer<'a>>)>,
) -> BTreeMap<&'a str, Vec<Writer<'a>>> {
    let mut writers: BTreeMap<&str, Vec<Writer<'_>>> = BTreeMap::new();
    for item in &scope.children {
        match item.kind.as_str() {
            "begin" | "genblock" => {
                for (name, inner) in writers_in(tree, item, declared) {
                    writers.entry(name).or_default().extend(inner);
                }
            }
            "always" | "contassign" | "initial" | "instance" => {
                let process = without_wrapping(item);
                let mut by_name = BTreeMap::new();
                note_process(tree, process, &mut by_name);
                by_name.retain(|_, accesses| !accesses.writes.is_empty());
                for (name, accesses) in by_name {
                    let writer = Writer { process, accesses };
                    writers.entry(name).or_default().push(writer);
                }
            }
            _ => {}
        }
    }
    for variable in scope.children_of_kind("var") {
        if let Some(writers) = writers.remove(variable.name()) {
            declared.push((variable, writers));
        }
    }
    writers
}

/// Newer versions put each continuous assignment in an `always` of its own.
fn without_wrapping(item: &Node) -> &Node {
    match &item.children[..] {
        [only] if only.kind == "contassign" => only,
        _ => item,
    }
}

fn is_clocked(process: &Node) -> bool {
    process
        .all("senitem")
        .any(|item| matches!(item.get("edgeType"), "POS" | "NEG" | "BOTH"))
}

fn is_combinational(process: &Node) -> bool {
    process.kind != "initial" && !is_clocked(process)
}

fn is_assignment(node: &Node) -> bool {
    matches!(node.kind.as_str(), "assign" | "assigndly" | "contassign")
}

impl Writer<'_> {
    fn reads_back(&self) -> bool {
        let Accesses { reads, writes } = &self.accesses;
        let is_own = |read: &&Node| {
            writes
                .iter()
                .any(|it| it.kind == "varref" || is_same(read, it))
        };
        // With one assignment, every read comes before the write.
        self.process.kind == "always"
            && !is_clocked(self.process)
            && writes.len() > 1
            && !reads.iter().all(is_own)
    }
}

fn is_same(one: &Node, other: &Node) -> bool {
    // The JSON gives the width of a bit select as an attribute.
    fn words(node: &Node) -> impl Iterator<Item = [&str; 3]> {
        node.descendants()
            .map(|it| [it.kind.as_str(), it.name(), it.get("widthConst")])
    }
    words(one).eq(words(other))
}

type AccessesByName<'a> = BTreeMap<&'a str, Accesses<'a>>;

fn note_process<'a>(tree: &'a Tree, process: &'a Node, found: &mut AccessesByName<'a>) {
    let instance = (process.kind == "instance").then_some(process);
    let Some(module) = instance.and_then(|it| tree.module_of(it)) else {
        return note(process, false, found);
    };
    for (port, direction) in ports_of(module) {
        let is_to_port = |connection: &&Node| connection.name() == port.name();
        let connections = process.children.iter().filter(is_to_port);
        for expression in connections.flat_map(|connection| &connection.children) {
            note(expression, direction == Direction::Output, found);
        }
    }
}

/// Notes every access below a node, which is the target of an assignment if `is_written`.
fn note<'a>(node: &'a Node, is_written: bool, found: &mut AccessesByName<'a>) {
    let mut base = node;
    let mut indices = Vec::new();
    while matches!(
        base.kind.as_str(),
        "sel" | "arraysel" | "slicesel" | "structsel"
    ) && let Some(from) = base.operand("fromp", 0)
    {
        indices.extend(base.children.iter().filter(|it| !ptr::eq(*it, from)));
        base = from;
    }
    for index in indices {
        note(index, false, found);
    }
    if base.kind == "varref" {
        let accesses = found.entry(base.name()).or_default();
        if is_written {
            accesses.writes.push(node);
        } else {
            accesses.reads.push(node);
        }
        return;
    }
    let target = base.operand("lhsp", 1).filter(|_| is_assignment(base));
    for child in base.children.iter().filter(|child| child.kind != "sentree") {
        let is_target = target.is_some_and(|target| ptr::eq(child, target));
        note(child, is_written || is_target, found);
    }
}
