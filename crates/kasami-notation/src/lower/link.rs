//! Finds the definition that each name means, when there are ABNF files.
//!
//! RFCs reuse short names for different things, so a file's own definition comes first. A name
//! that it lacks is taken from the other files, and then from the core rules.

use rustc_hash::FxHashMap;

use super::prose;
use crate::cite::cite;
use crate::report::Report;
use crate::syntax::{BUILT_IN, NameId, Syntax};
use crate::{Diagnostic, Sources};

/// For each name, the name whose rules it stands for.
pub(crate) fn link(syntax: &mut Syntax, sources: &Sources, report: &mut Report) -> Vec<NameId> {
    let mut links: Vec<NameId> = syntax.name_ids().collect();
    if syntax.names.iter().all(|name| !name.is_caseless) {
        return links;
    }
    warn_of_second_definitions(syntax, report);

    let lenders = Lenders::of(syntax);
    let pieces = prose::find(syntax);
    let mut has_prose = vec![false; links.len()];
    pieces.iter().for_each(|piece| has_prose[piece.owner.index()] = true);
    let spelled_out = |syntax: &Syntax, borrower: NameId, wanted: &str| {
        lenders.find(syntax, borrower, wanted, |id| !has_prose[id.index()])
    };
    prose::fill(&pieces, spelled_out, &mut links, syntax, sources, report);

    for id in syntax.name_ids().filter(|id| syntax.names[id.index()].defined.is_none()) {
        let wanted = &syntax.names[id.index()].text;
        let lender =
            spelled_out(syntax, id, wanted).or_else(|| lenders.find(syntax, id, wanted, |_| true));
        links[id.index()] = lender.map_or(id, |lender| links[lender.index()]);
    }

    for rule in &syntax.definitions {
        let name = &syntax.names[links[rule.name.index()].index()];
        if rule.extends && name.defined.is_none() {
            let message = format!("{} is extended with `=/`, but never defined", cite(&name.text));
            report.warn_once(Diagnostic::warning(message).at(rule.head, ""));
        }
    }
    links
}

/// The names with rules, by their spelling in lower case.
struct Lenders(FxHashMap<String, Vec<NameId>>);

impl Lenders {
    fn of(syntax: &Syntax) -> Self {
        let mut lenders: FxHashMap<String, Vec<NameId>> = FxHashMap::default();
        for (id, name) in
            syntax.name_ids().zip(&syntax.names).filter(|(_, name)| name.defined.is_some())
        {
            lenders.entry(name.text.to_ascii_lowercase()).or_default().push(id);
        }
        Self(lenders)
    }

    fn find(
        &self,
        syntax: &Syntax,
        borrower: NameId,
        wanted: &str,
        is_fit: impl Fn(NameId) -> bool,
    ) -> Option<NameId> {
        let borrower = &syntax.names[borrower.index()];
        let (from, is_caseless) = (borrower.first_seen.source, borrower.is_caseless);
        let candidates = self.0.get(&wanted.to_ascii_lowercase())?.iter().copied();
        candidates
            .filter(|&id| is_fit(id))
            .map(|id| (id, &syntax.names[id.index()]))
            .filter(|(_, name)| is_caseless || name.is_caseless || *name.text == *wanted)
            // Another RFC's `char` is not the core rule `CHAR`.
            .min_by_key(|(_, name)| from != BUILT_IN && *name.text != *wanted)
            .map(|(id, _)| id)
    }
}

fn warn_of_second_definitions(syntax: &Syntax, report: &mut Report) {
    for rule in syntax.definitions.iter().filter(|rule| !rule.extends) {
        let name = &syntax.names[rule.name.index()];
        if let Some(first) = name.defined.filter(|&first| name.is_caseless && first != rule.head) {
            report.warn(|| {
                Diagnostic::warning(format!("{} is defined twice", cite(&name.text)))
                    .at(rule.head, "read as further alternatives")
                    .at(first, "first defined here")
                    .help("names ignore case, and `=/` adds alternatives")
            });
        }
    }
}
