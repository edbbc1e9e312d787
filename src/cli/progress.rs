//! Progress on standard error: a bar in a terminal, and a line now and then in a log.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, Once};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::answer::say;
use crate::base::threads::locked;
use crate::regress::progress::Progress;
use crate::report::findings::simulator_warning;
use crate::sim::warning::SimulatorWarning;

pub struct Terminal {
    bar: ProgressBar,
    start: Once,
    /// When the next line of a log is due, in seconds.
    next_line: AtomicU64,
    /// The last line about a proof, and when it was printed.
    last_of_proof: Mutex<Option<(String, Instant)>>,
}

impl Terminal {
    pub fn new() -> Self {
        Self {
            bar: ProgressBar::no_length(),
            start: Once::new(),
            next_line: AtomicU64::new(2),
            last_of_proof: Mutex::default(),
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

impl Progress for Terminal {
    fn building(&self, what: &str) {
        say(&format!("building {what}"));
    }

    fn note(&self, text: &str) {
        self.bar.suspend(|| say(&format!("note: {text}")));
    }

    fn warn(&self, warning: &SimulatorWarning) {
        self.bar
            .suspend(|| say(simulator_warning(warning).trim_end()));
    }

    fn status(&self, done: u64, total: Option<u64>, failed: u64) {
        self.start.call_once(|| {
            let template = total.map_or(
                "{spinner} {pos} cases, {elapsed}{msg}",
                |_| "{bar:40} {pos} of {len} cases, {eta} left{msg}",
            );
            self.bar
                .set_style(ProgressStyle::with_template(template).expect("the template is valid"));
            if let Some(total) = total {
                self.bar.set_length(total);
            }
            self.bar.reset();
        });
        if failed > 0 {
            self.bar.set_message(format!(", {failed} failed"));
        }
        self.bar.set_position(done);
        let seconds = self.bar.elapsed().as_secs();
        let due = |at| (seconds >= at).then_some(seconds + (seconds / 2).clamp(3, 300));
        let claim_line = || self.next_line.fetch_update(Relaxed, Relaxed, due).is_ok();
        if self.bar.is_hidden() && claim_line() {
            let of = self.bar.length().map(|total| format!(" of {total}"));
            say(&format!(
                "{}{} cases after {seconds} s{}",
                self.bar.position(),
                of.unwrap_or_default(),
                self.bar.message()
            ));
        }
    }

    fn proving(&self, design: &str, decided: usize, total: usize) {
        /// The line is repeated this often, even if it has not changed.
        const AT_LEAST_EVERY: Duration = Duration::from_secs(15);
        let (line, mut last) = (
            format!("proving {design}: {decided} of {total} properties decided"),
            locked(&self.last_of_proof),
        );
        let is_due = |(known, at): &(String, Instant)| {
            at.elapsed()
                >= if *known == line {
                    AT_LEAST_EVERY
                } else {
                    Duration::from_secs(1)
                }
        };
        if last.as_ref().is_none_or(is_due) {
            self.bar.finish_and_clear();
            say(&line);
            *last = Some((line, Instant::now()));
        }
    }

    fn shrinking(&self, signature: &str) {
        self.bar.finish_and_clear();
        say(&format!("shrinking and saving {signature}"));
    }
}
