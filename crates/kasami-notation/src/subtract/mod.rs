//! Works out `A - B`, which is context-free when `B` is regular.
//!
//! `B` becomes a deterministic automaton, and `A` is intersected with its complement.

mod automaton;
mod product;
mod regular;

use kasami_grammar::analysis::Relation;
use kasami_grammar::{CharSet, Grammar, Lexicon, NonterminalId, RuleId, Span, Symbol, Terminal};
use kasami_limits::Limit;
use rustc_hash::{FxHashMap, FxHashSet};

use self::automaton::{Automata, State};
use crate::cite::cite;
use crate::lower::Lowered;
use crate::report::{Halt, Report};
use crate::{Diagnostic, Severity};

/// A grammar in which subtractions get their rules, one after another.
struct Work<'a, 'l> {
    grammar: Grammar,
    report: &'a mut Report<'l>,
    /// Each subtraction's place. Its first rule holds its two sides, and is not a real one.
    subtractions: FxHashMap<NonterminalId, Span>,
    /// The subtractions without rules yet, and the start of each one's automaton once it is built.
    open: FxHashMap<NonterminalId, Option<State>>,
    automata: Automata,
    /// The subtraction that is being worked out, and the parts made so far for all of them.
    place: Span,
    spent: u64,
}

pub(crate) fn subtract(
    lowered: Lowered,
    report: &mut Report,
) -> Result<(Grammar, Vec<NonterminalId>), Halt> {
    let Some(&(_, place)) = lowered.subtractions.first() else {
        return Ok((lowered.grammar, lowered.starts));
    };
    let reached = lowered.reached();
    let components = Relation::uses(&lowered.grammar).components();
    let mut work = Work {
        grammar: lowered.grammar,
        report,
        open: lowered.subtractions.iter().map(|&(id, _)| (id, None)).collect(),
        subtractions: lowered.subtractions.into_iter().collect(),
        automata: Automata::default(),
        place,
        spent: 0,
    };
    for mut component in components {
        component.retain(|id| work.open.contains_key(id));
        for &id in &component {
            work.build_automaton(id, reached[id.index()])?;
        }
        for id in component {
            work.place = work.subtractions[&id];
            if work.open.contains_key(&id) {
                product::add_rules(&mut work, id)?;
                work.open.remove(&id);
            }
        }
    }
    work.report.checkpoint()?;
    Ok(work.finish(&lowered.starts))
}

impl Work<'_, '_> {
    fn build_automaton(&mut self, id: NonterminalId, is_reached: bool) -> Result<(), Halt> {
        self.place = self.subtractions[&id];
        let obstacle = match regular::nondeterministic(self, self.sides(id)[1])? {
            Ok(nfa) => {
                let start = automaton::determinize(self, &nfa)?;
                self.open.insert(id, Some(start));
                return Ok(());
            }
            Err(obstacle) => obstacle,
        };
        self.open.remove(&id);
        let severity = if is_reached { Severity::Error } else { Severity::Warning };
        let mut fault = Diagnostic::new(severity, "only a regular language can be subtracted").at(
            self.place,
            if is_reached { "" } else { "this matches nothing; the start does not reach it" },
        );
        if let Some(span) = self.grammar.span(obstacle) {
            let name = if self.grammar.is_helper(obstacle) {
                "this".into()
            } else {
                cite(self.grammar.name(obstacle))
            };
            fault = fault
                .at(span, format!("{name} is recursive, and not just on the left or on the right"));
        }
        if is_reached {
            return self.report.error(fault);
        }
        self.report.warn(|| fault);
        Ok(())
    }

    fn sides(&self, id: NonterminalId) -> [Symbol; 2] {
        let body = self.grammar.rule(self.grammar.rules_of(id)[0]).body();
        [body[0], body[1]]
    }

    fn real_rules(&self, head: NonterminalId) -> &[RuleId] {
        &self.grammar.rules_of(head)[usize::from(self.subtractions.contains_key(&head))..]
    }

    /// Counts states, edges and items towards the size limit, since each may become a symbol.
    fn spend(&mut self, parts: usize) -> Result<(), Halt> {
        self.spent = self.spent.saturating_add(parts as u64);
        self.report.ensure(
            Limit::GrammarSize,
            self.spent.saturating_add(self.grammar.size() as u64),
            self.place,
        )
    }

    /// A copy without the sides of subtractions, or the helpers that only those used.
    fn finish(&self, starts: &[NonterminalId]) -> (Grammar, Vec<NonterminalId>) {
        let old = &self.grammar;
        let mut kept: Vec<_> = old.nonterminals().filter(|&id| !old.is_helper(id)).collect();
        let mut seen: FxHashSet<_> = kept.iter().copied().collect();
        let named = old.lexicon().into_iter().flat_map(Lexicon::nonterminals);
        kept.extend(named.filter(|&id| seen.insert(id)));
        let mut next = 0;
        while let Some(&head) = kept.get(next) {
            let used = self.real_rules(head).iter().flat_map(|&rule| old.rule(rule).body());
            kept.extend(
                used.filter_map(|symbol| symbol.nonterminal()).filter(|&id| seen.insert(id)),
            );
            next += 1;
        }
        kept.sort_unstable();

        let mut new = Grammar::new(old.name(kept[0]));
        let ids: FxHashMap<_, _> =
            kept.iter().map(|&id| (id, new.add_nonterminal(old.name(id)))).collect();
        let mut terminals = FxHashMap::default();
        let mut copy = |symbol: Symbol, new: &mut Grammar| match symbol {
            Symbol::Nonterminal(used) => ids[&used].into(),
            Symbol::Terminal(used) => *terminals
                .entry(used)
                .or_insert_with(|| new.add_terminal(old.terminal(used).clone()).into()),
        };
        let end_of_input = old.lexicon().and_then(|lexicon| lexicon.end_of_input);
        for head in kept {
            let id = ids[&head];
            old.span(head).into_iter().for_each(|span| new.set_span(id, span));
            for rule in self.real_rules(head).iter().map(|&rule| old.rule(rule)) {
                let body: Vec<Symbol> = rule.body().iter().map(|&it| copy(it, &mut new)).collect();
                new.add_rule_like(id, body, rule);
            }
            if old.is_non_greedy(head) {
                new.mark_non_greedy(id);
            }
            if old.is_helper(head) {
                new.mark_helper(id);
                if new.rules_of(id).is_empty() && Some(head) != end_of_input {
                    // Without a rule it would count as undefined.
                    let nothing = new.add_terminal(Terminal::Set(CharSet::default()));
                    new.add_rule(id, [nothing.into()], old.span(head));
                }
            }
        }
        let lexicon = old.lexicon().map(|lexicon| lexicon.renumbered(|it| copy(it, &mut new)));
        new.set_lexicon(lexicon);
        old.precedence().iter().for_each(|level| new.add_precedence_level(level.clone()));
        new.set_tree_order(old.tree_order());
        new.set_start(ids[&old.start()]);
        (new, starts.iter().map(|start| ids[start]).collect())
    }
}
