//! The facts as a table for people.

use std::io::{self, Write};

use kasami::NonterminalId;
use kasami::explore::Facts;
use kasami::notation::{Loaded, printable};

use crate::phrases;
use crate::style::{STRONG, paint};

/// A longer list is cut short. `--json` has it all.
const SHOWN_ITEMS: usize = 12;

/// Writes the [`rows`] as two columns.
pub fn write_text(
    out: &mut dyn Write,
    colour: bool,
    loaded: &Loaded,
    facts: &Facts,
) -> io::Result<()> {
    for (label, value) in rows(loaded, facts) {
        let value = value.replace('\n', &format!("\n{:16}", ""));
        let label = paint(colour, STRONG, format!("{label:15}"));
        writeln!(out, "{label} {value}")?;
    }
    Ok(())
}

/// Each fact's label and its wording, which may have several lines.
pub fn rows(loaded: &Loaded, facts: &Facts) -> Vec<(&'static str, String)> {
    let grammar = loaded.grammar();
    let names = |ids: &[NonterminalId]| listed(ids, ", ", |&id| placed(loaded, id));
    let useless = |&id: &NonterminalId| {
        let why = if facts.non_generating.binary_search(&id).is_ok() {
            "derives nothing"
        } else if facts.unreachable.binary_search(&id).is_ok() {
            "is unreachable"
        } else {
            "is reached only through rules that derive nothing"
        };
        format!("{} {why}", placed(loaded, id))
    };
    let mut rows = vec![
        ("notation", loaded.notation().name().to_owned()),
        ("start", placed(loaded, grammar.start())),
        ("size", size(loaded, facts)),
        ("language", language(facts)),
        ("shortest", shortest(facts)),
        ("undefined", names(&facts.undefined)),
        ("useless", listed(&facts.useless, "\n", useless)),
        ("nullable", names(&facts.nullable)),
        ("left-recursive", names(&facts.left_recursive)),
        ("unit cycles", listed(&facts.unit_cycles, "\n", |cycle| names(cycle))),
        ("linearity", linearity(facts).to_owned()),
        ("Chomsky type", chomsky_type(facts).to_owned()),
        ("normal forms", listed(&facts.forms, ", ", |form| form.name().to_owned())),
    ];
    if let Some(tokens) = &facts.tokens {
        rows.insert(
            3,
            ("tokens", listed(tokens, ", ", |&id| printable(grammar.name(id)).into_owned())),
        );
        // A token's own texts may be endless, or may nest.
        let is_of_sequences = |label| matches!(label, "language" | "linearity" | "Chomsky type");
        for (_, value) in
            rows.iter_mut().filter(|row| is_of_sequences(row.0) && facts.why_empty.is_none())
        {
            *value += ", over tokens";
        }
    }
    if let Some(heads) = &facts.improper_weights {
        rows.push(("weights", weights(loaded, heads)));
    }
    rows
}

fn weights(loaded: &Loaded, improper: &[(NonterminalId, f64)]) -> String {
    if improper.is_empty() {
        return "sum to 1 for each nonterminal".to_owned();
    }
    listed(improper, "\n", |&(head, sum)| {
        // Six digits hide the noise of adding in binary.
        let sum = format!("{sum:.5e}").parse().unwrap_or(sum);
        format!("those of {} sum to {sum:?}, not 1", placed(loaded, head))
    })
}

fn listed<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    let mut shown: Vec<String> = items.iter().take(SHOWN_ITEMS).map(show).collect();
    if items.len() > SHOWN_ITEMS {
        shown.push(format!("and {} more (--json lists all)", items.len() - SHOWN_ITEMS));
    }
    if shown.is_empty() { "none".to_owned() } else { shown.join(separator) }
}

/// A name with its line and column, and its file unless that is the first.
fn placed(loaded: &Loaded, id: NonterminalId) -> String {
    let grammar = loaded.grammar();
    let name = if grammar.is_helper(id) { "a repetition" } else { grammar.name(id) };
    let name = printable(name);
    match grammar.span(id).map(|span| (span.source, loaded.sources().locate(span))) {
        Some((0, place)) => format!("{name} ({}:{})", place.line, place.column),
        Some((_, place)) => format!("{name} ({place})"),
        None => name.into_owned(),
    }
}

fn size(loaded: &Loaded, facts: &Facts) -> String {
    let grammar = loaded.grammar();
    let [nonterminals, terminals, rules, helpers] = [
        (facts.nonterminals, "nonterminal"),
        (grammar.terminals().len(), "terminal"),
        (grammar.rules().len(), "rule"),
        (facts.helpers, "helper"),
    ]
    .map(|(count, noun)| phrases::counted(count as u64, noun));
    match facts.helpers {
        0 => format!("{nonterminals}, {terminals}, {rules}"),
        _ => format!("{nonterminals}, {terminals}, {rules} with {helpers} for EBNF"),
    }
}

fn language(facts: &Facts) -> String {
    match &facts.why_empty {
        Some(why) => format!("empty: {why}"),
        None if facts.is_finite => "finite".to_owned(),
        None => "infinite".to_owned(),
    }
}

fn shortest(facts: &Facts) -> String {
    let noun = if facts.tokens.is_some() { "token" } else { facts.unit.noun() };
    match (&facts.shortest, facts.shortest_length) {
        (_, None) => "none".to_owned(),
        (_, Some(0)) => "ε, the empty word".to_owned(),
        (Some(sentence), _) => phrases::quote(sentence),
        (None, Some(u64::MAX)) => format!("at least {} {noun}s, too long to show", u64::MAX),
        (None, Some(length)) if facts.tokens.is_some() => phrases::counted(length, noun),
        (None, Some(length)) => format!("{length} {noun}s, too long to show"),
    }
}

fn chomsky_type(facts: &Facts) -> &'static str {
    if facts.chomsky_type == 3 { "type 3, regular" } else { "type 2, context-free" }
}

fn linearity(facts: &Facts) -> &'static str {
    match (facts.is_right_linear, facts.is_left_linear) {
        (true, true) => "right-linear and left-linear, so the language is regular",
        (true, false) => "right-linear, so the language is regular",
        (false, true) => "left-linear, so the language is regular",
        (false, false) if facts.is_linear => "linear",
        (false, false) => "not linear",
    }
}
