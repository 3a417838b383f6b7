//! Removes empty rules: each body is written with and without each of its nullable symbols.

use kasami_grammar::{Grammar, NonterminalId, Symbol, analysis};
use kasami_limits::{LimitError, Meter};

use super::{Context, Rewritten, all_rules};
use crate::builder::Builder;
use crate::form::uses_start;
use crate::weights::{any_turns, is_distribution, of_empty_word, times, weight_of};
use crate::{Finding, Method, names};

#[derive(Clone, Copy, PartialEq)]
enum Presence {
    Always,
    Optional,
    Never,
}

pub(super) fn remove(grammar: &Grammar, context: &mut Context) -> Rewritten {
    context.note(|| Finding::Nullable(analysis::nullable_rounds(grammar)));
    let nullable = analysis::nullable(grammar);
    // A course keeps a symbol that derives only the empty word, and finds it useless later.
    let nonempty = (context.method == Method::Compact).then(|| analysis::derives_nonempty(grammar));
    let presence = |symbol: Symbol| match symbol.nonterminal().map(|id| id.index()) {
        Some(id) if nullable[id] && nonempty.as_ref().is_some_and(|set| !set[id]) => {
            Presence::Never
        }
        Some(id) if nullable[id] => Presence::Optional,
        _ => Presence::Always,
    };
    let count = |body: &[Symbol], kind| body.iter().filter(|&&s| presence(s) == kind).count();

    let mut meter = Meter::within(context.budget);
    for body in grammar.rules().iter().map(|rule| rule.body()) {
        let optional = count(body, Presence::Optional);
        let mean_size = 1 + count(body, Presence::Always) + optional / 2;
        meter.promise(variants(optional).saturating_mul(mean_size))?;
    }

    let weights = Weights::new(grammar, &nullable, &mut meter)?;
    let mut builder = Builder::new(grammar, context.budget);
    let mut variant = Vec::new();
    for (id, rule) in all_rules(grammar) {
        let head = rule.head();
        for mut dropped in 0..variants(count(rule.body(), Presence::Optional)) {
            variant.clear();
            let mut weight = times(weight_of(grammar, id), weights.of_head[head.index()]);
            for &symbol in rule.body() {
                let is_kept = match presence(symbol) {
                    Presence::Optional => take_bit(&mut dropped) == 0,
                    presence => presence == Presence::Always,
                };
                variant.extend(is_kept.then_some(symbol));
                let factors = if is_kept { &weights.of_kept } else { &weights.of_dropped };
                weight =
                    symbol.nonterminal().map_or(weight, |id| times(weight, factors[id.index()]));
            }
            if !variant.is_empty() && variant != [head.into()] {
                builder.add_weighted(head, &variant, Some(id), weight)?;
            }
        }
    }

    let old = grammar.start();
    if nullable[old.index()] {
        let scale = weights.of_kept[old.index()];
        if uses_start(builder.grammar()) {
            let start = names::new_start(builder.symbols());
            context.note(|| Finding::NewStart(start));
            builder.symbols().set_start(start);
            builder.add_weighted(start, &[old.into()], None, scale)?;
        } else {
            builder.scale(old, scale);
        }
        let start = builder.grammar().start();
        builder.add_weighted(start, &[], None, weights.of_dropped[old.index()])?;
    }
    Ok(builder.finish())
}

/// The factors that each nonterminal brings to the weight of a variant.
///
/// One that is dropped brings the weight of its empty word. Where its rules summed to 1, they are
/// divided by the rest, so that they do again, and each use that is kept makes up for that.
struct Weights {
    of_dropped: Vec<f64>,
    of_kept: Vec<f64>,
    /// Also stands for any number of turns of `A -> A`, which is not written.
    of_head: Vec<f64>,
}

impl Weights {
    fn new(grammar: &Grammar, nullable: &[bool], meter: &mut Meter) -> Result<Self, LimitError> {
        let ones = vec![1.0; nullable.len()];
        if !grammar.is_weighted() {
            return Ok(Self { of_dropped: ones.clone(), of_kept: ones.clone(), of_head: ones });
        }
        let empty = of_empty_word(grammar, nullable, meter)?;
        let nonempty = analysis::derives_nonempty(grammar);
        let rest = |id: NonterminalId| match 1.0 - empty[id.index()] {
            _ if nullable[id.index()] && !nonempty[id.index()] => 0.0,
            rest if rest > 0.0 && is_distribution(grammar, id) => rest,
            _ => 1.0,
        };
        let of_kept: Vec<f64> = grammar.nonterminals().map(rest).collect();

        let mut cycles = vec![0.0; nullable.len()];
        for (id, rule) in all_rules(grammar) {
            // The weights with which the body so far derives nothing, and just the head.
            let (mut nothing, mut just_head) = (weight_of(grammar, id), 0.0);
            for symbol in rule.body().iter().map(|symbol| symbol.nonterminal()) {
                let vanishing = symbol.map_or(0.0, |id| empty[id.index()]);
                let as_head = if symbol == Some(rule.head()) { nothing } else { 0.0 };
                just_head = times(just_head, vanishing) + as_head;
                nothing = times(nothing, vanishing);
            }
            cycles[rule.head().index()] += just_head;
        }
        let of_head = |(cycle, &kept)| if kept > 0.0 { any_turns(cycle) / kept } else { 0.0 };
        let of_head = cycles.into_iter().zip(&of_kept).map(of_head).collect();
        Ok(Self { of_dropped: empty, of_kept, of_head })
    }
}

fn variants(optional: usize) -> usize {
    2usize.saturating_pow(u32::try_from(optional).unwrap_or(u32::MAX))
}

fn take_bit(bits: &mut usize) -> usize {
    let lowest = *bits & 1;
    *bits >>= 1;
    lowest
}
