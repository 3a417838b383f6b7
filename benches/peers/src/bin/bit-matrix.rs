//! CYK on plain bit matrices: the baseline that a careful programmer would write in an hour.
//! The rules must be in Chomsky normal form.
//!
//! Each symbol has a row of bits for each start, with a bit for each end. If `B` matches from
//! `start` to `middle`, the rule `A → B C` adds the whole row of `C` at `middle` to that of `A`.

use kasami_peers::Rules;

fn main() {
    let (rules, tokens) = kasami_peers::rules_and_tokens();
    kasami_peers::time_parse(|| {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has the instructions.
            return unsafe { recognize_with_avx2(&rules, &tokens) };
        }
        recognize(&rules, &tokens)
    });
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn recognize_with_avx2(rules: &Rules, tokens: &[u8]) -> Option<Vec<u64>> {
    recognize(rules, tokens)
}

/// The table, if the tokens are a sentence.
#[inline(always)]
fn recognize(rules: &Rules, tokens: &[u8]) -> Option<Vec<u64>> {
    // By a token, its heads. By a left child, the heads and the right children.
    let (mut heads, mut pairs) = (vec![Vec::new(); rules.tokens], vec![Vec::new(); rules.symbols]);
    for (head, body) in &rules.rules {
        match body[..] {
            [token] => heads[token].push(*head),
            [left, right] => pairs[left].push((*head, right)),
            // The empty input is not timed.
            [] => {}
            _ => panic!("the grammar is not in Chomsky normal form"),
        }
    }
    let pairs = Vec::from_iter(pairs.iter().enumerate().filter(|(_, pairs)| !pairs.is_empty()));

    let (length, words) = (tokens.len(), tokens.len() / 64 + 1);
    let per_start = rules.symbols * words;
    let has = |rows: &[u64], symbol: usize, end: usize| {
        rows[symbol * words + end / 64] >> (end % 64) & 1 == 1
    };
    let mut table = vec![0u64; length * per_start];
    for start in (0..length).rev() {
        let (rows, later) = table[start * per_start..].split_at_mut(per_start);
        for head in &heads[usize::from(tokens[start])] {
            rows[head * words + (start + 1) / 64] |= 1 << ((start + 1) % 64);
        }
        for (middle, onward) in (start + 1..).zip(later.chunks_exact(per_start)) {
            // No end lies before the middle.
            let row = |symbol: usize| symbol * words + middle / 64..(symbol + 1) * words;
            for &(left, pairs) in &pairs {
                if has(rows, left, middle) {
                    for &(head, right) in pairs {
                        let sums = rows[row(head)].iter_mut();
                        sums.zip(&onward[row(right)]).for_each(|(sum, ends)| *sum |= ends);
                    }
                }
            }
        }
    }
    has(&table, rules.start, length).then_some(table)
}
