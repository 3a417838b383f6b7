//! What can be told of a grammar without a search.

use std::borrow::Cow;
use std::collections::BTreeSet;

use kasami_grammar::analysis::{self, Shortest};
use kasami_grammar::{Grammar, NonterminalId, Terminal};
use kasami_limits::{LimitError, Meter};
use kasami_normalize::Form;
use kasami_recognize::Unit;

use crate::binary::Binary;
use crate::plain::{Plain, lexes};
use crate::{Explorer, spelling};

/// A shortest sentence can be exponentially long, so only one up to this length is spelled out.
const LONGEST_SHOWN: u64 = 1_000;
/// A word can be of any length too.
const MOST_BYTES_SHOWN: usize = 100_000;
/// Weights that were rounded to six digits, as NLTK prints them, still count as summing to 1.
const ROUNDING: f64 = 1e-5;
const NO_TEXT: &str = "no text lexes to the tokens of any sentence";

/// What [`Explorer::facts`] finds out.
///
/// Lists of nonterminals hold only those that the user named, in the grammar's order. With a
/// lexicon, the facts are about the rules outside tokens, in which a token is one terminal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Facts {
    /// What lengths count.
    pub unit: Unit,
    /// The tokens that the user named, skipped ones included, if there is a lexicon. Lengths then
    /// count tokens.
    pub tokens: Option<Vec<NonterminalId>>,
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
    /// If the grammar has weights, each head whose weights do not sum to 1, with their sum. A rule
    /// without a weight counts as 1, so helpers can be among them.
    pub improper_weights: Option<Vec<(NonterminalId, f64)>>,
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
    pub fn facts(&self, given: &Grammar) -> Facts {
        let (unit, view) = (self.unit, given.over_tokens(&[]));
        let grammar = view.as_ref().map_or(given, |view| &view.grammar);
        let is_lexical = given.lexical_nonterminals(&[given.start()]);
        let is_named = |id: &NonterminalId| id.index() < is_lexical.len() && !given.is_helper(*id);
        // What is true of a clone is said of its original.
        let named_where = |set: Vec<bool>, value: bool| -> Vec<NonterminalId> {
            let mut holds = vec![false; set.len()];
            for id in grammar.nonterminals().filter(|id| set[id.index()]) {
                holds[grammar.original(id).index()] = true;
            }
            let is_listed =
                |id: &NonterminalId| !is_lexical[id.index()] && holds[id.index()] == value;
            given.nonterminals().filter(is_named).filter(is_listed).collect()
        };
        let named_members = |mut cycle: Vec<NonterminalId>| {
            if cycle.iter().any(is_named) {
                cycle.retain(is_named)
            } else {
                cycle.truncate(1)
            }
            cycle
        };
        let cycles = analysis::unit_cycles(grammar).into_iter().map(named_members);
        let matchable = match view {
            Some(_) => Cow::Borrowed(grammar),
            None => spelling::restricted(grammar, unit),
        };
        let language = self.language(given).unwrap_or_else(|_| {
            // Each stand-in for a token is one word.
            let unit = if view.is_some() { Unit::Words } else { unit };
            Language { shortest: None, ..Language::of(&matchable, unit) }
        });
        let lacks_text = language.shortest_length.is_none().then(|| NO_TEXT.to_owned());
        let nonterminals = given.nonterminals().filter(is_named).count();
        let forms = Form::ALL.iter().filter(|form| form.holds(grammar));
        Facts {
            unit,
            tokens: given.lexicon().map(|lexicon| {
                let tokens: BTreeSet<_> = lexicon.token_nonterminals().filter(is_named).collect();
                tokens.into_iter().collect()
            }),
            nonterminals,
            helpers: given.nonterminals().len() - nonterminals,
            nullable: named_where(analysis::nullable(grammar), true),
            undefined: undefined(given),
            left_recursive: named_where(analysis::left_recursive(grammar), true),
            useless: named_where(analysis::useful(&matchable), false),
            unreachable: named_where(analysis::reachable(grammar), false),
            non_generating: named_where(analysis::generating(&matchable), false),
            unit_cycles: cycles.filter(|cycle| cycle[0].index() < is_lexical.len()).collect(),
            why_empty: self.why_empty(given).or(lacks_text),
            is_finite: language.is_finite,
            shortest_length: language.shortest_length,
            shortest: language.shortest,
            is_linear: analysis::is_linear(grammar),
            is_right_linear: analysis::is_right_linear(grammar),
            is_left_linear: analysis::is_left_linear(grammar),
            chomsky_type: analysis::chomsky_type(grammar),
            forms: forms.copied().collect(),
            improper_weights: given.is_weighted().then(|| improper_weights(given, &is_lexical)),
        }
    }

    /// It allows for precedence and for the lexer, which a limit can prevent.
    fn language(&self, given: &Grammar) -> Result<Language, LimitError> {
        let meter = &mut Meter::new(&self.limits, 0);
        if !lexes(given, self.unit) {
            let plain = Plain::new(given, self.unit, meter)?;
            return Ok(Language::of(&spelling::restricted(&plain.grammar, self.unit), self.unit));
        }
        let (alphabet, rules) = self.lower(given, meter)?;
        let binary = Binary::new(&rules, meter)?;
        let (start, words) = (binary.start(), Shortest::new(&binary.grammar, |_| 1));
        let mut shortest = None;
        if binary.shortest(start) <= LONGEST_SHOWN as usize {
            let mut word = Vec::new();
            binary.append_shortest(&words, start, &mut word, meter)?;
            shortest = alphabet.spell(&word, meter)?.ok().map(|it| it.text().into_owned());
        }
        Ok(Language {
            is_finite: analysis::is_finite(&binary.grammar),
            shortest_length: words.length(start),
            shortest: shortest.filter(|text| text.len() <= MOST_BYTES_SHOWN),
        })
    }
}

struct Language {
    is_finite: bool,
    shortest_length: Option<u64>,
    shortest: Option<String>,
}

impl Language {
    fn of(grammar: &Grammar, unit: Unit) -> Self {
        let (shortest_length, shortest) = shortest_sentence(grammar, unit);
        Self { is_finite: analysis::is_finite(grammar), shortest_length, shortest }
    }
}

fn improper_weights(grammar: &Grammar, is_lexical: &[bool]) -> Vec<(NonterminalId, f64)> {
    let weight = |&id| grammar.rule(id).weight().unwrap_or(1.0);
    grammar
        .nonterminals()
        .filter(|&head| !is_lexical[head.index()] && !grammar.rules_of(head).is_empty())
        .map(|head| (head, grammar.rules_of(head).iter().map(weight).sum::<f64>()))
        .filter(|(_, sum)| (sum - 1.0).abs() > ROUNDING)
        .collect()
}

/// A token that only an action gives, and the end of the input, need no rules.
fn undefined(grammar: &Grammar) -> Vec<NonterminalId> {
    let mut is_undefined = analysis::undefined(grammar);
    if let Some(lexicon) = grammar.lexicon() {
        let emitted = lexicon
            .tokens
            .iter()
            .filter_map(|token| token.emits()?.nonterminal().filter(|&id| id != token.pattern));
        for id in emitted.chain(lexicon.declared.iter().copied()).chain(lexicon.end_of_input) {
            is_undefined[id.index()] = false;
        }
    }
    grammar
        .nonterminals()
        .filter(|&id| is_undefined[id.index()] && !grammar.is_helper(id))
        .collect()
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
