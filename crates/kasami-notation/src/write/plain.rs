//! Prepares a grammar for a notation whose only terminals are strings, and checks the result.

use kasami_grammar::{CharSet, Grammar, NonterminalId, Rule, Symbol, Terminal, TerminalId};
use kasami_limits::{Limit, Limits};
use rustc_hash::FxHashMap;

use super::error::Reason;
use super::{mentioned, quote};
use crate::cite::shortened;
use crate::{Notation, Reader, Source};

/// A set of more characters is not written as alternatives.
pub(super) const LARGEST_SET: usize = 256;
/// The characters of a terminal that a message shows.
const SHOWN: usize = 40;

/// Why a notation cannot write a character, if it cannot.
pub(super) type Objection = fn(char) -> Option<&'static str>;

/// Refuses the first terminal in a rule to which there is an objection.
pub(super) fn check_terminals(
    grammar: &Grammar,
    objection: impl Fn(&Terminal) -> Option<&'static str>,
) -> Result<(), Reason> {
    let objections: Vec<_> = grammar.terminals().iter().map(objection).collect();
    for rule in grammar.rules() {
        for id in rule.body().iter().filter_map(|symbol| symbol.terminal()) {
            let Some(why) = objections[id.index()] else { continue };
            let terminal = shortened(&quote(grammar.terminal(id)), SHOWN).into_owned();
            return Err(Reason::Terminal { terminal, rule: user_rule(grammar, rule.head()), why });
        }
    }
    Ok(())
}

/// The same grammar with a rule in place of each set. With `splits`, each terminal is a character.
pub(super) fn spell_out(
    grammar: &Grammar,
    splits: bool,
    objection: Objection,
) -> Result<Grammar, Reason> {
    check_terminals(grammar, |terminal| {
        terminal.char_sets().iter().find_map(|set| match is_large(set) {
            true => Some("it has no sets, and this one is too large to list"),
            false => set.chars().find_map(objection),
        })
    })?;
    Ok(list_small_sets(grammar, splits))
}

/// Like [`spell_out`], but a set that is too large to list stays as it is.
pub(super) fn list_small_sets(grammar: &Grammar, splits: bool) -> Grammar {
    let mut speller = Speller { grammar: grammar.without_rules(), sets: FxHashMap::default() };
    for rule in grammar.rules() {
        if let &[Symbol::Terminal(id)] = rule.body()
            && let Terminal::Set(set) = grammar.terminal(id)
            && !is_large(set)
        {
            speller.list(rule.head(), set, Some(rule));
            continue;
        }
        let mut body = Vec::new();
        for &symbol in rule.body() {
            match symbol.terminal().map(|id| grammar.terminal(id)) {
                None => body.push(symbol),
                Some(Terminal::Literal(_)) if !splits => body.push(symbol),
                Some(Terminal::Set(set)) if is_large(set) => body.push(symbol),
                Some(other) => {
                    body.extend(other.char_sets().into_iter().map(|s| speller.one_of(s)))
                }
            }
        }
        speller.grammar.add_rule_like(rule.head(), body, rule);
    }
    speller.grammar
}

fn is_large(set: &CharSet) -> bool {
    set.chars().nth(LARGEST_SET).is_some()
}

struct Speller {
    grammar: Grammar,
    sets: FxHashMap<CharSet, NonterminalId>,
}

impl Speller {
    fn one_of(&mut self, set: CharSet) -> Symbol {
        if let [(low, high)] = *set.ranges()
            && low == high
        {
            return self.character(low).into();
        }
        if let Some(&known) = self.sets.get(&set) {
            return known.into();
        }
        let id = self.grammar.add_numbered("Set");
        self.list(id, &set, None);
        self.sets.insert(set, id);
        id.into()
    }

    fn list(&mut self, head: NonterminalId, set: &CharSet, like: Option<&Rule>) {
        for c in set.chars() {
            let terminal = self.character(c);
            match like {
                Some(rule) => self.grammar.add_rule_like(head, [terminal.into()], rule),
                None => self.grammar.add_rule(head, [terminal.into()], None),
            };
        }
    }

    fn character(&mut self, c: char) -> TerminalId {
        self.grammar.add_terminal(Terminal::literal(c.encode_utf8(&mut [0; 4])))
    }
}

/// The text of a terminal of a grammar that is spelled out. Sets are left over from before.
pub(super) fn text_of(terminal: &Terminal) -> &str {
    match terminal {
        Terminal::Literal(text) => text,
        _ => "",
    }
}

/// Makes sure that `text` reads back as `grammar` under `names`. Without quotes, some terminals
/// look like a name, an arrow, a comment or the empty word, and only the reader knows which.
pub(super) fn confirm(
    text: &str,
    notation: Notation,
    grammar: &Grammar,
    names: &[String],
) -> Result<(), Reason> {
    let misread = |head| Reason::Misread { rule: user_rule(grammar, head) };
    let limits =
        Limits::new().with(Limit::GrammarBytes, u64::MAX).with(Limit::GrammarSize, u64::MAX);
    let back = Reader::new().notation(notation).limits(limits).read(&[Source::new("", text)]);
    let back = back.map_err(|_| misread(grammar.start()))?.into_grammar();
    let differs = |&head: &NonterminalId| {
        let written =
            spelling(grammar, head, notation == Notation::Compact, |id| &names[id.index()]);
        let read = back.find(&names[head.index()]);
        read.is_none_or(|read| written != spelling(&back, read, true, |id| back.name(id)))
    };
    mentioned(grammar).into_iter().find(differs).map_or(Ok(()), |head| Err(misread(head)))
}

#[derive(PartialEq)]
enum Step<'a> {
    Name(&'a str),
    Character(char),
    /// The end of a body, with its weight.
    End(f64),
}

fn spelling<'a>(
    grammar: &Grammar,
    head: NonterminalId,
    has_weights: bool,
    name: impl Fn(NonterminalId) -> &'a str,
) -> Vec<Step<'a>> {
    let mut steps = Vec::new();
    for rule in grammar.rules_of(head).iter().map(|&id| grammar.rule(id)) {
        for &symbol in rule.body() {
            match symbol {
                Symbol::Nonterminal(id) => steps.push(Step::Name(name(id))),
                Symbol::Terminal(id) => {
                    steps.extend(text_of(grammar.terminal(id)).chars().map(Step::Character));
                }
            }
        }
        steps.push(Step::End(rule.weight().filter(|_| has_weights).unwrap_or(1.0)));
    }
    steps
}

/// The name of a rule or, for a helper, of the rule that it is named after.
fn user_rule(grammar: &Grammar, head: NonterminalId) -> String {
    let name = grammar.name(head);
    let owner = name.rsplit_once('_').filter(|_| grammar.is_helper(head));
    owner.map_or(name, |(owner, _)| owner).to_owned()
}
