//! An APB requester.

use super::line::{Line, Need, input, output};
use super::master::{Access, Fault, Lines, Master, Randomizer, ReadData};
use super::spec::BusSpec;

pub static SPEC: BusSpec = BusSpec {
    name: "apb",
    lines: &[
        input(Line::Psel, Need::Always, 1).or(&["pselx"]),
        input(Line::Penable, Need::Always, 1),
        input(Line::Pwrite, Need::Always, 1),
        input(Line::Paddr, Need::Optional, 64),
        input(Line::Pwdata, Need::ToWrite, 64),
        input(Line::Pstrb, Need::Optional, 8),
        input(Line::Pprot, Need::Optional, 3),
        output(Line::Prdata, Need::ToRead, 64),
        output(Line::Pready, Need::Optional, 1),
        output(Line::Pslverr, Need::Optional, 1).or(&["pslverror"]),
    ],
    write: [Line::Paddr, Line::Pwdata],
    read: [Line::Paddr, Line::Prdata],
    answers: &[],
    master: |random, _| {
        Box::new(Apb {
            random,
            access: None,
            phase: Phase::Setup,
            was_idle: false,
        })
    },
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// This many more clocks pass before the setup.
    Idle(u32),
    Setup,
    Access,
}

struct Apb {
    random: Randomizer,
    access: Option<Access>,
    phase: Phase,
    /// PSEL was low at the last edge, so another completer's setup phase may have been there.
    was_idle: bool,
}

impl Phase {
    fn after(clocks: u32) -> Self {
        if clocks == 0 {
            Self::Setup
        } else {
            Self::Idle(clocks)
        }
    }
}

impl Apb {
    fn selected(&self) -> Option<Access> {
        self.access
            .filter(|_| !matches!(self.phase, Phase::Idle(_)))
    }
}

impl Master for Apb {
    fn begin(&mut self, access: Access) {
        self.access = Some(access);
        self.phase = Phase::after(self.random.delay_for(access));
    }

    fn oldest(&self) -> Option<Access> {
        self.access
    }

    /// While PSEL is low, the other lines may carry another completer's transfer, PENABLE included.
    fn drive(&mut self, lines: &mut dyn Lines) {
        let selected = self.selected();
        let enable = selected
            .map(|_| self.phase == Phase::Access)
            .or((!self.was_idle).then_some(false));
        lines.set(Line::Psel, selected.is_some().into());
        let qualified = [
            (Line::Penable, enable.map(u64::from)),
            (Line::Pwrite, selected.map(|it| it.data.is_some().into())),
            (Line::Paddr, selected.map(|it| it.address)),
            (Line::Pwdata, selected.and_then(|it| it.data)),
            (
                Line::Pstrb,
                selected.map(|it| it.data.map_or(0, |_| u64::MAX)),
            ),
            (Line::Pprot, selected.map(|_| 0)),
        ];
        for (line, value) in qualified {
            self.random.set_or_randomize(lines, line, value);
        }
    }

    /// A completer's outputs mean something only in the access phase.
    fn sample(&mut self, lines: &dyn Lines) -> Result<Option<ReadData>, Fault> {
        self.was_idle = self.selected().is_none();
        let Some(access) = self.access else {
            return Ok(None);
        };
        match self.phase {
            Phase::Idle(clocks) => self.phase = Phase::after(clocks - 1),
            Phase::Setup => self.phase = Phase::Access,
            Phase::Access if lines.flag(Line::Pready, true)? => {
                if lines.flag(Line::Pslverr, false)? {
                    let response = "`pslverr`";
                    return Err(Fault::Error { response, access });
                }
                self.access = None;
                let word = lines.get(Line::Prdata).unwrap_or_default();
                return Ok(access.data.is_none().then_some(ReadData { access, word }));
            }
            Phase::Access => {}
        }
        Ok(None)
    }

    fn awaited(&self) -> &'static str {
        "`pready`"
    }
}
