//! `dotbench check` and `dotbench decode`.

use std::io::{BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::answer::{Answer, Status, say};
use super::pictures::Pictures;
use super::polarity::Polarity;
use super::progress::Terminal;
use super::run_options::Watchdog;
use super::wave::WaveOptions;
use crate::base::error::{Error, IoContext, Result};
use crate::base::paths;
use crate::base::units::{Frequency, Time};
use crate::capture::analog::{USUAL_THRESHOLD, Volts};
use crate::capture::file::CaptureOptions;
use crate::capture::format::Ending;
use crate::capture::probes::traffic::Traffic;
use crate::capture::sampler::Interrupt;
use crate::capture::source::Pass;
use crate::check::decode::decode;
use crate::check::family;
use crate::check::history::DisplayHistory;
use crate::check::inspection::{CheckSettings, Inspection};
use crate::check::replay::CloneReplayer;
use crate::display::model::command::Command;
use crate::display::model::font::Font;
use crate::display::model::pins::Pin;
use crate::display::model::state::State;
use crate::display::part::Part;
use crate::display::rules::policy::Policy;
use crate::display::rules::rule::Rule;
use crate::display::table::Family;
use crate::dut::assets::Assets;
use crate::report;
use crate::report::picture::Picture;

#[derive(Args)]
struct Input {
    /// A VCD, FST, sigrok or DSView session or CSV file, gzipped or not; `-` is standard input. A
    /// Tektronix or Saleae export is a file for each channel, or their folder
    #[arg(required = true)]
    capture: Vec<PathBuf>,
    /// A part number or a family [default: the family that the traffic shows]
    #[arg(long)]
    part: Option<Part>,
    #[command(flatten)]
    polarity: Polarity,
    /// The sample rate, where the file does not give it
    #[arg(long, value_name = "F")]
    rate: Option<Frequency>,
    /// The level between low and high, for signals that were recorded in volts
    #[arg(long, value_name = "V", default_value_t = USUAL_THRESHOLD)]
    threshold: Volts,
    /// The display had been reset before the capture began
    #[arg(long)]
    assume_reset: bool,
    #[command(flatten)]
    signals: Signals,
}

#[derive(Args)]
#[command(
    next_help_heading = "Signals (a path, a unique suffix, a channel number, or a bit like \
        PORTB[3])"
)]
struct Signals {
    /// The serial clock
    #[arg(long, value_name = "NAME")]
    sdclk: Option<String>,
    /// The serial data
    #[arg(long, value_name = "NAME")]
    data: Option<String>,
    /// The LOAD of a display; repeat it for several displays on one bus
    #[arg(long, value_name = "NAME")]
    load: Vec<String>,
    /// The reset, or `none`
    #[arg(long, value_name = "NAME")]
    rst: Option<String>,
    /// The pin that selects the multiplex clock, or `none`
    #[arg(long, value_name = "NAME")]
    clksel: Option<String>,
    /// The multiplex clock, or `none`
    #[arg(long, value_name = "NAME")]
    clkio: Option<String>,
}

/// Check a capture: what the display has shown, what was broken, and the likely cause
#[derive(Args)]
#[command(after_help = "Examples:\n  \
    dotbench check board.sr --part SCD55102A\n  \
    dotbench check digital.csv --part SCE5780 --rate 24MHz --sdclk 0 --data 1 --load 2 --html \
    report.html\n  \
    dotbench check sim.vcd --part SCDV5540 --rtl")]
#[command(mut_arg("wave", |wave| wave.requires("replay")))]
pub struct Check {
    /// Make this rule's findings notes; may be repeated
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    allow: Vec<Rule>,
    /// Make this rule's findings errors; may be repeated
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    deny: Vec<Rule>,
    /// Tell what a clone would miss if it started to listen at this time of the capture
    #[arg(long, value_name = "T")]
    awake_after: Option<Time>,
    /// The host's own glyphs, to read its text by: on each line a character, then rows like `#...#`
    #[arg(long, value_name = "FILE")]
    glyphs: Vec<PathBuf>,
    /// Write a page with the display over time, the bytes and the findings
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    pictures: Pictures,
    /// Also play the capture into the clone's RTL, and compare
    #[arg(long, group = "replay")]
    rtl: bool,
    /// The same, into the clone of this manifest, or of a built-in one such as clone-oled
    #[arg(long, value_name = "FILE", group = "replay", value_parser = Assets::manifest_named)]
    dut: Option<PathBuf>,
    #[command(flatten)]
    wave: WaveOptions,
    #[command(flatten)]
    watchdog: Watchdog,
    #[command(flatten)]
    input: Input,
}

/// List a capture's LOAD windows, each with its byte and meaning
#[derive(Args)]
#[command(after_help = "Examples:\n  \
    dotbench decode board.sr --part SCD55102A\n  \
    dotbench decode sim.vcd --part SCE5780 --load 'PORTB[2]' --json")]
pub struct Decode {
    #[command(flatten)]
    input: Input,
}

impl Input {
    /// The traffic, the part, and its state when the capture starts.
    fn open(&self, is_live: bool) -> Result<(Traffic, Part, State)> {
        let Signals {
            sdclk,
            data,
            load,
            rst,
            clksel,
            clkio,
        } = &self.signals;
        let single = [
            (Pin::Sdclk, sdclk),
            (Pin::Data, data),
            (Pin::Rst, rst),
            (Pin::Clksel, clksel),
            (Pin::Clkio, clkio),
        ];
        let single = single
            .into_iter()
            .filter_map(|(pin, name)| Some((pin, name.clone()?)));
        let names: Vec<_> = single
            .chain(load.iter().map(|name| (Pin::Load, name.clone())))
            .collect();
        if let Some(part) = self.part {
            self.start(part.family())?;
        }
        let options = CaptureOptions {
            paths: self.capture.clone(),
            rate: self.rate,
            threshold: self.threshold,
            is_live,
        };
        let mut traffic = Traffic::open(&options, self.part, &names)?;
        if let Some((stated, given)) = traffic.overridden_rate().zip(self.rate) {
            say(&format!(
                "warning: the file says that it was sampled at {stated}; --rate makes that {given}"
            ));
        }
        let part = traffic
            .part
            .map_or_else(|| family::find(&mut traffic).map(Part::from), Ok)?;
        Ok((traffic, part, self.start(part.family())?))
    }

    fn start(&self, family: Family) -> Result<State> {
        if self.assume_reset && !family.has_pin(Pin::Rst) {
            return Err(Error::invalid(format!(
                "--assume-reset does not apply: the {family} has no RST pin"
            )));
        }
        self.polarity.start(family, self.assume_reset)
    }
}

fn warn_of(ending: Ending, file: &Path) {
    let flaw = match ending {
        Ending::Whole | Ending::SwitchedOff => return,
        Ending::Unterminated => "has no line ending at its end, and may be cut off",
        Ending::Cut => "is cut off, and is read up to there",
    };
    say(&format!("warning: {} {flaw}", file.display()));
}

impl Check {
    fn check_outputs(&self) -> Result<()> {
        let is_capture = |path: &&PathBuf| {
            let is_same = |it: &PathBuf| paths::is_same_file(path, it);
            self.input.capture.iter().any(is_same)
        };
        let outputs = [
            &self.html,
            &self.pictures.svg,
            &self.pictures.png,
            &self.wave.wave,
        ];
        match outputs.into_iter().flatten().find(is_capture) {
            Some(path) => Err(Error::invalid(format!(
                "{} is the capture itself; write to another file",
                path.display()
            ))),
            None => Ok(()),
        }
    }

    pub(super) fn execute(self) -> Result<Answer> {
        self.check_outputs()?;
        let waveform = self.wave.request()?;
        let policy = Policy {
            allow: self.allow,
            deny: self.deny,
        };
        policy.check().map_err(Error::invalid)?;
        let (mut traffic, part, start) = self.input.open(false)?;
        let mut glyphs = Font::empty(part.family());
        self.glyphs.iter().try_for_each(|path| glyphs.load(path))?;
        let settings = CheckSettings {
            part,
            start,
            policy,
            awake_after: self.awake_after,
            glyphs,
        };
        let replays = self.rtl || self.dut.is_some();
        let pass = if replays || self.html.is_some() {
            Pass::Early
        } else {
            Pass::Last
        };
        let mut inspection = Inspection::of(&mut traffic, &settings, pass)?;
        warn_of(inspection.ending, &inspection.file);
        if replays && inspection.cannot_tell().is_none() {
            let terminal = Terminal::new();
            let (dut, timeout) = (self.dut.as_deref(), self.watchdog.timeout());
            let replayer = CloneReplayer::new(dut, &settings, timeout, &terminal)?;
            replayer.play(
                &mut traffic,
                &settings,
                waveform,
                &mut inspection,
                &terminal,
            )?;
        }

        let states = Vec::from_iter(inspection.displays.iter().map(|seen| seen.report.state));
        self.pictures.write(&Picture::new(settings.part, &states))?;
        if let Some(path) = &self.html {
            let histories = DisplayHistory::of(&mut traffic, start, &inspection)?;
            let page = report::check_page::page(&inspection, &histories);
            std::fs::write(path, page).cannot("write", path)?;
        }
        Ok(Answer {
            status: inspection
                .cannot_tell()
                .map_or(Status::of(inspection.passed()), |_| Status::NotDone),
            text: report::check::text(&inspection),
            json: report::check_json::json(&inspection),
        })
    }
}

impl Decode {
    /// Prints as it reads.
    pub(super) fn execute(self, json: bool) -> Result<()> {
        let (mut traffic, part, start) = self.input.open(true)?;
        let (family, mut sets_peak) = (start.family(), false);
        say(&report::check::signals(family, &traffic.signals()));
        report::check::inferred(&traffic.inferred(part.family())).inspect(|line| say(line));
        let (loads, is_live) = (traffic.load_names(), traffic.is_live());
        let mut out = BufWriter::with_capacity(64 << 10, std::io::stdout().lock());
        let written = |result: std::io::Result<()>| match result {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
            result => result.cannot("write to", "standard output").map(|()| true),
        };
        let ending = decode(&mut traffic, start, Pass::Last, |display, window, _| {
            let load = &*loads[display];
            sets_peak |= window
                .byte
                .is_some_and(|byte| Command::sets_doubtful_peak(family, byte));
            let line = if json {
                report::decode::json(&mut out, family, load, window)
            } else {
                let load = (loads.len() > 1).then_some(load);
                report::decode::text(&mut out, family, load, window)
            };
            let line = line.and_then(|()| if is_live { out.flush() } else { Ok(()) });
            written(line)?.then_some(()).ok_or(Interrupt::Enough)
        })?;
        written(out.flush())?;
        if sets_peak {
            say(&format!("note: {}", report::peak::doubt(&start)));
        }
        warn_of(ending.unwrap_or(Ending::Whole), traffic.name());
        Ok(())
    }
}
