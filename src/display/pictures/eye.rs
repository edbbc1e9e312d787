//! Follows what an eye would see of a display.
//!
//! What stays for a frame is a picture, and what lasts less starts no new one. Where nothing stays,
//! as with a host that clears and redraws all the time, the eye sees the drawing that is being wiped.

use crate::base::units::Time;
use crate::display::model::command::Mode;
use crate::display::model::dots::Dots;
use crate::display::model::state::State;

/// An eye blends what happens within this time.
pub const PERSISTENCE: Time = Time::ms(20);
/// A flash that is lit for a smaller share of the time is too dim to count.
const LEAST_DUTY: u64 = 50;
/// Past this many, only the last one is kept too.
pub const MAX_PICTURES: usize = 10_000;

#[derive(Clone, Copy, Debug)]
pub struct Picture {
    pub from: Time,
    pub to: Time,
    pub state: State,
    /// Where nothing has stayed, `state` is only the last of many. These dots of its RAM kept changing.
    pub changing: Option<Dots>,
}

/// Drawings that were wiped too soon to be seen.
#[derive(Clone, Copy, Debug)]
pub struct Flashes {
    pub first: Picture,
    pub count: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Seen {
    pub pictures: Vec<Picture>,
    /// How many more came before the last one.
    pub left_out: u64,
    /// Those whose dots did not stay afterwards.
    pub flashes: Option<Flashes>,
    /// Some picture has a lit dot.
    pub has_light: bool,
}

#[derive(Clone)]
pub struct Eye {
    frame: Time,
    /// The display now, and since when it has looked so.
    present: Picture,
    /// Since when nothing has stayed for a frame, or has been taken for a picture.
    unsettled_since: Time,
    was_dark: bool,
    /// The fullest of the brief states since the display was dark, or last had a picture.
    drawing: Option<Picture>,
    /// The last drawing that has been wiped since the last picture, and the last one that has been so
    /// twice in a row.
    wiped: Option<Picture>,
    redrawn: Option<Picture>,
    last_wiped: Option<Dots>,
    /// When the first of the drawings that were like that one began.
    redrawing_since: Time,
    /// The dots of the RAM that have changed since the last picture.
    changed: Dots,
    /// Nothing has stayed since a drawing was wiped twice.
    is_redrawing: bool,
    /// When the last dark picture ended.
    lit_since: Time,
    last_byte: Time,
    /// The present state began within a frame of the byte before.
    has_cut_in: bool,
    /// Those since the last picture that could be read.
    flashes: Option<Flashes>,
    seen: Seen,
}

fn is_dark(state: &State) -> bool {
    state.shown().lit_count() == 0
}

fn look_alike(one: &State, other: &State) -> bool {
    let light = |state: &State| state.control().map(|word| word.light());
    one.shown() == other.shown() && (light(one) == light(other) || is_dark(one))
}

impl Eye {
    pub fn new(state: State) -> Self {
        let (from, to) = (Time::ZERO, Time::ZERO);
        Self {
            frame: state.family().nominal_frame(),
            present: Picture {
                from,
                to,
                state,
                changing: None,
            },
            unsettled_since: from,
            was_dark: true,
            drawing: None,
            wiped: None,
            redrawn: None,
            last_wiped: None,
            redrawing_since: from,
            changed: Dots::dark(state.family()),
            is_redrawing: false,
            lit_since: from,
            last_byte: from,
            has_cut_in: false,
            flashes: None,
            seen: Seen::default(),
        }
    }

    /// Takes the state after something that may have changed it.
    pub fn observe(&mut self, now: Time, state: &State) {
        if !look_alike(state, &self.present.state) {
            self.end_present(now);
            (self.present.from, self.has_cut_in) = (now, now - self.last_byte < self.frame);
            let [before, after, changed] = [self.present.state.ram(), state.ram(), &self.changed];
            let row = |row| changed.lit_in(row) | before.lit_in(row) ^ after.lit_in(row);
            self.changed = Dots::from_rows(state.family(), row);
        }
        (self.present.state, self.last_byte) = (*state, now);
    }

    /// Says whether it has stayed long enough to be a picture.
    fn end_present(&mut self, now: Time) -> bool {
        self.present.to = now;
        let present = self.present;
        let (length, is_dark) = (now - present.from, is_dark(&present.state));
        let flash = self.drawing.take_if(|_| is_dark);
        let least = flash.map_or(Time::ZERO, |it| {
            PERSISTENCE.min((it.to - it.from) * LEAST_DUTY)
        });
        let has_stayed = length >= self.frame.max(least);
        if let Some(flash) = flash {
            let dots = Some(flash.state.shown());
            if std::mem::replace(&mut self.last_wiped, dots) == dots {
                (self.redrawn, self.is_redrawing) = (Some(flash), true);
            } else {
                self.show_redrawn();
                (self.redrawn, self.redrawing_since) = (None, flash.from);
            }
            self.wiped = Some(flash);
        } else if !is_dark {
            self.draw(present);
        }
        self.was_dark = is_dark;
        if has_stayed {
            self.show_redrawn();
            // A display that is only switched off still holds its text.
            if is_dark && present.state.ram().lit_count() == 0 {
                self.note_loss(flash, length);
            }
            (self.drawing, self.last_wiped, self.is_redrawing) = (None, None, false);
            self.show(present);
        } else if now - self.unsettled_since >= PERSISTENCE && !self.show_redrawn() {
            self.show(Picture {
                from: self.unsettled_since,
                to: now,
                state: self.wiped.unwrap_or(present).state,
                changing: Some(self.changed),
            });
        }
        has_stayed
    }

    /// What is left of the last picture as it is taken apart is no drawing.
    fn draw(&mut self, brief: Picture) {
        let dots = brief.state.shown();
        if let Some(drawing) = &mut self.drawing {
            drawing.to = brief.to;
            if dots.lit_count() >= drawing.state.shown().lit_count() {
                drawing.state = brief.state;
            }
        } else if self.was_dark || !self.last_includes(&dots) {
            self.drawing = Some(brief);
        }
    }

    fn last_includes(&self, dots: &Dots) -> bool {
        let last = self.seen.pictures.last();
        last.is_some_and(|it| it.state.shown().includes(dots))
    }

    /// Ends a time in which the host has drawn the same again and again. Says whether that was a picture.
    fn show_redrawn(&mut self) -> bool {
        let follows_at_once = self.redrawing_since <= self.unsettled_since + self.frame;
        let from = if follows_at_once {
            self.unsettled_since
        } else {
            self.redrawing_since
        };
        let has_lasted =
            |it: &Picture| it.to - from >= self.frame || self.last_includes(&it.state.shown());
        let redrawn = self.redrawn.filter(has_lasted);
        redrawn
            .inspect(|&redrawn| self.show(Picture { from, ..redrawn }))
            .is_some()
    }

    /// The display has been blank for that long, after that drawing or else after the last picture.
    fn note_loss(&mut self, drawing: Option<Picture>, blank: Time) {
        let last = self.seen.pictures.last().copied();
        let is_new =
            |it: &Picture| last.is_none_or(|last| !last.state.ram().includes(&it.state.shown()));
        // A slow host's text may stay for a frame, only because the host is still writing.
        let lit = self.present.from - self.lit_since;
        let is_brief = self.has_cut_in && lit < PERSISTENCE && blank >= lit * LEAST_DUTY;
        let brief = last.filter(|it| is_brief && !is_dark(&it.state));
        let lost = drawing.filter(is_new).or(brief.map(|it| Picture {
            from: self.lit_since,
            ..it
        }));
        if let Some(first) = lost.filter(|it| !it.state.is_in(Mode::LampTest)) {
            self.flashes
                .get_or_insert(Flashes { first, count: 0 })
                .count += 1;
        }
    }

    /// Ends a run of flashes, which do not count if their dots are now on show.
    fn end_flashes(&mut self, shown: Option<&State>) {
        let is_shown = |it: &Flashes| {
            shown.is_some_and(|state| state.shown().includes(&it.first.state.shown()))
        };
        if let Some(run) = self.flashes.take().filter(|it| !is_shown(it)) {
            self.seen
                .flashes
                .get_or_insert(Flashes { count: 0, ..run })
                .count += run.count;
        }
    }

    fn show(&mut self, picture: Picture) {
        (self.unsettled_since, self.wiped, self.redrawn) = (picture.to, None, None);
        self.changed = Dots::dark(picture.state.family());
        if is_dark(&picture.state) {
            self.lit_since = picture.to;
        } else {
            self.seen.has_light = true;
            if picture.to - picture.from >= PERSISTENCE {
                self.end_flashes(Some(&picture.state));
            }
        }
        let Seen {
            pictures, left_out, ..
        } = &mut self.seen;
        let is_full = pictures.len() == MAX_PICTURES;
        match pictures.last_mut() {
            _ if picture.state.shown() == Dots::unknown(picture.state.family()) => {}
            Some(last)
                if look_alike(&last.state, &picture.state) && last.changing == picture.changing =>
            {
                (last.to, last.state) = (picture.to, picture.state)
            }
            Some(last) if is_full => (*last, *left_out) = (picture, *left_out + 1),
            _ => pictures.push(picture),
        }
    }

    /// The pictures that are certain by `now`, from the one that was on show at `since`.
    pub fn pictures_since(&self, since: Time, now: Time) -> Vec<Picture> {
        let all = &self.seen.pictures;
        let first = all.partition_point(|it| it.from <= since).saturating_sub(1);
        let seen = Seen {
            pictures: all[first..].to_vec(),
            ..self.seen
        };
        let mut glance = Self { seen, ..*self };
        glance.end_present(now);
        glance.show_redrawn();
        glance.seen.pictures
    }

    /// What is on the display at the end is taken to stay, unless the host is in the middle of
    /// drawing the same once more.
    pub fn finish(mut self, end: Time) -> Seen {
        if !self.end_present(end) {
            let dots = self.present.state.shown();
            let redrawn = self.redrawn.or(self
                .seen
                .pictures
                .last()
                .copied()
                .filter(|_| self.is_redrawing));
            let last = match redrawn.filter(|it| it.state.shown().includes(&dots)) {
                Some(it) => Picture {
                    from: self.unsettled_since,
                    to: end,
                    ..it
                },
                None => self.present,
            };
            self.show(last);
        }
        // After several, one more write just before the end does not show that this one would stay.
        let is_single = self.flashes.is_some_and(|it| it.count == 1);
        let last = self.seen.pictures.last().map(|it| it.state);
        self.end_flashes(last.filter(|_| is_single).as_ref());
        self.seen
    }
}
