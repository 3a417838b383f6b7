//! What stands for each class in a repair.

use kasami_automata::{Nfa, State};

use crate::Unit;
use crate::tables::{Class, Lexer, Tables, quote};

/// A token whose only text takes more states to spell is called by its name.
const MOST_STATES: usize = 256;

/// Some input for each class.
pub(super) struct Spelling<'t> {
    tables: &'t Tables,
    /// Under a lexer, that of a token with several texts, such as a number, is empty.
    texts: Vec<String>,
}

impl<'t> Spelling<'t> {
    pub(super) fn new(tables: &'t Tables) -> Self {
        let (alphabet, mut texts) = (&tables.alphabet, Vec::new());
        texts.resize(tables.rules.class_count as usize, String::new());
        let mut offer = |text: String, class: Class| {
            let known: &mut String = &mut texts[class as usize];
            if known.is_empty() || oddness(&text) < oddness(known) {
                *known = text;
            }
        };
        for &(first, last, class) in &alphabet.chars {
            let plain =
                ['0', 'a', 'A', '!', ' '].into_iter().filter(|it| (first..=last).contains(it));
            plain.chain([first]).for_each(|character| offer(character.into(), class));
        }
        let words = alphabet.words.iter().chain(&alphabet.caseless_words);
        words.for_each(|(word, class)| offer(word.clone(), *class));
        if let Some(Lexer { patterns, .. }) = &tables.lexer {
            let mut is_met = vec![false; texts.len()];
            for pattern in &patterns.patterns {
                let Some(class) = pattern.terminal.map(|it| it as usize + 1) else { continue };
                let is_first = !std::mem::replace(&mut is_met[class], true);
                let entry = pattern.parts.map_or(pattern.entry, |parts| parts.0);
                let text = only_text(&patterns.nfa, entry).unwrap_or_default();
                texts[class] = if is_first || text == texts[class] { text } else { String::new() };
            }
        }
        Self { tables, texts }
    }

    /// Some characters or bytes of these classes, as they stand in an input.
    pub(super) fn bytes(&self, classes: &[Class]) -> Vec<u8> {
        let text: String = classes.iter().map(|&class| &self.texts[class as usize][..]).collect();
        match self.tables.alphabet.unit {
            Unit::Bytes => text.chars().map(|character| character as u8).collect(),
            _ => text.into_bytes(),
        }
    }

    /// As messages show them: each word or token, or else all the characters as one text.
    pub(super) fn names(&self, classes: &[Class]) -> Vec<String> {
        let Tables { alphabet, lexer, .. } = self.tables;
        let name = |&class: &Class| match lexer {
            Some(lexer) if self.texts[class as usize].is_empty() => {
                lexer.terminals[class as usize - 1].text.clone()
            }
            _ => quote(&self.texts[class as usize], alphabet.unit),
        };
        if lexer.is_some() || alphabet.unit == Unit::Words || classes.is_empty() {
            return classes.iter().map(name).collect();
        }
        vec![quote(&alphabet.unit.text(&self.bytes(classes)), alphabet.unit)]
    }

    /// Orders classes by how well they read in a repair. A token with several texts comes first:
    /// an `Identifier` is a better guess than a keyword that may stand for one.
    pub(super) fn oddness(&self, class: Class) -> u8 {
        oddness(&self.texts[class as usize])
    }

    pub(super) fn plainest(&self, classes: impl IntoIterator<Item = Class>) -> Class {
        let plainest = classes.into_iter().min_by_key(|&class| self.oddness(class));
        plainest.expect("a step has a class")
    }
}

fn oddness(text: &str) -> u8 {
    match text.chars().next() {
        None => 0,
        Some('0'..='9' | 'a'..='z') => 1,
        Some('A'..='Z') => 2,
        Some('!'..='~') => 3,
        Some(' ') => 4,
        Some(_) => 5,
    }
}

/// The only text that an automaton accepts from `state`, but for the case of its letters.
fn only_text(nfa: &Nfa, mut state: u32) -> Option<String> {
    let (mut text, mut returns) = (String::new(), Vec::new());
    for _ in 0..MOST_STATES {
        state = match &nfa.states[state as usize] {
            State::Read { set, then } => {
                let letters = nfa.sets[*set as usize].iter().flat_map(|&(low, high)| low..=high);
                match letters.take(3).map(char::from_u32).collect::<Option<Vec<_>>>()?[..] {
                    [only] => text.push(only),
                    [upper, lower] if upper.eq_ignore_ascii_case(&lower) => text.push(lower),
                    _ => return None,
                }
                *then
            }
            State::Fork { targets, .. } => *targets.first().filter(|_| targets.len() == 1)?,
            State::Call { entry, then } => {
                returns.push(*then);
                *entry
            }
            State::Return => match returns.pop() {
                Some(then) => then,
                None => return Some(text),
            },
        };
    }
    None
}
