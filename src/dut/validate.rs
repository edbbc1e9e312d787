//! Refuses a manifest whose keys do not go together. A key that had no effect would pass for a
//! check that was made.

use super::manifest::{Handshake, MAX_TIME, Manifest};
use super::port_key::PortKey;
use super::role::UserInput;
use crate::base::error::Result;
use crate::base::nearest;
use crate::base::units::Time;
use crate::base::yaml::document::Document;
use crate::bus::kind::BusKind;
use crate::display::part::Part;
use crate::hdl::language::Language;

const MAX_GAP: Time = Time::ms(1);
const MAX_NOISE: Time = Time::ns(50);

pub fn validate(manifest: &Manifest, file: &Document) -> Result<()> {
    validate_sources(manifest, file)?;
    validate_oled(manifest, file)?;
    validate_noise(manifest, file)?;
    validate_steps(manifest, file)?;
    validate_ports(manifest, file)?;
    validate_entries(manifest, file)?;
    validate_handover(manifest, file)?;
    validate_bus(manifest, file)?;
    validate_clocks(manifest, file)?;
    validate_options(manifest, file)?;
    manifest
        .policy()
        .check()
        .map_err(|cause| file.error_at(&["allow"], cause))
}

fn validate_sources(manifest: &Manifest, file: &Document) -> Result<()> {
    if manifest.sources.is_empty() {
        return Err(file.error_at(&["sources"], "`sources` names no file"));
    }
    let language = manifest
        .language()
        .map_err(|cause| file.error_at(&["sources"], cause))?;
    for simulator in &manifest.simulator {
        simulator
            .require_language(language)
            .map_err(|cause| file.error_at(&["simulator"], cause))?;
    }
    let is_name = |name: &&String| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    if let Some(name) = manifest.libraries.keys().find(|name| !is_name(name)) {
        return Err(file.error_at(&["libraries", name], format!("`{name}` is not a VHDL name")));
    }
    match language {
        Language::Vhdl if !manifest.defines.is_empty() => Err(file.error_at(
            &["defines"],
            "VHDL has no macros; give generics under `parameters`",
        )),
        Language::Vhdl if !manifest.include_dirs.is_empty() => Err(file.error_at(
            &["include_dirs"],
            "VHDL includes no files; list them all in `sources`",
        )),
        Language::Verilog if !manifest.widths.is_empty() => {
            Err(file.error_at(&["widths"], "only VHDL has ports with no bounds"))
        }
        _ => Ok(()),
    }
}

fn validate_oled(manifest: &Manifest, file: &Document) -> Result<()> {
    let has_oled = manifest.oled.is_some();
    if has_oled && manifest.role.interface().drives_pins {
        return Err(file.error_at(&["oled"], "only a clone has an `oled`"));
    }
    if has_oled && manifest.lag_clocks.is_some() {
        let cause = "a clone with an `oled` is judged by its picture, and has no `lag_clocks`";
        return Err(file.error_at(&["lag_clocks"], cause));
    }
    let mut outputs = manifest.ports.keys().filter(|&&key| key >= PortKey::Rows);
    let Some(key) = outputs.find(|key| key.is_of_oled() != has_oled) else {
        return Ok(());
    };
    let name = key.name();
    let cause = if has_oled {
        format!("a clone with an `oled` has no `{name}`")
    } else {
        format!("`{name}` needs a module, as in `oled: {{height: 32}}`")
    };
    Err(file.error_at(&["ports", name], cause))
}

fn validate_noise(manifest: &Manifest, file: &Document) -> Result<()> {
    let cause = match manifest.noise {
        None => return Ok(()),
        Some(_) if manifest.role.interface().drives_pins || manifest.lag_clocks.is_some() => {
            "only a clone with no `lag_clocks` can be given `noise`".into()
        }
        Some(noise) if noise < Time::ns(1) || noise > MAX_NOISE => {
            format!("`noise` must be from 1 ns to {MAX_NOISE}")
        }
        Some(_) => return Ok(()),
    };
    Err(file.error_at(&["noise"], cause))
}

fn validate_ports(manifest: &Manifest, file: &Document) -> Result<()> {
    let Manifest { role, ports, .. } = manifest;
    let is_known = |key: &&PortKey| key.direction(*role).is_some();
    if let Some(key) = ports.keys().find(|key| !is_known(key)) {
        let known = PortKey::ALL.iter().filter(is_known).map(|key| key.name());
        let cause = nearest::unknown(&format!("{role} port"), key.name(), known);
        return Err(file.error_at(&["ports", key.name()], cause));
    }
    let is_by_steps = |key: &PortKey| manifest.sends_by_steps() && key.is_of_handshake();
    if let Some(key) = ports.keys().find(|key| is_by_steps(key)) {
        let name = key.name();
        let cause = format!(
            "{} has steps in place of a `{name}` port",
            with_steps(manifest)
        );
        return Err(file.error_at(&["ports", name], cause));
    }
    let family = manifest.part.map(Part::family);
    let lacking = |key: &PortKey| family.zip(key.pin_lacking(family?));
    if let Some((key, (family, pin))) = ports.keys().find_map(|key| Some((key, lacking(key)?))) {
        let name = key.name();
        let cause = format!("the {family} has no {pin} pin, so `{name}` has no use");
        return Err(file.error_at(&["ports", name], cause));
    }
    let is_missing = |key: &&PortKey| {
        key.is_required(*role, manifest.oled.is_some())
            && lacking(key).is_none()
            && !ports.contains_key(key)
            && !is_by_steps(key)
            && !(**key == PortKey::Load && manifest.sends_by_steps())
    };
    if let Some(key) = PortKey::ALL.iter().find(is_missing) {
        let cause = format!("a {role} needs `{}` under `ports`", key.name());
        return Err(file.error_at(&["ports"], cause));
    }
    if manifest.lag_clocks.is_none()
        && let Some(key) = ports.keys().find(|key| key.needs_lag())
    {
        let name = key.name();
        let cause = format!("`{name}` is compared exactly, which needs `lag_clocks`");
        return Err(file.error_at(&["ports", name], cause));
    }
    Ok(())
}

fn validate_entries(manifest: &Manifest, file: &Document) -> Result<()> {
    let drives_pins = manifest.role.interface().drives_pins;
    for (key, entries) in &manifest.ports {
        let name = key.name();
        let has_enable = entries.iter().any(|entry| entry.enable.is_some());
        let cause = if entries.is_empty() {
            format!("`{name}` names no port")
        } else if entries.len() > 1 && !(drives_pins && *key == PortKey::Load) {
            format!("`{name}` takes one port; only a `load` that the design drives may be a list")
        } else if has_enable && !(drives_pins && key.pin().is_some()) {
            "only a display's pin that the design drives has an `enable`".into()
        } else {
            continue;
        };
        return Err(file.error_at(&["ports", name], cause));
    }
    Ok(())
}

/// "a design on a `bus`"
fn with_steps(manifest: &Manifest) -> &'static str {
    match manifest.bus {
        Some(_) => "a design on a `bus`",
        None => "a design with a `send`",
    }
}

fn validate_steps(manifest: &Manifest, file: &Document) -> Result<()> {
    let Manifest { role, bus, .. } = manifest;
    let (interface, above) = (role.interface(), manifest.keys_above_steps());
    let names = ["init", "send", "reset_request"];
    let outermost = [&manifest.init, &manifest.send, &manifest.reset_request];
    if bus.is_some()
        && let Some(at) = outermost.iter().position(|steps| !steps.is_empty())
    {
        let cause = format!("a design on a `bus` has its `{}` under that", names[at]);
        return Err(file.error_at(&[names[at]], cause));
    }
    if bus.is_some() && !interface.drives_pins {
        return Err(file.error_at(
            &["bus"],
            format!("a {role} takes no bytes, so it has no `bus`"),
        ));
    }
    let takes_requests = interface.input == UserInput::DisplayBytes && manifest.sends_by_steps();
    let allowed = [
        interface.drives_pins,
        interface.takes_bytes(),
        takes_requests,
    ];
    for ((name, steps), is_allowed) in names.into_iter().zip(manifest.step_lists()).zip(allowed) {
        if !steps.is_empty() && !is_allowed {
            let cause = format!("this {role} has no use for the steps of `{name}`");
            return Err(file.error_at(&[above, &[name]].concat(), cause));
        }
    }
    Ok(())
}

fn validate_handover(manifest: &Manifest, file: &Document) -> Result<()> {
    let (role, design) = (manifest.role, with_steps(manifest));
    let input = role.interface().input;
    let refuse = |key: &str, cause: &str| Err(file.error_at(&[key], cause));
    let handshake = manifest.handshake.unwrap_or_default();
    let given = [
        ("handshake", handshake != Handshake::default()),
        ("bit_order", manifest.bit_order.is_some()),
        ("gap", manifest.gap.is_some()),
    ];
    if input == UserInput::Nothing
        && let Some((key, _)) = given.iter().find(|(_, is_given)| *is_given)
    {
        let cause = format!("a {role} takes no bytes, so it has no `{key}`");
        return refuse(key, &cause);
    }
    if input == UserInput::Text && manifest.bit_order.is_some() {
        return refuse("bit_order", "text has no `bit_order`");
    }
    if manifest.sends_by_steps() && manifest.handshake.is_some() {
        return refuse(
            "handshake",
            &format!("{design} has steps in place of a `handshake`"),
        );
    }
    if manifest.sends_by_steps() && manifest.prompt {
        return refuse(
            "prompt",
            &format!("{design} has no `ready` to be `prompt` with"),
        );
    }
    if manifest.gap > Some(MAX_GAP) {
        let cause = format!("`gap` is longer than the limit of {MAX_GAP}");
        return refuse("gap", &cause);
    }
    Ok(())
}

fn validate_bus(manifest: &Manifest, file: &Document) -> Result<()> {
    let key = match &manifest.bus {
        Some(bus) if bus.kind == BusKind::Wishbone => return Ok(()),
        Some(bus) if bus.mode.is_some() => "mode",
        Some(bus) if bus.relies_on_stb => "relies_on_stb",
        _ => return Ok(()),
    };
    let cause = format!("only a Wishbone bus has the key `{key}`");
    Err(file.error_at(&["bus", key], cause))
}

fn validate_clocks(manifest: &Manifest, file: &Document) -> Result<()> {
    let Manifest { role, clock, .. } = manifest;
    let needs_clock =
        role.interface().takes_bytes() || manifest.bus.is_some() || manifest.lag_clocks.is_some();
    if clock.is_none() && needs_clock {
        let cause = format!("this {role} needs `clock: {{port: clk, frequency: 50 MHz}}`");
        return Err(file.error_at(&["role"], cause));
    }
    if clock.as_ref().is_some_and(|clock| clock.phase.is_some()) {
        let cause = "only `other_clocks` have a `phase`, which is counted from this clock";
        return Err(file.error_at(&["clock", "phase"], cause));
    }
    for (index, other) in manifest.other_clocks.iter().enumerate() {
        let keys = ["other_clocks", &index.to_string(), "phase"];
        if other.phase.is_some() && clock.is_none() {
            let cause = "a `phase` is counted from `clock`, and there is none";
            return Err(file.error_at(&keys, cause));
        }
        if other.phase >= Some(other.frequency.cycles(1)) {
            let period = other.frequency.period();
            let cause = format!("`phase` must be less than the period of {period}");
            return Err(file.error_at(&keys, cause));
        }
    }
    Ok(())
}

fn validate_options(manifest: &Manifest, file: &Document) -> Result<()> {
    let Manifest { role, ports, .. } = manifest;
    let interface = role.interface();
    let has_clkio_out = ports.contains_key(&PortKey::ClkioOut);
    let resets_at_random = manifest.reset.as_ref().and_then(|reset| reset.random) == Some(true);
    let refuse = |keys: &[&str], cause: &str| Err(file.error_at(keys, cause));
    if manifest.duration.is_some() && !interface.runs_by_itself() {
        refuse(&["duration"], "only a host has a `duration`")
    } else if !manifest.vary.is_empty() && !interface.runs_by_itself() {
        refuse(&["vary"], "only a host has inputs that `vary`")
    } else if manifest.duration > Some(MAX_TIME) {
        let cause = format!("`duration` is longer than the limit of {MAX_TIME}");
        refuse(&["duration"], &cause)
    } else if manifest.oscillator.is_some() && (interface.drives_pins || !has_clkio_out) {
        let cause = "only a clone with `clkio_out` can state its `oscillator`";
        refuse(&["oscillator"], cause)
    } else if manifest.prompt && interface.input != UserInput::DisplayBytes {
        refuse(&["prompt"], "only a controller can be `prompt`")
    } else if !manifest.allow.is_empty() && !interface.runs_by_itself() {
        refuse(&["allow"], "only a host's findings can be allowed")
    } else if !manifest.deny.is_empty() && !interface.drives_pins {
        let cause = "a clone has no warnings to `deny`: the bench drives its pins";
        refuse(&["deny"], cause)
    } else if manifest.margin > Some(Time::ZERO) && !interface.drives_pins {
        let cause = "a clone has no `margin`: the bench drives its pins";
        refuse(&["margin"], cause)
    } else if resets_at_random && !interface.takes_bytes() {
        let cause = format!("a {role} is reset only once, so it cannot be `random`");
        refuse(&["reset", "random"], &cause)
    } else if ports.contains_key(&PortKey::ClkioEnable) && !has_clkio_out {
        let cause = "`clkio_enable` is checked only with `clkio_out`";
        refuse(&["ports", "clkio_enable"], cause)
    } else {
        Ok(())
    }
}
