//! The property of the writers, for their seeded tests and their fuzz target.

use std::collections::BTreeMap;

use kasami_grammar::{CharSet, Grammar, NonterminalId, Symbol, Terminal};
use kasami_notation::{Notation, Reader, Source, write};
use kasami_testkit::sentences;

const MAX_LENGTH: usize = 4;

/// Checks that what is written reads back with the same short sentences, whether the notation is
/// named or detected, and that plain native rules read back as they were. Returns `false` if the
/// notation refuses the grammar.
pub(crate) fn check_round_trip(grammar: &Grammar, notation: Notation) -> Result<bool, String> {
    let text = match write(grammar, notation) {
        Ok(text) => text,
        Err(_)
            if matches!(
                notation,
                Notation::Bnf
                    | Notation::Compact
                    | Notation::Jflap
                    | Notation::Nltk
                    | Notation::Yacc
            ) =>
        {
            return Ok(false);
        }
        Err(error) => return Err(error.to_string()),
    };
    let expected = sentences(grammar, MAX_LENGTH);
    // Without quotes, some terminals are the very signs of other notations.
    let is_detectable = notation != Notation::Compact
        || text.chars().all(|c| c.is_alphanumeric() || " \n->|_+*()∅".contains(c));
    let readers = [Some(Reader::new().notation(notation)), is_detectable.then(Reader::new)];
    for reader in readers.into_iter().flatten() {
        let back = reader.read(&[Source::new("written", text.as_str())]);
        let back = back.map_err(|error| format!("{notation} does not load:\n{text}\n{error}"))?;
        let found = sentences(back.grammar(), MAX_LENGTH);
        if let Some(word) = expected.symmetric_difference(&found).next() {
            return Err(format!(
                "{notation} read as {} differs on {word:?}:\n{text}",
                back.notation()
            ));
        }
        let is_plain = !grammar.nonterminals().any(|id| grammar.is_helper(id));
        if notation == Notation::Cfg && is_plain && rules(grammar) != rules(back.grammar()) {
            return Err(format!("the rules differ:\n{text}"));
        }
    }
    Ok(true)
}

type Bodies<'g> = Vec<Vec<Result<&'g str, &'g Terminal>>>;

pub(crate) fn rules(grammar: &Grammar) -> (&str, BTreeMap<&str, Bodies<'_>>) {
    let mut rules = BTreeMap::<_, Bodies>::new();
    for rule in grammar.rules() {
        let body = rule.body().iter().map(|&symbol| match symbol {
            Symbol::Nonterminal(id) => Ok(grammar.name(id)),
            Symbol::Terminal(id) => Err(grammar.terminal(id)),
        });
        rules.entry(grammar.name(rule.head())).or_default().push(body.collect());
    }
    (grammar.name(grammar.start()), rules)
}

/// The same rules under other `names`, over terminals made of other `texts`, and with a helper for
/// each bit of `helpers`. Where a name or a text is missing or empty, the old one stays.
pub(crate) fn disguise(grammar: &Grammar, names: &[&str], texts: &[&str], helpers: u8) -> Grammar {
    fn given<'a>(list: &[&'a str], index: usize) -> Option<&'a str> {
        list.get(index).copied().filter(|text| !text.is_empty())
    }
    let name = |id: NonterminalId| given(names, id.index()).unwrap_or(grammar.name(id));
    let mut new = Grammar::new(name(grammar.start()));
    for rule in grammar.rules() {
        let head = new.add_nonterminal(name(rule.head()));
        if helpers >> (rule.head().index() % 8) & 1 == 1 && head != new.start() {
            new.mark_helper(head);
        }
        let body = rule.body().iter().map(|&symbol| match symbol {
            Symbol::Nonterminal(id) => Symbol::from(new.add_nonterminal(name(id))),
            Symbol::Terminal(id) => {
                let terminal = match (grammar.terminal(id), given(texts, id.index())) {
                    (old, None) => old.clone(),
                    (Terminal::Literal(_), Some(text)) => Terminal::literal(text),
                    (Terminal::Caseless(_), Some(text)) => Terminal::Caseless(text.into()),
                    (Terminal::Set(_), Some(text)) => {
                        Terminal::Set(CharSet::from_ranges(text.chars().take(4).map(|c| (c, c))))
                    }
                };
                new.add_terminal(terminal).into()
            }
        });
        let body: Vec<_> = body.collect();
        new.add_rule(head, body, None);
    }
    new
}
