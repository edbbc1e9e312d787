//! What the reports say of a run's proofs.

use std::fmt::Write;
use std::time::Duration;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus};
use serde::Serialize;

use super::results::Results;
use crate::base::paths;
use crate::prove::proof::{Answer, Proof};
use crate::report::style::{BAD, BOLD, GOOD, printable};

#[derive(Serialize)]
pub(super) struct ProofJson<'a> {
    answer: Answer,
    #[serde(flatten)]
    proof: &'a Proof,
}

impl Results<'_> {
    pub(super) fn proofs_json(&self) -> Vec<ProofJson<'_>> {
        let proofs = self.record.proofs.iter();
        proofs
            .map(|proof| ProofJson {
                answer: proof.answer(),
                proof,
            })
            .collect()
    }

    pub(super) fn proofs_text(&self) -> String {
        let mut text = String::new();
        for proof in &self.record.proofs {
            let _ = writeln!(text, "\n{BOLD}proof of {}{BOLD:#}", printable(&proof.on));
            text.extend(
                proof
                    .refusal
                    .iter()
                    .map(|why| printable(&format!("  it cannot be proved: {why}\n"))),
            );
            for it in &proof.properties {
                let style = if it.answer == Answer::Proved {
                    GOOD
                } else {
                    BAD
                };
                let _ = writeln!(
                    text,
                    "  {style}{:15}{style:#}  {:11}  {}",
                    it.answer,
                    it.rule.name(),
                    it.describe()
                );
            }
            if proof
                .properties
                .iter()
                .any(|it| it.answer == Answer::Proved)
            {
                text.extend(proof.assumed.iter().map(|it| format!("  assumed: {it}\n")));
            }
        }
        text
    }

    /// "13 of 14 properties proved in 9.1 s"
    pub(super) fn proofs_tally(&self) -> Option<String> {
        let proofs = &self.record.proofs;
        let properties = proofs.iter().flat_map(|proof| &proof.properties);
        let proved = properties
            .clone()
            .filter(|it| it.answer == Answer::Proved)
            .count();
        let seconds: f64 = proofs.iter().map(|proof| proof.seconds).sum();
        match properties.count() {
            _ if proofs.is_empty() => None,
            0 => Some("nothing proved".into()),
            total => Some(format!(
                "{proved} of {total} properties proved in {seconds:.1} s"
            )),
        }
    }

    /// The line that a passing regression of a user's controller has about `prove`.
    pub(super) fn invitation_to_prove(&self) -> Option<String> {
        let record = self.record;
        let row = record.summary.rows.values().find(|row| row.can_be_proved);
        let row = row.filter(|_| self.passed() && record.random && record.proofs.is_empty())?;
        let manifest = record
            .run_info
            .as_ref()?
            .manifests
            .get(&row.design)?
            .as_ref()?;
        let [program, manifest] = [self.program, &paths::for_display(manifest)].map(paths::quoted);
        Some(format!(
            "to prove it for all inputs: {program} prove --dut {manifest}"
        ))
    }

    /// A test for each property. One that is undecided is an error only where a proof is required.
    pub(super) fn proofs_junit(&self) -> Vec<TestCase> {
        let test = |proof: &Proof, name: &str, answer, message: &str, seconds| {
            let mut status = match answer {
                Answer::Proved => TestCaseStatus::success(),
                Answer::CounterExample => TestCaseStatus::non_success(NonSuccessKind::Failure),
                Answer::Undecided if self.record.requires_proof => {
                    TestCaseStatus::non_success(NonSuccessKind::Error)
                }
                Answer::Undecided => TestCaseStatus::skipped(),
            };
            status.set_message(printable(message));
            let mut test = TestCase::new(format!("proof of {name}"), status);
            test.set_classname(printable(&proof.on));
            test.set_time(Duration::try_from_secs_f64(seconds).unwrap_or_default());
            test
        };
        let mut tests = Vec::new();
        for proof in &self.record.proofs {
            tests.extend(
                proof
                    .refusal
                    .iter()
                    .map(|why| test(proof, "all", Answer::Undecided, why, 0.0)),
            );
            let properties = proof.properties.iter();
            tests.extend(
                properties
                    .map(|it| test(proof, it.rule.name(), it.answer, &it.describe(), it.seconds)),
            );
        }
        tests
    }
}
