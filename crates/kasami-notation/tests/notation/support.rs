//! Ways to load a grammar and to say what is expected of it.

use kasami_grammar::{Grammar, Lexicon, NonterminalId, Operator, Symbol, Terminal, TreeOrder};
use kasami_notation::{Diagnostic, Loaded, Notation, ReadError, Reader, Source, Sources, quote};
use kasami_testkit::count_trees;

/// One language in every notation.
pub(crate) const FIXTURES: [(Notation, &str); 10] = [
    (Notation::Cfg, include_str!("../fixtures/list.cfg")),
    (Notation::Compact, include_str!("../fixtures/list.txt")),
    (Notation::Abnf, include_str!("../fixtures/list.abnf")),
    (Notation::Bnf, include_str!("../fixtures/list.bnf")),
    (Notation::W3cEbnf, include_str!("../fixtures/list.ebnf")),
    (Notation::IsoEbnf, include_str!("../fixtures/list.iso-ebnf")),
    (Notation::Gbnf, include_str!("../fixtures/list.gbnf")),
    (Notation::Yacc, include_str!("../fixtures/list.y")),
    (Notation::Jflap, include_str!("../fixtures/list.jff")),
    (Notation::Antlr, include_str!("../fixtures/list.g4")),
];

pub(crate) fn try_load(reader: Reader, bytes: impl Into<Vec<u8>>) -> Result<Loaded, ReadError> {
    reader.read(&[Source::new("g", bytes)])
}

#[track_caller]
pub(crate) fn load(text: &str) -> Loaded {
    try_load(Reader::new(), text).unwrap()
}

#[track_caller]
pub(crate) fn check_words(grammar: &Grammar, accepted: &[&str], rejected: &[&str]) {
    for (words, expected) in [(accepted, true), (rejected, false)] {
        for word in words {
            assert_eq!(
                count_trees(grammar, word) != "0",
                expected,
                "{word:?} in {}",
                rules(grammar)
            );
        }
    }
}

/// The text is detected as `notation`, and has the first words but not the second.
#[track_caller]
pub(crate) fn check(notation: Notation, text: &str, accepted: &[&str], rejected: &[&str]) {
    let loaded = load(text);
    assert_eq!(loaded.notation(), notation, "{text}");
    check_words(loaded.grammar(), accepted, rejected);
}

/// The rules on one line, with literals in quotes.
pub(crate) fn rules(grammar: &Grammar) -> String {
    let symbol = |&symbol: &Symbol| match symbol {
        Symbol::Nonterminal(id) => grammar.name(id).to_owned(),
        Symbol::Terminal(id) => match grammar.terminal(id) {
            Terminal::Literal(text) => format!("'{text}'"),
            other => format!("{other:?}"),
        },
    };
    let body = |body: &[Symbol]| match body {
        [] => "ε".to_owned(),
        _ => body.iter().map(symbol).collect::<Vec<_>>().join(" "),
    };
    let heads = grammar.nonterminals().filter(|&id| !grammar.rules_of(id).is_empty());
    let each = heads.map(|id| {
        let bodies: Vec<String> = grammar.bodies(id).map(body).collect();
        format!("{} -> {}", grammar.name(id), bodies.join(" | "))
    });
    each.collect::<Vec<_>>().join("; ")
}

/// Each diagnostic as `line:column message`.
pub(crate) fn summarize(diagnostics: &[Diagnostic], sources: &Sources) -> Vec<String> {
    let summary = |diagnostic: &Diagnostic| match diagnostic.span().map(|span| sources.locate(span))
    {
        Some(at) => format!("{}:{} {}", at.line, at.column, diagnostic.message()),
        None => diagnostic.message().to_owned(),
    };
    diagnostics.iter().map(summary).collect()
}

#[track_caller]
pub(crate) fn warnings(text: &str) -> Vec<String> {
    let loaded = load(text);
    summarize(loaded.warnings(), loaded.sources())
}

#[track_caller]
pub(crate) fn errors(bytes: impl Into<Vec<u8>>) -> Vec<String> {
    let error = try_load(Reader::new(), bytes).map(|loaded| rules(loaded.grammar())).unwrap_err();
    summarize(error.diagnostics(), error.sources())
}

/// All that a grammar says besides its rules, on one line.
pub(crate) fn declarations(grammar: &Grammar) -> String {
    let operator = |operator: &Operator| match operator {
        Operator::Terminal(terminal) => quote(terminal),
        Operator::Name(name) => name.to_string(),
        other => format!("{other:?}"),
    };
    let mut parts = grammar.lexicon().map(|it| lexicon(it, grammar)).unwrap_or_default();
    let lazy = grammar.nonterminals().filter(|&id| grammar.is_non_greedy(id));
    parts.extend(lazy.map(|id| format!("lazy {}", grammar.name(id))));
    if grammar.tree_order() != TreeOrder::default() {
        parts.push(format!("{:?}", grammar.tree_order()));
    }
    for level in grammar.precedence() {
        let operators: Vec<_> = level.operators.iter().map(operator).collect();
        parts.push(format!("{:?} {}", level.associativity, operators.join(" ")));
    }
    for (index, rule) in grammar.rules().iter().enumerate() {
        let mut marks =
            Vec::from_iter(rule.precedence().map(|it| format!("%prec {}", operator(it))));
        marks.extend(rule.label().map(|label| format!("@{label}")));
        let labels = (0..rule.body().len()).filter_map(|at| Some((rule.symbol_label(at)?, at)));
        marks.extend(labels.map(|(label, at)| format!("{label}={at}")));
        marks.extend(rule.weight().map(|weight| format!("[{weight}]")));
        parts.extend((!marks.is_empty()).then(|| format!("rule {index} {}", marks.join(" "))));
    }
    parts.join("; ")
}

fn lexicon(lexicon: &Lexicon, grammar: &Grammar) -> Vec<String> {
    let symbol = |symbol: Symbol| match symbol {
        Symbol::Nonterminal(id) => grammar.name(id).to_owned(),
        Symbol::Terminal(id) => quote(grammar.terminal(id)),
    };
    let mut parts = Vec::new();
    for token in &lexicon.tokens {
        let action =
            token.emits().map_or(format!("{:?}", token.action), |it| format!("as {}", symbol(it)));
        let mut words = vec![symbol(token.pattern.into()), action];
        words.extend((token.modes != [0]).then(|| format!("in {:?}", token.modes)));
        words.extend((!token.mode_changes.is_empty()).then(|| format!("{:?}", token.mode_changes)));
        words.extend(token.at_line_start.then(|| "^".to_owned()));
        words.extend(token.followed_by.map(|id| format!("before {}", grammar.name(id))));
        parts.push(words.join(" "));
    }
    parts.extend((!lexicon.lexes_terminals).then(|| "explicit".to_owned()));
    let names = |ids: &[NonterminalId]| ids.iter().map(|&id| symbol(id.into())).collect();
    let lists: [(&str, Vec<String>); 5] = [
        ("soft", lexicon.soft.iter().map(|&it| symbol(it)).collect()),
        ("declared", names(&lexicon.declared)),
        ("fragments", names(&lexicon.fragments)),
        ("end", names(lexicon.end_of_input.as_slice())),
        ("modes", lexicon.modes[1..].to_vec()),
    ];
    let filled = lists.iter().filter(|(_, list)| !list.is_empty());
    parts.extend(filled.map(|(title, list)| format!("{title} {}", list.join(" "))));
    parts
}
