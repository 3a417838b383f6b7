//! Translates the bodies of rules.
//!
//! The order of a nonterminal's rules is the order in which ANTLR tries them, so a greedy option
//! has its empty rule last, and a left-recursive rule gets a level of precedence for each operator.

use kasami_grammar::{Associativity, CharSet, Operator, PrecedenceLevel, Span, Terminal};
use kasami_limits::Limit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::characters::terminals;
use super::gather::Whole;
use super::unit::{
    Alternative, Atom, END_OF_INPUT, Element, Literal, Rule, Set, Unit, Word, is_token_name,
};
use super::vocabulary::{Kind, Vocabulary};
use crate::Diagnostic;
use crate::report::{Halt, Report};
use crate::syntax::{Annotation, Expr, ExprId, NameId, Syntax, Times};

pub(super) struct Start {
    pub(super) name: Word,
    pub(super) reason: &'static str,
}

struct Translator<'a, 'l> {
    vocabulary: &'a Vocabulary<'a>,
    syntax: &'a mut Syntax,
    report: &'a mut Report<'l>,
    /// The rule at hand, which helpers are named after.
    owner: &'a str,
    is_lexical: bool,
    is_caseless: bool,
    /// Equal helpers are shared, so that a parser need not choose among them.
    options: FxHashMap<Kind, NameId>,
    complements: FxHashMap<Vec<Kind>, NameId>,
}

/// Defines all the rules, and gives the one to start at.
pub(super) fn define(
    whole: &Whole,
    rules: &[(&Unit, &Rule)],
    vocabulary: &Vocabulary,
    syntax: &mut Syntax,
    report: &mut Report,
) -> Result<Start, Halt> {
    // So that no helper takes one of their names.
    for (_, rule) in rules {
        syntax.name(&rule.name.text, rule.name.span);
        for (atom, span) in rule.atoms() {
            if let Atom::Name(name) = atom {
                syntax.name(name, span);
            }
        }
    }
    let mut translator = Translator {
        vocabulary,
        syntax,
        report,
        owner: "tokens",
        is_lexical: false,
        is_caseless: false,
        options: FxHashMap::default(),
        complements: FxHashMap::default(),
    };
    let start = match find_start(rules) {
        Some(start) => start,
        None => translator.define_all_tokens(whole.main().name.span)?,
    };
    for (_, rule) in rules {
        translator.owner = &rule.name.text;
        translator.is_lexical = rule.is_lexical();
        translator.is_caseless = rule.is_caseless.unwrap_or(whole.lexer().is_caseless);
        translator.define(rule)?;
    }
    Ok(start)
}

fn find_start(rules: &[(&Unit, &Rule)]) -> Option<Start> {
    let mut phrases = rules.iter().map(|&(_, rule)| rule).filter(|rule| !rule.is_lexical());
    let mut used = FxHashSet::default();
    for rule in phrases.clone() {
        used.extend(rule.atoms().filter_map(|(atom, _)| match atom {
            Atom::Name(name) if *name != rule.name.text => Some(name),
            _ => None,
        }));
    }
    let is_whole = |rule: &&Rule| {
        !used.contains(&rule.name.text) && rule.alternatives.iter().any(Alternative::ends_the_input)
    };
    let (rule, reason) = match phrases.clone().find(is_whole) {
        Some(rule) => (rule, "which ends in `EOF` and which no other rule uses"),
        None => (phrases.next()?, "the first parser rule"),
    };
    Some(Start { name: rule.name.clone(), reason })
}

/// Adds a helper under a free name. Its alternatives may use the expression that names it.
pub(super) fn add_helper(
    stem: &str,
    span: Span,
    syntax: &mut Syntax,
    alternatives: impl FnOnce(ExprId, &mut Syntax) -> Vec<ExprId>,
) -> NameId {
    let (text, name) = syntax.fresh_name(stem, span);
    syntax.names[name.index()].is_helper = true;
    let itself = syntax.add(Expr::Name(name), span);
    let alternatives = alternatives(itself, syntax);
    syntax.define(&text, span, &alternatives);
    name
}

impl Translator<'_, '_> {
    /// The start of a lexer grammar. Its name is a keyword of ANTLR, so no rule has it.
    fn define_all_tokens(&mut self, span: Span) -> Result<Start, Halt> {
        let any = self.complement(&[], span)?;
        let all = self.syntax.add(Expr::Repeat(any, Times::ANY), span);
        self.syntax.define(self.owner, span, &[all]);
        let reason = "any sequence of tokens, since there is no parser rule";
        Ok(Start { name: Word { text: self.owner.into(), span }, reason })
    }

    fn define(&mut self, rule: &Rule) -> Result<(), Halt> {
        let Word { text: name, span } = &rule.name;
        // The head comes before its helpers.
        let place = self.syntax.definitions.len();
        let edges =
            |it: &Alternative| if rule.is_lexical() { (false, false) } else { it.edges(name) };
        let is_left_recursive = rule.alternatives.iter().any(|it| edges(it).0);
        let mut alternatives = Vec::new();
        let first_level = self.syntax.declarations.precedence.len();
        for (number, alternative) in (1..).zip(&rule.alternatives) {
            let mut expr = self.alternative(alternative, edges(alternative) == (true, false))?;
            if let Some(label) = &alternative.label {
                expr = self.syntax.annotate(expr, Annotation::Label(label.clone()));
            }
            if is_left_recursive && edges(alternative) != (false, false) {
                expr = self.with_level(expr, number, alternative.is_right_associative);
            }
            alternatives.push((edges(alternative), expr));
        }
        self.syntax.declarations.precedence[first_level..].reverse();
        // Where both fit, ANTLR tries a binary operator before a postfix one.
        let last_binary = alternatives.iter().rposition(|&(edges, _)| edges == (true, true));
        alternatives[..last_binary.map_or(0, |last| last + 1)]
            .sort_by_key(|&(edges, _)| edges == (true, false));
        let alternatives: Vec<ExprId> = alternatives.into_iter().map(|(_, expr)| expr).collect();
        self.syntax.define(name, *span, &alternatives);
        self.syntax.definitions[place..].rotate_right(1);
        Ok(())
    }

    fn with_level(&mut self, expr: ExprId, number: usize, is_right: bool) -> ExprId {
        let mut name = format!("{}_alternative_{number}", self.owner);
        while self.syntax.has_name(&name) {
            name.push('_');
        }
        let operator = Operator::Name(name.into());
        let associativity = if is_right { Associativity::Right } else { Associativity::Left };
        let mut level = PrecedenceLevel::new(associativity, vec![operator.clone()]);
        level.span = Some(self.syntax.span(expr));
        self.syntax.declarations.precedence.push(level);
        self.syntax.annotate(expr, Annotation::Precedence(operator))
    }

    fn alternative(&mut self, alternative: &Alternative, is_postfix: bool) -> Result<ExprId, Halt> {
        let mut stack: Vec<ExprId> = Vec::new();
        let end = alternative.elements.iter().nth_back(1).map_or(0, |(_, last)| last.end);
        for &(ref element, span) in &alternative.elements {
            let taken = match *element {
                Element::Atom(_) | Element::Except(_) => 0,
                Element::Repeat { .. } | Element::Label(_) => 1,
                Element::Sequence(count) | Element::Choice(count) => count,
            };
            let operands = &stack[stack.len() - taken..];
            let expr = match element {
                Element::Atom(atom) => self.atom(atom, span),
                Element::Except(atoms) if self.is_lexical => self.other_characters(atoms, span)?,
                Element::Except(atoms) => self.complement(atoms, span)?,
                Element::Sequence(_) => self.syntax.sequence(operands, span),
                // `e ('+' e)` is a postfix operator, so its brackets must stay.
                Element::Choice(1) if is_postfix && span.end == end => {
                    let name = add_helper(self.owner, span, self.syntax, |_, _| operands.to_vec());
                    self.syntax.add(Expr::Name(name), span)
                }
                Element::Choice(_) => self.syntax.choice(operands, span),
                &Element::Repeat { times, is_greedy: true } => {
                    self.greedy(operands[0], times, span)
                }
                &Element::Repeat { times, .. } => self.non_greedy(operands[0], times, span),
                Element::Label(_) if self.is_lexical => operands[0],
                Element::Label(label) => {
                    self.syntax.annotate(operands[0], Annotation::ChildLabel(label.clone()))
                }
            };
            stack.truncate(stack.len() - taken);
            stack.push(expr);
            self.report.ensure(Limit::GrammarSize, self.syntax.size(), span)?;
        }
        Ok(stack[0])
    }

    fn atom(&mut self, atom: &Atom, span: Span) -> ExprId {
        match atom {
            Atom::Name(name) => {
                let id = self.syntax.name(name, span);
                if **name == *END_OF_INPUT {
                    self.syntax.declarations.end_of_input = Some(id);
                }
                self.syntax.add(Expr::Name(id), span)
            }
            Atom::Literal(literal) if self.is_lexical => {
                let terminals = terminals(&literal.codes, self.is_caseless).into_iter();
                let items: Vec<_> = terminals.map(|it| self.syntax.terminal(it, span)).collect();
                self.syntax.sequence(&items, span)
            }
            Atom::Literal(literal) => self.vocabulary.of_literal(literal).expr(span, self.syntax),
            Atom::Set(set) => {
                self.syntax.terminal(Terminal::Set(set.members(self.is_caseless)), span)
            }
        }
    }

    fn other_characters(&mut self, atoms: &[(Atom, Span)], span: Span) -> Result<ExprId, Halt> {
        let mut excluded = CharSet::default();
        for (atom, span) in atoms {
            match atom {
                Atom::Set(set) => excluded = excluded.union(&set.members(self.is_caseless)),
                Atom::Literal(Literal { codes, .. }) if codes.len() == 1 => {
                    excluded = excluded
                        .union(&Set::of_range(codes[0], codes[0]).members(self.is_caseless));
                }
                _ => {
                    let error =
                        Diagnostic::error("in a lexer rule, `~` takes only characters and sets");
                    self.report.error(error.at(*span, ""))?;
                }
            }
            self.report.ensure(Limit::GrammarSize, excluded.ranges().len() as u64, *span)?;
        }
        Ok(self.syntax.terminal(Terminal::Set(excluded.complement()), span))
    }

    /// Any token but these.
    fn complement(&mut self, atoms: &[(Atom, Span)], span: Span) -> Result<ExprId, Halt> {
        let mut excluded = Vec::new();
        for &(ref atom, span) in atoms {
            match atom {
                Atom::Name(name) if is_token_name(name) => {
                    excluded.push(Kind::Named(self.syntax.name(name, span)))
                }
                Atom::Literal(literal) => {
                    excluded.push(self.vocabulary.of_literal(literal).clone())
                }
                _ => self.report.error(
                    Diagnostic::error("in a parser rule, `~` takes only tokens").at(span, ""),
                )?,
            }
        }
        let (visible, syntax) = (&self.vocabulary.visible, &mut *self.syntax);
        let name = *self.complements.entry(excluded).or_insert_with_key(|excluded| {
            let excluded: FxHashSet<&Kind> = excluded.iter().collect();
            let others = visible.iter().filter(|kind| !excluded.contains(kind));
            add_helper(self.owner, span, syntax, |_, syntax| {
                others.map(|it| it.expr(span, syntax)).collect()
            })
        });
        Ok(syntax.add(Expr::Name(name), span))
    }

    fn greedy(&mut self, item: ExprId, times: Times, span: Span) -> ExprId {
        if self.is_lexical || times != Times::OPTIONAL {
            return self.syntax.add(Expr::Repeat(item, times), span);
        }
        let nothing = self.syntax.sequence(&[], span);
        let symbol = match *self.syntax.expr(self.syntax.ungrouped(item)) {
            Expr::Name(name) => Kind::Named(name),
            Expr::Terminal(index) => Kind::Literal(self.syntax.terminals[index as usize].clone()),
            _ => return self.syntax.choice(&[item, nothing], span),
        };
        let add = || add_helper(self.owner, span, self.syntax, |_, _| vec![item, nothing]);
        let name = *self.options.entry(symbol).or_insert_with(add);
        self.syntax.add(Expr::Name(name), span)
    }

    /// The lexer stops a marked loop early. The parser tries rules in order, so there the loop is
    /// right-recursive, with its empty rule first.
    fn non_greedy(&mut self, item: ExprId, times: Times, span: Span) -> ExprId {
        let is_lexical = self.is_lexical;
        // `x+?` uses its item twice, which must not double at each depth.
        let item = match times.min {
            0 => item,
            _ => {
                let name = add_helper(self.owner, span, self.syntax, |_, _| vec![item]);
                self.syntax.add(Expr::Name(name), span)
            }
        };
        let name = add_helper(self.owner, span, self.syntax, |itself, syntax| {
            let longer = match times.max {
                Some(_) => item,
                None => {
                    syntax.sequence(&if is_lexical { [itself, item] } else { [item, itself] }, span)
                }
            };
            vec![syntax.sequence(&[], span), longer]
        });
        if is_lexical {
            self.syntax.declarations.non_greedy.push(name);
        }
        let helper = self.syntax.add(Expr::Name(name), span);
        if times.min == 0 { helper } else { self.syntax.sequence(&[item, helper], span) }
    }
}
