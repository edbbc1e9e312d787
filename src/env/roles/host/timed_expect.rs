//! An `expect` step on the pictures that an eye sees of a host's display.
//!
//! A picture is certain only once it has stayed for a frame, so the step runs on a little past the
//! time that it asks about. A picture counts as on show until the next one begins, if that is within
//! a frame.

use super::run_length::check_of;
use crate::base::units::Time;
use crate::display::model::dots::Dots;
use crate::display::model::state::State;
use crate::display::pictures::eye::{PERSISTENCE, Picture};
use crate::display::pictures::list::ListedPicture;
use crate::display::rules::finding::Finding;
use crate::display::rules::rule::Rule;
use crate::dut::steps::list::StepName;
use crate::env::roles::sender_driver::SenderDriver;
use crate::env::scoreboard::expect;
use crate::env::verdict::Driven;
use crate::scenario::step::Expect;

/// No more of the pictures that came instead are named in the message.
const NAMED_PICTURES: usize = 3;

/// Without any of these, the step looks at the display's memory as it is at that instant.
pub fn is_timed(expect: &Expect) -> bool {
    expect.text.is_some() || expect.within.is_some() || expect.lasting.is_some()
}

pub fn run(driver: &mut SenderDriver<'_, '_>, name: StepName, expect: &Expect) -> Driven {
    driver.wait(Time::ZERO)?;
    let start = driver.session.now();
    let mut watch = Watch {
        text: expect::dots_of_text(driver.session.target, expect),
        driver,
        name,
        expect,
    };
    let deadline = start + expect.within.unwrap_or_default();
    let Some(shown) = watch.find(true, [start, deadline])? else {
        let wanted = expect.within.map(|it| format!(" within {it}"));
        return Err(watch
            .failure(start, deadline, &wanted.unwrap_or_default())
            .into());
    };
    let Some(length) = expect.lasting else {
        return Ok(());
    };
    let from = shown.from.max(start);
    match watch.find(false, [from, from + length])? {
        Some(other) => Err(watch
            .failure(other.from, other.from, &format!(" for {length}"))
            .into()),
        None => Ok(()),
    }
}

/// Adds a picture of unknown dots wherever none has stayed for more than a frame.
fn with_gaps(pictures: &[Picture]) -> Vec<Picture> {
    let mut all = Vec::<Picture>::new();
    for &next in pictures {
        let family = next.state.family();
        let from = all.last().map(|last| last.to + family.nominal_frame());
        all.extend(from.filter(|&from| from < next.from).map(|from| Picture {
            from,
            to: next.from,
            state: State::unknown(family),
            changing: None,
        }));
        all.push(next);
    }
    all
}

/// "level: 8, power_down: true"
fn keys_of(expect: &Expect) -> String {
    let keys = [
        (!expect.ram.is_empty()).then(|| "ram".into()),
        expect.level.map(|level| format!("level: {level}")),
        expect.lamp_test.map(|is_on| format!("lamp_test: {is_on}")),
        expect
            .power_down
            .map(|is_on| format!("power_down: {is_on}")),
    ];
    Vec::from_iter(keys.into_iter().flatten()).join(", ")
}

fn is_gap(picture: &Picture) -> bool {
    picture.state.shown() == Dots::unknown(picture.state.family())
}

struct Watch<'w, 's, 'a> {
    driver: &'w mut SenderDriver<'s, 'a>,
    name: StepName,
    expect: &'w Expect,
    text: Option<Dots>,
}

impl Watch<'_, '_, '_> {
    fn display(&self) -> usize {
        self.expect.display.unwrap_or(0).into()
    }

    /// Those that are certain by now, from the one that was on show at `since`.
    fn pictures_since(&mut self, since: Time) -> Vec<Picture> {
        let (now, display) = (self.driver.session.now(), self.display());
        let eye = &check_of(self.driver, display).story.eye;
        let mut pictures = eye.pictures_since(since, now);
        if self.text.is_some() || !self.expect.ram.is_empty() {
            pictures = with_gaps(&pictures);
        }
        let over = pictures
            .iter()
            .skip(1)
            .take_while(|next| next.from <= since)
            .count();
        pictures.split_off(over)
    }

    fn mismatch(&self, picture: &Picture) -> Option<Box<Finding>> {
        let state = picture
            .changing
            .map_or(picture.state, |dots| picture.state.without(&dots));
        expect::check(picture.from, self.expect, self.text, &state).err()
    }

    /// Runs until a picture that is on show between those times does or does not match, as asked.
    fn find(&mut self, matches: bool, [mut from, to]: [Time; 2]) -> Driven<Option<Picture>> {
        let frame = self.driver.session.target.part.family().nominal_frame();
        // By then an eye has made a picture of anything, unless all the dots are unknown.
        let give_up_at = to + PERSISTENCE * 2 + frame;
        loop {
            let pictures = self.pictures_since(from);
            let last = pictures.last().copied();
            // A picture that has ended before `from` may be followed by one that is not yet certain.
            let is_on_show = |it: &&Picture| it.from <= to && (it.to >= from || pictures.len() > 1);
            let mut on_show = pictures.iter().filter(is_on_show);
            let found = on_show.find(|it| self.mismatch(it).is_none() == matches);
            let now = self.driver.session.now();
            if found.is_some() || last.is_some_and(|it| it.to >= to) || now >= give_up_at {
                return Ok(found.copied());
            }
            from = last.map_or(from, |it| it.from.max(from));
            let pause = if now < to { to - now } else { frame };
            self.driver.wait(pause.min(frame / 8))?;
        }
    }

    /// The finding at `time`, which names the pictures from `since` to then.
    fn failure(&mut self, since: Time, time: Time, when: &str) -> Finding {
        let mut pictures = self.pictures_since(since);
        pictures.retain(|it| it.from <= time);
        let mut reader = self.driver.session.scoreboard.text_reader();
        let unnamed = pictures.len().saturating_sub(NAMED_PICTURES);
        let named = pictures[unnamed..].iter().map(|it| {
            let what = if is_gap(it) {
                "dots that keep changing".into()
            } else {
                ListedPicture::of(it, &mut reader).to_string()
            };
            format!("{what} from {}", it.from)
        });
        let others = (unnamed > 0).then(|| format!("{unnamed} other pictures"));
        let came = match Vec::from_iter(others.into_iter().chain(named)).join("; then ") {
            none if none.is_empty() => "no picture, as its dots are unknown".into(),
            list => list,
        };
        let wanted = match &self.expect.text {
            Some(text) => format!("{:?}", text.0),
            None => format!("`{}`", keys_of(self.expect)),
        };
        let message = format!(
            "{} expects {wanted}{when}, and the display showed {came}",
            self.name
        );
        let last = pictures.last().and_then(|it| self.mismatch(it));
        self.driver.session.scoreboard.failed_display = self.display();
        let is_one_of_several = self.driver.session.target.wiring.displays > 1;
        let (help, difference) = match last.map(|it| *it) {
            Some(Finding {
                difference: None,
                message,
                ..
            }) => (Some(message), None),
            Some(Finding { difference, .. }) => (self.font_help(&pictures), difference),
            None => (None, None),
        };
        Finding {
            place: is_one_of_several.then(|| format!("display {}", self.display())),
            help,
            difference,
            ..Finding::new(Rule::Expectation, time, message)
        }
    }

    /// For a text that reads right, and whose dots are not the font's.
    fn font_help(&self, pictures: &[Picture]) -> Option<String> {
        let wanted = self.expect.text.as_ref()?.0.trim_end();
        let mut reader = self.driver.session.scoreboard.text_reader();
        let others = pictures
            .iter()
            .filter(|it| it.changing.is_none())
            .map(|it| it.state.shown())
            .filter(|&it| Some(it) != self.text);
        let mut texts = others.filter_map(|dots| reader.read(&dots));
        texts.any(|read| read.text == wanted).then(|| {
            "the dots must be exactly the font's; if the design has a font of its own, name a file \
             with its glyphs under `glyphs` in the manifest"
                .into()
        })
    }
}
