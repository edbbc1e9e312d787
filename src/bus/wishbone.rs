//! A Wishbone B4 master that makes single transfers. The rules' numbers are the specification's.

use super::line::{Line, Need, input, output};
use super::master::{Access, Fault, Lines, Master, Randomizer, Word, broken};
use super::spec::BusSpec;

pub static SPEC: BusSpec = BusSpec {
    name: "wishbone",
    lines: &[
        input(Line::Stb, Need::Always, 1).or(&["strobe"]),
        input(Line::Cyc, Need::Always, 1).or(&["cycle"]),
        input(Line::We, Need::Optional, 1).or(&["wen", "write"]),
        input(Line::Adr, Need::Optional, 64).or(&["addr", "address"]),
        input(Line::Sel, Need::Optional, 8),
        input(Line::DatW, Need::ToWrite, 64).or(&["dat", "data", "wdata", "wdat", "dat_mosi"]),
        input(Line::Cti, Need::Optional, 3),
        input(Line::Bte, Need::Optional, 2),
        input(Line::Lock, Need::Optional, 1),
        output(Line::DatR, Need::ToRead, 64)
            .or(&["dat", "data", "rdata", "rdat", "rdt", "dat_miso"]),
        output(Line::Ack, Need::Always, 1),
        output(Line::Err, Need::Optional, 1),
        output(Line::Rty, Need::Optional, 1),
        output(Line::Stall, Need::Optional, 1),
    ],
    write: [Line::Adr, Line::DatW],
    read: [Line::Adr, Line::DatR],
    master: |random| {
        Box::new(Wishbone {
            random,
            access: None,
            phase: Phase::Request,
            has_ack_been_low: false,
        })
    },
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// Clocks before the request: first with CYC low, and then with CYC high.
    Delay {
        idle: u32,
        in_cycle: u32,
    },
    Request,
    /// A pipelined slave has taken the request.
    Response,
}

struct Wishbone {
    random: Randomizer,
    access: Option<Access>,
    phase: Phase,
    /// A slave with no wait states may tie ACK high (permission 3.35).
    has_ack_been_low: bool,
}

impl Phase {
    fn after(idle: u32, in_cycle: u32) -> Self {
        match idle + in_cycle {
            0 => Self::Request,
            _ => Self::Delay { idle, in_cycle },
        }
    }
}

impl Master for Wishbone {
    fn begin(&mut self, access: Access) {
        let in_cycle = if self.random.flip() {
            self.random.delay()
        } else {
            0
        };
        (self.access, self.phase) = (Some(access), Phase::after(self.random.delay(), in_cycle));
    }

    fn drive(&mut self, lines: &mut dyn Lines) {
        let request = self.access.filter(|_| self.phase == Phase::Request);
        let is_idle = self.access.is_none() || matches!(self.phase, Phase::Delay { idle: 1.., .. });
        lines.set(Line::Cyc, (!is_idle).into());
        lines.set(Line::Stb, request.is_some().into());
        let qualified = [
            (Line::We, request.map(|it| it.data.is_some().into())),
            (Line::Adr, request.map(|it| it.address)),
            (Line::Sel, request.map(|_| u64::MAX)),
            (Line::DatW, request.and_then(|it| it.data)),
            (Line::Cti, request.map(|_| 0)),
            (Line::Bte, request.map(|_| 0)),
        ];
        for (line, value) in qualified {
            self.random.set_or_randomize(lines, line, value);
        }
    }

    fn sample(&mut self, lines: &dyn Lines) -> Result<Option<Word>, Fault> {
        let [ack, err, rty] = [Line::Ack, Line::Err, Line::Rty].map(|line| lines.flag(line, false));
        let (ack, err, rty) = (ack?, err?, rty?);
        let is_pipelined = lines.get(Line::Stall).is_some();
        let is_owed = match self.access.map(|_| self.phase) {
            Some(Phase::Request) => !lines.flag(Line::Stall, false)?,
            Some(Phase::Response) => true,
            _ => false,
        };
        self.has_ack_been_low |= !ack;
        if !is_owed {
            if let Phase::Delay { idle, in_cycle } = self.phase {
                self.phase = Phase::after(idle.saturating_sub(1), in_cycle - u32::from(idle == 0));
            }
            let is_answer = ack && (self.has_ack_been_low || is_pipelined) || err || rty;
            return match (is_answer, is_pipelined) {
                (false, _) => Ok(None),
                (true, false) => broken(
                    "`ack`, `err` or `rty` was high while `stb` was low (Wishbone's rule 3.50)",
                ),
                (true, true) => {
                    broken("`ack`, `err` or `rty` was high, and no request had been taken")
                }
            };
        }
        match (ack, err, rty) {
            (true, false, false) => {
                self.access = None;
                return Ok(Some(lines.get(Line::DatR).unwrap_or_default()));
            }
            (false, true, false) => return Err(Fault::Error("`err`".into())),
            (false, false, true) => self.phase = Phase::after(1 + self.random.delay(), 0),
            (false, false, false) if is_pipelined => self.phase = Phase::Response,
            (false, false, false) => {}
            _ => {
                return broken(
                    "more than one of `ack`, `err` and `rty` was high (Wishbone's rule 3.45)",
                );
            }
        }
        Ok(None)
    }

    fn awaited(&self) -> &'static str {
        "`ack`"
    }
}
