//! The scheduler: runs the simulation until something happens that a task is waiting for.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;
use std::task::Waker;

use slab::Slab;

use super::failure::{Failure, Result};
use super::recording::{Recording, run_until};
use crate::base::units::Time;
use crate::sim::signal::{Change, SignalHandle};
use crate::sim::simulator::{Halt, Simulation, Stopped};

/// Tasks that wake one another this often in one instant will never stop.
const MAX_ROUNDS: u32 = 100_000;

pub type Shared = Rc<RefCell<Kernel>>;

#[derive(Clone)]
pub enum Event {
    /// A change to `level`, or with none any change.
    Edge {
        name: Rc<str>,
        signal: SignalHandle,
        level: Option<bool>,
    },
    Timer(Time),
    Settled,
}

impl Event {
    fn is_about(&self, word: u32) -> bool {
        matches!(self, Self::Edge { signal, .. } if signal.words().contains(&word))
    }

    fn is_caused_by(&self, change: &Change) -> bool {
        match self {
            Self::Edge {
                level: Some(is_high),
                ..
            } if *is_high != (change.value != 0) => false,
            _ => self.is_about(change.word),
        }
    }
}

impl fmt::Display for Event {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Edge { name, level, .. } => match level {
                Some(true) => write!(out, "a rising edge of `{name}`"),
                Some(false) => write!(out, "a falling edge of `{name}`"),
                None => write!(out, "a change of `{name}`"),
            },
            Self::Timer(time) => write!(out, "a timer that ends at {time}"),
            Self::Settled => write!(out, "the design to settle"),
        }
    }
}

pub struct Waiter {
    pub event: Event,
    /// `None` once the event has happened.
    pub waker: Option<Waker>,
}

pub struct Kernel {
    pub sim: Box<dyn Simulation>,
    pub recording: Recording,
    pub waiters: Slab<Waiter>,
    /// The first failure of any task.
    pub failure: Option<Failure>,
    /// What is checked when the test ends.
    pub last_checks: Vec<Box<dyn FnOnce() -> Result>>,
    /// `Some` while the message of a time-out is being made. Each wait that is polled and is still
    /// pending then adds its name.
    pub wait_names: Option<BTreeSet<String>>,
    /// A signal stays watched until it changes with nobody waiting, as most are waited for again.
    watched: Vec<SignalHandle>,
    /// How many of the recorded writes the simulation has taken.
    driven: usize,
    started: bool,
    rounds: u32,
}

impl Kernel {
    pub fn new(sim: Box<dyn Simulation>) -> Self {
        Self {
            sim,
            recording: Recording::default(),
            waiters: Slab::new(),
            failure: None,
            last_checks: Vec::new(),
            wait_names: None,
            watched: Vec::new(),
            driven: 0,
            started: false,
            rounds: 0,
        }
    }

    /// Words that are left out are zero.
    pub fn write(&mut self, signal: SignalHandle, words: &[u64]) {
        let now = self.sim.now();
        let values = words.iter().copied().chain(std::iter::repeat(0));
        for (word, value) in signal.words().zip(values) {
            let writes = &mut self.recording.writes;
            // The last write wins, and leaves no glitch.
            let mut pending = writes.iter_mut().rev().take_while(|write| !write.last);
            match pending.find(|write| write.word == word) {
                Some(earlier) => earlier.value = value,
                None => writes.push(Change {
                    last: false,
                    ..Change::new(now, word, value)
                }),
            }
        }
    }

    pub fn wait(&mut self, event: Event, waker: Waker) -> usize {
        if let Event::Edge { signal, .. } = event
            && !self.watched.contains(&signal)
        {
            self.sim.watch(signal, true, true);
            self.watched.push(signal);
        }
        self.waiters.insert(Waiter {
            event,
            waker: Some(waker),
        })
    }

    /// What the tasks are waiting for.
    pub fn awaited(&self) -> impl Iterator<Item = &Event> {
        self.waiters
            .iter()
            .filter(|(_, waiter)| waiter.waker.is_some())
            .map(|(_, waiter)| &waiter.event)
    }

    /// Runs until a task has been woken, and says whether that happened by `limit`.
    pub fn step(&mut self, limit: Time) -> Result<bool> {
        let before = self.sim.now();
        if let Some(write) = self.recording.writes.last_mut() {
            write.last = true;
        }
        if !std::mem::replace(&mut self.started, true) {
            self.recording.starting = self.recording.writes.len();
            while self.run(Time::ZERO, false)?.0 != Halt::Deadline {}
        }
        let due = |event: &Event| match event {
            Event::Edge { .. } => limit,
            Event::Timer(time) => *time,
            Event::Settled => before,
        };
        let deadline = self.awaited().map(due).fold(limit, Time::min);
        let woke = loop {
            match self.run(deadline, true)? {
                (_, true) => break true,
                (Halt::Deadline, _) => {
                    let timer =
                        |event: &Event| matches!(event, Event::Timer(time) if *time <= deadline);
                    break wake(&mut self.waiters, timer)
                        || wake(&mut self.waiters, |event| matches!(event, Event::Settled));
                }
                _ => {}
            }
        };
        self.rounds = if self.sim.now() == before {
            self.rounds + 1
        } else {
            0
        };
        if self.rounds > MAX_ROUNDS {
            return Err(Failure::new(format!(
                "tasks woke {MAX_ROUNDS} times without letting time pass"
            )));
        }
        Ok(woke)
    }

    /// Applies the writes that are left, and lets the design react to all of the present instant.
    pub fn settle(&mut self) -> Result<(), Stopped> {
        let now = self.sim.now();
        run_until(&mut *self.sim, &self.recording.writes[self.driven..], now)
    }

    /// One batch. Says whether an edge woke a task.
    fn run(&mut self, deadline: Time, edges_count: bool) -> Result<(Halt, bool)> {
        let mut inputs = &self.recording.writes[self.driven..];
        let (changes, halt) = self.sim.run(&mut inputs, deadline)?;
        self.driven = self.recording.writes.len() - inputs.len();

        let (mut woke, mut unwanted) = (false, Vec::new());
        for change in changes.iter().filter(|_| edges_count) {
            let mut events = self.waiters.iter().map(|(_, waiter)| &waiter.event);
            if !events.any(|event| event.is_about(change.word)) {
                unwanted.push(change.word);
            }
            woke |= wake(&mut self.waiters, |event| event.is_caused_by(change));
        }
        for word in unwanted {
            let has_word = |signal: &mut SignalHandle| signal.words().contains(&word);
            for signal in self.watched.extract_if(.., has_word) {
                self.sim.watch(signal, false, false);
            }
        }
        Ok((halt, woke))
    }
}

fn wake(waiters: &mut Slab<Waiter>, happened: impl Fn(&Event) -> bool) -> bool {
    let wakers = waiters
        .iter_mut()
        .filter(|(_, waiter)| happened(&waiter.event));
    wakers
        .filter_map(|(_, waiter)| waiter.waker.take())
        .map(Waker::wake)
        .count()
        > 0
}
