//! What files say besides their rules: tokens, precedence, weights and labels.

use kasami_grammar::{ModeChange, Operator, PrecedenceLevel, Span, TreeOrder};
use rustc_hash::FxHashMap;

use super::{ExprId, NameId};
use crate::Diagnostic;

/// The name of the mode that lexing begins in.
pub(crate) const FIRST_MODE: &str = "INITIAL";

#[derive(Clone, Default)]
pub(crate) struct Declarations {
    /// The tokens, if the grammar reads text through a lexer.
    pub(crate) lexicon: Option<LexiconSyntax>,
    /// Weakest first.
    pub(crate) precedence: Vec<PrecedenceLevel>,
    pub(crate) tree_order: TreeOrder,
    /// The name that stands for the end of the input, as [`Expr::End`](super::Expr::End) does.
    pub(crate) end_of_input: Option<NameId>,
    /// The loops and options that take as little as they can.
    pub(crate) non_greedy: Vec<NameId>,
    /// The heads after W3C's `@terminals`. Those that earlier rules use are tokens.
    pub(crate) token_section: Vec<NameId>,
    pub(crate) parser_tokens: ParserTokens,
}

/// A [`Lexicon`](kasami_grammar::Lexicon) whose patterns are still expressions.
#[derive(Clone, Default)]
pub(crate) struct LexiconSyntax {
    pub(crate) tokens: Vec<TokenSyntax>,
    /// Whether a terminal is read only where an action gives it.
    pub(crate) is_explicit: bool,
    /// Names and terminals.
    pub(crate) soft: Vec<ExprId>,
    pub(crate) declared: Vec<NameId>,
    pub(crate) fragments: Vec<NameId>,
    /// The modes after the first, with their numbers and where each is first named.
    pub(crate) modes: FxHashMap<Box<str>, (usize, Span)>,
}

/// A [`Token`](kasami_grammar::Token). An expression that is not a name gets a helper.
#[derive(Clone)]
pub(crate) struct TokenSyntax {
    pub(crate) pattern: ExprId,
    pub(crate) action: Action,
    pub(crate) modes: Vec<usize>,
    pub(crate) mode_changes: Vec<ModeChange>,
    pub(crate) at_line_start: bool,
    pub(crate) followed_by: Option<ExprId>,
    pub(crate) span: Span,
}

/// A [`TokenAction`](kasami_grammar::TokenAction).
#[derive(Clone, Copy)]
pub(crate) enum Action {
    /// Gives a name or a terminal.
    Emit(ExprId),
    EmitTerminal,
    Skip,
    More,
    Reject,
}

/// Something said about an alternative, or about one item of it.
#[derive(Clone, Debug)]
pub(crate) enum Annotation {
    Weight(f64),
    Precedence(Operator),
    Label(Box<str>),
    ChildLabel(Box<str>),
}

/// The tokens of a grammar that leaves lexing to others, as yacc does. What they match is only
/// known when all files are read.
#[derive(Clone, Default)]
pub(crate) struct ParserTokens {
    pub(crate) all: Vec<ParserToken>,
    /// By the name, `'c'` or `"alias"`. A token is the [`Operator::Name`] of its own spelling.
    pub(crate) by_spelling: FxHashMap<Box<str>, usize>,
    /// What C code puts before each name.
    pub(crate) prefix: Box<str>,
    /// The rules of its flex file.
    pub(crate) scanner: Vec<ScannerRule>,
}

#[derive(Clone)]
pub(crate) struct ScannerRule {
    pub(crate) token: TokenSyntax,
    /// Why its action could not be read.
    pub(crate) fault: Option<Diagnostic>,
}

#[derive(Clone)]
pub(crate) struct ParserToken {
    /// Its name, or else its text in quotes.
    pub(crate) spelling: Box<str>,
    pub(crate) alias: Option<Box<str>>,
    pub(crate) is_end: bool,
    pub(crate) span: Span,
    /// The expressions that stand in for it in rules.
    pub(crate) uses: Vec<ExprId>,
}

impl Declarations {
    /// The lexicon, which the grammar has from now on.
    pub(crate) fn lexicon(&mut self) -> &mut LexiconSyntax {
        self.lexicon.get_or_insert_default()
    }
}

impl LexiconSyntax {
    /// The number of a mode, which is added if it is new.
    pub(crate) fn mode(&mut self, name: &str, span: Span) -> usize {
        let next = self.modes.len() + 1;
        if name == FIRST_MODE { 0 } else { self.modes.entry(name.into()).or_insert((next, span)).0 }
    }
}

impl TokenSyntax {
    /// A token of the first mode.
    pub(crate) fn new(pattern: ExprId, action: Action, span: Span) -> Self {
        let (modes, mode_changes) = (vec![0], Vec::new());
        Self { pattern, action, modes, mode_changes, at_line_start: false, followed_by: None, span }
    }
}

impl ParserTokens {
    /// The number of a token, which is added if it is new.
    pub(crate) fn add(&mut self, spelling: &str, span: Span) -> usize {
        *self.by_spelling.entry(spelling.into()).or_insert_with(|| {
            let (spelling, uses) = (spelling.into(), Vec::new());
            self.all.push(ParserToken { spelling, alias: None, is_end: false, span, uses });
            self.all.len() - 1
        })
    }

    pub(crate) fn find(&self, spelling: &str) -> Option<usize> {
        self.by_spelling.get(spelling).copied()
    }
}

impl ParserToken {
    /// The text of a token that has no name.
    pub(crate) fn text(&self) -> Option<&str> {
        self.spelling.starts_with(['\'', '"']).then(|| &self.spelling[1..self.spelling.len() - 1])
    }
}
