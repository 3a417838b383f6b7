//! One `.g4` file as it was written. What its names and literals mean depends on the other files.

use kasami_grammar::{CharSet, Span};

use crate::syntax::Times;

#[derive(Clone)]
pub(crate) struct Unit {
    pub(super) kind: Kind,
    pub(super) name: Word,
    pub(super) imports: Vec<Word>,
    /// The option `tokenVocab`.
    pub(super) vocabulary: Option<Word>,
    pub(super) is_caseless: bool,
    /// The names in `tokens { }`.
    pub(super) tokens: Vec<Word>,
    pub(super) channels: Vec<Word>,
    pub(super) modes: Vec<Word>,
    pub(super) rules: Vec<Rule>,
    pub(super) code: Code,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Lexer,
    Parser,
    Combined,
}

#[derive(Clone)]
pub(super) struct Word {
    pub(super) text: Box<str>,
    pub(super) span: Span,
}

/// Where there is code in the target language.
#[derive(Clone, Default)]
pub(super) struct Code {
    pub(super) first_action: Option<Span>,
    pub(super) predicates: Vec<Span>,
    pub(super) super_class: Option<Span>,
}

#[derive(Clone)]
pub(super) struct Rule {
    pub(super) name: Word,
    pub(super) is_fragment: bool,
    /// An index in [`Unit::modes`], or `None` for the default mode.
    pub(super) mode: Option<usize>,
    pub(super) is_caseless: Option<bool>,
    pub(super) alternatives: Vec<Alternative>,
    pub(super) commands: Vec<Command>,
    pub(super) code: Code,
}

#[derive(Clone)]
pub(super) struct Alternative {
    /// In postfix order, so that nothing recurses on their depth. The last is a sequence.
    pub(super) elements: Vec<(Element, Span)>,
    pub(super) label: Option<Box<str>>,
    pub(super) is_right_associative: bool,
    /// The number of its actions and predicates.
    pub(super) code_count: usize,
}

#[derive(Clone)]
pub(super) enum Element {
    Atom(Atom),
    /// `~`, with what it excludes. `.` excludes nothing.
    Except(Vec<(Atom, Span)>),
    /// Of so many elements before it.
    Sequence(usize),
    Choice(usize),
    Repeat {
        times: Times,
        is_greedy: bool,
    },
    Label(Box<str>),
}

#[derive(Clone)]
pub(super) enum Atom {
    Name(Box<str>),
    Literal(Literal),
    Set(Set),
}

#[derive(Clone)]
pub(super) struct Literal {
    /// Code points, among which may be half a surrogate pair.
    pub(super) codes: Vec<u32>,
    /// As written. To ANTLR's parser, `'A'` and `'\u0041'` are two tokens.
    pub(super) spelling: Box<str>,
}

#[derive(Clone, Default)]
pub(super) struct Set {
    /// As written, since `caseInsensitive` looks at their ends.
    pub(super) ranges: Vec<(u32, u32)>,
    pub(super) properties: CharSet,
}

/// What follows `->`.
#[derive(Clone)]
pub(super) enum Command {
    Skip,
    More,
    Type(Word),
    Channel(Word),
    Mode(Word),
    PushMode(Word),
    PopMode,
}

pub(super) const END_OF_INPUT: &str = "EOF";

pub(super) fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl Rule {
    pub(super) fn is_lexical(&self) -> bool {
        is_token_name(&self.name.text)
    }

    /// The literal that is all of its body, by which parser rules may call it. ANTLR sees one only
    /// in a rule with no options, and with one piece of code or two commands at most.
    pub(super) fn alias(&self) -> Option<&Literal> {
        let [only] = &self.alternatives[..] else { return None };
        let [(Element::Atom(Atom::Literal(literal)), _), _] = &only.elements[..] else {
            return None;
        };
        let is_bare = |it: &Command| matches!(it, Command::Skip | Command::More | Command::PopMode);
        let is_simple = match &self.commands[..] {
            [] => only.code_count <= 1,
            [_] => only.code_count == 0,
            [first, second] => only.code_count == 0 && (is_bare(first) || is_bare(second)),
            _ => false,
        };
        let is_token = self.is_lexical() && !self.is_fragment;
        (is_token && is_simple && self.is_caseless.is_none()).then_some(literal)
    }

    /// The names and literals in its body.
    pub(super) fn atoms(&self) -> impl Iterator<Item = (&Atom, Span)> {
        let elements = self.alternatives.iter().flat_map(|it| &it.elements);
        elements.flat_map(|(element, span)| {
            let (one, many) = match element {
                Element::Atom(atom) => (Some((atom, *span)), &[][..]),
                Element::Except(atoms) => (None, &atoms[..]),
                _ => (None, &[][..]),
            };
            one.into_iter().chain(many.iter().map(|(atom, span)| (atom, *span)))
        })
    }
}

impl Alternative {
    /// Whether it begins, and whether it ends, with a plain use of the rule `name`.
    pub(super) fn edges(&self, name: &str) -> (bool, bool) {
        let mut is_use = Vec::new();
        for (element, _) in &self.elements[..self.elements.len() - 1] {
            match element {
                Element::Label(_) => continue,
                Element::Sequence(count) | Element::Choice(count) => {
                    is_use.truncate(is_use.len() - count)
                }
                Element::Repeat { .. } => _ = is_use.pop(),
                Element::Atom(_) | Element::Except(_) => {}
            }
            is_use.push(matches!(element, Element::Atom(Atom::Name(used)) if **used == *name));
        }
        (is_use.first() == Some(&true), is_use.len() > 1 && is_use.last() == Some(&true))
    }

    /// Whether `EOF` can be the last thing that it matches.
    pub(super) fn ends_the_input(&self) -> bool {
        let mut ends = Vec::new();
        for (element, _) in &self.elements {
            let is_end = match *element {
                Element::Label(_) | Element::Repeat { .. } => continue,
                Element::Sequence(count) => {
                    ends.drain(ends.len() - count..).next_back() == Some(true)
                }
                Element::Choice(count) => ends.split_off(ends.len() - count).contains(&true),
                Element::Atom(Atom::Name(ref name)) => **name == *END_OF_INPUT,
                Element::Atom(_) | Element::Except(_) => false,
            };
            ends.push(is_end);
        }
        ends == [true]
    }
}
