//! Clocks a bus's master on a design, and turns the slave's faults into findings.

use crate::base::units::Time;
use crate::bus::kind::BusKind;
use crate::bus::line::Line;
use crate::bus::master::{Access, Fault, Lines, MAX_OUTSTANDING, Master, ReadData, Word};
use crate::bus::options::WishboneOptions;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::bus_wiring::BusWiring;
use crate::dut::steps::list::StepName;
use crate::env::inputs::InputField;
use crate::env::session::Session;
use crate::env::verdict::{Driven, Verdict, timed_out};

/// An idle bus carries new garbage for this many clocks. After that its inputs stay as they are,
/// and it is sampled again whenever the slave changes a line that it answers on.
const GARBAGE_CLOCKS: u32 = 32;
/// More than can be under way at once.
const REMEMBERED_ACCESSES: usize = 4 * MAX_OUTSTANDING;

struct SessionLines<'a, 'b> {
    session: &'a mut Session<'b>,
    fields: &'a [Option<InputField>],
}

impl Lines for SessionLines<'_, '_> {
    fn set(&mut self, line: Line, value: u64) {
        self.session.set_field(self.fields[line as usize], value);
    }

    fn get(&self, line: Line) -> Option<Word> {
        self.session.scoreboard.monitor.bus_line(line)
    }
}

pub struct BusDriver {
    kind: BusKind,
    options: WishboneOptions,
    fields: [Option<InputField>; Line::COUNT],
    /// Of the present master. Each reset brings a new one.
    seed: u32,
    master: Box<dyn Master>,
    /// The number that the next access gets.
    pub next_number: u64,
    /// The step that each of the last accesses came from, by its number.
    steps: [StepName; REMEMBERED_ACCESSES],
    /// The oldest access under way, and since when it has been that.
    oldest: (u64, Time),
    /// The clocks since an access was last under way.
    idle_clocks: u32,
}

impl BusDriver {
    pub fn new(wiring: &BusWiring, session: &mut Session<'_>, seed: u32) -> Self {
        let mut fields = [None; Line::COUNT];
        for (&line, wire) in &wiring.lines {
            fields[line as usize] = Some(InputField::of(session.sim, wire));
        }
        let (kind, options) = (wiring.kind, session.target.handover.wishbone);
        Self {
            kind,
            options,
            fields,
            seed,
            master: kind.master(seed, options),
            next_number: 0,
            steps: Default::default(),
            oldest: (u64::MAX, Time::ZERO),
            idle_clocks: 0,
        }
    }

    /// Resets the master, as the design's reset would.
    pub fn reset(&mut self, session: &mut Session<'_>) {
        self.seed = self.seed.wrapping_add(1);
        self.master = self.kind.master(self.seed, self.options);
        self.idle_clocks = 0;
        let fields = &self.fields;
        self.master.drive(&mut SessionLines { session, fields });
    }

    pub fn check_in_reset(&self, session: &mut Session<'_>) -> Verdict {
        let (now, fields) = (session.now(), &self.fields);
        let checked = self
            .master
            .check_in_reset(&SessionLines { session, fields });
        checked.map_err(|fault| {
            Finding::new(rule_of(&fault), now, format!("{fault} during the reset")).into()
        })
    }

    pub fn has_room(&self) -> bool {
        self.master.has_room()
    }

    /// Starts an access of that step. A write may have a read of `harmless_address` beside it.
    pub fn begin(&mut self, access: Access, harmless_address: Option<u64>, step: StepName) {
        let access = self.numbered(access, step);
        match harmless_address {
            Some(address) => {
                let read = Access {
                    address,
                    ..Access::default()
                };
                let read = self.numbered(read, step);
                self.master.begin_with_read(access, read);
            }
            None => self.master.begin(access),
        }
    }

    fn numbered(&mut self, access: Access, step: StepName) -> Access {
        let number = self.next_number;
        self.next_number += 1;
        self.steps[number as usize % REMEMBERED_ACCESSES] = step;
        Access { number, ..access }
    }

    fn step_of(&self, access: Access) -> StepName {
        self.steps[access.number as usize % REMEMBERED_ACCESSES]
    }

    /// Runs through the next rising edge, and gives what a read that ends there has read.
    pub fn clock(&mut self, session: &mut Session<'_>) -> Driven<Option<ReadData>> {
        let read = self.run_to_edge(session)?;
        session.clock_edge(false)?;
        Ok(read)
    }

    /// The same, up to the instant before that edge. The caller must then run through it.
    pub fn run_to_edge(&mut self, session: &mut Session<'_>) -> Driven<Option<ReadData>> {
        let oldest = self.master.oldest();
        match oldest {
            Some(access) => self.check_timeout(session, access)?,
            None => self.idle_clocks += 1,
        }
        let fields = &self.fields;
        let mut lines = SessionLines { session, fields };
        self.master.drive(&mut lines);
        lines.session.run_to_edge()?;
        let read = self.master.sample(&lines);
        Ok(read.map_err(|fault| self.finding(&fault, oldest, session.next_rise()))?)
    }

    fn check_timeout(&mut self, session: &Session<'_>, oldest: Access) -> Verdict {
        let (now, timeout) = (session.now(), session.target.timeout());
        self.idle_clocks = 0;
        if self.oldest.0 != oldest.number {
            self.oldest = (oldest.number, now);
        }
        let since = self.oldest.1;
        if now < since + timeout {
            return Ok(());
        }
        let (awaited, step) = (self.master.awaited(), self.step_of(oldest));
        let message = format!("waited {timeout} for {awaited}, in {step} ({oldest})");
        let help = if oldest.number == 0 {
            "check the polarity of the reset and the step's address, or raise the manifest's \
             `timeout`"
        } else {
            "look for a request that the slave takes while it is busy with an earlier one, and \
             never answers; or check the step's address, or raise the manifest's `timeout`"
        };
        let finding = timed_out(Rule::NeverReady, [since, now], message);
        Err(finding.with_help(help).into())
    }

    fn finding(&self, fault: &Fault, oldest: Option<Access>, time: Time) -> Finding {
        let access = match fault {
            Fault::Error { access, .. } => Some(*access),
            _ => oldest,
        };
        let during = match access {
            Some(access) => format!("in {}", self.step_of(access)),
            None if self.idle_clocks == 1 && self.next_number == 0 => "just after the reset".into(),
            None => "while the bus was idle".into(),
        };
        Finding {
            place: access.map(|access| format!("in {access}")),
            ..Finding::new(rule_of(fault), time, format!("{fault}, {during}"))
        }
    }

    /// Runs until every access has ended, and gives the last word that was read meanwhile.
    pub fn drain(&mut self, session: &mut Session<'_>) -> Driven<Word> {
        let mut word = Word::default();
        while self.master.oldest().is_some() {
            word = self.clock(session)?.map_or(word, |read| read.word);
        }
        Ok(word)
    }

    /// See [`StepRunner::run_toward`](super::step_runner::StepRunner::run_toward).
    pub fn run_toward(&mut self, session: &mut Session<'_>, end: Time) -> Driven {
        if session.next_rise() > end {
            return session.wait_until(end);
        }
        if self.master.oldest().is_some() || self.idle_clocks < GARBAGE_CLOCKS {
            return self.clock(session).map(drop);
        }
        let is_unchanged = session.run_to_change(end)?;
        if !is_unchanged {
            self.idle_clocks = GARBAGE_CLOCKS - 1;
        }
        Ok(())
    }
}

fn rule_of(fault: &Fault) -> Rule {
    match fault {
        Fault::Protocol(_) => Rule::BusProtocol,
        Fault::Error { .. } => Rule::BusError,
        Fault::Unknown(_) => Rule::UnknownLevel,
    }
}
