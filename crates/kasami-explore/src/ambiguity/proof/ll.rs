//! The LL(1) condition.

use kasami_limits::{LimitError, Meter};

use super::items::{Items, Next};
use super::sets::{Sets, claim, insert};

/// Whether the next letter always tells which rule of a nonterminal applies.
pub(super) fn is_deterministic(items: &Items, meter: &mut Meter) -> Result<bool, LimitError> {
    let follow = follow_sets(items, meter)?;
    Ok(items.rules.iter().enumerate().all(|(head, rules)| {
        let mut taken = vec![0; items.width];
        rules.iter().all(|&item| {
            let mut predicted = vec![0; items.width];
            items.add_lookaheads(item, &follow[head], &mut predicted);
            claim(&mut taken, &predicted)
        })
    }))
}

fn follow_sets(items: &Items, meter: &mut Meter) -> Result<Sets, LimitError> {
    let mut follow = Sets::new(items.rules.len(), items.width, meter)?;
    let mut flows = vec![Vec::new(); items.rules.len()];
    if let Next::Call(start) = items.next[0] {
        insert(&mut follow[start], items.end_of_input);
    }
    for (head, rules) in items.rules.iter().enumerate() {
        let body =
            |&first: &usize| (first..).take_while(|&item| !matches!(items.next[item], Next::End));
        for item in rules.iter().flat_map(body) {
            if let Next::Call(callee) = items.next[item] {
                items.add_lookaheads(item + 1, &[], &mut follow[callee]);
                flows[head].extend(items.vanishes(item + 1).then_some(callee));
            }
        }
    }
    follow.spread(&flows, meter)?;
    Ok(follow)
}
