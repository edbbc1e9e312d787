//! A Wishbone B4 master, classic or pipelined. The rules' numbers are the specification's.

use std::collections::VecDeque;

use super::line::{Line, Need, input, output};
use super::master::{Access, Fault, Lines, Master, Randomizer, ReadData, broken};
use super::options::{WishboneMode, WishboneOptions};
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
    answers: &[Line::Ack, Line::Err, Line::Rty],
    master: |random, options| Box::new(Wishbone::new(random, options)),
};

/// An access whose request the slave has not taken yet.
struct Request {
    access: Access,
    /// The clocks before STB rises: first with CYC low, if no answer is owed, and then with CYC high.
    idle: u32,
    in_cycle: u32,
}

struct Wishbone {
    random: Randomizer,
    options: WishboneOptions,
    requests: VecDeque<Request>,
    /// The accesses that a pipelined slave has taken, and not answered.
    taken: VecDeque<Access>,
    max_outstanding: usize,
    /// STB is high for the first of `requests`.
    is_requesting: bool,
    /// STB is high for another slave.
    is_stb_without_cyc: bool,
    last_written_address: Option<u64>,
    /// A slave with no wait states may tie ACK high (permission 3.35).
    has_ack_been_low: bool,
}

impl Wishbone {
    fn new(random: Randomizer, options: WishboneOptions) -> Self {
        Self {
            random,
            options,
            requests: VecDeque::new(),
            taken: VecDeque::new(),
            max_outstanding: 1,
            is_requesting: false,
            is_stb_without_cyc: false,
            last_written_address: None,
            has_ack_been_low: false,
        }
    }

    fn is_pipelined(&self) -> bool {
        self.options.mode == WishboneMode::Pipelined
    }

    /// A retry would put an access after those that have followed it. So with a slave that can ask
    /// for one, only reads of one register overlap.
    fn may_follow_taken(&self, access: Access, lines: &dyn Lines) -> bool {
        let is_same_read = |earlier: &Access| {
            earlier.data.is_none() && access.data.is_none() && earlier.address == access.address
        };
        lines.get(Line::Rty).is_none() || self.taken.iter().all(is_same_read)
    }

    /// A bus that selects its slaves by CYC alone shows each of them the others' requests. Those at
    /// the address that this slave is written at would do the most harm.
    fn drive_other_slaves_request(&mut self, lines: &mut dyn Lines) {
        let Some(address) = self.last_written_address else {
            return;
        };
        self.is_stb_without_cyc = self.random.flip();
        lines.set(Line::Stb, self.is_stb_without_cyc.into());
        if self.random.flip() {
            lines.set(Line::Adr, address);
            lines.set(Line::Sel, u64::MAX);
        }
    }

    /// A request that is stalled on the bus must stay there, so the retry comes after it.
    fn retry(&mut self, access: Access) {
        let request = Request {
            access,
            idle: 1 + self.random.delay(),
            in_cycle: 0,
        };
        self.requests.insert(self.is_requesting.into(), request);
    }

    fn unasked_answer(&self) -> &'static str {
        if self.is_stb_without_cyc {
            "`ack`, `err` or `rty` was high while `cyc` was low (Wishbone's rule 3.30)"
        } else if self.is_pipelined() {
            "`ack`, `err` or `rty` was high, and no request had been taken"
        } else {
            "`ack`, `err` or `rty` was high while `stb` was low (Wishbone's rule 3.50)"
        }
    }
}

impl Master for Wishbone {
    fn begin(&mut self, access: Access) {
        let idle = self.random.delay_for(access);
        let is_cyc_early = self.random.flip();
        let in_cycle = self.random.delay_for(access) * u32::from(is_cyc_early);
        self.requests.push_back(Request {
            access,
            idle,
            in_cycle,
        });
        if self.is_pipelined() {
            self.max_outstanding = self.random.outstanding_after(access);
        }
        if access.data.is_some() {
            self.last_written_address = Some(access.address);
        }
    }

    fn has_room(&self) -> bool {
        self.requests.len() + self.taken.len() < self.max_outstanding
    }

    fn oldest(&self) -> Option<Access> {
        let requested = self.requests.front().map(|request| &request.access);
        self.taken.front().or(requested).copied()
    }

    fn awaited(&self) -> &'static str {
        if self.is_pipelined() && self.taken.is_empty() {
            "`stall` to fall"
        } else {
            "`ack`"
        }
    }

    fn drive(&mut self, lines: &mut dyn Lines) {
        let next = self.requests.front().filter(|request| request.idle == 0);
        let is_in_cycle = next.is_some() || !self.taken.is_empty();
        let request = next
            .filter(|next| next.in_cycle == 0 && self.may_follow_taken(next.access, lines))
            .map(|next| next.access);
        (self.is_requesting, self.is_stb_without_cyc) = (request.is_some(), false);
        lines.set(Line::Cyc, is_in_cycle.into());
        lines.set(Line::Stb, self.is_requesting.into());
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
        if !is_in_cycle && !self.options.relies_on_stb {
            self.drive_other_slaves_request(lines);
        }
    }

    fn sample(&mut self, lines: &dyn Lines) -> Result<Option<ReadData>, Fault> {
        let [ack, err, rty] = [Line::Ack, Line::Err, Line::Rty].map(|line| lines.flag(line, false));
        let (ack, err, rty) = (ack?, err?, rty?);
        self.has_ack_been_low |= !ack;
        let is_answer = ack || err || rty;
        let is_taken = self.is_requesting
            && if self.is_pipelined() {
                !lines.flag(Line::Stall, false)?
            } else {
                is_answer
            };
        match self.requests.front_mut() {
            Some(request) if is_taken => {
                self.taken.push_back(request.access);
                self.requests.pop_front();
                self.is_requesting = false;
            }
            Some(Request {
                idle: idle @ 1.., ..
            }) => *idle -= 1,
            Some(Request { in_cycle, .. }) => *in_cycle = in_cycle.saturating_sub(1),
            None => {}
        }
        if !is_answer {
            return Ok(None);
        }
        let Some(access) = self.taken.pop_front() else {
            let is_tied_high = !self.has_ack_been_low && !self.is_pipelined() && !err && !rty;
            return if is_tied_high {
                Ok(None)
            } else {
                broken(self.unasked_answer())
            };
        };
        match (ack, err, rty) {
            (true, false, false) => {
                let word = lines.get(Line::DatR).unwrap_or_default();
                Ok(access.data.is_none().then_some(ReadData { access, word }))
            }
            (false, true, false) => {
                let response = "`err`";
                Err(Fault::Error { response, access })
            }
            (false, false, true) => {
                self.retry(access);
                Ok(None)
            }
            _ => broken("more than one of `ack`, `err` and `rty` was high (Wishbone's rule 3.45)"),
        }
    }
}
