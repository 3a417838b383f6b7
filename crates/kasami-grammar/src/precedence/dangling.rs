//! The tails that dangle, as `else S` does.
//!
//! A tail is what one rule has more than another that it begins with. If a long rule has a short
//! one on the right edge of the symbol before its tail, the tail could as well belong to the inner
//! rule. It does so if its first token binds more strongly than that rule.

use kasami_limits::{LimitError, Meter};
use rustc_hash::{FxHashMap, FxHashSet};

use super::edges::{Edge, Side};
use super::levels::Levels;
use super::variants::Variants;
use crate::{Grammar, NonterminalId, RuleId, Symbol};

/// The number of a tail.
pub(super) type Tail = usize;

pub(super) struct Tails {
    /// For each variant, its tails and the position of the symbol before each.
    given: Vec<Vec<(usize, Tail)>>,
    /// For each variant, the tails that it would take.
    taken: Vec<Vec<Tail>>,
    /// For each tail, the nonterminals that can have a variant that takes it on their right edge.
    carriers: Vec<FxHashSet<NonterminalId>>,
    all_carriers: FxHashSet<NonterminalId>,
}

impl Tails {
    pub(super) fn new(
        grammar: &Grammar,
        variants: &Variants,
        levels: &Levels,
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        let (rules, families) = (variants.flat.rules(), families(grammar));
        let family = |index: usize| families[rules[index].head().index()];
        let by_body: FxHashMap<_, _> =
            (0..rules.len()).map(|index| ((family(index), rules[index].body()), index)).collect();
        let lengths: FxHashSet<_> =
            by_body.keys().map(|&(family, body)| (family, body.len())).collect();

        let (mut given, mut taken) = (vec![vec![]; rules.len()], vec![vec![]; rules.len()]);
        let (mut numbers, mut takers) = (FxHashMap::<&[Symbol], Tail>::default(), Vec::new());
        for (long, rule) in rules.iter().enumerate() {
            for length in (1..rule.body().len()).filter(|&it| lengths.contains(&(family(long), it)))
            {
                meter.spend(rule.body().len())?;
                let (front, tail) = rule.body().split_at(length);
                let Some(&short) = by_body.get(&(family(long), front)) else { continue };
                let Some(token) = levels.opening(tail).level() else { continue };
                if tail.iter().all(|&symbol| levels.vanishes(symbol)) {
                    continue;
                }
                let number = *numbers.entry(tail).or_insert_with(|| {
                    takers.push(Vec::new());
                    takers.len() - 1
                });
                given[long].push((length - 1, number));
                if variants.all[short].level.is_some_and(|it| it < levels.weakest_before(token)) {
                    taken[short].push(number);
                    takers[number].push(rules[short].head());
                }
            }
        }

        let edge = Edge::new(&variants.flat, Side::Right);
        let carriers = takers.into_iter().map(|heads| edge.above(heads, |_| true, meter));
        let mut carriers: Vec<_> = carriers.collect::<Result<_, _>>()?;
        let mut dangles = vec![false; carriers.len()];
        for (rule, given) in rules.iter().zip(&mut given) {
            given.retain(|&(position, tail)| {
                rule.body()[position].nonterminal().is_some_and(|id| carriers[tail].contains(&id))
            });
            given.iter().for_each(|&(_, tail)| dangles[tail] = true);
        }
        taken.iter_mut().for_each(|tails| tails.retain(|&tail| dangles[tail]));
        carriers
            .iter_mut()
            .zip(dangles)
            .filter(|(_, dangles)| !dangles)
            .for_each(|(it, _)| it.clear());
        let all_carriers = carriers.iter().flatten().copied().collect();
        Ok(Self { given, taken, carriers, all_carriers })
    }

    pub(super) fn given(&self, variant: RuleId) -> &[(usize, Tail)] {
        &self.given[variant.index()]
    }

    pub(super) fn taken(&self, variant: RuleId) -> &[Tail] {
        &self.taken[variant.index()]
    }

    pub(super) fn carries(&self, id: NonterminalId, tail: Tail) -> bool {
        self.carriers[tail].contains(&id)
    }

    pub(super) fn carries_any(&self, id: NonterminalId) -> bool {
        self.all_carriers.contains(&id)
    }
}

/// For each nonterminal, the one whose rules its own could stand among: `S` for both in
/// `S -> If | IfElse`, if they have no other use.
fn families(grammar: &Grammar) -> Vec<NonterminalId> {
    let mut families: Vec<NonterminalId> = grammar.nonterminals().collect();
    let mut uses = vec![0usize; families.len()];
    uses[grammar.start().index()] = 1;
    for id in grammar.rules().iter().flat_map(|rule| rule.body()).filter_map(|it| it.nonterminal())
    {
        uses[id.index()] += 1;
    }
    for rule in grammar.rules() {
        if let &[Symbol::Nonterminal(only)] = rule.body()
            && uses[only.index()] == 1
        {
            families[only.index()] = rule.head();
        }
    }
    families
}
