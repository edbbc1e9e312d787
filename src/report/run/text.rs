//! A run's results for a terminal.

use std::fmt::Write;

use super::results::{Results, some_holes};
use crate::base::paths;
use crate::env::coverage::points::Share;
use crate::env::wave::viewer::{GTKWAVE, SURFER};
use crate::regress::folder::Folder;
use crate::regress::shard::Shard;
use crate::regress::summary::Bucket;
use crate::report::findings;
use crate::report::style::{BAD, BOLD, GOOD, counted, printable};
use crate::sim::simulator::last_printed;

/// The groups with holes that are named; the reports have them all.
const HOLE_LINES: usize = 6;

impl Results<'_> {
    pub fn text(&self) -> String {
        let (record, summary, rows) = (self.record, &self.record.summary, self.rows());
        let widths = rows.iter().map(|(row, _)| row.design.len());
        let width = widths.fold("design".len(), usize::max);
        let heading = if record.random { "  coverage" } else { "" };
        let history = self.history_text();
        let mut text = history.map(|it| printable(&it) + "\n").unwrap_or_default();
        if !rows.is_empty() || record.proofs.is_empty() {
            text += &format!(
                "{BOLD}{:width$}  {:9} {:>8} {:>11} {:>7}{heading}{BOLD:#}\n",
                "design", "family", "cases", "bytes", "failed"
            );
        }
        for (row, scores) in &rows {
            let _ = write!(
                text,
                "{:width$}  {:9} {:>8} {:>11} {:>7}",
                row.design,
                row.part.family(),
                row.cases,
                row.bytes,
                row.failed
            );
            if record.random {
                text += &format!(" {:>7.1} %", Share::of(scores).percent());
            }
            if row.skipped > 0 {
                text += &format!("  ({} skipped, as too many hung)", row.skipped);
            }
            text.push('\n');
        }
        text += &self.pictures_text();
        for (at, line) in self.measurements().iter().enumerate() {
            let gap = if at == 0 { "\n" } else { "" };
            let _ = writeln!(text, "{gap}{}", printable(line));
        }
        // A case ends at its failure, so then the holes say little.
        let groups = rows
            .iter()
            .filter(|_| record.passed())
            .flat_map(|(row, scores)| scores.iter().map(move |score| (row, score)));
        let holed: Vec<_> = groups
            .filter(|(_, score)| !score.holes.is_empty())
            .collect();
        if !holed.is_empty() {
            text += &format!("\n{BOLD}holes in the coverage{BOLD:#}\n");
        }
        for (row, score) in holed.iter().take(HOLE_LINES) {
            let (family, group) = (row.part.family(), score.group.name());
            let holes = some_holes(score, 2);
            let _ = writeln!(text, "  {} {family}, {group}: {holes}", row.design);
        }
        if holed.len() > HOLE_LINES {
            text += &format!("  and in {} more groups\n", holed.len() - HOLE_LINES);
        }
        text += &printable(&self.code_coverage_text());
        text += &self.proofs_text();

        for warning in &record.simulator_warnings {
            let _ = write!(text, "\n{}", findings::simulator_warning(warning));
        }
        for (signature, (_, warning)) in &summary.warnings {
            let _ = write!(text, "\n{}  in: {signature}\n", findings::text(warning));
        }
        for (signature, bucket) in self.buckets() {
            let _ = write!(
                text,
                "\n{BOLD}{signature}{BOLD:#}: {}\n{}{}",
                printable(&Self::origin(bucket)),
                findings::text(&bucket.finding),
                self.details(signature, bucket)
            );
        }
        text.push('\n');
        for (name, why) in self.omissions() {
            let _ = writeln!(text, "{}", printable(&format!("not run: {name} ({why})")));
        }
        for source in record.run_info.iter().flat_map(|run_info| &run_info.rtl) {
            let _ = writeln!(text, "RTL: {}", printable(source));
        }
        if let Some(folder) = self.folder {
            let page = paths::for_display(&folder.join(Folder::PAGE));
            let _ = writeln!(text, "report: {}", page.display());
            if self.can_resume() {
                let out = paths::quoted(folder);
                let _ = writeln!(text, "to go on, run the same with: --resume --out {out}");
            }
        }
        if let Some((history, news)) = self.history.zip(self.news()) {
            let page = paths::for_display(&history.page);
            let _ = writeln!(text, "history: {} ({news})", page.display());
        }
        text.extend(
            self.invitation_to_prove()
                .map(|line| printable(&line) + "\n"),
        );
        let style = if self.passed() { GOOD } else { BAD };
        text + &format!("{style}{}{style:#}: {}\n", self.verdict(), self.tally())
    }

    /// "2 of 39 cases failed, 7562 bytes, 1.1 s; seed 1, digest 45a0..."
    pub(super) fn tally(&self) -> String {
        let (record, summary) = (self.record, &self.record.summary);
        let all = counted(summary.total(|row| row.cases), "case");
        let cases = match summary.total(|row| row.failed) {
            0 => all,
            failed => format!("{failed} of {all} failed"),
        };
        let shard = record.shard();
        let shard = (shard != Shard::WHOLE).then(|| format!("shard {shard}, "));
        let omitted = Vec::from_iter(self.omissions().map(|(name, _)| name)).join(", ");
        let omitted = (!omitted.is_empty()).then(|| printable(&format!("not run: {omitted}; ")));
        let covered = self
            .time_covered()
            .map(|time| format!("{time} simulated, "));
        format!(
            "{}{cases}, {}, {}{:.1} s; {}{}seed {}, digest {}",
            self.proofs_tally().map(|it| it + "; ").unwrap_or_default(),
            counted(summary.total(|row| row.bytes), "byte"),
            covered.unwrap_or_default(),
            record.seconds,
            omitted.unwrap_or_default(),
            shard.unwrap_or_default(),
            record.identity.seed,
            summary.digest()
        )
    }

    /// What the design printed, and the failure's files.
    pub(super) fn details(&self, signature: &str, bucket: &Bucket) -> String {
        let mut text: String = last_printed(&bucket.output)
            .map(|line| line + "\n")
            .collect();
        text.extend(Self::parameters(bucket).map(|it| format!("  built:    with {it}\n")));
        if let Some(saved) = &bucket.saved {
            text.extend(Self::not_repeatable(saved).map(|alarm| format!("  {alarm}\n")));
            let steps = counted(saved.scenario.steps.len() as u64, "step");
            let (scenario, waveform) = (self.file(saved, "yaml"), self.file(saved, "vcd"));
            let _ = writeln!(text, "  scenario: {} ({steps})", scenario.display());
            if waveform.exists() {
                let _ = writeln!(text, "  waveform: {}", waveform.display());
            }
            let [gtkwave, surfer] = [GTKWAVE, SURFER].map(|it| self.file(saved, it));
            if gtkwave.exists() {
                let [gtkwave, waveform, surfer] =
                    [&gtkwave, &waveform, &surfer].map(|it| paths::quoted(it));
                let _ = writeln!(text, "  view:     gtkwave {gtkwave}");
                let _ = writeln!(text, "  or:       surfer {waveform} -c {surfer}");
            }
            let _ = writeln!(text, "  replay:   {}", self.replay(saved));
            let from_history = [
                ("status:", self.status(signature)),
                ("passed:", self.last_pass(signature)),
                ("bisect:", self.bisect(signature, bucket)),
            ];
            for (label, value) in from_history {
                text.extend(value.map(|value| format!("  {label:9} {value}\n")));
            }
            for note in Self::notes(saved) {
                let _ = writeln!(text, "  note:     {note}");
            }
        }
        printable(&text)
    }
}
