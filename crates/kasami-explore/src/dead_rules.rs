//! Rules that no input of the unit can use, such as one with `[ \t]` among words.
//!
//! A search that finds nothing may owe that to their absence. So it is done again with those rules
//! alive, and says no more than holds both times.

use kasami_grammar::{CharSet, Grammar, Terminal, analysis};
use kasami_limits::{LimitError, Meter};
use kasami_recognize::Unit;

use crate::letters::Letters;
use crate::plain::{Plain, respelled};
use crate::{Doubt, Explorer};

/// Characters for private use, from here on, stand in for white space.
const STAND_INS: u32 = 0xF0000;
const LAST_SPACE: char = '\u{3000}';

/// Grammars in which the dead rules can be used, and an explorer for them.
pub(crate) struct Revival {
    pub(crate) explorer: Explorer,
    pub(crate) grammars: Vec<Grammar>,
    /// What to say if the search then finds something.
    pub(crate) doubt: Doubt,
}

impl Explorer {
    /// It is `None` if the unit takes no rule from any of the grammars.
    pub(crate) fn revive(&self, grammars: &[&Grammar]) -> Result<Option<Revival>, LimitError> {
        if self.unit == Unit::Text {
            return Ok(None);
        }
        let meter = &mut Meter::new(&self.limits, 0);
        let (mut dead, mut revived) = (None, Vec::new());
        for &given in grammars {
            let plain = (self.unit == Unit::Words).then(|| Plain::new(given, self.unit, meter));
            let plain = plain.transpose()?;
            let grammar = plain.as_ref().map_or(given, |plain| &plain.grammar);
            dead = dead.or(self.dead_terminal(grammar, meter)?);
            revived.push(match plain {
                Some(Plain { grammar, .. }) => {
                    respelled(&grammar, grammar.terminals().iter().map(as_word))
                }
                None => given.clone(),
            });
        }
        let unit = if self.unit == Unit::Words { self.unit } else { Unit::Text };
        let doubt = dead.map(|terminal| Doubt::DeadRules(terminal, self.unit));
        Ok(doubt.map(|doubt| Revival {
            explorer: self.clone().unit(unit),
            grammars: revived,
            doubt,
        }))
    }

    fn dead_terminal(
        &self,
        grammar: &Grammar,
        meter: &Meter,
    ) -> Result<Option<Terminal>, LimitError> {
        let steps = Letters::new(&[grammar], self.unit, meter)?.lower(grammar).terminals;
        // The start does not lead to the rules of skipped text.
        let rules = grammar.rules().iter().zip(analysis::useful_rules(grammar));
        let rules = rules.filter(|&(_, useful)| useful || grammar.lexicon().is_some());
        let used = rules.flat_map(|(rule, _)| rule.body()).filter_map(|symbol| symbol.terminal());
        let mut dead =
            used.filter(|id| steps[id.index()].is_empty()).map(|id| grammar.terminal(id));
        Ok(dead.find(|terminal| !terminal.matches_nothing()).cloned())
    }
}

/// The terminal with a stand-in for each white space character. A literal has escapes for them.
fn as_word(terminal: &Terminal) -> Terminal {
    let stand_in = |c: char| char::from_u32(STAND_INS + u32::from(c)).expect("it is in plane 15");
    let respell = |text: &str| {
        text.chars().map(|c| if Unit::separates_words(c) { stand_in(c) } else { c }).collect()
    };
    match terminal {
        Terminal::Literal(_) => terminal.clone(),
        Terminal::Caseless(text) => Terminal::Caseless(respell(text)),
        Terminal::Set(set) => {
            let spaces =
                set.chars().take_while(|&c| c <= LAST_SPACE).filter(|&c| Unit::separates_words(c));
            let spaces = CharSet::from_ranges(spaces.map(|c| (stand_in(c), stand_in(c))));
            let others =
                CharSet::from_ranges([(stand_in('\0'), stand_in(LAST_SPACE))]).complement();
            Terminal::Set(set.intersection(&others).union(&spaces))
        }
    }
}
