//! A run's results as JUnit XML: for each design and family, a test for its random cases, and one
//! for each of its scenarios and sweeps.

use std::time::Duration;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::results::Results;
use crate::regress::summary::{NamedTest, Row};
use crate::report::style::{counted, printable};

/// A test that is about the run itself, and takes no time.
fn test_of_the_run(name: &str, mut status: TestCaseStatus, message: &str) -> TestCase {
    status.set_message(printable(message));
    let mut test = TestCase::new(printable(name), status);
    test.set_classname("dotbench").set_time(Duration::ZERO);
    test
}

impl Results<'_> {
    pub fn junit(&self) -> String {
        let (record, identity) = (self.record, &self.record.identity);
        let mut suite = TestSuite::new("dotbench");
        let (seed, digest) = (identity.seed.to_string(), record.summary.digest());
        let properties = [
            ("seed", &seed),
            ("digest", &digest),
            ("rtl_hash", &identity.rtl),
            ("verilator", &identity.simulators.join(", ")),
        ];
        suite.add_properties(properties.map(|(name, value)| (name, value.as_str())));
        for (key, row) in &record.summary.rows {
            let family = row.part.family().name();
            let random = self.random_cases(key, row);
            suite.add_test_cases(random.map(|test| self.test(row, family.into(), &test)));
            for (name, test) in &row.tests {
                suite.add_test_case(self.test(row, format!("{family} {name}"), test));
            }
        }
        suite.add_test_cases(self.proofs_junit());
        for (name, why) in self.omissions() {
            suite.add_test_case(test_of_the_run(name, TestCaseStatus::skipped(), why));
        }

        let gaps = self.coverage_gaps();
        let unchecked = record
            .unchecked()
            .filter(|_| record.summary.buckets.is_empty());
        if let Some(why) = (!record.complete)
            .then(|| "the run is incomplete".into())
            .or(unchecked)
            .or((!gaps.is_empty())
                .then(|| format!("the coverage is not closed: {}", gaps.join("; "))))
        {
            let status = TestCaseStatus::non_success(NonSuccessKind::Error);
            suite.add_test_case(test_of_the_run("the whole run", status, &why));
        }
        let time = Duration::try_from_secs_f64(record.seconds).unwrap_or_default();
        suite.set_time(time);
        let run_info = record.run_info.as_ref();
        suite.timestamp = run_info.and_then(|run_info| run_info.started.parse().ok());
        let mut report = Report::new("dotbench");
        report.set_time(time).add_test_suite(suite);
        let xml = report.to_string().expect("memory takes any XML");
        // Jenkins's schema allows this attribute on a suite, but not on the root.
        let (root, rest) = xml.split_at(xml.find("<testsuite ").unwrap_or(0));
        let skipped = format!(" skipped=\"{}\"", rest.matches("<skipped").count());
        root.replacen(&skipped, "", 1) + rest
    }

    /// What is left of a row without its scenarios and sweeps, unless that is nothing.
    fn random_cases(&self, key: &str, row: &Row) -> Option<NamedTest> {
        let named = |of: fn(&NamedTest) -> u64| row.tests.values().map(of).sum::<u64>();
        let failed = row.failed - named(|test| test.failed);
        let buckets = self.record.summary.buckets.iter();
        let buckets = buckets.filter(|(_, bucket)| failed > 0 && bucket.rows.contains(key));
        let test = NamedTest {
            cases: row.cases - named(|test| test.cases),
            bytes: row.bytes - named(|test| test.bytes),
            failed,
            seconds: row.seconds - row.tests.values().map(|test| test.seconds).sum::<f64>(),
            signatures: buckets.map(|(signature, _)| signature.clone()).collect(),
        };
        (test.cases > 0).then_some(test)
    }

    fn test(&self, row: &Row, name: String, result: &NamedTest) -> TestCase {
        let signatures = result.signatures.iter();
        let buckets = &self.record.summary.buckets;
        let buckets = Vec::from_iter(signatures.filter_map(|it| buckets.get_key_value(it)));
        let cases = counted(result.cases, "case");
        let mut status = TestCaseStatus::success();
        if let Some((signature, first)) = buckets.first() {
            let told = buckets.iter().map(|(signature, bucket)| {
                let (origin, details) = (Self::origin(bucket), self.details(signature, bucket));
                format!("{signature}: {origin}\n{}\n{details}", bucket.finding)
            });
            let (failed, message) = (result.failed, &first.finding.message);
            status = TestCaseStatus::non_success(NonSuccessKind::Failure);
            status.set_type(printable(signature));
            status.set_message(printable(&format!("{failed} of {cases} failed: {message}")));
            status.set_description(printable(&Vec::from_iter(told).join("\n")));
        }
        let mut test = TestCase::new(printable(&name), status);
        test.set_time(Duration::try_from_secs_f64(result.seconds).unwrap_or_default());
        test.set_classname(printable(&row.design))
            .set_system_out(format!("{cases}, {}", counted(result.bytes, "byte")));
        test
    }
}
