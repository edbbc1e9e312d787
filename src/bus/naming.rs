//! Finds a bus's lines among a design's ports, by their usual names.

use std::collections::BTreeMap;

use super::kind::BusKind;
use super::line::{Line, LineSpec, Need};
use crate::base::names::bare;
use crate::base::nearest;
use crate::hdl::port::{Direction, Port};

/// In place of a port's name, this says that the design has no such line.
const NO_PORT: &str = "none";

/// Which accesses are to be made.
#[derive(Clone, Copy)]
pub struct Uses {
    pub writes: bool,
    pub reads: bool,
}

/// What is wrong, and the setting to point at: a key of `ports`, or else the prefix.
pub struct NamingError {
    pub key: Option<String>,
    pub cause: String,
}

/// What comes before the line's name in the port's, if the port could be that line.
fn prefix_for(spec: &LineSpec, port: &Port) -> Vec<String> {
    if (port.direction == Direction::Input) != (spec.direction == Direction::Input) {
        return Vec::new();
    }
    let (key, name) = (spec.line.to_string(), bare(&port.name));
    let names = spec.other_names.iter().copied().chain([key.as_str()]);
    names
        .filter_map(|it| name.strip_suffix(it))
        .map(String::from)
        .collect()
}

/// Two prefixes are the same without their marks of direction and their separators.
fn is_same_prefix(found: &str, given: &str) -> bool {
    let plain = |prefix: &str| bare(prefix.trim_end_matches(['_', '.'])).replace(['_', '.'], "");
    plain(found) == plain(given)
}

fn usual_port<'a>(spec: &LineSpec, prefix: &str, ports: &'a [Port]) -> Option<&'a Port> {
    let has_name = |port: &&Port| {
        let found = prefix_for(spec, port);
        found.iter().any(|it| is_same_prefix(it, prefix))
    };
    // Of `dat_i` and `data`, the shorter has the specification's own name.
    let candidates = ports.iter().filter(has_name);
    candidates.min_by_key(|port| bare(&port.name).len())
}

/// The prefixes under which the ports have every line that a bus always needs.
pub fn prefixes(kind: BusKind, ports: &[Port]) -> Vec<String> {
    let lines = kind.spec().lines;
    let is_whole = |prefix: &String| {
        let mut needed = lines.iter().filter(|spec| spec.need == Need::Always);
        needed.all(|spec| usual_port(spec, prefix, ports).is_some())
    };
    let found = ports.iter().flat_map(|port| prefix_for(&lines[0], port));
    found.filter(is_whole).collect()
}

/// Each optional output of the bus that was not `found`, with the other outputs that could be it.
/// One that is overlooked would hide a wait state or an error.
pub fn lookalikes(
    kind: BusKind,
    found: &BTreeMap<Line, String>,
    ports: &[Port],
) -> Vec<(Line, Vec<String>)> {
    let is_free = |port: &&Port| {
        port.direction != Direction::Input && !found.values().any(|name| *name == port.name)
    };
    let lines = kind.spec().lines.iter().filter(|spec| {
        spec.direction != Direction::Input
            && spec.need == Need::Optional
            && !found.contains_key(&spec.line)
    });
    let with_ports = lines.map(|spec| {
        let key = spec.line.to_string();
        let is_alike = |port: &&Port| {
            port.width <= spec.max_width && bare(&port.name).replace(['_', '.'], "").contains(&key)
        };
        let alike = ports.iter().filter(is_free).filter(is_alike);
        (spec.line, Vec::from_iter(alike.map(|it| it.name.clone())))
    });
    with_ports.filter(|(_, ports)| !ports.is_empty()).collect()
}

/// The name of each line's port. `named` has those that the user has given, by their keys.
pub fn find(
    kind: BusKind,
    prefix: &str,
    named: &BTreeMap<String, String>,
    ports: &[Port],
    uses: Uses,
) -> Result<BTreeMap<Line, String>, NamingError> {
    let found = find_by_name(kind, prefix, named, ports, uses)?;
    let is_named = |key: &str| named.keys().any(|it| it.eq_ignore_ascii_case(key));
    let mut unclear = lookalikes(kind, &found, ports).into_iter();
    match unclear.find(|(line, _)| !is_named(&line.to_string())) {
        None => Ok(found),
        Some((line, alike)) => Err(NamingError {
            key: Some(line.to_string()),
            cause: format!(
                "is `{0}` this bus's `{line}`? Say so under `ports`, with `{line}: {0}` or `{line}: {NO_PORT}`",
                alike[0]
            ),
        }),
    }
}

/// The same, with no look at the ports that are left.
pub fn find_by_name(
    kind: BusKind,
    prefix: &str,
    named: &BTreeMap<String, String>,
    ports: &[Port],
    uses: Uses,
) -> Result<BTreeMap<Line, String>, NamingError> {
    let lines = kind.spec().lines;
    let keys = || lines.iter().map(|spec| spec.line.to_string());
    let is_known = |key: &str| keys().any(|it| it.eq_ignore_ascii_case(key));
    if let Some(key) = named.keys().find(|key| !is_known(key)) {
        let cause = nearest::unknown(&format!("{kind} signal"), key, keys());
        return Err(NamingError {
            key: Some(key.clone()),
            cause,
        });
    }
    let mut found = BTreeMap::new();
    for (spec, key) in lines.iter().zip(keys()) {
        let given = named.iter().find(|(it, _)| it.eq_ignore_ascii_case(&key));
        let name = match given {
            Some((_, name)) => Some(name).filter(|it| !it.eq_ignore_ascii_case(NO_PORT)),
            None => usual_port(spec, prefix, ports).map(|port| &port.name),
        };
        let is_needed = match spec.need {
            Need::Always => true,
            Need::ToWrite => uses.writes,
            Need::ToRead => uses.reads,
            Need::Optional => false,
        };
        match name {
            Some(name) => drop(found.insert(spec.line, name.clone())),
            None if is_needed && given.is_some() => {
                let cause = format!("these steps need `{key}`, so it cannot be `{NO_PORT}`");
                return Err(NamingError {
                    key: Some(key),
                    cause,
                });
            }
            None if is_needed => return Err(missing(kind, spec, prefix, ports)),
            None => {}
        }
    }
    Ok(found)
}

fn missing(kind: BusKind, spec: &LineSpec, prefix: &str, ports: &[Port]) -> NamingError {
    let (line, others) = (spec.line, prefixes(kind, ports));
    let suitable = ports.iter().filter(|port| port.direction == spec.direction);
    let best_port = nearest::nearest(&format!("{prefix}{line}"), suitable.map(|port| &port.name));
    let remedy = match (nearest::nearest(prefix, &others).first(), best_port.first()) {
        (Some(other), _) if !others.iter().any(|it| is_same_prefix(it, prefix)) => {
            match other.is_empty() {
                true => "; leave out the prefix".into(),
                false => format!("; did you mean the prefix `{other}`?"),
            }
        }
        (_, Some(port)) => format!("; name it under `ports`, as in `{line}: {port}`"),
        _ => String::new(),
    };
    NamingError {
        key: None,
        cause: format!("the design has no port `{prefix}{line}` for this {kind} bus{remedy}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ports(inputs: &str, outputs: &str) -> Vec<Port> {
        let port = |name: &str, direction| Port {
            name: name.into(),
            direction,
            width: 1,
            layout: None,
        };
        let inputs = inputs.split(' ').map(|name| port(name, Direction::Input));
        inputs
            .chain(outputs.split(' ').map(|name| port(name, Direction::Output)))
            .collect()
    }

    #[test]
    fn lines_are_found_in_each_usual_style() {
        let styles = [
            ("wb_", "wb_cyc_i wb_stb_i wb_dat_i", "wb_ack_o wb_dat_o"),
            ("i_wb_", "i_wb_cyc i_wb_stb i_wb_data", "o_wb_ack o_wb_data"),
            ("", "CYC_I STB_I DAT_I", "ACK_O DAT_O"),
            ("bus", "bus.cyc bus.stb bus.dat_w", "bus.ack bus.dat_r"),
            ("wb", "wb_i.cyc wb_i.stb wb_i.dat", "wb_o.ack wb_o.dat"),
        ];
        for (prefix, inputs, outputs) in styles {
            let (ports, uses) = (
                ports(inputs, outputs),
                Uses {
                    writes: true,
                    reads: true,
                },
            );
            let found = find(BusKind::Wishbone, prefix, &BTreeMap::new(), &ports, uses)
                .ok()
                .unwrap();
            assert_eq!(
                [&found[&Line::DatW], &found[&Line::DatR]],
                [&ports[2].name, &ports[4].name]
            );
            assert_eq!(prefixes(BusKind::Wishbone, &ports).len(), 1, "{inputs}");
            assert!(prefixes(BusKind::Apb, &ports).is_empty());
        }
    }
}
