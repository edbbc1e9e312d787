//! A module or an entity, and which of them is the top.

use std::collections::BTreeSet;

/// A module, or an entity with its architectures.
pub struct Unit {
    pub name: String,
    /// A testbench has none.
    pub has_ports: bool,
    /// Only VHDL has such ports.
    pub ports_with_defaults: Vec<String>,
    /// Each parameter's name, and the text of its default if it has one.
    pub parameters: Vec<(String, Option<String>)>,
    /// Its words and signs in lower case, without comments.
    pub words: Vec<String>,
}

impl Unit {
    /// Whether it seems to instantiate the other.
    fn uses(&self, other: &Self) -> bool {
        let name = other.name.to_lowercase();
        let is_instance = |words: &[String]| match [&*words[0], &words[1], &words[2]] {
            [_, word, _] if word != name => false,
            [":" | "component", _, next] | [".", _, next]
                if ["port", "generic"].contains(&next) =>
            {
                true
            }
            [".", _, "("] => words[3] != ")" && self.words.iter().any(|it| it == "entity"),
            [before, _, next] => {
                before != "." && (next == "#" || words[3] == "(" || words[3] == "[")
            }
        };
        self.name != other.name && self.words.windows(4).any(is_instance)
    }
}

/// The units with ports that no other such unit uses. If one has more units below it than the
/// rest, it is the only one.
pub fn likely_tops(units: &[Unit]) -> Vec<&Unit> {
    let units: Vec<&Unit> = units.iter().filter(|unit| unit.has_ports).collect();
    let used_by = |unit: &&Unit| {
        (0..units.len())
            .filter(|&at| unit.uses(units[at]))
            .collect()
    };
    let used: Vec<Vec<usize>> = units.iter().map(used_by).collect();
    let size = |root: usize| {
        let (mut below, mut pending) = (BTreeSet::new(), vec![root]);
        while let Some(next) = pending.pop() {
            pending.extend(used[next].iter().filter(|&&at| below.insert(at)));
        }
        below.len()
    };
    let roots = (0..units.len()).filter(|at| !used.iter().any(|it| it.contains(at)));
    let roots: Vec<(usize, usize)> = roots.map(|root| (root, size(root))).collect();
    let most = roots.iter().map(|&(_, size)| size).max();
    let largest = roots.iter().filter(|&&(_, size)| Some(size) == most);
    largest.map(|&(root, _)| units[root]).collect()
}
