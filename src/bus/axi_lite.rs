//! An AXI4-Lite manager. It keeps several transactions outstanding, and overlaps reads with writes.
//!
//! The bus orders writes among themselves, and reads among themselves. So a read is held back until
//! the subordinate has offered its response to each earlier write, and a write likewise.

use std::collections::VecDeque;

use super::line::{Line, Need, input, output};
use super::master::{Access, Fault, Lines, Master, Randomizer, ReadData, Word, broken};
use super::spec::BusSpec;

pub static SPEC: BusSpec = BusSpec {
    name: "axi-lite",
    lines: &[
        input(Line::Awvalid, Need::Always, 1),
        output(Line::Awready, Need::Always, 1),
        input(Line::Awaddr, Need::Optional, 64),
        input(Line::Awprot, Need::Optional, 3),
        input(Line::Wvalid, Need::Always, 1),
        output(Line::Wready, Need::Always, 1),
        input(Line::Wdata, Need::Always, 64),
        input(Line::Wstrb, Need::Optional, 8),
        output(Line::Bvalid, Need::Always, 1),
        input(Line::Bready, Need::Always, 1),
        output(Line::Bresp, Need::Optional, 2),
        input(Line::Arvalid, Need::ToRead, 1),
        output(Line::Arready, Need::ToRead, 1),
        input(Line::Araddr, Need::Optional, 64),
        input(Line::Arprot, Need::Optional, 3),
        output(Line::Rvalid, Need::ToRead, 1),
        input(Line::Rready, Need::ToRead, 1),
        output(Line::Rdata, Need::ToRead, 64),
        output(Line::Rresp, Need::Optional, 2),
    ],
    write: [Line::Awaddr, Line::Wdata],
    read: [Line::Araddr, Line::Rdata],
    answers: &[Line::Bvalid, Line::Rvalid],
    master: |random, _| Box::new(AxiLite::new(random)),
};

/// A channel to the subordinate: AW, W or AR.
struct Request {
    valid: Line,
    ready: Line,
    /// The address or data, and then the protection or strobes.
    payload: [Line; 2],
    /// For each transfer that is to come, the idle clocks before it, and its payload.
    queue: VecDeque<(u32, [u64; 2])>,
}

impl Request {
    fn new(valid: Line, ready: Line, payload: [Line; 2]) -> Self {
        Self {
            valid,
            ready,
            payload,
            queue: VecDeque::new(),
        }
    }

    fn drive(&self, random: &mut Randomizer, lines: &mut dyn Lines) {
        let offered = self.queue.front().filter(|(delay, _)| *delay == 0);
        lines.set(self.valid, offered.is_some().into());
        for (at, line) in self.payload.into_iter().enumerate() {
            random.set_or_randomize(lines, line, offered.map(|(_, values)| values[at]));
        }
    }

    fn sample(&mut self, lines: &dyn Lines) -> Result<(), Fault> {
        match self.queue.front_mut() {
            Some((0, _)) if lines.flag(self.ready, false)? => _ = self.queue.pop_front(),
            Some((delay, _)) => *delay = delay.saturating_sub(1),
            None => {}
        }
        Ok(())
    }

    /// Whether the transfer for the first transaction that awaits `response` has been taken.
    fn has_sent_first_for(&self, response: &Response) -> bool {
        self.queue.len() < response.awaited.len()
    }
}

/// A channel from the subordinate: B or R.
struct Response {
    valid: Line,
    ready: Line,
    code: Line,
    data: Option<Line>,
    /// The transactions that have been put on their request channels, and have not ended.
    awaited: VecDeque<Access>,
    /// READY waits for this many clocks of VALID, which the subordinate must not wait for in turn.
    delay: u32,
    is_ready: bool,
    /// What was offered at the last edge, and not taken.
    held: Option<(u64, Word)>,
}

impl Response {
    fn new(valid: Line, ready: Line, code: Line, data: Option<Line>) -> Self {
        Self {
            valid,
            ready,
            code,
            data,
            awaited: VecDeque::new(),
            delay: 0,
            is_ready: false,
            held: None,
        }
    }

    /// Whether each transaction has taken effect, as its response has been offered.
    fn is_all_answered(&self) -> bool {
        self.awaited.len() == usize::from(self.held.is_some())
    }

    fn drive(&mut self, random: &mut Randomizer, lines: &mut dyn Lines) {
        self.is_ready = match self.awaited.front() {
            Some(access) => self.delay == 0 || access.is_urgent,
            None => random.flip(),
        };
        lines.set(self.ready, self.is_ready.into());
    }

    /// `is_owed` says that earlier edges have taken a whole request which has had no response.
    fn sample(
        &mut self,
        is_owed: bool,
        random: &mut Randomizer,
        lines: &dyn Lines,
    ) -> Result<Option<ReadData>, Fault> {
        let (valid, ready) = (self.valid, self.ready);
        if !lines.flag(valid, false)? {
            return match self.held {
                Some(_) => broken(&format!("`{valid}` fell before `{ready}` was high")),
                None => Ok(None),
            };
        }
        let Some(&access) = self.awaited.front().filter(|_| is_owed) else {
            return broken(&format!(
                "`{valid}` was high, and no whole request had been taken"
            ));
        };
        let data = self.data.and_then(|line| lines.get(line));
        let offered = (lines.known(self.code, 0)?, data.unwrap_or_default());
        let before = self.held.replace(offered);
        if before.is_some_and(|held| held != offered) {
            return broken(&format!(
                "the response changed while `{valid}` was waiting for `{ready}`"
            ));
        }
        if !self.is_ready {
            self.delay = self.delay.saturating_sub(1);
            return Ok(None);
        }
        self.awaited.pop_front();
        (self.held, self.delay) = (None, random.delay());
        match offered {
            (0, word) => Ok(Some(ReadData { access, word })),
            (code, _) => {
                let response = ["", "EXOKAY", "SLVERR", "DECERR"][code as usize];
                Err(Fault::Error { response, access })
            }
        }
    }
}

struct AxiLite {
    random: Randomizer,
    /// The transactions that wait for earlier ones, each with a read that is to run beside it.
    held_back: VecDeque<(Access, Option<Access>)>,
    max_outstanding: usize,
    aw: Request,
    w: Request,
    ar: Request,
    b: Response,
    r: Response,
}

impl AxiLite {
    fn new(random: Randomizer) -> Self {
        Self {
            random,
            held_back: VecDeque::new(),
            max_outstanding: 1,
            aw: Request::new(Line::Awvalid, Line::Awready, [Line::Awaddr, Line::Awprot]),
            w: Request::new(Line::Wvalid, Line::Wready, [Line::Wdata, Line::Wstrb]),
            ar: Request::new(Line::Arvalid, Line::Arready, [Line::Araddr, Line::Arprot]),
            b: Response::new(Line::Bvalid, Line::Bready, Line::Bresp, None),
            r: Response::new(Line::Rvalid, Line::Rready, Line::Rresp, Some(Line::Rdata)),
        }
    }

    fn add(&mut self, access: Access, beside: Option<Access>) {
        self.held_back.push_back((access, beside));
        self.max_outstanding = self.random.outstanding_after(access);
    }

    /// Puts each transaction on its channels, once nothing earlier could be overtaken by it.
    fn release(&mut self) {
        while let Some(&(access, beside)) = self.held_back.front() {
            let is_write = access.data.is_some();
            let other_direction = if is_write { &self.r } else { &self.b };
            if !other_direction.is_all_answered() {
                return;
            }
            self.held_back.pop_front();
            for access in [access].into_iter().chain(beside) {
                self.request(access);
            }
        }
    }

    fn request(&mut self, access: Access) {
        let address = (self.random.delay_for(access), [access.address, 0]);
        if let Some(data) = access.data {
            let delay = self.random.delay_for(access);
            self.aw.queue.push_back(address);
            self.w.queue.push_back((delay, [data, u64::MAX]));
            self.b.awaited.push_back(access);
        } else {
            self.ar.queue.push_back(address);
            self.r.awaited.push_back(access);
        }
    }
}

impl Master for AxiLite {
    fn begin(&mut self, access: Access) {
        self.add(access, None);
    }

    fn begin_with_read(&mut self, write: Access, read: Access) {
        let beside = self.random.flip().then_some(read);
        self.add(write, beside);
    }

    fn has_room(&self) -> bool {
        self.held_back.len() + self.b.awaited.len() + self.r.awaited.len() < self.max_outstanding
    }

    fn oldest(&self) -> Option<Access> {
        let held_back = self.held_back.front().map(|(access, _)| access);
        let firsts = [self.b.awaited.front(), self.r.awaited.front(), held_back];
        let firsts = firsts.into_iter().flatten().copied();
        firsts.min_by_key(|access| access.number)
    }

    fn awaited(&self) -> &'static str {
        let is_write = self.oldest().is_some_and(|access| access.data.is_some());
        match is_write {
            true if !self.aw.has_sent_first_for(&self.b) => "`awready`",
            true if !self.w.has_sent_first_for(&self.b) => "`wready`",
            true => "`bvalid`",
            false if !self.ar.has_sent_first_for(&self.r) => "`arready`",
            false => "`rvalid`",
        }
    }

    fn drive(&mut self, lines: &mut dyn Lines) {
        self.release();
        for request in [&self.aw, &self.w, &self.ar] {
            request.drive(&mut self.random, lines);
        }
        for response in [&mut self.b, &mut self.r] {
            response.drive(&mut self.random, lines);
        }
    }

    fn sample(&mut self, lines: &dyn Lines) -> Result<Option<ReadData>, Fault> {
        let owes_b = self.aw.has_sent_first_for(&self.b) && self.w.has_sent_first_for(&self.b);
        let owes_r = self.ar.has_sent_first_for(&self.r);
        self.b.sample(owes_b, &mut self.random, lines)?;
        let read = self.r.sample(owes_r, &mut self.random, lines)?;
        for request in [&mut self.aw, &mut self.w, &mut self.ar] {
            request.sample(lines)?;
        }
        Ok(read)
    }

    fn check_in_reset(&self, lines: &dyn Lines) -> Result<(), Fault> {
        for &valid in SPEC.answers {
            if lines.flag(valid, false)? {
                return broken(&format!("`{valid}` was high"));
            }
        }
        Ok(())
    }
}
