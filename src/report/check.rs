//! The results of `check`.

use std::fmt::Write;

use anstyle::AnsiColor;

use super::style::{BAD, BOLD, GOOD, counted, printable};
use super::{display, findings, peak, pictures};
use crate::base::units::{Frequency, Time};
use crate::capture::analog::Volts;
use crate::check::inspection::{DisplayResult, Inspection};
use crate::check::late_start::LateStart;
use crate::check::volts::SignalLevels;
use crate::display::model::pins::Pin;
use crate::display::rules::diagnosis::hint::Hint;
use crate::display::rules::rule::{Rule, Severity};
use crate::display::table::Family;

/// "sigrok session, sampled at 10 MHz"
pub fn origin(format: &str, rate: Option<Frequency>) -> String {
    match rate {
        Some(rate) => format!("{format}, sampled at {rate}"),
        None if format == "CSV" => {
            format!(
                "{format} with no sample rate; its times are taken as exact unless --rate is given"
            )
        }
        None => format!("{format}, with exact times"),
    }
}

/// "SDCLK = tb.sck, DATA = tb.mosi, ..."
pub fn signals(family: Family, signals: &[(Pin, String)]) -> String {
    let pairs = signals.iter().map(|(pin, name)| format!("{pin} = {name}"));
    let lacks_rst = family.has_pin(Pin::Rst) && signals.iter().all(|(pin, _)| *pin != Pin::Rst);
    let no_rst = lacks_rst.then(|| "no RST".to_owned());
    printable(&pairs.chain(no_rst).collect::<Vec<_>>().join(", "))
}

/// Each measured rule with its minimum, its shortest interval, and the difference as text.
pub fn margins(
    family: Family,
    seen: &DisplayResult,
) -> impl Iterator<Item = (Rule, Time, Time, String)> {
    seen.shortest.iter().map(move |&(rule, shortest)| {
        let minimum = family.timing().minimum(rule);
        let margin = if shortest < minimum {
            format!("-{}", minimum - shortest)
        } else {
            format!("+{}", shortest - minimum)
        };
        (rule, minimum, shortest, margin)
    })
}

/// "replayed into clone: 48 of 50 bytes compared"
pub fn replayed(seen: &DisplayResult) -> Option<String> {
    let (replay, sent) = (seen.replay.as_ref()?, counted(seen.report.bytes, "byte"));
    let limit = "; it is judged by its light, so a picture that is soon overwritten goes unseen";
    let limit = if replay.by_light { limit } else { "" };
    Some(format!(
        "replayed into {}: {} of {sent} compared{limit}",
        replay.design, replay.bytes
    ))
}

/// "a clone that wakes at 100 ms misses 12 bytes"
fn late_start(seen: &DisplayResult) -> Option<String> {
    let LateStart { awake, missed, .. } = seen.late_start?;
    let bytes = counted(missed, "byte");
    Some(format!("a clone that wakes at {awake} misses {bytes}"))
}

pub fn verdict(inspection: &Inspection) -> &'static str {
    match (inspection.passed(), inspection.undecided()) {
        (true, None) => "PASS",
        (true, Some(_)) => "PASS, BUT UNDECIDED",
        (false, _) if inspection.cannot_tell().is_some() => "CANNOT TELL",
        (false, _) => "FAIL",
    }
}

/// "inferred from the traffic: SDCLK, DATA, LOAD, the family"
pub fn inferred(inferred: &[String]) -> Option<String> {
    (!inferred.is_empty()).then(|| format!("inferred from the traffic: {}", inferred.join(", ")))
}

/// "SDCLK: lows 0.02 to 0.05 V, highs 4.97 to 5.02 V"
pub fn levels(levels: &SignalLevels) -> String {
    let range = |(name, range): (&str, Option<[Volts; 2]>)| {
        range.map(|[least, most]| format!("{name} {:.2} to {:.2} V", least.0, most.0))
    };
    let ranges = [("lows", levels.lows), ("highs", levels.highs)]
        .into_iter()
        .filter_map(range);
    format!("{}: {}", levels.pin, Vec::from_iter(ranges).join(", "))
}

pub fn peak_doubt(inspection: &Inspection) -> Option<String> {
    let state = &inspection.displays[0].report.state;
    inspection.sets_peak.then(|| peak::doubt(state))
}

/// "50 LOAD windows, 1 error, 0 warnings"
pub fn tally(inspection: &Inspection) -> String {
    let findings = inspection.findings();
    let count = |severity| findings.iter().filter(|it| it.severity == severity).count() as u64;
    let windows = counted(inspection.windows(), "LOAD window");
    let errors = counted(count(Severity::Error), "error");
    let warnings = counted(count(Severity::Warning), "warning");
    let mut text = format!("{windows}, {errors}, {warnings}");
    if let Some(help) = inspection.cannot_tell().and_then(|it| it.help) {
        text += &format!("; {help}");
    } else if let Some((rules, rate)) = inspection.undecided() {
        let rules = Vec::from_iter(rules.into_iter().map(Rule::name)).join(", ");
        text += &format!("; deciding {rules} takes a sample rate of {rate} or more");
    }
    text
}

pub fn text(inspection: &Inspection) -> String {
    let Inspection {
        part,
        file,
        format,
        rate,
        displays,
        ..
    } = inspection;
    let mut text = printable(&format!("{}: {}\n", file.display(), origin(format, *rate)));
    let _ = writeln!(text, "{}", signals(part.family(), &inspection.signals));
    text.extend(inferred(&inspection.inferred).map(|line| line + "\n"));
    text.extend(inspection.levels.iter().map(|it| levels(it) + "\n"));
    for seen in displays {
        if displays.len() > 1 {
            let windows = counted(seen.report.windows, "LOAD window");
            let _ = write!(text, "\n{BOLD}{}{BOLD:#}: {windows}", printable(&seen.load));
        }
        let _ = write!(text, "\n{}", display::text(*part, &seen.report.state));
        text += &pictures::text(&seen.pictures);
        let _ = writeln!(
            text,
            "{BOLD}{:8} {:>8} {:>14} {:>15}{BOLD:#}",
            "rule", "minimum", "shortest", "margin"
        );
        for (rule, minimum, shortest, margin) in margins(part.family(), seen) {
            let borrowed = part.family().lender_of(rule).map_or("", |_| "  borrowed");
            let _ = writeln!(
                text,
                "{rule:8} {minimum:>8} {shortest:>14} {margin:>15}{borrowed}"
            );
        }
        text.extend(
            rate.map(|rate| format!("each is known to within a sample, {}\n", rate.period())),
        );
        text.extend(late_start(seen).map(|line| format!("\n{line}\n")));
        text.extend(replayed(seen).map(|line| format!("\n{}\n", printable(&line))));
        for finding in &seen.report.findings {
            let _ = write!(text, "\n{}", findings::text(finding));
        }
        let style = AnsiColor::Cyan.on_default().bold();
        for Hint {
            name, text: hint, ..
        } in &seen.hints
        {
            let _ = writeln!(text, "\n{style}help[{name}]{style:#}: {}", printable(hint));
        }
    }
    text.extend(peak_doubt(inspection).as_deref().map(peak::text));
    let style = match (inspection.passed(), inspection.undecided()) {
        (true, None) => GOOD,
        (true, Some(_)) => AnsiColor::Yellow.on_default().bold(),
        (false, _) if inspection.cannot_tell().is_some() => AnsiColor::Yellow.on_default().bold(),
        (false, _) => BAD,
    };
    let (verdict, tally) = (verdict(inspection), tally(inspection));
    text + &format!("\n{style}{verdict}{style:#}: {tally}\n")
}
