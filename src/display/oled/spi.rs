//! The SSD1306's reset pin and four-wire serial port, with the datasheet's timing.

use crate::base::units::Time;

const T_RES: Time = Time::us(3);
const T_CYCLE: Time = Time::ns(100);
/// SCLK's low time, and its high time.
const T_CLK: Time = Time::ns(20);
const T_CSS: Time = Time::ns(20);
const T_CSH: Time = Time::ns(10);
/// The setup time and the hold time, of SDIN and of D/C#.
const T_SETUP_HOLD: Time = Time::ns(15);

/// The level of each pin, or `None` for X or Z.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SpiPins {
    pub sclk: Option<bool>,
    pub sdin: Option<bool>,
    pub dc: Option<bool>,
    pub cs: Option<bool>,
    pub res: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpiEvent {
    /// A reset has begun or ended.
    Reset,
    Command(u8),
    Data(u8),
}

#[derive(Default)]
pub struct SpiPort {
    pins: SpiPins,
    /// When each pin last changed.
    sclk_at: Time,
    sdin_at: Time,
    dc_at: Time,
    cs_at: Time,
    res_at: Time,
    /// The last rise of SCLK that took a bit.
    bit_at: Option<Time>,
    bits: u8,
    register: u8,
    /// The pins mean nothing until the first whole reset, as the design may start at random too.
    pub has_been_reset: bool,
}

impl SpiPort {
    /// Takes the levels from `now` on. An error says which of the datasheet's rules they break.
    pub fn feed(&mut self, now: Time, pins: SpiPins) -> Result<Option<SpiEvent>, String> {
        let before = std::mem::replace(&mut self.pins, pins);
        let event = if before.res != pins.res {
            self.reset_changed(now, before)
        } else if self.has_been_reset && pins.res == Some(true) {
            self.check_changes(now, before)
                .and_then(|()| self.clock(now, before))
        } else {
            Ok(None)
        };
        for (changed_at, has_changed) in [
            (&mut self.sclk_at, before.sclk != pins.sclk),
            (&mut self.sdin_at, before.sdin != pins.sdin),
            (&mut self.dc_at, before.dc != pins.dc),
            (&mut self.cs_at, before.cs != pins.cs),
            (&mut self.res_at, before.res != pins.res),
        ] {
            if has_changed {
                *changed_at = now;
            }
        }
        event
    }

    fn reset_changed(&mut self, now: Time, before: SpiPins) -> Result<Option<SpiEvent>, String> {
        let is_release = (before.res, self.pins.res) == (Some(false), Some(true));
        if self.has_been_reset && self.pins.res.is_none() {
            return Err("RES# was X or Z".into());
        } else if self.has_been_reset && is_release {
            at_least(T_RES, now - self.res_at, "RES# was low for")?;
        }
        self.has_been_reset |= is_release && now - self.res_at >= T_RES;
        (self.bits, self.bit_at) = (0, None);
        Ok(Some(SpiEvent::Reset))
    }

    /// The hold times, and what may not happen inside a byte.
    fn check_changes(&self, now: Time, before: SpiPins) -> Result<(), String> {
        let pins = self.pins;
        if pins.cs.is_none() || pins.sclk.is_none() && pins.cs == Some(false) {
            return Err("CS# or SCLK was X or Z".into());
        }
        let Some(held) = self.bit_at.map(|rise| now - rise) else {
            return Ok(());
        };
        if before.sdin != pins.sdin {
            at_least(T_SETUP_HOLD, held, "SDIN's hold time was")?;
        }
        if before.dc != pins.dc && self.bits == 0 {
            at_least(T_SETUP_HOLD, held, "D/C#'s hold time was")?;
        }
        if before.sclk != pins.sclk {
            at_least(T_CLK, held, "SCLK was high for")?;
        }
        if before.cs != pins.cs {
            at_least(T_CSH, held, "CS#'s hold time was")?;
            if self.bits != 0 {
                return Err(format!("CS# rose after {} bits of a byte", self.bits));
            }
        }
        Ok(())
    }

    /// Takes a bit, if SCLK has risen while the module is selected.
    fn clock(&mut self, now: Time, before: SpiPins) -> Result<Option<SpiEvent>, String> {
        let pins = self.pins;
        let is_selected = pins.cs == Some(false) || before.cs == Some(false);
        if !is_selected || before.sclk == pins.sclk || pins.sclk != Some(true) {
            return Ok(None);
        }
        let stable = |has_changed: bool, at: Time| if has_changed { Time::ZERO } else { now - at };
        let setup = stable(before.cs != pins.cs, self.cs_at);
        at_least(T_CSS, setup, "CS#'s setup time was")?;
        at_least(T_CLK, now - self.sclk_at, "SCLK was low for")?;
        if let Some(last) = self.bit_at.replace(now) {
            at_least(T_CYCLE, now - last, "SCLK's period was")?;
        }
        let setup = stable(before.sdin != pins.sdin, self.sdin_at);
        at_least(T_SETUP_HOLD, setup, "SDIN's setup time was")?;
        let bit = pins.sdin.ok_or("SDIN was X or Z when SCLK rose")?;
        self.register = self.register << 1 | u8::from(bit);
        self.bits = (self.bits + 1) % 8;
        if self.bits != 0 {
            return Ok(None);
        }
        // D/C# is sampled with the eighth bit alone.
        let setup = stable(before.dc != pins.dc, self.dc_at);
        at_least(T_SETUP_HOLD, setup, "D/C#'s setup time was")?;
        Ok(Some(
            match pins.dc.ok_or("D/C# was X or Z at the end of a byte")? {
                true => SpiEvent::Data(self.register),
                false => SpiEvent::Command(self.register),
            },
        ))
    }
}

fn at_least(minimum: Time, length: Time, what: &str) -> Result<(), String> {
    match length >= minimum {
        true => Ok(()),
        false => Err(format!("{what} {length}; the SSD1306 needs {minimum}")),
    }
}
