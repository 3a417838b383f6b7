//! Finds the definition that each name means, when there are ABNF files.
//!
//! RFCs reuse short names for different things, so a file's own definition comes first. A name
//! that it lacks is taken from the other files, and then from the core rules.

use rustc_hash::FxHashMap;

use crate::cite::cite;
use crate::report::Report;
use crate::syntax::{BUILT_IN, Expr, NameId, Syntax};
use crate::{Diagnostic, Sources};

/// For each name, the name whose rules it stands for.
pub(crate) fn link(syntax: &mut Syntax, sources: &Sources, report: &mut Report) -> Vec<NameId> {
    let mut links: Vec<NameId> = syntax.name_ids().collect();
    if syntax.names.iter().all(|name| !name.is_caseless) {
        return links;
    }
    warn_of_second_definitions(syntax, report);

    let prose_of = |syntax: &Syntax, index: usize| {
        let rule = &syntax.definitions[index];
        let only = syntax.ungrouped(rule.body);
        let is_first = syntax.names[rule.name.index()].defined == Some(rule.head);
        (is_first && matches!(syntax.expr(only), Expr::Prose)).then_some((index, rule.name, only))
    };
    let stand_ins: Vec<_> =
        (0..syntax.definitions.len()).filter_map(|index| prose_of(syntax, index)).collect();
    let mut is_lender: Vec<bool> = syntax.names.iter().map(|name| name.defined.is_some()).collect();
    stand_ins.iter().for_each(|&(_, name, _)| is_lender[name.index()] = false);
    let mut lenders: FxHashMap<String, Vec<NameId>> = FxHashMap::default();
    for id in syntax.name_ids().filter(|id| is_lender[id.index()]) {
        lenders.entry(syntax.names[id.index()].text.to_ascii_lowercase()).or_default().push(id);
    }
    let lender = |syntax: &Syntax, borrower: NameId, wanted: &str| {
        let borrower = &syntax.names[borrower.index()];
        let (from, is_caseless) = (borrower.first_seen.source, borrower.is_caseless);
        let candidates = lenders.get(&wanted.to_ascii_lowercase())?.iter().copied();
        let candidates = candidates.map(|id| (id, &syntax.names[id.index()]));
        candidates
            .filter(|(_, name)| is_caseless || name.is_caseless || *name.text == *wanted)
            // Another RFC's `char` is not the core rule `CHAR`.
            .min_by_key(|(_, name)| from != BUILT_IN && *name.text != *wanted)
            .map(|(id, _)| id)
    };

    for id in syntax.name_ids().filter(|id| syntax.names[id.index()].defined.is_none()) {
        links[id.index()] = lender(syntax, id, &syntax.names[id.index()].text).unwrap_or(id);
    }

    // RFCs borrow with prose: `uri-host = <host, see [URI], Section 3.2.2>`.
    let mut is_replaced = vec![false; syntax.definitions.len()];
    for (index, id, prose) in stand_ins {
        let span = syntax.span(prose);
        let text = &sources.text(span.source)[span.start as usize..span.end as usize];
        let cited = text.trim_start_matches('<').split([',', '>']).next().unwrap_or_default();
        let own = &*syntax.names[id.index()].text;
        let is_elsewhere = |found: &NameId| {
            ![span.source, BUILT_IN].contains(&syntax.names[found.index()].first_seen.source)
        };
        let find = |wanted| lender(syntax, id, wanted).filter(is_elsewhere);
        let Some(found) = find(cited).or_else(|| find(own)) else { continue };
        if syntax.names[found.index()].text.eq_ignore_ascii_case(own) {
            links[id.index()] = found;
            is_replaced[index] = true;
        } else {
            syntax.replace(prose, Expr::Name(found));
        }
    }
    let mut is_replaced = is_replaced.into_iter();
    syntax.definitions.retain(|_| is_replaced.next() == Some(false));

    for rule in &syntax.definitions {
        let name = &syntax.names[links[rule.name.index()].index()];
        if rule.extends && name.defined.is_none() {
            let message = format!("{} is extended with `=/`, but never defined", cite(&name.text));
            report.warn_once(Diagnostic::warning(message).at(rule.head, ""));
        }
    }
    links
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
