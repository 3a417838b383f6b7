//! Grammars from a fuzzer's bytes.

use arbitrary::{Arbitrary, Result, Unstructured};

use crate::{CharSet, Grammar, NonterminalId, Symbol, Terminal};

/// Names that a transformation is likely to invent, or that a careless one confuses.
const NAMES: [&str; 16] = [
    "A", "B", "C", "S_0", "S_1", "S_2", "A_1", "B_1", "X_a", "X_b", "X_plus", "X_1", "S0", "S'",
    "s", "a",
];

/// A grammar of at most 6 nonterminals and 14 rules, rich in empty rules, cycles, useless
/// symbols and names that clash with invented ones. Its sentences are made of `a`, `b`, `A` and
/// `+`, so the short ones can be listed.
impl<'a> Arbitrary<'a> for Grammar {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        let mut grammar = Self::new("S");
        for _ in 0..bytes.int_in_range(0..=5u8)? {
            grammar.add_nonterminal(bytes.choose(&NAMES)?);
        }
        for _ in 0..bytes.int_in_range(0..=14u8)? {
            if bytes.is_empty() {
                break;
            }
            let head = nonterminal(bytes, &grammar)?;
            let length = *bytes.choose(&[0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 4, 6])?;
            let body = (0..length).map(|_| symbol(bytes, &mut grammar));
            let body = body.collect::<Result<Vec<Symbol>>>()?;
            grammar.add_rule(head, body, None);
        }
        Ok(grammar)
    }
}

fn nonterminal(bytes: &mut Unstructured, grammar: &Grammar) -> Result<NonterminalId> {
    bytes.choose_index(grammar.nonterminals().len()).map(NonterminalId::from_index)
}

fn symbol(bytes: &mut Unstructured, grammar: &mut Grammar) -> Result<Symbol> {
    let terminal = match bytes.int_in_range(0..=31u8)? {
        0..6 => Terminal::literal("a"),
        6..10 => Terminal::literal("b"),
        10 => Terminal::literal("+"),
        11 => Terminal::literal("ab"),
        12 => Terminal::Set(CharSet::from_ranges([('a', 'b')])),
        13 => Terminal::Caseless("a+".into()),
        14 => Terminal::Set(CharSet::default()),
        _ => return nonterminal(bytes, grammar).map(Symbol::from),
    };
    Ok(grammar.add_terminal(terminal).into())
}
