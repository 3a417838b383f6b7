//! Lowers EBNF to plain rules, for every notation.
//!
//! Each way to match an expression is one derivation, so no ambiguity is added. Each expression
//! is lowered once, so the size is linear in the source and its repeat counts.

mod declarations;
mod keywords;
mod link;
mod marks;
mod names;
mod prose;

use std::collections::VecDeque;

use kasami_grammar::analysis::Relation;
use kasami_grammar::{CharSet, Grammar, NonterminalId, RuleId, Span, Symbol, Terminal, TerminalId};
use kasami_limits::Limit;
use rustc_hash::FxHashMap;

pub(crate) use self::keywords::adopt_keywords;
pub(crate) use self::link::link;
use self::marks::Marks;
pub(crate) use self::names::add_helper;
use self::names::{Names, add_named_helper};
use crate::report::{Halt, Report};
use crate::syntax::{Annotation, BUILT_IN, Expr, ExprId, NameId, Syntax, Times};

/// A grammar whose subtractions are still to be worked out.
pub(crate) struct Lowered {
    pub(crate) grammar: Grammar,
    pub(crate) starts: Vec<NonterminalId>,
    /// The names without a definition, and where each is first used.
    pub(crate) undefined: Vec<(NonterminalId, Span)>,
    /// Each piece of prose, and the rule that it is in.
    pub(crate) prose: Vec<(NonterminalId, Span)>,
    /// The helpers that stand for `A - B`. For now each has the one body `A B`.
    pub(crate) subtractions: Vec<(NonterminalId, Span)>,
    /// What stands for the end of the input. It has no rules.
    pub(crate) end: Option<NonterminalId>,
    /// The heads after W3C's `@terminals`.
    pub(crate) token_section: Vec<NonterminalId>,
}

impl Lowered {
    /// For each nonterminal, whether one of the starts or tokens reaches it.
    pub(crate) fn reached(&self) -> Vec<bool> {
        let uses = Relation::uses(&self.grammar);
        let mut reached = vec![false; self.grammar.nonterminals().len()];
        let mut pending = self.starts.clone();
        pending
            .extend(self.grammar.lexicon().iter().flat_map(|it| &it.tokens).map(|it| it.pattern));
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[id.index()], true) {
                pending.extend(uses.successors(id));
            }
        }
        reached
    }
}

pub(crate) fn lower(
    syntax: &Syntax,
    links: &[NameId],
    starts: &[String],
    report: &mut Report,
) -> Result<Lowered, Halt> {
    let (names, out) = Names::declare(syntax, links, report);
    let mut lowering = Lowering {
        syntax,
        report,
        owner: out.grammar.start(),
        out,
        names,
        terminals: vec![None; syntax.terminals.len()],
        tasks: VecDeque::new(),
        repeats: FxHashMap::default(),
        pending: Vec::new(),
        child_labels: Vec::new(),
    };
    let declarations = &syntax.declarations;
    lowering.out.end = declarations.end_of_input.map(|name| lowering.nonterminal(name));
    for rule in syntax.definitions.iter().filter(|rule| rule.head.source != BUILT_IN) {
        let head = lowering.names.id(rule.name, rule.head, &mut lowering.out.grammar);
        lowering.define(head, rule.body)?;
    }
    let lexicon = declarations.lexicon.as_ref().map(|it| lowering.lexicon(it)).transpose()?;
    for start in starts {
        let found = lowering.names.find_start(start, &mut lowering.out.grammar);
        let found = found.map_err(|error| lowering.report.halt(error))?;
        lowering.out.starts.push(found);
    }
    while let Some((head, body)) = lowering.names.next_core_rule() {
        lowering.define(head, body)?;
    }

    lowering.precedence();
    lowering.out.token_section =
        declarations.token_section.iter().map(|&name| lowering.nonterminal(name)).collect();
    for &name in &declarations.non_greedy {
        lowering.make_lazy(name)?;
    }
    lowering.check_end()?;
    lowering.report.checkpoint()?;

    let mut out = lowering.out;
    out.grammar.set_tree_order(declarations.tree_order);
    out.grammar.set_lexicon(lexicon.map(|mut lexicon| {
        lexicon.end_of_input = out.end;
        lexicon
    }));
    match out.starts.first() {
        Some(&start) => out.grammar.set_start(start),
        None => out.starts.push(out.grammar.start()),
    }
    Ok(out)
}

struct Lowering<'a, 'l> {
    syntax: &'a Syntax,
    report: &'a mut Report<'l>,
    out: Lowered,
    names: Names<'a>,
    /// The user's rule that is being lowered, which helpers are named after.
    owner: NonterminalId,
    terminals: Vec<Option<TerminalId>>,
    tasks: VecDeque<Task>,
    repeats: FxHashMap<(Symbol, Times), Symbol>,
    /// The items of the current body that are still to come, each with its label.
    pending: Vec<(ExprId, Option<&'a str>)>,
    /// The labels of the current body, by position.
    child_labels: Vec<(usize, &'a str)>,
}

/// Each alternative of `expr` is to be a rule of `head`.
struct Task {
    head: NonterminalId,
    expr: ExprId,
    is_left_recursive: bool,
}

impl<'a> Lowering<'a, '_> {
    fn define(&mut self, head: NonterminalId, expr: ExprId) -> Result<(), Halt> {
        let syntax = self.syntax;
        self.owner = head;
        self.tasks.push_back(Task { head, expr, is_left_recursive: false });
        let (mut alternatives, mut body) = (Vec::new(), Vec::new());
        while let Some(Task { head, expr, is_left_recursive }) = self.tasks.pop_front() {
            alternatives.push((expr, Marks::default()));
            while let Some((alternative, mut marks)) = alternatives.pop() {
                let inner = syntax.ungrouped(alternative);
                match syntax.expr(inner) {
                    Expr::Choice(range) => {
                        alternatives
                            .extend(syntax.children(range).iter().rev().map(|&it| (it, marks)));
                    }
                    Expr::Annotated(plain, annotation) if marks.add(annotation) => {
                        alternatives.push((*plain, marks));
                    }
                    _ => {
                        body.clear();
                        body.extend(is_left_recursive.then_some(Symbol::from(head)));
                        self.flatten(inner, &mut body)?;
                        let rule = self.add_rule(head, &body, syntax.span(inner))?;
                        self.annotate(rule, marks, syntax.span(inner))?;
                    }
                }
            }
        }
        Ok(())
    }

    fn flatten(&mut self, expr: ExprId, body: &mut Vec<Symbol>) -> Result<(), Halt> {
        let syntax = self.syntax;
        self.pending.push((expr, None));
        while let Some((expr, label)) = self.pending.pop() {
            let expr = syntax.ungrouped(expr);
            let (span, first) = (syntax.span(expr), body.len());
            match syntax.expr(expr) {
                Expr::Sequence(range) => {
                    self.pending.extend(syntax.children(range).iter().rev().map(|&it| (it, label)));
                }
                Expr::Annotated(item, annotation) => match &**annotation {
                    Annotation::ChildLabel(label) => self.pending.push((*item, Some(label))),
                    _ => body.push(self.symbol(expr)),
                },
                &Expr::Repeat(item, count) => self.repeat(item, count, span, body)?,
                &Expr::Except(minuend, subtrahend) => {
                    let helper = self.helper(span);
                    let sides = [minuend, subtrahend].map(|side| self.helper_for(side).into());
                    self.add_rule(helper, &sides, span)?;
                    self.out.subtractions.push((helper, span));
                    body.push(helper.into());
                }
                _ => body.push(self.symbol(expr)),
            }
            if let Some(label) = label {
                self.child_labels.extend((first..body.len()).map(|position| (position, label)));
            }
        }
        Ok(())
    }

    /// One symbol that derives what `expr` matches.
    fn symbol(&mut self, expr: ExprId) -> Symbol {
        let (grammar, span) = (&mut self.out.grammar, self.syntax.span(expr));
        match *self.syntax.expr(expr) {
            Expr::Name(name) => self.names.id(name, span, grammar).into(),
            Expr::Terminal(index) => {
                let add = || grammar.add_terminal(self.syntax.terminals[index as usize].clone());
                (*self.terminals[index as usize].get_or_insert_with(add)).into()
            }
            Expr::Prose => {
                self.out.prose.push((self.owner, span));
                grammar.add_terminal(Terminal::Set(CharSet::default())).into()
            }
            Expr::End => {
                let end = self.out.end.unwrap_or_else(|| self.named_helper("End", span));
                (*self.out.end.insert(end)).into()
            }
            _ => self.helper_for(expr).into(),
        }
    }

    fn repeat(
        &mut self,
        item: ExprId,
        count: Times,
        span: Span,
        body: &mut Vec<Symbol>,
    ) -> Result<(), Halt> {
        let item = self.syntax.ungrouped(item);
        let is_symbol = matches!(self.syntax.expr(item), Expr::Name(_) | Expr::Terminal(_));
        if count.max == Some(0) {
            return Ok(());
        }
        if !is_symbol && [Times::OPTIONAL, Times::ANY].contains(&count) {
            let head = self.helper(span);
            self.tasks.push_back(Task { head, expr: item, is_left_recursive: count == Times::ANY });
            body.push(head.into());
            return self.add_rule(head, &[], span).map(drop);
        }

        let symbol = self.symbol(item);
        let (copies, rest) = match count.max {
            Some(max) => (count.min, Times { min: 0, max: Some(max - count.min) }),
            None if count.min == 0 => (0, Times::ANY),
            None => (count.min - 1, Times::SOME),
        };
        self.ensure_room(body.len() + copies as usize, span)?;
        body.extend(std::iter::repeat_n(symbol, copies as usize));
        body.extend(match rest.max {
            Some(most) => self.at_most(symbol, most, span)?,
            None => Some(self.unbounded(symbol, rest, span)?),
        });
        Ok(())
    }

    /// `H -> ε | H x` for `x*`, and `H -> x | H x` for `x+`.
    fn unbounded(&mut self, symbol: Symbol, count: Times, span: Span) -> Result<Symbol, Halt> {
        if let Some(&known) = self.repeats.get(&(symbol, count)) {
            return Ok(known);
        }
        let head = self.helper(span);
        self.repeats.insert((symbol, count), head.into());
        self.add_rule(head, &[symbol][..count.min as usize], span)?;
        self.add_rule(head, &[head.into(), symbol], span)?;
        Ok(head.into())
    }

    /// `H_n -> ε | x H_(n-1)`, which has one derivation for each length, unlike `x? x? x?`.
    fn at_most(&mut self, symbol: Symbol, most: u32, span: Span) -> Result<Option<Symbol>, Halt> {
        let key = |max| (symbol, Times { min: 0, max: Some(max) });
        let known = (1..=most).rev().find_map(|max| Some((max, *self.repeats.get(&key(max))?)));
        let mut shorter = known.map(|(_, helper)| helper);
        for max in known.map_or(0, |(max, _)| max)..most {
            let head = self.helper(span);
            self.add_rule(head, &[], span)?;
            self.add_rule(head, &[symbol].into_iter().chain(shorter).collect::<Vec<_>>(), span)?;
            self.repeats.insert(key(max + 1), head.into());
            shorter = Some(head.into());
        }
        Ok(shorter)
    }

    fn helper_for(&mut self, expr: ExprId) -> NonterminalId {
        let head = self.helper(self.syntax.span(expr));
        self.tasks.push_back(Task { head, expr, is_left_recursive: false });
        head
    }

    fn helper(&mut self, span: Span) -> NonterminalId {
        add_helper(&mut self.out.grammar, self.owner, written(span))
    }

    fn named_helper(&mut self, stem: &str, span: Span) -> NonterminalId {
        add_named_helper(&mut self.out.grammar, stem, written(span))
    }

    fn add_rule(
        &mut self,
        head: NonterminalId,
        body: &[Symbol],
        span: Span,
    ) -> Result<RuleId, Halt> {
        self.ensure_room(1 + body.len(), span)?;
        Ok(self.out.grammar.add_rule(head, body.iter().copied(), written(span)))
    }

    fn ensure_room(&mut self, more: usize, span: Span) -> Result<(), Halt> {
        let needed = self.out.grammar.size() + more;
        self.report.ensure(Limit::GrammarSize, needed as u64, written(span))
    }
}

fn written(span: Span) -> Option<Span> {
    (span.source != BUILT_IN).then_some(span)
}
