//! CYK on plain bit matrices: the baseline that a careful programmer would write in an hour.
//! The rules must be in Chomsky normal form.
//!
//! Each symbol has a row of bits for each start, with a bit for each end. If `B` matches from
//! `start` to `middle`, the rule `A → B C` adds the whole row of `C` at `middle` to that of `A`.

use kasami_peers::Rules;

/// The bits of one AVX2 register.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Block([u64; 4]);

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
fn recognize_with_avx2(rules: &Rules, tokens: &[u8]) -> Option<Vec<Block>> {
    recognize(rules, tokens)
}

/// The table, if the tokens are a sentence.
#[inline(always)]
fn recognize(rules: &Rules, tokens: &[u8]) -> Option<Vec<Block>> {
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

    let (length, blocks) = (tokens.len(), tokens.len() / 256 + 1);
    let per_start = rules.symbols * blocks;
    // The bits of a symbol's row from `end` to the end of its word.
    let from = |rows: &[Block], symbol: usize, end: usize| {
        rows[symbol * blocks + end / 256].0[end / 64 % 4] >> (end % 64)
    };
    let mut table = vec![Block::default(); length * per_start];
    for start in (0..length).rev() {
        let (rows, later) = table[start * per_start..].split_at_mut(per_start);
        let mut middle = start + 1;
        for head in &heads[usize::from(tokens[start])] {
            rows[head * blocks + middle / 256].0[middle / 64 % 4] |= 1 << (middle % 64);
        }
        while middle < length {
            // Middles at which no left child ends are skipped.
            let ends = pairs.iter().fold(0, |ends, &(left, _)| ends | from(rows, left, middle));
            if ends & 1 == 0 {
                middle += (ends.trailing_zeros() as usize).min(64 - middle % 64);
                continue;
            }
            let onward = &later[(middle - start - 1) * per_start..][..per_start];
            // No end lies before the middle.
            let row = |symbol: usize| symbol * blocks + middle / 256..(symbol + 1) * blocks;
            for &(left, pairs) in &pairs {
                if from(rows, left, middle) & 1 == 1 {
                    for &(head, right) in pairs {
                        add(&mut rows[row(head)], &onward[row(right)]);
                    }
                }
            }
            middle += 1;
        }
    }
    (from(&table, rules.start, length) & 1 == 1).then_some(table)
}

#[inline(always)]
fn add(sums: &mut [Block], row: &[Block]) {
    for (sum, &Block(ends)) in sums.iter_mut().zip(row) {
        *sum = Block(std::array::from_fn(|word| sum.0[word] | ends[word]));
    }
}
