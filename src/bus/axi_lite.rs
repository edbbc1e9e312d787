//! An AXI4-Lite manager, with one transaction under way at a time.

use super::line::{Line, Need, input, output};
use super::master::{Access, Fault, Lines, Master, Randomizer, Word, broken};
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
    master: |random| Box::new(AxiLite::new(random)),
};

/// A channel to the subordinate: AW, W or AR.
struct Request {
    valid: Line,
    ready: Line,
    /// The address or data, and then the protection or strobes.
    payload: [Line; 2],
    /// The clocks until it is offered, and its payload. `None` once it has been taken.
    pending: Option<(u32, [u64; 2])>,
}

impl Request {
    fn new(valid: Line, ready: Line, payload: [Line; 2]) -> Self {
        Self {
            valid,
            ready,
            payload,
            pending: None,
        }
    }

    fn drive(&self, random: &mut Randomizer, lines: &mut dyn Lines) {
        let offered = self.pending.filter(|(delay, _)| *delay == 0);
        lines.set(self.valid, offered.is_some().into());
        for (at, line) in self.payload.into_iter().enumerate() {
            random.set_or_randomize(lines, line, offered.map(|(_, values)| values[at]));
        }
    }

    fn sample(&mut self, lines: &dyn Lines) -> Result<(), Fault> {
        match &mut self.pending {
            Some((0, _)) if lines.flag(self.ready, false)? => self.pending = None,
            Some((delay, _)) => *delay = delay.saturating_sub(1),
            None => {}
        }
        Ok(())
    }
}

/// A channel from the subordinate: B or R.
struct Response {
    valid: Line,
    ready: Line,
    code: Line,
    data: Option<Line>,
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
            delay: 0,
            is_ready: false,
            held: None,
        }
    }

    fn drive(&mut self, is_awaited: bool, random: &mut Randomizer, lines: &mut dyn Lines) {
        self.is_ready = if is_awaited {
            self.delay == 0
        } else {
            random.flip()
        };
        lines.set(self.ready, self.is_ready.into());
    }

    /// `is_owed` says that earlier edges have taken the whole request.
    fn sample(&mut self, is_owed: bool, lines: &dyn Lines) -> Result<Option<Word>, Fault> {
        let (valid, ready) = (self.valid, self.ready);
        if !lines.flag(self.valid, false)? {
            return match self.held {
                Some(_) => broken(&format!("`{valid}` fell before `{ready}` was high")),
                None => Ok(None),
            };
        }
        if !is_owed {
            return broken(&format!(
                "`{valid}` was high, and no whole request had been taken"
            ));
        }
        let data = self
            .data
            .and_then(|line| lines.get(line))
            .unwrap_or_default();
        let offered = (lines.known(self.code, 0)?, data);
        if self
            .held
            .replace(offered)
            .is_some_and(|held| held != offered)
        {
            return broken(&format!(
                "the response changed while `{valid}` was waiting for `{ready}`"
            ));
        }
        self.delay = self.delay.saturating_sub(1);
        match self.held.take_if(|_| self.is_ready) {
            None => Ok(None),
            Some((0, data)) => Ok(Some(data)),
            Some((code, _)) => Err(Fault::Error(
                ["", "EXOKAY", "SLVERR", "DECERR"][code as usize].into(),
            )),
        }
    }
}

struct AxiLite {
    random: Randomizer,
    access: Option<Access>,
    /// AW, W and AR.
    requests: [Request; 3],
    /// B and R.
    responses: [Response; 2],
}

impl AxiLite {
    fn new(random: Randomizer) -> Self {
        Self {
            random,
            access: None,
            requests: [
                Request::new(Line::Awvalid, Line::Awready, [Line::Awaddr, Line::Awprot]),
                Request::new(Line::Wvalid, Line::Wready, [Line::Wdata, Line::Wstrb]),
                Request::new(Line::Arvalid, Line::Arready, [Line::Araddr, Line::Arprot]),
            ],
            responses: [
                Response::new(Line::Bvalid, Line::Bready, Line::Bresp, None),
                Response::new(Line::Rvalid, Line::Rready, Line::Rresp, Some(Line::Rdata)),
            ],
        }
    }

    /// Whether the access under way ends on B, and whether it ends on R.
    fn awaits(&self) -> [bool; 2] {
        [true, false].map(|is_write| self.access.is_some_and(|it| it.data.is_some() == is_write))
    }
}

impl Master for AxiLite {
    fn begin(&mut self, access: Access) {
        let address = [access.address, 0];
        let payloads = match access.data {
            Some(data) => [Some(address), Some([data, u64::MAX]), None],
            None => [None, None, Some(address)],
        };
        for (request, payload) in self.requests.iter_mut().zip(payloads) {
            request.pending = payload.map(|values| (self.random.delay(), values));
        }
        for response in &mut self.responses {
            response.delay = self.random.delay();
        }
        self.access = Some(access);
    }

    fn drive(&mut self, lines: &mut dyn Lines) {
        for request in &self.requests {
            request.drive(&mut self.random, lines);
        }
        let awaits = self.awaits();
        for (response, is_awaited) in self.responses.iter_mut().zip(awaits) {
            response.drive(is_awaited, &mut self.random, lines);
        }
    }

    fn sample(&mut self, lines: &dyn Lines) -> Result<Option<Word>, Fault> {
        let is_taken = self.requests.iter().all(|it| it.pending.is_none());
        let (mut result, awaits) = (None, self.awaits());
        for (response, is_awaited) in self.responses.iter_mut().zip(awaits) {
            result = result.or(response.sample(is_awaited && is_taken, lines)?);
        }
        self.requests
            .iter_mut()
            .try_for_each(|request| request.sample(lines))?;
        self.access.take_if(|_| result.is_some());
        Ok(result)
    }

    fn awaited(&self) -> &'static str {
        let pending = self.requests.iter().position(|it| it.pending.is_some());
        match (pending, self.awaits()) {
            (Some(channel), _) => ["`awready`", "`wready`", "`arready`"][channel],
            (None, [true, _]) => "`bvalid`",
            (None, _) => "`rvalid`",
        }
    }
}
