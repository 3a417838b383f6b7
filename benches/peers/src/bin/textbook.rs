//! CYK as courses teach it: a set of nonterminals in each cell, and three nested loops.
//! The rules must be in Chomsky normal form, with at most 64 symbols.

fn main() {
    let (rules, tokens) = kasami_peers::rules_and_tokens();
    assert!(rules.symbols <= 64, "a cell is one machine word");
    let mut of_token = vec![0u64; rules.tokens];
    let mut pairs = Vec::new();
    for (head, body) in &rules.rules {
        match body[..] {
            [token] => of_token[token] |= 1 << head,
            [left, right] => pairs.push((1u64 << head, 1u64 << left, 1u64 << right)),
            _ => panic!("the grammar is not in Chomsky normal form"),
        }
    }

    kasami_peers::time_parse(|| {
        // table[length - 1][start]
        let mut table = vec![Vec::from_iter(tokens.iter().map(|&at| of_token[usize::from(at)]))];
        for length in 2..=tokens.len() {
            let mut row = vec![0; tokens.len() - length + 1];
            for (start, cell) in row.iter_mut().enumerate() {
                for split in 1..length {
                    let before = table[split - 1][start];
                    let after = table[length - split - 1][start + split];
                    for &(head, left, right) in &pairs {
                        if before & left != 0 && after & right != 0 {
                            *cell |= head;
                        }
                    }
                }
            }
            table.push(row);
        }
        (table.last()?.first()? >> rules.start & 1 == 1).then_some(table)
    });
}
