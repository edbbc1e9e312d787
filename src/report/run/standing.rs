//! What a history adds to a run's reports: which failures are new, and where to look for the cause.

use std::fmt::Write;

use super::results::Results;
use crate::base::paths;
use crate::regress::history::commit::Commit;
use crate::regress::history::comparison::Standing;
use crate::regress::history::night::Status;
use crate::regress::summary::Bucket;

impl Results<'_> {
    pub(super) fn standing(&self, signature: &str) -> Option<&Standing<'_>> {
        self.history?.standings.get(signature)
    }

    /// The new ones first.
    pub(super) fn buckets(&self) -> Vec<(&String, &Bucket)> {
        let mut buckets = Vec::from_iter(&self.record.summary.buckets);
        buckets.sort_by_key(|(signature, _)| self.standing(signature).map(Standing::status));
        buckets
    }

    /// "new", or "known since 2026-03-02T02:17:00Z"
    pub(super) fn status(&self, signature: &str) -> Option<String> {
        Some(match self.standing(signature)?.since {
            Some(night) => format!("known since {}", night.started),
            None => "new".into(),
        })
    }

    /// "2026-03-01T02:17:00Z, seed 7, commit 3dfd0d3979c6"
    pub(super) fn last_pass(&self, signature: &str) -> Option<String> {
        let standing = self.standing(signature)?;
        let Some(night) = standing.last_pass else {
            return Some("never in this history".into());
        };
        let mut text = format!("{}, seed {}", night.started, night.seed);
        if let Some(commit) = standing.last_passing_commit {
            text += &format!(", commit {}", commit.label());
        }
        Some(text)
    }

    /// A command that finds the first commit on which the scenario fails. A seed may have missed
    /// the fault on the night of the last pass, so the command first tries that commit.
    pub(super) fn bisect(&self, signature: &str, bucket: &Bucket) -> Option<String> {
        let good = self.standing(signature)?.last_passing_commit?;
        let bad = self.history?.failing_commit(signature)?;
        // With changes, the fault may be in no commit at all.
        if good.hash == bad.hash || bad.modified {
            return None;
        }
        let scenario = std::path::absolute(self.file(bucket.saved.as_ref()?, "yaml")).ok()?;
        let mut test = format!(
            "{} run --bisect {} {}",
            paths::quoted_as_is(&std::env::current_exe().ok()?),
            bucket.finding.rule,
            paths::quoted_as_is(&scenario)
        );
        let mut reset = "git bisect reset".to_owned();
        if bad.repository.join(".gitmodules").exists() {
            let update = "git submodule -q update --recursive";
            let script = format!("{update} || exit 125; {test}");
            test = format!("sh -c {}", shlex::try_quote(&script).ok()?);
            reset += &format!("; {update}");
        }
        let hash = |commit: &Commit| {
            let is_hash = commit.hash.chars().all(|c| c.is_ascii_hexdigit());
            is_hash.then(|| format!("{:.12}", commit.hash))
        };
        Some(format!(
            "(cd {} && git bisect start {} && git checkout -q {} && {test} && git bisect good && \
             git bisect run {test}; {reset})",
            paths::quoted_as_is(&bad.repository),
            hash(bad)?,
            hash(good)?,
        ))
    }

    /// "1 new, 2 known, 0 fixed"
    pub(super) fn news(&self) -> Option<String> {
        let history = self.history?;
        let standings = || history.standings.values();
        let count = |status| standings().filter(|it| it.status() == status).count();
        let (new, known) = (count(Status::New), count(Status::Known));
        let fixed = history.night.fixed.len();
        let undecided = match history.undecided.len() {
            0 => String::new(),
            count => format!(", {count} still open"),
        };
        Some(format!(
            "{new} new, {known} known, {fixed} fixed{undecided}"
        ))
    }

    /// The news, and a line for each signature.
    pub(super) fn history_text(&self) -> Option<String> {
        let (history, mut text) = (self.history?, format!("failures: {}\n", self.news()?));
        for (signature, _) in self.buckets() {
            if let Some(status) = self.status(signature) {
                let _ = writeln!(text, "  {signature}: {status}");
            }
        }
        for signature in &history.night.fixed {
            let _ = writeln!(text, "  {signature}: fixed, for its scenario passes now");
        }
        for (signature, reason) in &history.undecided {
            let _ = writeln!(text, "  {signature}: still open, as {reason}");
        }
        Some(text)
    }
}
