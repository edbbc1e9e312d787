//! What a controller owes one display: no byte lost, doubled, reordered or misdirected.

use std::collections::VecDeque;

use crate::base::units::Time;
use crate::display::model::pins::{Edges, Pin, Pins};
use crate::display::model::serial::Window;
use crate::display::model::state::State;
use crate::display::rules::finding::Finding;
use crate::display::rules::report::Report;
use crate::display::rules::rule::{Rule, RuleSet, Severity};
use crate::dut::port_key::PortKey;
use crate::dut::target::Target;
use crate::env::scoreboard::sender_check::SenderCheck;
use crate::env::verdict::{Verdict, fail, fail_with_help, timed_out};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pending {
    Byte(u8),
    Reset,
}

/// Who makes the multiplex clock, if there is one on the pins.
#[derive(PartialEq, Eq)]
pub enum MuxClockOwner {
    Design,
    Display,
}

pub struct DeliveryCheck {
    mux_clock_owner: MuxClockOwner,
    queue: VecDeque<Pending>,
    /// The pulses of RST that would be in order, though they are not owed: those of the design's
    /// own reset, and one for each request that may have merged with another.
    optional_resets: u32,
    /// How often RST may fall for one reset of the design: with it, and perhaps again after it.
    pulses_per_reset: u32,
    is_design_in_reset: bool,
    /// Where the design's reset has ended inside a window: what that window may still deliver.
    interrupted: Option<Option<Pending>>,
    /// RST has been low at some time.
    was_reset: bool,
    pins: Pins,
}

impl SenderCheck for DeliveryCheck {
    fn fatal_rules(&self, target: &Target) -> RuleSet {
        // The project's own cores must meet the borrowed minimums too.
        let only_warnings = if target.is_own {
            RuleSet::default()
        } else {
            target.part.family().borrowed_minimums()
        };
        RuleSet::TIMING_ERRORS
            .without(only_warnings)
            .or(RuleSet::of(&[
                Rule::BitCount,
                Rule::EmptyLoad,
                Rule::UnknownLevel,
                Rule::RuntPulse,
            ]))
            .or(RuleSet::of(&target.policy.deny))
    }

    fn may_suit_either_prescale(&self) -> bool {
        self.mux_clock_owner == MuxClockOwner::Design
    }

    /// A design may send a byte while it is still on offer, and take it only afterwards.
    fn byte_offered(&mut self, byte: u8) {
        self.queue.push_back(Pending::Byte(byte));
    }

    fn reset_requested(&mut self, is_rst_low: bool) {
        match self.queue.back() {
            Some(Pending::Reset) => self.optional_resets += 1,
            None if is_rst_low => self.optional_resets += 1,
            _ => self.queue.push_back(Pending::Reset),
        }
    }

    /// When it ends, all that was accepted has been abandoned.
    fn own_reset(&mut self, is_active: bool) {
        self.is_design_in_reset = is_active;
        if is_active {
            self.optional_resets = self.pulses_per_reset;
            return;
        }
        if self.pins.is_low(Pin::Load) && self.interrupted.is_none() {
            self.interrupted = Some(self.queue.front().copied());
        }
        self.queue.clear();
    }

    fn pins_changed(&mut self, edges: &Edges, window: Option<&Window>, _: &State) -> Verdict {
        self.pins = edges.now;
        self.was_reset |= edges.in_reset();
        if edges.fell(Pin::Rst) {
            self.rst_fell(edges.time)?;
        }
        window.map_or(Ok(()), |window| self.window_ended(window))
    }

    fn pending(&self) -> usize {
        self.queue.len()
    }

    fn require_finished(&mut self, now: Time, waited: Time, _: &State) -> Verdict {
        match self.queue.front() {
            Some(Pending::Byte(byte)) => {
                let message =
                    format!("0x{byte:02X} was accepted, and had not arrived after {waited}");
                let mut lost = timed_out(Rule::LostByte, [now - waited, now], message);
                if self.pins.is_low(Pin::Rst) {
                    lost = lost.with_help("RST is still low, so the display ignores every byte");
                }
                Err(lost.into())
            }
            Some(Pending::Reset) => {
                let message =
                    format!("a reset was requested, and RST had not fallen after {waited}");
                Err(timed_out(Rule::WrongReset, [now - waited, now], message).into())
            }
            None => Ok(()),
        }
    }

    fn close(&self, report: &mut Report, target: &Target, now: Time) {
        // What the bytes mean is the stimulus's doing, and not the design's.
        report.findings.retain(|finding| match finding.rule {
            Rule::Duty | Rule::RuntPulse => true,
            Rule::MuxClock | Rule::SuspectClock => self.mux_clock_owner == MuxClockOwner::Design,
            rule => RuleSet::TIMING.contains(rule) && finding.severity != Severity::Error,
        });
        // A controller that makes a multiplex clock means it to be used.
        for finding in &mut report.findings {
            if finding.rule == Rule::SuspectClock {
                finding.severity = Severity::Error;
            }
        }
        if target.wiring.has(PortKey::Rst) && !self.was_reset {
            let message = "`rst` is never low, so the display is never reset";
            let help = "pulse it after the design's own reset";
            let never = Finding::new(Rule::NoReset, now, message).with_help(help);
            report.findings.push(never);
        }
        report.close(&target.policy, now, None);
    }
}

impl DeliveryCheck {
    pub fn new(target: &Target, mux_clock_owner: MuxClockOwner) -> Self {
        let is_rst_prompt = target.wiring.reset_asserts_rst();
        Self {
            mux_clock_owner,
            queue: VecDeque::new(),
            optional_resets: 1,
            pulses_per_reset: if is_rst_prompt { 1 } else { 2 },
            is_design_in_reset: false,
            interrupted: None,
            was_reset: false,
            pins: Pins::UNKNOWN,
        }
    }

    fn rst_fell(&mut self, time: Time) -> Verdict {
        if self.queue.front() == Some(&Pending::Reset) {
            self.queue.pop_front();
            return Ok(());
        }
        if self.optional_resets > 0 {
            self.optional_resets -= 1;
            return Ok(());
        }
        let why = if self.queue.contains(&Pending::Reset) {
            "before an earlier byte had been sent"
        } else {
            "with no request"
        };
        fail(Rule::WrongReset, time, format!("RST fell {why}"))
    }

    fn window_ended(&mut self, window: &Window) -> Verdict {
        let interrupted = self.interrupted.take();
        let Some(byte) = window.byte else {
            return Ok(());
        };
        let time = window.end;
        if window.touched_reset {
            let message =
                format!("a window was open during a reset, and then delivered 0x{byte:02X}");
            return fail(Rule::WrongReset, time, message);
        }
        let expected = interrupted.unwrap_or_else(|| self.queue.pop_front());
        let has_met_reset = self.is_design_in_reset || interrupted.is_some();
        if self.optional_resets > 0 && !has_met_reset && !self.queue.contains(&Pending::Reset) {
            self.optional_resets = 0;
        }
        match expected {
            Some(Pending::Byte(sent)) if sent == byte => Ok(()),
            Some(Pending::Byte(sent)) => {
                let message =
                    format!("0x{sent:02X} was accepted, and the display got 0x{byte:02X}");
                let help = if self.queue.front() == Some(&Pending::Byte(byte)) {
                    "that is the next byte, so one was dropped: `ready` may be high a clock too \
                     long or too soon"
                } else if sent.reverse_bits() == byte {
                    "send the least significant bit first"
                } else {
                    "look for a byte that is read after the clock edge that takes it, or for bytes \
                     that are taken while the design has no room, or is still in reset"
                };
                fail_with_help(Rule::WrongByte, time, message, help)
            }
            Some(Pending::Reset) => {
                let message = format!("0x{byte:02X} came before the reset that was requested");
                fail(Rule::WrongReset, time, message)
            }
            None => {
                let message = format!("the display got 0x{byte:02X}, and no byte was owed to it");
                fail(Rule::ExtraByte, time, message)
            }
        }
    }
}
