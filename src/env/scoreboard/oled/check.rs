//! Feeds a clone's pins to the model of a module, and compares its glass with the display's model.
//!
//! A change must be on the glass within [`OLED_LATENCY`]. The module takes up to a frame of that
//! to scan its RAM, and the clone has the rest to write it.

use super::expected::ExpectedPicture;
use crate::base::units::Time;
use crate::display::model::command::Control;
use crate::display::model::device::Model;
use crate::display::model::dots::Dots;
use crate::display::model::pins::{Edges, Pin};
use crate::display::oled::layout::{Layout, OledModule};
use crate::display::oled::pixels::{Height, Pixels};
use crate::display::oled::spi::{SpiEvent, SpiPins, SpiPort};
use crate::display::oled::ssd1306::Ssd1306;
use crate::display::rules::finding::{Difference, Finding};
use crate::display::rules::rule::Rule;
use crate::display::table::Family;
use crate::dut::port_key::PortKey;
use crate::env::coverage::settings::Lighting;
use crate::env::monitor::{Changed, PortMonitor};
use crate::env::scoreboard::light::{LightCheck, LightReading};
use crate::env::times::OLED_LATENCY;
use crate::env::verdict::{Verdict, fail};

/// A module gives light this long after `AF`. The first wait is part of its power-up, and is not
/// held against the clone.
const WAKE_TIME: Time = Time::ms(100);
/// How far the contrast may be off, beside one step for rounding.
const TOLERANCE: f64 = 0.05;

/// The expected picture when it was last worked out.
struct DuePicture {
    dots: Dots,
    lit: Pixels,
    unknown: Pixels,
    control: Option<Control>,
}

pub struct OledCheck {
    layout: Layout,
    height: Height,
    port: SpiPort,
    module: Ssd1306,
    /// When the module's last `AF` takes effect. `None` before the first.
    awake_from: Option<Time>,
    /// How long the clone may take to write a change.
    allowance: Time,
    expected: ExpectedPicture,
    /// `None` while the clone may still be setting the module up.
    due: Option<DuePicture>,
    trusted: bool,
    is_clock_external: bool,
    /// Since when no change has been pending.
    steady_from: Time,
    comparisons: u64,
    measured: u64,
}

impl OledCheck {
    pub fn new(family: Family, oled: OledModule, start_up: Time) -> Self {
        let module = Ssd1306::after_reset();
        Self {
            layout: Layout::new(family, oled),
            height: oled.height,
            port: SpiPort::default(),
            allowance: OLED_LATENCY - module.longest_frame(),
            module,
            awake_from: None,
            expected: ExpectedPicture::new(family, start_up),
            due: None,
            trusted: true,
            is_clock_external: false,
            steady_from: Time::ZERO,
            comparisons: 0,
            measured: 0,
        }
    }

    /// The oldest change is due at `now`.
    fn require_oldest(&mut self, now: Time) -> Verdict {
        self.expected.require_oldest();
        let (dots, control) = (self.expected.dots(), self.expected.control());
        self.due = Some(DuePicture {
            dots,
            lit: self.layout.draw(|row| dots.lit_in(row)),
            unknown: self.layout.draw(|row| dots.unknown_in(row)),
            control,
        });
        self.compare(now)?;
        self.comparisons += u64::from(dots != Dots::unknown(dots.family()));
        if let (Some(control), None) = (control, self.expected.oldest_pending()) {
            let lighting = Lighting {
                mode: control.mode,
                external: self.is_clock_external,
                prescale: control.prescale,
            };
            let shows_level = dots.lit_count() > 0 || contrast_for(control) == 0.0;
            self.measured |= u64::from(shows_level) << lighting.number();
            self.steady_from = now;
        }
        Ok(())
    }

    /// Says whether the glass may have changed.
    fn take(&mut self, now: Time, event: SpiEvent) -> Result<bool, String> {
        let was_on = self.module.settings.is_on;
        let has_changed = match event {
            SpiEvent::Data(byte) => return self.module.write_data(byte),
            SpiEvent::Command(byte) => self.module.write_command(byte)?,
            SpiEvent::Reset => {
                self.module = Ssd1306::after_reset();
                true
            }
        };
        if self.module.settings.is_on && !was_on {
            self.awake_from = Some(self.awake_from.map_or(now, |_| now + WAKE_TIME));
        }
        self.allowance = OLED_LATENCY - self.module.longest_frame();
        Ok(has_changed)
    }

    fn is_awake(&self, now: Time) -> bool {
        self.module.settings.is_on && self.awake_from.is_some_and(|from| from <= now)
    }

    fn glass(&self, now: Time) -> Pixels {
        match self.is_awake(now) {
            true => self.module.glass(self.height),
            false => Pixels::NONE,
        }
    }

    fn compare(&self, now: Time) -> Verdict {
        let Some(due) = &self.due else { return Ok(()) };
        if !self.port.has_been_reset {
            let message = "the module has had no reset: RES# must be low for 3 us, and then high";
            return fail(Rule::OledProtocol, now, message);
        }
        if self.allowance == Time::ZERO {
            let frame = self.module.longest_frame();
            let message =
                format!("the module's frame may take {frame}, which is over {OLED_LATENCY}");
            return fail(Rule::FrameRate, now, message);
        }
        let glass = self.glass(now);
        if let Some(pixel) = glass.first_difference(&due.lit, &due.unknown) {
            return Err(self.mismatch(now, due, &glass, pixel).into());
        }
        let contrast = self.module.settings.contrast;
        let Some(control) = due.control.filter(|_| due.dots.lit_count() > 0) else {
            return Ok(());
        };
        let wanted = contrast_for(control);
        if (f64::from(contrast) - wanted).abs() > (wanted * TOLERANCE).max(1.0) {
            let message =
                format!("the contrast is {contrast}, and should be {wanted:.0} ({control})");
            return fail(Rule::LevelMismatch, now, message);
        }
        Ok(())
    }

    fn mismatch(
        &self,
        now: Time,
        due: &DuePicture,
        glass: &Pixels,
        (x, y): (usize, usize),
    ) -> Finding {
        let [is, should_be] =
            [glass, &due.lit].map(|it| if it.has((x, y)) { "lit" } else { "dark" });
        let message =
            format!("the module's pixel at x = {x}, y = {y} is {is}, and should be {should_be}");
        let help = match self.is_awake(now) {
            true => format!(
                "a change must be written within {:.1} ms, to be on the glass within {OLED_LATENCY}",
                self.allowance.as_ns() / 1e6
            ),
            false => format!("the module is off, or is waking, which takes {WAKE_TIME} from AF"),
        };
        let pixels = Difference::new(
            due.lit.rows(self.height, &due.unknown),
            glass.rows(self.height, &Pixels::NONE),
        );
        Finding {
            difference: Some(Difference {
                pixels: Some(pixels.into()),
                ..Difference::new(due.dots.rows(), self.layout.dots_in(glass).rows())
            }),
            ..Finding::new(Rule::LightMismatch, now, message).with_help(help)
        }
    }
}

/// A pixel's current is in proportion to the contrast, and 255 is full brightness.
fn contrast_for(control: Control) -> f64 {
    f64::from(u8::MAX) * control.light()
}

impl LightCheck for OledCheck {
    fn advance(&mut self, now: Time, _: &Model, _: &PortMonitor) -> Verdict {
        while let Some(change) = self.expected.oldest_pending()
            && change + self.allowance < now
        {
            self.require_oldest(change + self.allowance)?;
        }
        Ok(())
    }

    fn model_changed(&mut self, edges: &Edges, model: &Model, trusted: bool) -> Verdict {
        let is_new = edges.rose(Pin::Load) || edges.changed(Pin::Rst) || edges.changed(Pin::Clksel);
        if !is_new && trusted == self.trusted {
            return Ok(());
        }
        (self.trusted, self.is_clock_external) = (trusted, !edges.now.is_high(Pin::Clksel));
        let state = model.state();
        let (picture, control) = match trusted {
            true => (state.picture(), state.control()),
            false => (Dots::unknown(state.family()), None),
        };
        self.expected.follow(edges.time, picture, control);
        // What has just changed is no longer due.
        if let Some(due) = &mut self.due {
            let dots = self.expected.dots();
            due.control = self.expected.control();
            if std::mem::replace(&mut due.dots, dots) != dots {
                due.unknown = self.layout.draw(|row| dots.unknown_in(row));
            }
        }
        Ok(())
    }

    fn outputs_changed(
        &mut self,
        now: Time,
        _: Changed,
        _: &Model,
        monitor: &PortMonitor,
    ) -> Verdict {
        let pins = SpiPins {
            sclk: monitor.level(PortKey::OledClk, 0),
            sdin: monitor.level(PortKey::OledData, 0),
            dc: monitor.level(PortKey::OledDc, 0),
            cs: monitor.level(PortKey::OledCs, 0),
            res: monitor.level(PortKey::OledRes, 0),
        };
        let event = self.port.feed(now, pins);
        match event.and_then(|event| event.map_or(Ok(false), |event| self.take(now, event))) {
            Ok(true) => self.compare(now),
            Ok(false) => Ok(()),
            Err(cause) => fail(Rule::OledProtocol, now, cause),
        }
    }

    fn read(&mut self, now: Time) -> Verdict<Option<LightReading>> {
        self.compare(now)?;
        let is_steady = self.expected.oldest_pending().is_none();
        let control = self.expected.control().filter(|_| is_steady);
        Ok(control.map(|control| {
            let dots = self.layout.dots_in(&self.glass(now));
            let share = f64::from(self.module.settings.contrast) / contrast_for(control);
            let level = f64::from(control.level().fifteenths()) * share;
            let frames = (now - self.steady_from).as_ps() / self.module.longest_frame().as_ps();
            LightReading {
                level: Some(if dots.lit_count() == 0 {
                    0.0
                } else {
                    (level * 1e3).round() / 1e3
                }),
                dots: dots.rows(),
                frames: frames as u32,
            }
        }))
    }

    fn is_trusted(&self) -> bool {
        self.trusted
    }

    fn comparisons(&self) -> u64 {
        self.comparisons
    }

    fn measured(&self) -> u64 {
        self.measured
    }
}
