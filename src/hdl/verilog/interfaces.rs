//! A top module's ports that are interfaces.

use super::tokens::words;

#[derive(Clone)]
pub struct InterfacePort {
    pub name: String,
    pub interface: String,
    pub modport: Option<String>,
}

/// They are found in the source, because Verilator cannot elaborate such a top by itself.
pub fn interface_ports(source: &str, top: &str) -> Vec<InterfacePort> {
    if !source.contains("interface") {
        return Vec::new();
    }
    let words = words(source);
    let is_interface = |name: &str| words.windows(2).any(|pair| pair == ["interface", name]);
    let start = words.windows(2).position(|pair| pair == ["module", top]);
    let module = &words[start.unwrap_or(words.len())..];
    // An `import` before the ports has a semicolon of its own.
    let end = module.windows(2).position(|pair| pair == [")", ";"]);
    let header = &module[..end.map_or(0, |at| at + 1)];
    let (mut ports, mut last) = (Vec::new(), None);
    for declaration in header.split(|word| ["(", ",", ")"].contains(word)) {
        let (name, kind) = match *declaration {
            [interface, ".", modport, name] => (name, Some((interface, Some(modport)))),
            [interface, name] => (name, Some((interface, None))),
            [name] => (name, last),
            _ => ("", None),
        };
        last = kind.filter(|(interface, _)| is_interface(interface));
        ports.extend(last.map(|(interface, modport)| InterfacePort {
            name: name.into(),
            interface: interface.into(),
            modport: modport.map(String::from),
        }));
    }
    ports
}
