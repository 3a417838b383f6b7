//! The facts as one JSON object.

use std::io::{self, Write};

use kasami::NonterminalId;
use kasami::explore::Facts;
use kasami::notation::Loaded;
use serde_json::{Map, json};

/// Finding a column takes as long as its line, and a whole grammar may be one line.
const MOST_PLACES: usize = 1_000;

/// Writes all the facts, however long their lists are.
pub fn write_json(out: &mut dyn Write, loaded: &Loaded, facts: &Facts) -> io::Result<()> {
    let grammar = loaded.grammar();
    let names = |ids: &Vec<NonterminalId>| {
        let mut names: Vec<&str> = ids.iter().map(|&id| grammar.name(id)).collect();
        names.sort_unstable();
        names
    };
    let mut places = Map::new();
    let lists = [&facts.undefined, &facts.useless, &facts.nullable, &facts.left_recursive];
    let improper = facts.improper_weights.iter().flatten().map(|(head, _)| head);
    for &id in lists.into_iter().chain(&facts.unit_cycles).flatten().chain(improper) {
        if let Some(span) = grammar.span(id).filter(|_| places.len() < MOST_PLACES) {
            let place = || loaded.sources().locate(span).to_string().into();
            places.entry(grammar.name(id)).or_insert_with(place);
        }
    }
    let mut object = json!({
        "start": grammar.name(grammar.start()),
        "nullable": names(&facts.nullable),
        "useless": names(&facts.useless),
        "undefined": names(&facts.undefined),
        "left_recursive": names(&facts.left_recursive),
        "empty": facts.why_empty.is_some(),
        "finite": facts.is_finite,
        "forms": facts.forms.iter().map(|form| form.name()).collect::<Vec<_>>(),
        "notation": loaded.notation().name(),
        "nonterminals": facts.nonterminals,
        "helpers": facts.helpers,
        "terminals": grammar.terminals().len(),
        "rules": grammar.rules().len(),
        "size": grammar.size(),
        "non_generating": names(&facts.non_generating),
        "unreachable": names(&facts.unreachable),
        "unit_cycles": facts.unit_cycles.iter().map(names).collect::<Vec<_>>(),
        "why_empty": facts.why_empty,
        "shortest": facts.shortest,
        "shortest_length": facts.shortest_length.filter(|&length| length < u64::MAX),
        "linear": facts.is_linear,
        "right_linear": facts.is_right_linear,
        "left_linear": facts.is_left_linear,
        "chomsky_type": facts.chomsky_type,
        "places": places,
    });
    if let Some(tokens) = &facts.tokens {
        object["tokens"] = names(tokens).into();
    }
    if let Some(heads) = &facts.improper_weights {
        let sums = heads.iter().map(|&(head, sum)| (grammar.name(head).to_owned(), sum.into()));
        object["improper_weights"] = Map::from_iter(sums).into();
    }
    writeln!(out, "{object}")
}
