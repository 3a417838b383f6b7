//! Gives names their nonterminals: heads in the order written, then undefined names, then helpers.

use kasami_grammar::{Grammar, NonterminalId, Span};

use super::{Lowered, written};
use crate::Diagnostic;
use crate::cite::{cite, cite_choices};
use crate::report::Report;
use crate::suggest::suggest;
use crate::syntax::{BUILT_IN, ExprId, NameId, Syntax};

/// How many characters of a rule's name go into the names of its helpers.
const LONGEST_STEM: usize = 40;

pub(super) struct Names<'a> {
    syntax: &'a Syntax,
    links: &'a [NameId],
    ids: Vec<Option<NonterminalId>>,
    /// The core rules that are used and not yet lowered.
    wanted: Vec<NameId>,
}

impl<'a> Names<'a> {
    /// Adds every name in the user's files, so that no helper can take one.
    pub(super) fn declare(
        syntax: &'a Syntax,
        links: &'a [NameId],
        report: &mut Report,
    ) -> (Self, Lowered) {
        let text = |id: NameId| &*syntax.names[id.index()].text;
        let is_core = |id: NameId| syntax.names[id.index()].first_seen.source == BUILT_IN;
        let heads = syntax.definitions.iter().map(|rule| (links[rule.name.index()], rule.head));
        let first = heads.clone().next().map(|(name, _)| name).or(syntax.start);
        let first = first.expect("a file without a rule or a start was refused");
        let mut grammar = Grammar::new(text(first));
        let mut names = Self { syntax, links, ids: vec![None; links.len()], wanted: Vec::new() };

        let (mut clashes, mut undefined) = (Vec::new(), Vec::new());
        let mut is_declared = vec![false; links.len()];
        let used =
            syntax.name_ids().map(|id| (links[id.index()], syntax.names[id.index()].first_seen));
        let all = heads.map(|head| (head, true)).chain(used.map(|name| (name, false)));
        for ((name, span), is_head) in all {
            if is_core(name) || std::mem::replace(&mut is_declared[name.index()], true) {
                continue;
            }
            let span = syntax.names[name.index()].defined.unwrap_or(span);
            let id = grammar.add_nonterminal(text(name));
            match grammar.span(id) {
                Some(other) if is_head => {
                    clashes.push((name, span, other));
                    continue;
                }
                Some(_) => {}
                None => {
                    grammar.set_span(id, span);
                    if syntax.names[name.index()].is_helper {
                        grammar.mark_helper(id);
                    }
                    undefined.extend((!is_head).then_some((id, span)));
                }
            }
            names.ids[name.index()] = Some(id);
        }
        for (name, span, other) in clashes {
            let id = grammar.add_numbered(text(name));
            grammar.set_span(id, span);
            names.ids[name.index()] = Some(id);
            report.warn(|| {
                Diagnostic::note(format!(
                    "two files define {}; each uses its own",
                    cite(text(name))
                ))
                .at(span, format!("this one is called {}", cite(grammar.name(id))))
                .at(other, "")
            });
        }

        let start = syntax.start.unwrap_or(first);
        let start = names.id(start, syntax.names[start.index()].first_seen, &mut grammar);
        grammar.set_start(start);
        (
            names,
            Lowered {
                grammar,
                starts: vec![],
                undefined,
                prose: vec![],
                subtractions: vec![],
                end: None,
                token_section: vec![],
            },
        )
    }

    /// The nonterminal of a name. A core rule joins the grammar at its first use.
    pub(super) fn id(&mut self, name: NameId, used: Span, grammar: &mut Grammar) -> NonterminalId {
        let name = self.links[name.index()];
        *self.ids[name.index()].get_or_insert_with(|| {
            self.wanted.push(name);
            let text = &self.syntax.names[name.index()].text;
            let id = match grammar.find(text) {
                Some(taken) if grammar.span(taken).is_some() => grammar.add_numbered(text),
                _ => grammar.add_nonterminal(text),
            };
            if let Some(span) = written(used) {
                grammar.set_span(id, span);
            }
            id
        })
    }

    pub(super) fn next_core_rule(&mut self) -> Option<(NonterminalId, ExprId)> {
        let name = self.wanted.pop()?;
        let rule = self.syntax.definitions.iter().rfind(|rule| rule.name == name)?;
        Some((self.ids[name.index()]?, rule.body))
    }

    pub(super) fn find_start(
        &mut self,
        wanted: &str,
        grammar: &mut Grammar,
    ) -> Result<NonterminalId, Diagnostic> {
        let bare = wanted.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        let mut exact = [Some(wanted), bare].into_iter().flatten().filter_map(|n| grammar.find(n));
        if let Some(id) = exact.find(|&id| !grammar.is_helper(id)) {
            return Ok(id);
        }
        let mut names = self.syntax.name_ids().zip(&self.syntax.names);
        let caseless =
            names.find(|(_, name)| name.is_caseless && name.text.eq_ignore_ascii_case(wanted));
        if let Some((id, name)) = caseless {
            return Ok(self.id(id, name.first_seen, grammar));
        }

        let error = Diagnostic::error(format!("the grammar has no rule {}", cite(wanted)));
        let close = suggest(grammar, wanted);
        if !close.is_empty() {
            return Err(error.help(format!("did you mean {}?", cite_choices(&close))));
        }
        let rules = grammar.nonterminals().filter(|&id| !grammar.is_helper(id));
        let first: Vec<&str> = rules.take(5).map(|id| grammar.name(id)).collect();
        Err(error.help(format!("choose one such as {}", cite_choices(&first))))
    }
}

/// Adds a helper that is named after `owner`: `List_1` for `List`, and `List_2` for `List_1`.
pub(crate) fn add_helper(
    grammar: &mut Grammar,
    owner: NonterminalId,
    span: Option<Span>,
) -> NonterminalId {
    let name = grammar.name(owner);
    let stem = match grammar.is_helper(owner) {
        true => name.rsplit_once('_').map_or(name, |(stem, _)| stem),
        false => name,
    };
    let stem = stem.to_owned();
    add_named_helper(grammar, &stem, span)
}

pub(super) fn add_named_helper(
    grammar: &mut Grammar,
    stem: &str,
    span: Option<Span>,
) -> NonterminalId {
    let stem: String = stem.chars().take(LONGEST_STEM).collect();
    let id = grammar.add_numbered(&stem);
    grammar.mark_helper(id);
    if let Some(span) = span {
        grammar.set_span(id, span);
    }
    id
}
