//! What can be told of a grammar without a search.

use kasami_grammar::analysis::{self, Shortest};
use kasami_grammar::{Grammar, NonterminalId, Terminal};
use kasami_normalize::Form;
use kasami_recognize::Unit;

use crate::{Explorer, spelling};

/// A shortest sentence can be exponentially long, so only one up to this length is spelled out.
const LONGEST_SHOWN: u64 = 1_000;
/// A word can be of any length too.
const MOST_BYTES_SHOWN: usize = 100_000;

/// What [`Explorer::facts`] finds out.
///
/// Lists of nonterminals hold only those that the user named, in the grammar's order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Facts {
    /// What lengths count.
    pub unit: Unit,
    /// How many nonterminals the user named.
    pub nonterminals: usize,
    /// How many stand for EBNF operators.
    pub helpers: usize,
    /// Those that derive the empty word.
    pub nullable: Vec<NonterminalId>,
    /// Those that are used and have no rule.
    pub undefined: Vec<NonterminalId>,
    /// Those that derive something that starts with themselves.
    pub left_recursive: Vec<NonterminalId>,
    /// Those that no derivation of a sentence uses.
    pub useless: Vec<NonterminalId>,
    /// Those that the start does not lead to.
    pub unreachable: Vec<NonterminalId>,
    /// Those that derive no input.
    pub non_generating: Vec<NonterminalId>,
    /// A cycle of helpers alone, as `("a"?)*` makes, is listed by one of them.
    pub unit_cycles: Vec<Vec<NonterminalId>>,
    /// As [`Explorer::why_empty`] gives it.
    pub why_empty: Option<String>,
    /// Whether the language is finite.
    pub is_finite: bool,
    /// The length of a shortest sentence. It stops at `u64::MAX`.
    pub shortest_length: Option<u64>,
    /// Such a sentence, unless it passes 1,000 steps or 100 kB.
    pub shortest: Option<String>,
    /// Whether no body has two nonterminals.
    pub is_linear: bool,
    /// Whether a nonterminal comes only at the end of a body.
    pub is_right_linear: bool,
    /// Whether a nonterminal comes only at the start of a body.
    pub is_left_linear: bool,
    /// As [`analysis::chomsky_type`] gives it: 2 or 3.
    pub chomsky_type: u8,
    /// The normal forms that the grammar is in.
    pub forms: Vec<Form>,
}

impl Explorer {
    /// Describes a grammar and its language, as `kasami check` does.
    ///
    /// ```
    /// let grammar = kasami::notation::read("S -> aSb | c")?;
    /// let facts = kasami::explore::Explorer::new().facts(&grammar);
    /// assert_eq!((facts.is_finite, facts.shortest.as_deref()), (false, Some("c")));
    /// # Ok::<(), kasami::notation::ReadError>(())
    /// ```
    pub fn facts(&self, grammar: &Grammar) -> Facts {
        let unit = self.unit;
        let is_named = |id: &NonterminalId| !grammar.is_helper(*id);
        let named_where = |set: Vec<bool>, value: bool| -> Vec<NonterminalId> {
            grammar.nonterminals().filter(|id| is_named(id) && set[id.index()] == value).collect()
        };
        let named_members = |mut cycle: Vec<NonterminalId>| {
            if cycle.iter().any(is_named) {
                cycle.retain(is_named)
            } else {
                cycle.truncate(1)
            }
            cycle
        };
        let matchable = spelling::restricted(grammar, unit);
        let (shortest_length, shortest) = shortest_sentence(&matchable, unit);
        let nonterminals = grammar.nonterminals().filter(is_named).count();
        let forms = Form::ALL.iter().filter(|form| form.holds(grammar));
        Facts {
            unit,
            nonterminals,
            helpers: grammar.nonterminals().len() - nonterminals,
            nullable: named_where(analysis::nullable(grammar), true),
            undefined: named_where(analysis::undefined(grammar), true),
            left_recursive: named_where(analysis::left_recursive(grammar), true),
            useless: named_where(analysis::useful(&matchable), false),
            unreachable: named_where(analysis::reachable(grammar), false),
            non_generating: named_where(analysis::generating(&matchable), false),
            unit_cycles: analysis::unit_cycles(grammar).into_iter().map(named_members).collect(),
            why_empty: self.why_empty(grammar),
            is_finite: analysis::is_finite(&matchable),
            shortest_length,
            shortest,
            is_linear: analysis::is_linear(grammar),
            is_right_linear: analysis::is_right_linear(grammar),
            is_left_linear: analysis::is_left_linear(grammar),
            chomsky_type: analysis::chomsky_type(grammar),
            forms: forms.copied().collect(),
        }
    }
}

fn shortest_sentence(grammar: &Grammar, unit: Unit) -> (Option<u64>, Option<String>) {
    let shortest = Shortest::new(grammar, |terminal| match terminal {
        Terminal::Literal(text) | Terminal::Caseless(text) if unit != Unit::Words => {
            text.chars().count() as u64
        }
        _ => 1,
    });
    let spelled = shortest.word(grammar.start(), LONGEST_SHOWN).and_then(|word| {
        let mut parts = word.iter().filter_map(|&id| spelling::example(grammar.terminal(id), unit));
        parts.try_fold(String::new(), |text, part| {
            let gap = if unit == Unit::Words && !text.is_empty() { " " } else { "" };
            Some(text + gap + &part).filter(|text| text.len() <= MOST_BYTES_SHOWN)
        })
    });
    (shortest.length(grammar.start()), spelled)
}
