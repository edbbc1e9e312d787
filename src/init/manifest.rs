//! Decides each line of a design's first manifest.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::design::Design;
use super::draft::{Draft, Guess, quoted};
use super::names::{FreePorts, is_enable_low, is_named_low, reset_level, words_for};
use crate::base::names::{BUSY, BYTE, CLOCK, RESET, UART, each, group_of, has_word_of, words};
use crate::base::units::Frequency;
use crate::base::yaml::document::{VERSION, to_yaml};
use crate::bus::kind::BusKind;
use crate::bus::line::Need;
use crate::bus::naming::{self, Uses};
use crate::display::part::Part;
use crate::dut::manifest_file::MARK;
use crate::dut::port_key::PortKey;
use crate::dut::role::{Role, UserInput};
use crate::hdl::layout::Layout;
use crate::hdl::port::{Direction, Port};

/// The ports that are looked for, with the least mistakable first, and what each is.
const KEYS: [(PortKey, &str); 13] = [
    (PortKey::Rows, "the LED rows, with the top one in bit 0"),
    (
        PortKey::Cols,
        "the LED columns, with the leftmost in the top bit",
    ),
    (PortKey::Clksel, "the display's CLKSEL"),
    (PortKey::Clkio, "the display's CLK I/O"),
    (PortKey::Byte, "the byte to send"),
    (PortKey::Display, "which display the byte is for"),
    (PortKey::Broadcast, "the byte is for all displays"),
    (PortKey::Valid, "a byte is on offer"),
    (PortKey::Ready, "the design can take a byte"),
    (PortKey::Rst, "the display's RST"),
    (PortKey::Sdclk, "the display's SDCLK"),
    (PortKey::Load, "the display's LOAD"),
    (PortKey::Data, "the display's DATA"),
];

const SEND_EXAMPLE: &str = "what software does for each byte, such as \
    [write: {address: 0, value: $byte}, poll: {address: 4, mask: 1, until: 0}]";

fn one_bit(width: u32) -> bool {
    width == 1
}

pub fn draft(design: &Design, part: Part, clock: Option<Frequency>) -> Draft {
    let mut free = FreePorts::new(&design.ports);
    let bus = take_bus(&mut free);
    let role = role_of(&free, part, bus.is_some());
    let ports = take_ports(&mut free, role, part, bus.is_some());
    let clock_port = free.take_named(Direction::Input, one_bit, &Vec::from_iter(each(CLOCK)));
    let reset_port = free.take_named(Direction::Input, one_bit, &Vec::from_iter(each(RESET)));
    let ports = take_the_rest(&mut free, ports, role, part);
    let needs_clock = role.interface().takes_bytes();
    let clock_port =
        clock_port.or_else(|| needs_clock.then(|| free.take_last(Direction::Input, one_bit)));

    let pins = ports
        .iter()
        .filter(|(key, _)| key.pin().is_some() && role.interface().drives_pins);
    let pins = pins.filter_map(|(_, port)| port.as_ref().ok());
    let enables = Vec::from_iter(pins.filter_map(|pin| Some((&pin.name, free.enable_of(pin)?))));
    free.0
        .retain(|port| enables.iter().all(|(_, enable)| enable.name != port.name));

    let mut draft = Draft::default();
    draft.comment(&format!(
        "Written by `dotbench init`. Check each line, and fill in any that say {MARK}."
    ));
    draft.set("version", &VERSION.to_string(), "");
    let is_data = |port: &Port| port.is_input() && port.width >= 8 && has_word_of(BYTE, &port.name);
    if role.interface().runs_by_itself() && free.0.iter().any(is_data) {
        draft.mark("role", "host, or controller if it takes bytes on its data input; then write `send` steps in place of `vary`");
    } else {
        draft.set("role", &role.to_string(), "");
    }
    draft.set("part", &part.to_string(), "");
    write_sources(&mut draft, design, clock_port.is_some());
    if let Some(port) = clock_port {
        write_clock(&mut draft, design, &port, clock);
    }
    if let Some(port) = reset_port {
        write_reset(&mut draft, design, &port);
        if role.interface().takes_bytes() {
            draft.comment("It is reset in the midst of traffic too. If it is only ever reset at power-up, add `once: true` above.");
        }
    }
    draft.set("ports", "", "");
    let is_cascade = ports.contains_key(&PortKey::Display) || !role.interface().takes_bytes();
    for (key, port) in &ports {
        let known = KEYS.iter().find(|(it, _)| it == key);
        let what = known.map_or("", |(_, what)| what);
        let enable = |port: &Port| {
            enables
                .iter()
                .find(|(pin, _)| **pin == port.name)
                .map(|(_, it)| it)
        };
        let entry = port
            .clone()
            .map(|port| port_entry(*key, &port, enable(&port), is_cascade));
        draft.set_or_mark(&format!("  {}", key.name()), &entry, what);
    }
    let outputs = free.names(Direction::Output, one_bit);
    let lacks_rst =
        role.interface().may_drive_rst(part.family()) && !ports.contains_key(&PortKey::Rst);
    if lacks_rst && !outputs.is_empty() {
        draft.comment(&format!(
            "No output is named like the display's RST. If it is one of these, add it above as `rst`: {}",
            outputs.join(", ")
        ));
    }
    if let Some(bus) = bus {
        write_bus(&mut draft, &bus);
    }
    free.0.retain(|port| !design.has_default(port));
    write_other_inputs(&mut draft, &free, role);
    draft
}

fn write_other_inputs(draft: &mut Draft, free: &FreePorts, role: Role) {
    let inputs = free.0.iter().filter(|port| port.is_input());
    let (varied, held): (Vec<_>, Vec<_>) =
        inputs.partition(|port| role.interface().runs_by_itself() && port.width <= u64::BITS);
    if let [first, ..] = &varied[..] {
        draft.comment(&format!(
            "These inputs take random values at random times. Move one that is fixed on your board, or that has a protocol, to a line like `tie: {{{}: 1}}`.",
            quoted(&first.name)
        ));
        let names = Vec::from_iter(varied.iter().map(|port| quoted(&port.name)));
        draft.set("vary", &format!("[{}]", names.join(", ")), "");
        let rests_high = |port: &&&Port| {
            port.width == 1 && (is_named_low(&port.name, &[]) || has_word_of(UART, &port.name))
        };
        let ties = Vec::from_iter(
            varied
                .iter()
                .filter(rests_high)
                .map(|port| format!("{}: 1", quoted(&port.name))),
        );
        if !ties.is_empty() {
            draft.set(
                "tie",
                &format!("{{{}}}", ties.join(", ")),
                "where they rest",
            );
        }
    }
    let ties: Vec<String> = held
        .iter()
        .map(|port| format!("{}: 0", quoted(&port.name)))
        .collect();
    if !ties.is_empty() {
        draft.comment("The other inputs are held low. To give one another value, take it into a line like this:");
        draft.comment(&format!("tie: {{{}}}", ties.join(", ")));
    }
}

struct FoundBus {
    kind: BusKind,
    prefix: Guess,
    /// The lines that are needed or seem to be there, and that have no port of their usual name.
    unnamed: Vec<(String, Vec<String>)>,
}

fn take_bus(free: &mut FreePorts) -> Option<FoundBus> {
    let with_prefixes = BusKind::ALL.map(|kind| (kind, naming::prefixes(kind, &free.0)));
    let (kind, prefixes) = with_prefixes
        .into_iter()
        .find(|(_, prefixes)| !prefixes.is_empty())?;
    let uses = Uses {
        writes: false,
        reads: false,
    };
    let found = naming::find_by_name(kind, &prefixes[0], &BTreeMap::new(), &free.0, uses).ok()?;
    let lookalikes = naming::lookalikes(kind, &found, &free.0).into_iter();
    let lookalikes =
        lookalikes.map(|(line, ports)| (line.to_string(), [ports, vec!["none".into()]].concat()));
    free.0
        .retain(|port| !found.values().any(|name| *name == port.name));
    let lines = kind.spec().lines.iter();
    let lacking =
        lines.filter(|spec| spec.need == Need::ToWrite && !found.contains_key(&spec.line));
    let candidates = free.names(Direction::Input, |width| width >= 8);
    Some(FoundBus {
        kind,
        unnamed: lacking
            .map(|spec| (spec.line.to_string(), candidates.clone()))
            .chain(lookalikes)
            .collect(),
        prefix: if let [only] = &prefixes[..] {
            Ok(only.clone())
        } else {
            Err(prefixes)
        },
    })
}

fn role_of(free: &FreePorts, part: Part, has_bus: bool) -> Role {
    let has = |direction, width: usize| {
        free.0
            .iter()
            .any(|port| port.direction == direction && port.width as usize == width)
    };
    let has_named = |direction, key| !free.named(direction, one_bit, &words_for(key)).is_empty();
    let has_leds = [PortKey::Rows, PortKey::Cols]
        .iter()
        .all(|key| has(Direction::Output, key.width(part.family())));
    // Switches may be a host's only inputs, so eight bits alone are no handshake.
    let signs = [
        has(Direction::Input, 8),
        has_named(Direction::Input, PortKey::Valid),
        has_named(Direction::Output, PortKey::Ready),
    ];
    let has_handshake = signs.iter().filter(|&&is_there| is_there).count() >= 2;
    let takes_bytes = has_bus || has_handshake;
    let suits = |role: &&Role| {
        let interface = role.interface();
        interface.input != UserInput::Text
            && (interface.has_leds, interface.takes_bytes()) == (has_leds, takes_bytes)
    };
    let role = Role::ALL.iter().find(suits);
    *role.expect("there is a role for each of the four")
}

/// Whether a port of that width can be the one for `key`.
fn fits(key: PortKey, role: Role, part: Part) -> impl Fn(u32) -> bool {
    move |width| match key {
        PortKey::Display => width <= 8,
        PortKey::Load if role.interface().drives_pins => true,
        _ => width as usize == key.width(part.family()),
    }
}

/// The ports whose names say what they are. A required one that has no such name is `None`.
fn take_ports(
    free: &mut FreePorts,
    role: Role,
    part: Part,
    has_bus: bool,
) -> BTreeMap<PortKey, Option<Guess<Port>>> {
    let mut ports = BTreeMap::new();
    for (key, _) in KEYS {
        let Some(direction) = key
            .direction(role)
            .filter(|_| !has_bus || !key.is_of_handshake())
            .filter(|_| key.pin_lacking(part.family()).is_none())
        else {
            continue;
        };
        // A clone's own clock is an input too, and is not its SDCLK.
        let stems: Vec<&str> = words_for(key)
            .into_iter()
            .filter(|stem| direction != Direction::Input || group_of(CLOCK, stem).is_none())
            .collect();
        let port = free.take_named(direction, fits(key, role, part), &stems);
        if port.is_some() || key.is_required(role, false) {
            ports.insert(key, port);
        }
    }
    ports
}

/// Gives a required key the last port that fits it, unless another key could have that too.
fn take_the_rest(
    free: &mut FreePorts,
    ports: BTreeMap<PortKey, Option<Guess<Port>>>,
    role: Role,
    part: Part,
) -> BTreeMap<PortKey, Guess<Port>> {
    let kind = |key: PortKey| (key.direction(role), key.width(part.family()));
    let unnamed: Vec<PortKey> = ports
        .iter()
        .filter(|(_, port)| port.is_none())
        .map(|(key, _)| *key)
        .collect();
    let mut by_elimination = |key: PortKey| {
        let direction = key.direction(role).expect("the role has this key");
        let alike = unnamed.iter().filter(|&&other| kind(other) == kind(key));
        let is_alone = alike.count() == 1;
        let fits = |width: u32| width as usize == key.width(part.family());
        // An output that is left may mean "ready", "busy" or "done".
        if is_alone && key != PortKey::Ready {
            free.take_last(direction, fits)
        } else {
            Err(free.names(direction, fits))
        }
    };
    ports
        .into_iter()
        .map(|(key, port)| (key, port.unwrap_or_else(|| by_elimination(key))))
        .collect()
}

/// A port's value in the manifest, with its polarity and its enable.
fn port_entry(key: PortKey, port: &Port, enable: Option<&Port>, is_cascade: bool) -> String {
    let name = match &port.layout {
        Some(Layout::Array { left, right, .. })
            if key == PortKey::Load && port.width > 1 && !is_cascade =>
        {
            format!("{}[{}]", port.name, left.min(right))
        }
        _ => port.name.clone(),
    };
    let means_busy = |word: &String| group_of(BUSY, word).is_some();
    let is_busy = key == PortKey::Ready && words(&name).iter().any(means_busy);
    // LOAD and RST are taken to be as on the display, as their names seldom say so.
    let is_inverted = !key.is_active_low() && is_named_low(&name, &[]) != is_busy;
    let enable = enable.map(|enable| entry(&enable.name, is_enable_low(&enable.name), None));
    entry(&name, is_inverted, enable)
}

/// "sck", or "{port: sck, active: low, enable: sck_oe}"
fn entry(name: &str, is_low: bool, enable: Option<String>) -> String {
    let active = is_low.then(|| ", active: low".to_owned());
    let enable = enable.map(|enable| format!(", enable: {enable}"));
    match String::from_iter(active.into_iter().chain(enable)) {
        options if options.is_empty() => quoted(name),
        options => format!("{{port: {}{options}}}", quoted(name)),
    }
}

fn name_of(port: &Guess<Port>) -> Guess {
    port.clone().map(|port| quoted(&port.name))
}

fn write_sources(draft: &mut Draft, design: &Design, has_clock: bool) {
    match &design.top {
        Ok(top) => draft.set("top", &quoted(top), ""),
        several => draft.set_or_mark(
            "top",
            several,
            "the lines below are for the first; --top chooses another",
        ),
    }
    let list = |paths: &[PathBuf]| {
        let names = paths.iter().map(|path| quoted(&path.to_string_lossy()));
        format!("[{}]", Vec::from_iter(names).join(", "))
    };
    draft.set("sources", &list(&design.sources), "");
    if !design.include_dirs.is_empty() {
        draft.set("include_dirs", &list(&design.include_dirs), "");
    }
    let clock_parameter = design.clock_parameter.as_ref().filter(|_| has_clock);
    if clock_parameter.is_some() || !design.open_parameters.is_empty() {
        draft.set("parameters", "", "");
    }
    let key = |name: &str| format!("  {}", quoted(name));
    if let Some((name, _)) = clock_parameter {
        draft.set(&key(name), "$clock_hz", "it follows the clock's frequency");
    }
    for name in &design.open_parameters {
        draft.mark(&key(name), "this generic has no default");
    }
    if !design.open_widths.is_empty() {
        draft.set("widths", "", "");
    }
    for name in &design.open_widths {
        let comment = "this port has no bounds; give its number of bits";
        draft.mark(&key(name), comment);
    }
}

/// A frequency that is only mentioned is a candidate and no more: a wrong one could hide a fault.
fn write_clock(draft: &mut Draft, design: &Design, port: &Guess<Port>, given: Option<Frequency>) {
    let in_name = port.as_ref().ok().and_then(|port| {
        let words = words(&port.name);
        let number = words.windows(2).find(|pair| pair[1] == "mhz")?;
        format!("{} MHz", number[0]).parse().ok()
    });
    let parameter = design.clock_parameter.as_ref();
    let default = parameter.and_then(|(_, default)| *default);
    let frequency = given.or(default).or(in_name).map(|it| it.to_string());
    draft.set("clock", "", "");
    draft.set_or_mark("  port", &name_of(port), "the design's clock");
    let frequency = frequency.ok_or_else(|| design.mentioned_frequencies.clone());
    draft.set_or_mark("  frequency", &frequency, "as on your board, with its unit");
}

fn write_reset(draft: &mut Draft, design: &Design, port: &Guess<Port>) {
    let known_port = port.as_ref().ok();
    let level = known_port.and_then(|port| reset_level(&port.name, &design.unit.words));
    let level = level.map(|level| to_yaml(&level).trim().into());
    draft.set("reset", "", "");
    draft.set_or_mark("  port", &name_of(port), "the design's own reset");
    let level = level.ok_or(vec!["high".into(), "low".into()]);
    draft.set_or_mark("  active", &level, "the level that resets it");
}

fn write_bus(draft: &mut Draft, bus: &FoundBus) {
    draft.set("bus", "", "");
    draft.set("  kind", &bus.kind.to_string(), "");
    if bus.prefix.as_deref() != Ok("") {
        let prefix = bus.prefix.clone().map(|it| quoted(&it));
        draft.set_or_mark("  prefix", &prefix, "what its ports' names begin with");
    }
    if !bus.unnamed.is_empty() {
        draft.set("  ports", "", "");
    }
    for (line, candidates) in &bus.unnamed {
        let (key, guess) = (format!("    {line}"), Err(candidates.clone()));
        draft.set_or_mark(&key, &guess, "the port for this signal");
    }
    draft.set("  init", "[]", "what software does once, after each reset");
    draft.mark("  send", SEND_EXAMPLE);
}
