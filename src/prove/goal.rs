//! Some properties that are still open, and the engines that work on them.

use std::rc::Rc;

use super::abstraction::{Abstraction, abstractions};
use super::engine::{Engine, Finding, Method};
use super::model::Model;
use super::property::Property;
use super::question::Changes;
use crate::base::error::Result;
use crate::dut::target::Target;

pub struct Goal {
    pub properties: Vec<Property>,
    pub model: Rc<Model>,
    /// Those that reachability has yet to try. The last is the real question.
    abstractions: std::vec::IntoIter<Abstraction>,
    /// One for each question of the present abstraction that is still open.
    reachability: Vec<Engine>,
    /// The other engines, which work on the real question.
    others: Vec<Engine>,
    started: Vec<Method>,
    /// No property breaks in this many steps from power-up, as engines that have ended have shown.
    steps: u64,
}

impl Goal {
    pub fn start(properties: Vec<Property>, model: Rc<Model>, target: &Target) -> Result<Self> {
        let mut goal = Self {
            abstractions: abstractions(&model.aig, target, &properties).into_iter(),
            properties,
            model,
            reachability: Vec::new(),
            others: Vec::new(),
            started: Vec::new(),
            steps: 0,
        };
        if !goal.properties.is_empty() {
            goal.try_next_abstraction()?;
        }
        Ok(goal)
    }

    fn engine(&self, method: Method, changes: &Changes) -> Result<Engine> {
        Engine::start(method, &self.model.question(&self.properties, changes))
    }

    fn try_next_abstraction(&mut self) -> Result<()> {
        self.steps = self.steps();
        self.reachability.clear();
        for changes in self.abstractions.next().unwrap_or_default() {
            self.reachability
                .push(self.engine(Method::Reachability, &changes)?);
        }
        Ok(())
    }

    /// Starts an engine of that method, unless there has been one.
    pub fn add(&mut self, method: Method) -> Result<()> {
        if !self.started.contains(&method) {
            self.others.push(self.engine(method, &Changes::default())?);
            self.started.push(method);
        }
        Ok(())
    }

    pub fn is_idle(&self) -> bool {
        self.reachability.is_empty() && self.others.is_empty()
    }

    /// How many steps from power-up are known to be free of faults.
    pub fn steps(&self) -> u64 {
        let by_reachability = self.reachability.iter().map(Engine::steps).min();
        self.others
            .iter()
            .map(Engine::steps)
            .chain(by_reachability)
            .fold(self.steps, u64::max)
    }

    /// What has been found about the design itself since the last call. It is never `GaveUp`.
    pub fn poll(&mut self) -> Result<Option<Finding>> {
        match first_finding(&mut self.others) {
            Some((at, Finding::GaveUp)) => {
                self.steps = self.steps.max(self.others.remove(at).steps())
            }
            Some((_, finding)) => return Ok(Some(finding)),
            None => {}
        }
        let is_real = self.abstractions.len() == 0;
        match first_finding(&mut self.reachability) {
            Some((_, Finding::Holds)) if self.reachability.len() == 1 => {
                return Ok(Some(Finding::Holds));
            }
            Some((at, Finding::Holds)) => drop(self.reachability.remove(at)),
            Some((_, finding @ Finding::Breaks(_))) if is_real => return Ok(Some(finding)),
            Some(_) => self.try_next_abstraction()?,
            None => {}
        }
        Ok(None)
    }
}

fn first_finding(engines: &mut [Engine]) -> Option<(usize, Finding)> {
    engines
        .iter_mut()
        .enumerate()
        .find_map(|(at, engine)| Some((at, engine.finding()?)))
}
