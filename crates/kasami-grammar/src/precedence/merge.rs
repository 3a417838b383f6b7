//! Merges the clones that have the same trees, and drops those that have no rules.

use kasami_limits::{LimitError, Meter};
use rustc_hash::FxHashMap;

use super::clones::Draft;
use crate::{NonterminalId, Symbol};

/// The draft, and for each of its nonterminals the first one that is like it. The first `originals`
/// are no clones, and stay.
pub(super) fn merge(
    mut draft: Draft,
    originals: usize,
    meter: &mut Meter,
) -> Result<(Draft, Vec<usize>), LimitError> {
    let mut is_cloned = vec![false; originals];
    draft[originals..].iter().for_each(|clone| is_cloned[clone.source.index()] = true);
    let members: Vec<usize> =
        (0..draft.len()).filter(|&index| is_cloned[draft[index].source.index()]).collect();
    drop_dead_rules(&mut draft, originals, meter)?;

    // All clones of a nonterminal are taken to be alike, until their rules tell them apart.
    let mut kept_as: Vec<usize> = draft.iter().map(|clone| clone.source.index()).collect();
    loop {
        let rename = |&symbol: &Symbol| match symbol {
            Symbol::Nonterminal(id) => NonterminalId::from_index(kept_as[id.index()]).into(),
            terminal => terminal,
        };
        let (mut firsts, mut refined) = (FxHashMap::default(), kept_as.clone());
        for &index in &members {
            let rules = &draft[index].rules;
            meter.spend(1 + 8 * rules.len())?;
            let origins: Vec<_> = rules.iter().map(|&(origin, _)| origin).collect();
            let symbols: Vec<Symbol> =
                rules.iter().flat_map(|(_, body)| body).map(rename).collect();
            refined[index] = *firsts.entry((kept_as[index], origins, symbols)).or_insert(index);
        }
        if refined == kept_as {
            break;
        }
        kept_as = refined;
    }
    // Nothing refers to a clone without rules, so any nonterminal can stand for it.
    for index in (originals..draft.len()).filter(|&index| draft[index].rules.is_empty()) {
        kept_as[index] = draft[index].source.index();
    }
    Ok((draft, kept_as))
}

fn drop_dead_rules(
    draft: &mut Draft,
    originals: usize,
    meter: &mut Meter,
) -> Result<(), LimitError> {
    let mut is_dead = vec![false; draft.len()];
    loop {
        let mut has_grown = false;
        for index in (originals..draft.len()).filter(|&index| draft[index].rules.is_empty()) {
            has_grown |= !std::mem::replace(&mut is_dead[index], true);
        }
        if !has_grown {
            return Ok(());
        }
        let is_live = |symbol: &Symbol| symbol.nonterminal().is_none_or(|id| !is_dead[id.index()]);
        for clone in &mut *draft {
            meter.spend(1 + clone.rules.len())?;
            clone.rules.retain(|(_, body)| body.iter().all(is_live));
        }
    }
}
