//! Removes empty rules: each body is written with and without each of its nullable symbols.

use kasami_grammar::{Grammar, Symbol, analysis};
use kasami_limits::Meter;

use super::{Context, Rewritten};
use crate::builder::Builder;
use crate::form::uses_start;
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

    let mut builder = Builder::new(grammar, context.budget);
    let mut variant = Vec::new();
    for rule in grammar.rules() {
        for mut dropped in 0..variants(count(rule.body(), Presence::Optional)) {
            variant.clear();
            variant.extend(rule.body().iter().filter(|&&symbol| match presence(symbol) {
                Presence::Optional => take_bit(&mut dropped) == 0,
                presence => presence == Presence::Always,
            }));
            if !variant.is_empty() && variant != [rule.head().into()] {
                builder.add(rule.head(), &variant)?;
            }
        }
    }

    if nullable[grammar.start().index()] {
        if uses_start(builder.grammar()) {
            let start = names::new_start(builder.symbols());
            context.note(|| Finding::NewStart(start));
            builder.symbols().set_start(start);
            builder.add(start, &[grammar.start().into()])?;
        }
        builder.add(builder.grammar().start(), &[])?;
    }
    Ok(builder.finish())
}

fn variants(optional: usize) -> usize {
    2usize.saturating_pow(u32::try_from(optional).unwrap_or(u32::MAX))
}

fn take_bit(bits: &mut usize) -> usize {
    let lowest = *bits & 1;
    *bits >>= 1;
    lowest
}
