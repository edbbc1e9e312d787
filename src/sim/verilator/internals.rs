//! Makes the signals inside a design readable by name, for the async API.
//!
//! Verilator cannot [`split`](super::split) a variable that is public. So each variable that is to
//! be split stays private, and a small module that is bound beside it holds a public copy.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::ports::direction;
use super::shared::SharedVariable;
use super::tree::{Node, Tree};

const COPY_MODULE: &str = "module dotbench_copy #(parameter WIDTH = 1) \
                           (input wire [WIDTH-1:0] dotbench_value /*verilator public_flat_rd*/);\nendmodule\n";
const COPY_PREFIX: &str = "dotbench_copy_of_";
const COPY_SUFFIX: &str = ".dotbench_value";

/// What a build needs in place of `--public-flat-rw`, where that would prevent a split.
pub struct Exposure {
    /// Lines for the configuration file.
    pub configuration: String,
    /// The Verilog that binds the copies.
    pub binds: String,
}

impl Exposure {
    /// `None` if every variable can simply be public.
    pub fn of(tree: &Tree, shared: &[SharedVariable]) -> Option<Self> {
        // A `bind` cannot reach into a generate block, so a variable there stays public.
        let private: Vec<_> = shared.iter().filter(|it| it.may_be_split && !it.is_in_generate_block).collect();
        let mut public = BTreeSet::new();
        for module in tree.modules().chain(tree.root.all("iface")) {
            let module_name = module.get("origName");
            let is_private = |name: &&str| private.iter().any(|it| it.module == module_name && it.name == *name);
            public.extend(signal_names(module).filter(|name| !is_private(name)).map(|name| (module_name, name)));
        }
        let line = |(module, name)| format!("public_flat_rd -module \"{module}\" -var \"{name}\"\n");
        let copied: BTreeSet<_> = private.iter().filter(|it| it.is_packed).map(|it| (&it.module, &it.name)).collect();
        let mut binds = format!("/*verilator tracing_off*/\n{COPY_MODULE}");
        for (module, name) in copied {
            let _ = writeln!(binds, "bind {module} dotbench_copy #($bits({name})) {COPY_PREFIX}{name} ({name});");
        }
        binds += "/*verilator tracing_on*/\n";
        (!private.is_empty()).then(|| Self { configuration: public.into_iter().map(line).collect(), binds })
    }
}

/// The names that a module declares, less its genvars: with a public one, the C++ does not compile.
/// A genvar is known by having no value and no use, once its loop is unrolled.
fn signal_names(module: &Node) -> impl Iterator<Item = &str> {
    let mut genvars = BTreeSet::new();
    for scope in module.descendants().filter(|node| node.children.iter().any(|child| child.kind == "var")) {
        let used: BTreeSet<&str> = scope.all("varref").map(Node::name).collect();
        let bare = scope.children.iter().filter(|it| it.kind == "var" && it.children.is_empty());
        genvars.extend(bare.filter(|it| direction(it).is_none() && !used.contains(it.name())).map(Node::name));
    }
    module.all("var").map(Node::name).filter(move |name| !genvars.contains(name) && !name.contains('"'))
}

/// The path that a signal's copy has, if it has one.
pub fn path_of_copy(path: &str) -> String {
    let (scope, name) = path.split_at(path.rfind('.').map_or(0, |dot| dot + 1));
    format!("{scope}{COPY_PREFIX}{name}{COPY_SUFFIX}")
}

/// The path by which a user knows a signal or its copy.
pub fn path_for_user(path: &str) -> String {
    path.strip_suffix(COPY_SUFFIX).map_or(path.to_owned(), |copy| copy.replace(COPY_PREFIX, ""))
}
