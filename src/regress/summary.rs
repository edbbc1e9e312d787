//! The results of a run, added up so that the order of the cases makes no difference.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::host_summary::HostSummary;
use super::omissions::Omissions;
use super::work::Case;
use crate::base::units::Time;
use crate::display::model::pins::PinEvent;
use crate::display::part::Part;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::skip::OptionalCheck;
use crate::dut::target::Target;
use crate::env::coverage::points::Coverage;
use crate::env::outcome::Outcome;
use crate::env::scoreboard::light::LightReading;
use crate::env::scoreboard::recent::LedEvent;
use crate::scenario::file::Scenario;
use crate::sim::counts::Counts;
use crate::sim::waveform::Span;

/// The cases of one design and family.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    pub design: String,
    pub part: Part,
    pub cases: u64,
    pub bytes: u64,
    pub checks: u64,
    pub failed: u64,
    pub hung: u64,
    /// Cases that were not run, because too many before them hung.
    pub skipped: u64,
    /// What its cases took, summed over the workers.
    pub seconds: f64,
    pub coverage: Coverage,
    pub goal: Coverage,
    /// Those of its cases that are scenarios or sweeps, by [`Case::test_name`].
    pub tests: BTreeMap<String, NamedTest>,
    /// The longest of its set-ups, or zero for a design that starts at once.
    pub start_up: Time,
    /// The least share of the time for which a clone lit a dot at 100 %.
    pub duty: Option<f64>,
    /// Why it has fewer random cases than the plan asks for, if it has.
    pub why_no_more: Option<String>,
    pub host: Option<HostSummary>,
    /// It is a user's controller, on a handshake and with one clock.
    pub can_be_proved: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct NamedTest {
    pub cases: u64,
    pub bytes: u64,
    pub failed: u64,
    pub seconds: f64,
    /// Of its failures.
    pub signatures: BTreeSet<String>,
}

impl NamedTest {
    fn add(&mut self, other: &Self) {
        self.cases += other.cases;
        self.bytes += other.bytes;
        self.failed += other.failed;
        self.seconds += other.seconds;
        self.signatures.extend(other.signatures.iter().cloned());
    }
}

/// The failures with one signature: the same design, and the same rule.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bucket {
    pub count: u64,
    /// The keys of the rows that have them.
    pub rows: BTreeSet<String>,
    /// The case that stands for them. The rest is about it, and then about what it was shrunk to.
    pub case: u64,
    pub target: String,
    pub part: Part,
    /// The values that the top module's parameters were given.
    pub parameters: BTreeMap<String, String>,
    pub finding: Finding,
    pub output: String,
    /// The [`Outcome::fingerprint`] of that case, which a rerun must give again.
    pub fingerprint: String,
    pub saved: Option<SavedFailure>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SavedFailure {
    /// "random case 17", or a scenario's name.
    pub origin: String,
    /// With all that it needs to run alone.
    pub scenario: Scenario,
    /// Its files in the run's folder, without their extensions.
    pub stem: PathBuf,
    /// The last events on the pins.
    pub pins: Vec<PinEvent>,
    /// The last events on a clone's rows and columns.
    pub leds: Vec<LedEvent>,
    /// An interruption has left it unshrunk, or without its waveform.
    pub interrupted: bool,
    /// Shrinking ran out of time or tries, so a smaller scenario may fail too.
    pub shrink_limit_reached: bool,
    /// What the rerun for the waveform gave, if that was not what the run before it gave.
    pub rerun_differs: Option<String>,
    /// The time that its waveform covers.
    pub waveform: Span,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Summary {
    /// By "design family".
    pub rows: BTreeMap<String, Row>,
    /// By signature.
    pub buckets: BTreeMap<String, Bucket>,
    /// By signature: the first warning, and the number of its case.
    pub warnings: BTreeMap<String, (u64, Finding)>,
    /// The light at `expect` steps, by the number of the case, with what it was.
    pub readings: BTreeMap<u64, (String, Vec<LightReading>)>,
    /// Lines and toggles. They are not saved with the rest.
    #[serde(skip)]
    pub counts: Counts,
    /// Those of them from before each case's first reset had taken hold.
    #[serde(skip)]
    pub counts_at_power_up: Counts,
    /// The names of the optional checks that some case has made.
    pub checks_made: BTreeSet<String>,
    pub omissions: Omissions,
    /// The first case that crashed or hung for no known reason and then did not, and what happened.
    pub unexplained: Option<(u64, String)>,
    /// Sums of a hash of each case's number and result, in words that any JSON reader keeps.
    digest: [u32; 4],
}

impl Row {
    pub fn key(target: &Target) -> String {
        format!("{} {}", target.name, target.part.family())
    }

    fn new(target: &Target) -> Self {
        Self::empty(target.name.clone(), target.part)
    }

    fn empty(design: String, part: Part) -> Self {
        Self {
            design,
            part,
            cases: 0,
            bytes: 0,
            checks: 0,
            failed: 0,
            hung: 0,
            skipped: 0,
            seconds: 0.0,
            coverage: Coverage::default(),
            goal: Coverage::default(),
            tests: BTreeMap::new(),
            start_up: Time::ZERO,
            duty: None,
            why_no_more: None,
            host: None,
            can_be_proved: false,
        }
    }

    fn add(&mut self, other: &Self) {
        self.cases += other.cases;
        self.bytes += other.bytes;
        self.checks += other.checks;
        self.failed += other.failed;
        self.hung += other.hung;
        self.skipped += other.skipped;
        self.seconds += other.seconds;
        self.coverage.add(&other.coverage);
        self.goal.add(&other.goal);
        for (name, test) in &other.tests {
            self.tests.entry(name.clone()).or_default().add(test);
        }
        self.start_up = self.start_up.max(other.start_up);
        self.duty = self.duty.into_iter().chain(other.duty).reduce(f64::min);
        self.why_no_more = self.why_no_more.take().max(other.why_no_more.clone());
        self.can_be_proved |= other.can_be_proved;
        if let Some(host) = &other.host {
            self.host.get_or_insert_default().add(host);
        }
    }
}

impl Bucket {
    /// The smaller of two stands for both: the shorter scenario, and else the earlier case.
    fn size(&self) -> (usize, u64) {
        let finished = self.saved.as_ref().filter(|saved| !saved.interrupted);
        let steps = finished.map_or(usize::MAX, |saved| saved.scenario.steps.len());
        (steps, self.case)
    }
}

impl Summary {
    pub fn of_case(
        (case, kind): (u64, Case<'_>),
        target: &Target,
        goal: &Coverage,
        outcome: Outcome,
        seconds: f64,
    ) -> Self {
        let fingerprint = outcome.fingerprint();
        let is_host = target.role.interface().runs_by_itself();
        let host = is_host.then(|| HostSummary::of_case((case, kind), target.is_share, &outcome));
        let Outcome {
            failure,
            bytes,
            checks,
            mut coverage,
            counts,
            counts_at_power_up,
            duty,
            trouble,
            warnings,
            readings,
            output,
            ..
        } = outcome;
        let hash = blake3::hash(format!("{case} {fingerprint}").as_bytes());
        let has_hung = failure.as_ref().is_some_and(|it| it.rule == Rule::Hang);
        let signature = |finding: &Finding| format!("{}/{}", target.name, finding.rule);
        let test = NamedTest {
            cases: 1,
            bytes,
            failed: failure.is_some().into(),
            seconds,
            signatures: failure.iter().map(signature).collect(),
        };
        if let (Case::Swept(swept), None) = (kind, &failure) {
            coverage.add(&swept.points);
        }
        let row = Row {
            cases: 1,
            bytes,
            // A further check must not hide that the design's own cases have checked nothing.
            checks: if target.is_share { 0 } else { checks },
            failed: failure.is_some().into(),
            hung: has_hung.into(),
            seconds,
            coverage,
            goal: goal.clone(),
            tests: BTreeMap::from_iter(kind.test_name().map(|name| (name, test))),
            start_up: target.pace.start_up,
            duty,
            host,
            can_be_proved: target.can_be_proved && !target.is_own,
            ..Row::new(target)
        };
        let bucket = failure.map(|finding| Bucket {
            count: 1,
            rows: [Row::key(target)].into(),
            case,
            target: target.to_string(),
            part: target.part,
            parameters: target.parameters.clone(),
            finding,
            output,
            fingerprint,
            saved: None,
        });
        let is_made = |&check: &OptionalCheck| {
            let is_by_simulator = target
                .simulators()
                .into_iter()
                .any(|it| check.is_made_by(it));
            let stands_in = target.netlist.as_ref().is_some_and(|it| it.stands_in);
            is_by_simulator && !stands_in || kind.check().is_some_and(|(own, _)| own == check)
        };
        let checks_made = OptionalCheck::ALL.into_iter().filter(is_made);
        let readings = (!readings.is_empty()).then(|| (case, (target.to_string(), readings)));
        Self {
            rows: [(Row::key(target), row)].into(),
            buckets: BTreeMap::from_iter(bucket.map(|it| (signature(&it.finding), it))),
            warnings: warnings
                .into_iter()
                .map(|warning| (signature(&warning), (case, warning)))
                .collect(),
            readings: BTreeMap::from_iter(readings),
            counts,
            counts_at_power_up,
            checks_made: checks_made.map(|check| check.to_string()).collect(),
            omissions: Omissions::default(),
            unexplained: trouble
                .filter(|trouble| !trouble.is_explained)
                .map(|trouble| (case, format!("on {target}, {}", trouble.message))),
            digest: std::array::from_fn(|at| u32::from_le_bytes(hash.as_bytes().as_chunks().0[at])),
        }
    }

    pub fn of_skipped_case(target: &Target) -> Self {
        let row = Row {
            skipped: 1,
            ..Row::new(target)
        };
        Self::of_row(target, row)
    }

    pub fn of_needless_case(target: &Target, reason: &str) -> Self {
        let row = Row {
            why_no_more: Some(reason.into()),
            ..Row::new(target)
        };
        Self::of_row(target, row)
    }

    fn of_row(target: &Target, row: Row) -> Self {
        Self {
            rows: [(Row::key(target), row)].into(),
            ..Self::default()
        }
    }

    pub fn of_omissions(omissions: Omissions) -> Self {
        Self {
            omissions,
            ..Self::default()
        }
    }

    /// Its failures alone, as they count in another run: with no part in its digest or coverage.
    pub fn into_failures(self) -> Self {
        let failed_cases = |(key, row): (String, Row)| {
            let failures = Row {
                cases: row.failed,
                failed: row.failed,
                ..Row::empty(row.design, row.part)
            };
            (row.failed > 0).then_some((key, failures))
        };
        Self {
            rows: self.rows.into_iter().filter_map(failed_cases).collect(),
            buckets: self.buckets,
            unexplained: self.unexplained,
            ..Self::default()
        }
    }

    pub fn add(&mut self, other: Self) {
        for (key, row) in other.rows {
            self.rows
                .entry(key)
                .and_modify(|known| known.add(&row))
                .or_insert(row);
        }
        for (signature, mut bucket) in other.buckets {
            if let Some(known) = self.buckets.remove(&signature) {
                let (count, rows) = (known.count + bucket.count, &known.rows | &bucket.rows);
                bucket = Bucket {
                    count,
                    rows,
                    ..std::cmp::min_by_key(known, bucket, Bucket::size)
                };
            }
            self.buckets.insert(signature, bucket);
        }
        for (signature, warning) in other.warnings {
            let known = self.warnings.get(&signature);
            if known.is_none_or(|known| warning.0 < known.0) {
                self.warnings.insert(signature, warning);
            }
        }
        self.readings.extend(other.readings);
        self.counts.add(other.counts);
        self.counts_at_power_up.add(other.counts_at_power_up);
        self.checks_made.extend(other.checks_made);
        for (name, why) in other.omissions.0 {
            self.omissions.add(name, why);
        }
        let unexplained = [self.unexplained.take(), other.unexplained];
        self.unexplained = unexplained.into_iter().flatten().min();
        for (sum, word) in self.digest.iter_mut().zip(other.digest) {
            *sum = sum.wrapping_add(word);
        }
    }

    /// The lines and toggles that count as covered.
    pub fn code_counts(&self) -> Counts {
        let counts = self.counts.clone();
        counts.without_power_up(&self.counts_at_power_up)
    }

    pub fn total(&self, of: impl Fn(&Row) -> u64) -> u64 {
        self.rows.values().map(of).sum()
    }

    pub fn digest(&self) -> String {
        self.digest.map(|word| format!("{word:08x}")).concat()
    }
}
