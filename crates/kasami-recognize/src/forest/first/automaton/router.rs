//! Finds the routes that the trace has not needed before, or that depend on earlier steps.

use kasami_limits::Meter;

use super::cache::Cache;
use super::log::{Entry, LogForest, Node};
use super::routes::{Routes, Target};
use super::writer::{Obstacle, Writer};
use crate::forest::first::first_alternative::Chooser;
use crate::forest::layout::Layout;

pub(super) struct Router<'a> {
    cache: &'a Cache,
    layout: Layout<'a>,
    log: &'a [Entry],
    /// For the nodes whose first way depends on earlier steps.
    choices: Option<(LogForest<'a>, Chooser<'a, Node>)>,
}

impl<'a> Router<'a> {
    pub(super) fn new(cache: &'a Cache, layout: Layout<'a>, log: &'a [Entry]) -> Self {
        Self { cache, layout, log, choices: None }
    }

    /// The route of an item of the transition at an entry of the log.
    pub(super) fn find(
        &mut self,
        routes: &mut Routes,
        entry: usize,
        item: Target,
        meter: &mut Meter<'_>,
    ) -> Result<u32, Obstacle> {
        let id = self.log[entry].transition();
        let key = (id, item, self.choose(entry as u32, item, meter)?);
        if let Some(&route) = routes.with_choices.get(&key) {
            return Ok(route);
        }
        let transition = self.cache.transitions.get(id);
        let route = Writer::new(routes, self.layout, (transition, &key.2), meter).write(item)?;
        if key.2.is_empty() {
            routes.set(id, item, route);
        } else {
            routes.with_choices.insert(key, route);
        }
        Ok(route)
    }

    /// The first way of each node that has several, in the order in which a route meets them.
    fn choose(
        &mut self,
        step: u32,
        item: Target,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<u32>, Obstacle> {
        let transition = self.cache.transitions.get(self.log[step as usize].transition());
        let has_choices = transition.ways.len() > transition.nodes.len();
        let (mut chosen, mut node) = (Vec::new(), item.source(transition).node());
        while let Some(at) = node.filter(|_| has_choices) {
            let (ways, mut index) = (transition.ways_of(at), 0);
            if ways.len() > 1 {
                let (forest, chooser) = match &mut self.choices {
                    Some(choices) => choices,
                    none => none.insert((
                        LogForest::new(&self.cache.transitions, self.log, meter)?,
                        Chooser::new(self.layout),
                    )),
                };
                let (first, _) = chooser.choose(forest, (step, at), meter)?;
                let found = ways.iter().position(|&way| forest.branch(step, way) == first);
                index = found.expect("a branch is a way");
                chosen.push(index as u32);
            }
            node = ways[index].node();
        }
        Ok(chosen)
    }
}
