//! The operators of a grammar: the rules that make a nonterminal recursive on an edge.
//!
//! If `E` derives both `E suffix` and `prefix E`, then `prefix E suffix` has two trees. The level of
//! the rule that ends the prefix and that of the token that begins the suffix choose between them.

use std::collections::BTreeMap;

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashSet;

use super::edges::{Edge, Side, Sides};
use super::levels::{Level, Levels};
use super::variants::Variants;
use crate::{NonterminalId, RuleId, TreeOrder};

/// How a variant holds the operand on one of its sides.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub(super) operand: NonterminalId,
    pub(super) level: Level,
    /// The weakest operator that may stand on the operand's edge that faces this one.
    pub(super) weakest_inside: Level,
}

/// A nonterminal that has operators on both sides.
#[derive(Default)]
struct Operand {
    /// The variants that bind it on each side.
    operators: Sides<Vec<RuleId>>,
    /// The other nonterminals on the way down each edge from it to those variants.
    carriers: Sides<FxHashSet<NonterminalId>>,
}

pub(super) struct Operators {
    bindings: Vec<Sides<Option<Binding>>>,
    operands: BTreeMap<NonterminalId, Operand>,
    carriers: Sides<FxHashSet<NonterminalId>>,
}

impl Operators {
    pub(super) fn new(
        variants: &Variants,
        levels: &Levels,
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        let flat = &variants.flat;
        let edges = Sides::new(|side| Edge::new(flat, side));
        // In ANTLR, a level binds only the operands that name the rule itself.
        let must_be_direct = flat.tree_order() == TreeOrder::FirstAlternative;
        let of_variant = |index| {
            let id = RuleId::from_index(index);
            let is_recursive = |side, it: &Binding| {
                let head = flat.rule(id).head();
                let is_direct = flat.original(head) == flat.original(it.operand);
                edges[side].is_cycle(head, it.operand) && (is_direct || !must_be_direct)
            };
            Sides::new(|side| {
                binding(variants, levels, id, side).filter(|it| is_recursive(side, it))
            })
        };
        let mut bindings: Vec<_> = (0..variants.all.len()).map(of_variant).collect();

        let mut operands = BTreeMap::<NonterminalId, Operand>::new();
        for (index, sides) in bindings.iter().enumerate() {
            for side in Side::BOTH {
                if let Some(Binding { operand, .. }) = sides[side] {
                    operands.entry(operand).or_default().operators[side]
                        .push(RuleId::from_index(index));
                }
            }
        }
        operands.retain(|_, it| Side::BOTH.iter().all(|&side| !it.operators[side].is_empty()));

        let mut carriers = Sides::<FxHashSet<_>>::default();
        for side in Side::BOTH {
            for sides in &mut bindings {
                sides[side].take_if(|binding| !operands.contains_key(&binding.operand));
            }
            for (&id, operand) in &mut operands {
                let heads = operand.operators[side].iter().map(|&it| flat.rule(it).head());
                let is_between = |other| other != id && edges[side].is_cycle(id, other);
                operand.carriers[side] = edges[side].above(heads.collect(), is_between, meter)?;
                carriers[side].extend(&operand.carriers[side]);
            }
        }
        Ok(Self { bindings, operands, carriers })
    }

    pub(super) fn binding(&self, variant: RuleId, side: Side) -> Option<Binding> {
        self.bindings[variant.index()][side]
    }

    pub(super) fn is_operand(&self, id: NonterminalId) -> bool {
        self.operands.contains_key(&id)
    }

    /// Whether `id` is on the way down one edge of `operand` to an operator.
    pub(super) fn carries(&self, id: NonterminalId, side: Side, operand: NonterminalId) -> bool {
        self.operands[&operand].carriers[side].contains(&id)
    }

    pub(super) fn carries_any(&self, id: NonterminalId, side: Side) -> bool {
        self.carriers[side].contains(&id)
    }

    /// Raises the bounds on the edges of an operand to the weakest operators that can stand there.
    /// A binary operator is on both edges, so most pairs of bounds come to the same few.
    pub(super) fn tighten(
        &self,
        id: NonterminalId,
        bounds: Sides<Level>,
        meter: &mut Meter,
    ) -> Result<Sides<Level>, LimitError> {
        let operand = &self.operands[&id];
        let is_direct = Side::BOTH.iter().all(|&side| operand.carriers[side].is_empty());
        let mut tight = bounds;
        for side in Side::BOTH {
            let operators = operand.operators[side].iter().filter_map(|&variant| {
                let other = self.binding(variant, side.opposite()).filter(|it| it.operand == id);
                Some((self.binding(variant, side)?, other))
            });
            let mut opposite = if is_direct { bounds[side.opposite()] } else { 0 };
            tight[side] = loop {
                meter.spend(operand.operators[side].len())?;
                let allowed = operators.clone().filter(|(own, other)| {
                    own.level >= bounds[side] && other.is_none_or(|other| other.level >= opposite)
                });
                match allowed.map(|(own, _)| own).min_by_key(|own| own.level) {
                    // Below a weak operator, the other bound is that operator's.
                    Some(weakest) if weakest.weakest_inside < opposite => {
                        opposite = weakest.weakest_inside
                    }
                    weakest => break weakest.map_or(Level::MAX, |weakest| weakest.level),
                }
            };
            if operators.clone().all(|(own, _)| own.level >= tight[side]) {
                tight[side] = 0;
            }
        }
        Ok(tight)
    }
}

fn binding(variants: &Variants, levels: &Levels, id: RuleId, side: Side) -> Option<Binding> {
    let (rule, variant) = (variants.flat.rule(id), &variants.all[id.index()]);
    let operand = side.child(rule)?;
    if side == Side::Right {
        let level = variant.level?;
        return Some(Binding { operand, level, weakest_inside: levels.weakest_after(level) });
    }
    let suffix = &rule.body()[1..];
    if suffix.iter().all(|&symbol| levels.vanishes(symbol)) {
        return None;
    }
    let level = levels.opening(suffix).level().or_else(|| levels.given(variant.origin))?;
    Some(Binding { operand, level, weakest_inside: levels.weakest_before(level) })
}
