//! All that `check` finds out, before it is put into words.

use kasami::analysis::{self, Shortest};
use kasami::normalize::Form;
use kasami::{Grammar, NonterminalId, Terminal, Unit};

use crate::{emptiness, spelling};

/// A shortest sentence can be exponentially long, so only one up to this length is spelled out.
const LONGEST_SHOWN: u64 = 1_000;
/// A word can be of any length too.
const MOST_BYTES_SHOWN: usize = 100_000;

/// Lists of nonterminals hold only those that the user named, in the grammar's order.
pub(super) struct Facts {
    pub(super) unit: Unit,
    pub(super) nonterminals: usize,
    pub(super) helpers: usize,
    pub(super) nullable: Vec<NonterminalId>,
    pub(super) undefined: Vec<NonterminalId>,
    pub(super) left_recursive: Vec<NonterminalId>,
    pub(super) useless: Vec<NonterminalId>,
    pub(super) unreachable: Vec<NonterminalId>,
    pub(super) non_generating: Vec<NonterminalId>,
    /// A cycle of helpers alone, as `("a"?)*` makes, is listed by one of them.
    pub(super) unit_cycles: Vec<Vec<NonterminalId>>,
    pub(super) why_empty: Option<String>,
    pub(super) is_finite: bool,
    /// It stops at `u64::MAX`.
    pub(super) shortest_length: Option<u64>,
    pub(super) shortest: Option<String>,
    pub(super) is_linear: bool,
    pub(super) is_right_linear: bool,
    pub(super) is_left_linear: bool,
    pub(super) forms: Vec<&'static str>,
}

impl Facts {
    pub(super) fn of(grammar: &Grammar, unit: Unit) -> Self {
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
        Self {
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
            why_empty: emptiness::why(grammar, unit),
            is_finite: analysis::is_finite(&matchable),
            shortest_length,
            shortest,
            is_linear: analysis::is_linear(grammar),
            is_right_linear: analysis::is_right_linear(grammar),
            is_left_linear: analysis::is_left_linear(grammar),
            forms: forms.map(|form| form.name()).collect(),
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
