//! The notation of courses, which has no quotes: `S -> aSb | ε`.

mod context;
mod doubts;
mod lines;
mod punctuation;
mod remarks;
mod shorthand;
mod symbols;
mod weights;

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};

use kasami_grammar::Terminal;

use self::doubts::Doubts;
use self::lines::Rule;
pub(crate) use self::lines::arrow_length;
use self::symbols::{Kind, Splitter};
use super::File;
use crate::Diagnostic;
use crate::report::Halt;
use crate::syntax::{Annotation, ExprId};

/// Epsilon and lambda in their Greek, Latin, mathematical and symbol-font shapes.
const EMPTY_LETTERS: &str = "εϵ϶ɛƐℇℰ𝛆𝜀𝜺𝝴𝞮𝛜𝜖𝝐λ𝛌𝜆𝝀Λ\u{f065}\u{f06c}";
const EMPTY_WORDS: [&str; 7] =
    ["eps", "epsilon", "varepsilon", "lambda", "empty string", "empty word", "%empty"];

/// Whether a whole alternative that reads so is the empty word.
pub(crate) fn is_empty_word(text: &str) -> bool {
    let word = text.strip_prefix('\\').unwrap_or(text);
    let inside = without_brackets(word);
    (word.chars().count() == 1 && EMPTY_LETTERS.contains(word))
        || matches!(word, "\"\"" | "''")
        || EMPTY_WORDS.iter().any(|name| name.eq_ignore_ascii_case(word))
        || (inside != word
            && ["empty", "eps", "epsilon"].iter().any(|it| it.eq_ignore_ascii_case(inside)))
}

/// The word in `(empty)` or `<null>`.
fn without_brackets(text: &str) -> &str {
    let inside = |[open, close]: [char; 2]| text.strip_prefix(open)?.strip_suffix(close);
    let word = [['(', ')'], ['<', '>'], ['[', ']']].into_iter().find_map(inside);
    word.filter(|word| word.len() > 2).unwrap_or(text)
}

fn is_empty_set(text: &str) -> bool {
    matches!(text, "∅" | "Ø")
}

pub(super) fn parse(mut file: File) -> Result<(), Halt> {
    let text = file.text;
    let mut rules = lines::rules(&mut file)?;
    punctuation::remove(&mut file, &mut rules);
    let weights = weights::remove(&mut file, &mut rules)?.into_iter();
    context::ensure_free(&mut file, &rules)?;

    let splitter = Splitter::new(&file, rules.iter().map(|rule| &text[rule.head.clone()]), &rules);
    shorthand::concatenation(&mut file, &splitter, &rules);
    let doubts = Doubts::new(&file, &splitter, &rules);
    let mut reading = Reading { file, splitter: &splitter, doubts, weights };
    rules.iter().try_for_each(|rule| reading.rule(rule))
}

struct Reading<'f, 'l, 'r> {
    file: File<'f, 'l>,
    splitter: &'r Splitter<'f>,
    doubts: Doubts<'r, 'f>,
    /// Those of the alternatives to come, if they have any.
    weights: std::vec::IntoIter<f64>,
}

impl Reading<'_, '_, '_> {
    fn rule(&mut self, rule: &Rule) -> Result<(), Halt> {
        let text = self.file.text;
        self.doubts.rule(&mut self.file, rule);
        let mut alternatives = Vec::new();
        for (index, range) in rule.alternatives.iter().enumerate() {
            let span = self.file.span(range.clone());
            self.file.poll(span)?;
            let weight = self.weights.next();
            match &text[range.clone()] {
                sign if is_empty_set(sign) && self.file.epsilon != Some(sign) => continue,
                "..." | "…" | "⋯" | ".." => {
                    if let Some(gap) = gap(text, &rule.alternatives, index) {
                        let literal = |c: char| Terminal::literal(c.encode_utf8(&mut [0; 4]));
                        alternatives
                            .extend(gap.map(|c| self.file.syntax.terminal(literal(c), span)));
                        continue;
                    }
                    let warning = Diagnostic::warning("these dots are read as a terminal");
                    self.file.warn_once(warning.help("list every alternative"), range.clone());
                }
                _ => {}
            }
            let body = self.alternative(range.clone())?;
            let weigh = |weight| self.file.syntax.annotate(body, Annotation::Weight(weight));
            alternatives.push(weight.map_or(body, weigh));
        }
        let head = self.file.span(rule.head.clone());
        self.file.syntax.define(&plain_name(&text[rule.head.clone()]), head, &alternatives);
        Ok(())
    }

    fn alternative(&mut self, whole: Range<usize>) -> Result<ExprId, Halt> {
        let mut items = Vec::new();
        for (kind, range) in self.splitter.symbols(whole.clone()) {
            let (symbol, span) = (&self.file.text[range.clone()], self.file.span(range.clone()));
            self.file.poll(span)?;
            match kind {
                Kind::Nonterminal => self.doubts.name(&mut self.file, range),
                Kind::Terminal => self.doubts.terminal(&mut self.file, range),
            }
            let marked = symbol.chars().next().and_then(|c| self.file.declared.literal(c));
            items.extend(match (kind, marked.unwrap_or(symbol)) {
                (Kind::Nonterminal, name) => {
                    Some(self.file.syntax.reference(&plain_name(name), span))
                }
                (Kind::Terminal, "") => None,
                (Kind::Terminal, literal) => {
                    let literal = if symbol == "\\|" { "|" } else { literal };
                    Some(self.file.syntax.terminal(Terminal::literal(literal), span))
                }
            });
        }
        Ok(self.file.syntax.sequence(&items, self.file.span(whole)))
    }
}

/// The digits or small letters that the dots of `0 | ... | 9` stand for.
fn gap(text: &str, alternatives: &[Range<usize>], dots: usize) -> Option<RangeInclusive<char>> {
    let written = |index: usize| Some(text[alternatives.get(index)?.clone()].as_bytes());
    match (written(dots.checked_sub(1)?)?, written(dots + 1)?) {
        (&[low @ b'0'..=b'9'], &[high @ b'0'..=b'9'])
        | (&[low @ b'a'..=b'z'], &[high @ b'a'..=b'z']) => {
            (low < high).then(|| char::from(low + 1)..=char::from(high - 1))
        }
        _ => None,
    }
}

/// A name without angle brackets, and with the one spelling of a prime.
pub(crate) fn plain_name(name: &str) -> Cow<'_, str> {
    let name = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name);
    if name.is_ascii() {
        name.into()
    } else {
        name.replace(['’', '′'], "'").replace('″', "''").into()
    }
}
