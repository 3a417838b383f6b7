//! Fills in ABNF's prose with the rules that it stands for.
//!
//! RFCs borrow with prose: `uri-host = <host, see [URI], Section 3.2.2>`. What they describe in
//! words, another file may spell out under the same name.

use rustc_hash::FxHashSet;

use crate::cite::cite;
use crate::report::Report;
use crate::syntax::{BUILT_IN, Expr, ExprId, NameId, Syntax};
use crate::{Diagnostic, Sources};

/// The words with which prose says where a rule is, as opposed to what it matches.
const POINTERS: [&str; 9] =
    ["see", "defined", "specified", "from", "in", "per", "rfc", "section", "imported"];
/// The words with which it says that the rule is not all.
const PROVISOS: [&str; 9] =
    ["but", "except", "excluding", "not", "no", "only", "with", "without", "where"];

/// A piece of prose in an ABNF rule.
pub(super) struct Prose {
    pub(super) owner: NameId,
    expr: ExprId,
    is_whole_rule: bool,
}

pub(super) fn find(syntax: &Syntax) -> Vec<Prose> {
    let mut rules: Vec<_> = syntax.definitions.iter().collect();
    rules.sort_by_key(|rule| (rule.head.source, rule.head.start));
    let pieces = syntax.exprs().filter(|&id| matches!(syntax.expr(id), Expr::Prose));
    let placed = pieces.filter_map(|expr| {
        let span = syntax.span(expr);
        let after = rules.partition_point(|rule| {
            (rule.head.source, rule.head.start) < (span.source, span.start)
        });
        let rule = rules[after.checked_sub(1)?];
        let is_whole_rule = syntax.span(syntax.ungrouped(rule.body)) == span;
        let is_own = syntax.names[rule.name.index()].is_caseless && !rule.extends;
        is_own.then_some(Prose { owner: rule.name, expr, is_whole_rule })
    });
    placed.collect()
}

/// Replaces prose that cites a rule by that rule, and other rules with prose by their namesakes.
/// `lender` finds the rule without prose that a name of a file's means.
pub(super) fn fill(
    pieces: &[Prose],
    lender: impl Fn(&Syntax, NameId, &str) -> Option<NameId>,
    links: &mut [NameId],
    syntax: &mut Syntax,
    sources: &Sources,
    report: &mut Report,
) {
    let mut replaced = FxHashSet::default();
    for &Prose { owner, expr, is_whole_rule } in pieces {
        let span = syntax.span(expr);
        let text = &sources.text(span.source)[span.start as usize..span.end as usize];
        let (cited, is_pointer) = citation(text);
        let own = &*syntax.names[owner.index()].text;
        let source = |id: NameId| syntax.names[id.index()].first_seen.source;
        let is_bare = text.len() == cited.len() + 2;
        // `token = <token, see [HTTP]>` is about another file, and `<token>` may be about this one.
        let named = lender(syntax, owner, cited).filter(|&found| {
            is_pointer
                && !cited.eq_ignore_ascii_case(own)
                && (is_bare || source(found) != span.source)
        });
        if let Some(found) = named {
            syntax.replace(expr, Expr::Name(found));
            continue;
        }
        let namesake = lender(syntax, owner, own).filter(|&found| {
            source(found) != span.source
                && (source(found) != BUILT_IN || (is_whole_rule && is_pointer))
        });
        let Some(found) = namesake.filter(|_| replaced.insert(owner.index())) else { continue };
        links[owner.index()] = found;
        if let Some(other) =
            syntax.names[found.index()].defined.filter(|_| !(is_pointer && is_whole_rule))
        {
            let message = format!("{} has prose, so it is taken from another file", cite(own));
            report.warn(|| Diagnostic::note(message).at(span, "").at(other, "this is its rule"));
        }
    }
    syntax.definitions.retain(|rule| rule.extends || !replaced.contains(&rule.name.index()));
}

/// The first word of `<…>`, and whether the whole only says where a rule is.
fn citation(prose: &str) -> (&str, bool) {
    let is_gap = |c: char| !c.is_alphanumeric() && c != '-' && c != '[';
    let words: Vec<&str> = prose.split(is_gap).filter(|word| !word.is_empty()).collect();
    let is_among = |word: &str, list: &[&str]| {
        let stem = word.trim_end_matches(char::is_numeric);
        list.iter().any(|known| known.eq_ignore_ascii_case(stem))
    };
    let points = |word: &&str| word.starts_with('[') || is_among(word, &POINTERS);
    let says_more = words.iter().skip(1).any(|word| is_among(word, &PROVISOS));
    let is_pointer = words.len() == 1 || words.iter().take(3).any(points);
    (words.first().unwrap_or(&""), is_pointer && !says_more)
}
