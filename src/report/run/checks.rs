//! Which checks a run has made, and what it has found out about its designs besides a verdict.

use serde::Serialize;

use super::host;
use super::results::Results;
use crate::base::units::Time;
use crate::dut::skip::OptionalCheck;
use crate::regress::summary::Row;

/// An entry of the JSON's `checks`.
#[derive(Serialize)]
pub struct Check<'a> {
    pub name: &'a str,
    pub ran: bool,
    pub why: Option<&'a str>,
}

impl Results<'_> {
    /// What did not run, each with the reason.
    pub(super) fn omissions(&self) -> impl Iterator<Item = (&str, &str)> {
        let all = &self.record.summary.omissions.0;
        let is_said = |name: &str| {
            name.strip_prefix("part of ")
                .is_some_and(|it| all.contains_key(it))
        };
        let omissions = all.iter().filter(move |(name, _)| !is_said(name));
        omissions.map(|(name, why)| (name.as_str(), why.as_str()))
    }

    /// Each optional check that applies to some design, and then each other thing that did not run.
    pub(super) fn checks(&self) -> Vec<Check<'_>> {
        let names = OptionalCheck::ALL.map(OptionalCheck::name);
        let as_a_whole = |name: &'static str| {
            let ran = self.record.summary.checks_made.contains(name);
            let omission = self.omissions().find(|(it, _)| it.starts_with(name));
            let why = omission.filter(|_| !ran).map(|(_, why)| why);
            (ran || why.is_some()).then_some(Check { name, ran, why })
        };
        let omissions = self.omissions().filter(|(other, _)| !names.contains(other));
        let others = omissions.map(|(name, why)| Check {
            name,
            ran: false,
            why: Some(why),
        });
        names
            .into_iter()
            .filter_map(as_a_whole)
            .chain(others)
            .collect()
    }

    /// A sentence for each slow start, and for each clone's duty.
    pub(super) fn measurements(&self) -> Vec<String> {
        let of_row = |row: &Row| {
            let (design, family) = (&row.design, row.part.family());
            let start_up = (row.start_up > Time::ZERO).then(|| {
                format!(
                    "{design} {family}: it takes about {} to start",
                    row.start_up
                )
            });
            let duty = row.duty.map(|duty| {
                let [own, real] = [duty, family.full_duty()].map(|share| 100.0 * share);
                format!(
                    "{design} {family}: at full brightness a dot is lit for {own:.1} % of the time, \
                     and the model's for {real:.1} %"
                )
            });
            let cases = row
                .why_no_more
                .iter()
                .map(|why| format!("no more random cases were run, as {why}"));
            let remarks = cases.chain(row.host.iter().flat_map(host::remarks));
            let remarks = Vec::from_iter(remarks.map(|it| format!("{design} {family}: {it}")));
            start_up.into_iter().chain(duty).chain(remarks)
        };
        self.record.summary.rows.values().flat_map(of_row).collect()
    }
}
