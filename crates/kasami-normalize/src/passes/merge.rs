//! Replaces nonterminals that plainly have one language by one of them.

use std::collections::BTreeMap;

use kasami_grammar::analysis::Relation;
use kasami_grammar::{Grammar, NonterminalId, Rule, Symbol};
use kasami_limits::Meter;
use rustc_hash::FxHashMap;

use super::{Context, Rewritten, all_rules, rules_of};
use crate::Finding;
use crate::builder::Builder;

pub(super) fn unit_cycles(grammar: &Grammar, context: &mut Context) -> Rewritten {
    merge(grammar, Relation::units(grammar).cycles(), context)
}

/// Merging two nonterminals can make their users equal, so this works from the bottom up, and
/// looks again at the users that were seen too early because they are on a cycle.
pub(super) fn equal(grammar: &Grammar, context: &mut Context) -> Rewritten {
    let uses = Relation::uses(grammar);
    let mut classes = Classes::new(grammar);
    let mut meter = Meter::within(context.budget);
    let mut by_signature = FxHashMap::default();
    for mut stale in uses.components() {
        stale.retain(|&id| !grammar.rules_of(id).is_empty());
        for &user in &stale {
            for &used in uses.successors(user) {
                let class = classes.find(used);
                classes.users[class.index()].push(user);
            }
        }
        while !stale.is_empty() {
            for id in std::mem::take(&mut stale) {
                for signature in classes.signatures(grammar, id) {
                    meter.spend(signature.len())?;
                    let twin = *by_signature.entry(signature).or_insert(id);
                    stale.extend(classes.join(id, twin));
                }
            }
            stale.sort_unstable();
            stale.dedup();
        }
    }

    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for id in grammar.nonterminals() {
        let class = classes.find(id);
        if class != id {
            groups.entry(class).or_insert_with(|| vec![class]).push(id);
        }
    }
    merge(grammar, groups.into_values().collect(), context)
}

/// Gives each group the name that the user knows best, and the rules of all its members.
fn merge(grammar: &Grammar, groups: Vec<Vec<NonterminalId>>, context: &mut Context) -> Rewritten {
    let mut new_name: Vec<NonterminalId> = grammar.nonterminals().collect();
    for mut group in groups.into_iter().filter(|group| group.len() > 1) {
        group.sort_unstable_by_key(|&id| (id != grammar.start(), grammar.is_helper(id), id));
        let kept = group.remove(0);
        group.iter().for_each(|id| new_name[id.index()] = kept);
        context.note(|| Finding::Merged { kept, replaced: group });
    }
    let mut builder = Builder::new(grammar, context.budget);
    let rename =
        |&symbol: &Symbol| symbol.nonterminal().map_or(symbol, |id| new_name[id.index()].into());
    let mut body = Vec::new();
    for (id, rule) in all_rules(grammar) {
        let head = new_name[rule.head().index()];
        // The kept head has this rule too, whose weight must not count twice.
        if head != rule.head() && rule.weight().is_some() {
            continue;
        }
        body.clear();
        body.extend(rule.body().iter().map(rename));
        if body != [head.into()] {
            builder.add(head, &body, id)?;
        }
    }
    Ok(builder.finish())
}

/// The sorted bodies of a nonterminal, in one list.
type Signature = Vec<Mark>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Mark {
    Symbol(Symbol),
    /// The head itself, so that `A -> a A | b` and `B -> a B | b` look the same.
    Head,
    /// The end of a body, with the bits of its weight.
    End(Option<u64>),
}

/// A union-find over nonterminals, with the heads whose signatures mention each class.
struct Classes {
    parent: Vec<NonterminalId>,
    users: Vec<Vec<NonterminalId>>,
}

impl Classes {
    fn new(grammar: &Grammar) -> Self {
        let parent: Vec<_> = grammar.nonterminals().collect();
        Self { users: vec![Vec::new(); parent.len()], parent }
    }

    fn find(&mut self, mut id: NonterminalId) -> NonterminalId {
        while self.parent[id.index()] != id {
            self.parent[id.index()] = self.parent[self.parent[id.index()].index()];
            id = self.parent[id.index()];
        }
        id
    }

    /// Joins two classes, and returns the heads whose signatures that changes.
    fn join(&mut self, first: NonterminalId, second: NonterminalId) -> Vec<NonterminalId> {
        let mut pair = [self.find(first), self.find(second)];
        if pair[0] == pair[1] {
            return Vec::new();
        }
        pair.sort_by_key(|class| self.users[class.index()].len());
        let [absorbed, kept] = pair;
        self.parent[absorbed.index()] = kept;
        let users = std::mem::take(&mut self.users[absorbed.index()]);
        self.users[kept.index()].extend(&users);
        users
    }

    /// The bodies as they stand and, if the head is in them, with the head marked.
    fn signatures(&mut self, grammar: &Grammar, head: NonterminalId) -> Vec<Signature> {
        let mut mark = |&symbol: &Symbol| {
            Mark::Symbol(symbol.nonterminal().map_or(symbol, |id| self.find(id).into()))
        };
        let own = mark(&head.into());
        let mut marks = |(_, rule): (_, &Rule)| {
            let end = Mark::End(rule.weight().map(f64::to_bits));
            rule.body().iter().map(&mut mark).chain([end]).collect()
        };
        let mut bodies: Vec<Vec<Mark>> = rules_of(grammar, head).map(&mut marks).collect();
        bodies.sort_unstable();
        // With weights, two equal rules are more than one.
        bodies.dedup_by(|left, right| left == right && left.last() == Some(&Mark::End(None)));
        let mut signatures = vec![bodies.concat()];
        if signatures[0].contains(&own) {
            bodies.iter_mut().flatten().filter(|mark| **mark == own).for_each(|m| *m = Mark::Head);
            bodies.sort_unstable();
            signatures.push(bodies.concat());
        }
        signatures
    }
}
