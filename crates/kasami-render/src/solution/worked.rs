//! The worked solution of a normal form.

use std::io::{self, Write};

use kasami::normalize::{Finding, Form, Solution, Step};
use kasami::notation::Printer;
use kasami::{Grammar, NonterminalId, Rule, Symbol};

use super::Worked;
use super::page::{Markup, Page};
use crate::line::Line;
use crate::line::Piece::{self, Round, Sign, Weight, Words};

/// A set is written out after each round while it has at most this many members.
const SMALL_SET: usize = 26;

const ARROW: Piece = Sign(" -> ", r" \to ");
const OR: Piece = Sign(" | ", r" \mid ");
const EMPTY_WORD: Piece = Sign("ε", r"\varepsilon");
const EMPTY_SET: Piece = Sign("∅", r"\emptyset");
const EQUALS: Piece = Sign(" = ", " = ");
const UNION: Piece = Sign(" ∪ ", r" \cup ");
const COMMA: Piece = Sign(", ", r",\allowbreak ");

/// Writes the input, each step and the result.
pub(super) fn write(out: &mut dyn Write, markup: Markup, worked: &Worked) -> io::Result<()> {
    let Worked { solution, form, method, printer, lexicon } = worked;
    let title = format!("{}, by the {method} method", title_of(*form));
    let mut page = Page::begin(out, markup, &title)?;
    let lines = Lines { printer };
    let caption =
        if solution.has_precedence() { "Given, with its precedence worked in" } else { "Given" };
    page.listing(caption, lines.grammar(solution.input()))?;
    for (index, step) in solution.steps().iter().enumerate() {
        page.heading(&format!("Step {}: {}", index + 1, step.pass().title()))?;
        write_step(&mut page, lines, step)?;
    }
    page.heading("Result")?;
    page.listing("Grammar", lines.grammar(last_grammar(solution)))?;
    page.listing("Tokens", lexicon.iter().map(|line| vec![Piece::Terminal(line)]))?;
    page.end()
}

/// The most memory that writing a solution takes. A name or a terminal is paid for at each use.
pub(super) fn memory_for(solution: &Solution, printer: &Printer) -> usize {
    /// A rule is listed up to four times, as working, as added, in its grammar and as removed, and
    /// is escaped.
    const PER_BYTE: usize = 16;
    let grammars = solution.steps().iter().map(Step::grammar).chain([solution.input()]);
    let sources = solution.steps().iter().flat_map(Step::sources).flatten();
    let rules = grammars.flat_map(Grammar::rules).chain(sources);
    let in_rules = rules.flat_map(|rule| rule.body().iter().copied().chain([rule.head().into()]));
    let pairs = solution.steps().iter().flat_map(Step::findings).flat_map(|found| match found {
        Finding::UnitPairs(rounds) => &rounds[..],
        _ => &[],
    });
    let in_pairs = pairs.flatten().flat_map(|&(from, to)| [from.into(), to.into()]);
    let bytes = in_rules.chain(in_pairs).map(|symbol| printer.symbol(symbol).len() * PER_BYTE);
    bytes.fold(0, usize::saturating_add)
}

/// The result under the ids that the steps use.
pub(super) fn last_grammar(solution: &Solution) -> &Grammar {
    solution.steps().last().map_or(solution.input(), Step::grammar)
}

/// What a form is called in a heading.
#[doc(hidden)]
pub fn title_of(form: Form) -> &'static str {
    match form {
        Form::NoEpsilon => "Without empty rules",
        Form::NoUnit => "Without unit rules",
        Form::NoUseless => "Without useless symbols",
        Form::Reduced => "Reduced form",
        Form::NoLeftRecursion => "Without left recursion",
        Form::Cnf => "Chomsky normal form",
        Form::Gnf => "Greibach normal form",
        _ => form.name(),
    }
}

fn write_step(page: &mut Page, lines: Lines, step: &Step) -> io::Result<()> {
    let found: Vec<_> = step.findings().iter().map(|found| lines.finding(found, step)).collect();
    for alike in found.chunk_by(|(left, _), (right, _)| left == right) {
        page.listing(alike[0].0, alike.iter().flat_map(|(_, lines)| lines).cloned())?;
    }
    if step.added().is_empty() && step.removed().is_empty() {
        return page.paragraph("No rule changes.");
    }
    page.listing("Removed", lines.rules(step.removed()))?;
    page.listing("Added", lines.added(step))?;
    page.listing("Grammar", lines.grammar(step.grammar()))
}

/// Makes the lines of listings.
#[derive(Clone, Copy)]
struct Lines<'p> {
    printer: &'p Printer,
}

impl<'p> Lines<'p> {
    /// The caption and the lines of a finding.
    fn finding(self, finding: &Finding, step: &Step) -> (&'static str, Vec<Line<'p>>) {
        let name = |id: &NonterminalId| self.symbol((*id).into());
        let member = |id: &NonterminalId| vec![name(id)];
        let names = |ids: &[NonterminalId]| joined(ids.iter().map(member), COMMA);
        let rules_of = |head| self.alternatives(head, step.grammar().bodies(head));
        match finding {
            Finding::Nullable(found) => ("Nullable symbols", rounds('N', found, member)),
            Finding::Generating(found) => ("Generating symbols", rounds('G', found, member)),
            Finding::Reachable(found) => ("Reachable symbols", rounds('R', found, member)),
            Finding::UnitPairs(found) => {
                let pair = |(from, to): &(NonterminalId, NonterminalId)| {
                    vec![Sign("(", "("), name(from), Sign(", ", ","), name(to), Sign(")", ")")]
                };
                ("Unit pairs", rounds('U', found, pair))
            }
            Finding::NewStart(start) => {
                ("New start, as the old one is nullable and is used in a body", vec![member(start)])
            }
            Finding::Order(order) => ("Order", vec![names(order)]),
            Finding::Substituted { head, replaced, bodies, .. } => {
                let what = [vec![Words("In "), name(head), Words(", replace a leading ")]];
                let what = [what.concat(), names(replaced), vec![Words(":")]].concat();
                let rules = self.alternatives(*head, bodies.iter().map(Vec::as_slice));
                ("Working", vec![what, indented(rules)])
            }
            Finding::Unrolled { head, tail, .. } => {
                let what = vec![Words("Remove the left recursion of "), name(head), Words(":")];
                ("Working", vec![what, indented(rules_of(*head)), indented(rules_of(*tail))])
            }
            Finding::Remainder { rest, whole, corner, .. } => {
                let (is, after) = (Words(" is the rest of "), Words(" after a leading "));
                ("New nonterminals", vec![vec![name(rest), is, name(whole), after, name(corner)]])
            }
            Finding::Merged { kept, replaced, .. } => {
                ("Merged", vec![[vec![name(kept), Words(" replaces ")], names(replaced)].concat()])
            }
            _ => ("", Vec::new()),
        }
    }

    /// The start's rules first.
    fn grammar(self, grammar: &Grammar) -> impl Iterator<Item = Line<'p>> {
        let start = grammar.start();
        let has_rules = |id| !grammar.rules_of(id).is_empty();
        let first = match has_rules(start) {
            true => self.weighted(grammar, start),
            false => {
                vec![self.symbol(start.into()), Words(" has no rules: the language is empty.")]
            }
        };
        let others = grammar.nonterminals().filter(move |&id| id != start && has_rules(id));
        [first].into_iter().chain(others.map(move |id| self.weighted(grammar, id)))
    }

    /// A head's rules, with their weights if they have any.
    fn weighted(self, grammar: &Grammar, head: NonterminalId) -> Line<'p> {
        let rules = grammar.rules_of(head).iter().map(|&id| grammar.rule(id));
        let bodies = rules.map(|rule| {
            [self.body(rule.body()), Vec::from_iter(rule.weight().map(Weight))].concat()
        });
        [vec![self.symbol(head.into()), ARROW], joined(bodies, OR)].concat()
    }

    /// A line for the rules of one head that come from one rule.
    fn added(self, step: &Step) -> Vec<Line<'p>> {
        let pairs: Vec<_> = step.added().iter().zip(step.sources()).collect();
        fn key<'r>(&(added, source): &(&Rule, &'r Option<Rule>)) -> impl PartialEq + use<'r> {
            (added.head(), source.as_ref().map(|source| (source.head(), source.body())))
        }
        let line = |alike: &[(&Rule, &Option<Rule>)]| {
            let mut line = self.alternatives(alike[0].0.head(), alike.iter().map(|it| it.0.body()));
            if let Some(source) = alike[0].1 {
                line.extend([Sign("   ", r"\quad "), Words(" from ")]);
                line.extend(self.alternatives(source.head(), [source.body()].into_iter()));
            }
            line
        };
        pairs.chunk_by(|left, right| key(left) == key(right)).map(line).collect()
    }

    fn rules(self, rules: &[Rule]) -> impl Iterator<Item = Line<'p>> {
        let by_head = rules.chunk_by(|left, right| left.head() == right.head());
        by_head.map(move |rules| self.alternatives(rules[0].head(), rules.iter().map(Rule::body)))
    }

    fn alternatives<'b>(
        self,
        head: NonterminalId,
        bodies: impl Iterator<Item = &'b [Symbol]>,
    ) -> Line<'p> {
        [vec![self.symbol(head.into()), ARROW], joined(bodies.map(|body| self.body(body)), OR)]
            .concat()
    }

    fn body(self, body: &[Symbol]) -> Line<'p> {
        let symbols = body.iter().map(|&symbol| vec![self.symbol(symbol)]);
        match body {
            [] => vec![EMPTY_WORD],
            _ => joined(symbols, Sign(self.printer.separator(), r"\,")),
        }
    }

    fn symbol(self, symbol: Symbol) -> Piece<'p> {
        match symbol {
            Symbol::Nonterminal(_) => Piece::Name(self.printer.symbol(symbol)),
            Symbol::Terminal(_) => Piece::Terminal(self.printer.symbol(symbol)),
        }
    }
}

/// `N0 = {A}`, `N1 = N0 ∪ {S} = {A, S}` and so on, up to the round that adds nothing.
fn rounds<'p, T>(letter: char, found: &[Vec<T>], member: impl Fn(&T) -> Line<'p>) -> Vec<Line<'p>> {
    let set = |rounds: &[Vec<T>]| {
        let members = joined(rounds.iter().flatten().map(&member), COMMA);
        [vec![Sign("{", r"\{")], members, vec![Sign("}", r"\}")]].concat()
    };
    if found.iter().all(Vec::is_empty) {
        return vec![vec![Round(letter, 0), EQUALS, EMPTY_SET]];
    }
    let is_small = found.iter().map(Vec::len).sum::<usize>() <= SMALL_SET;
    let mut lines = vec![[vec![Round(letter, 0), EQUALS], set(&found[..1])].concat()];
    for round in 1..=found.len() {
        let mut line = vec![Round(letter, round), EQUALS, Round(letter, round - 1)];
        if round < found.len() {
            line.extend([UNION].into_iter().chain(set(&found[round..=round])));
            if is_small {
                line.extend([EQUALS].into_iter().chain(set(&found[..=round])));
            }
        }
        lines.push(line);
    }
    lines
}

fn joined<'p>(parts: impl Iterator<Item = Line<'p>>, joint: Piece<'p>) -> Line<'p> {
    parts.flat_map(|part| [joint].into_iter().chain(part)).skip(1).collect()
}

fn indented(line: Line) -> Line {
    [vec![Sign("  ", r"\quad ")], line].concat()
}
