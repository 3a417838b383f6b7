//! How text is cut into tokens.

use crate::{NonterminalId, Span, Symbol};

/// The tokens of a grammar that reads text through a lexer.
///
/// A token is a nonterminal. Its rules, and the rules that they use, say which characters it is
/// made of, and in all other rules it stands for one step of the input. At each place the longest
/// match wins. On a tie a terminal wins, and then the earliest of [`tokens`](Self::tokens).
///
/// ```
/// use kasami::{CharSet, Grammar, Lexicon, Terminal, Token, TokenAction};
///
/// // S -> "-" Digit, with spaces skipped
/// let mut grammar = Grammar::new("S");
/// let [digit, space] = ["Digit", "Space"].map(|name| grammar.add_nonterminal(name));
/// let digits = Terminal::Set(CharSet::from_ranges([('0', '9')]));
/// let [minus, digits, blank] = [Terminal::literal("-"), digits, Terminal::literal(" ")]
///     .map(|terminal| grammar.add_terminal(terminal));
/// grammar.add_rule(grammar.start(), [minus.into(), digit.into()], None);
/// grammar.add_rule(digit, [digits.into()], None);
/// grammar.add_rule(space, [blank.into()], None);
///
/// let mut lexicon = Lexicon::new();
/// lexicon.tokens = vec![Token::new(digit), Token::with_action(space, TokenAction::Skip)];
/// grammar.set_lexicon(Some(lexicon));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lexicon {
    /// What the lexer looks for, in order of priority. A pattern may be listed more than once.
    pub tokens: Vec<Token>,
    /// Whether each terminal of the rules outside tokens is a token too, in the first mode. If
    /// not, as under flex, a terminal is read only where an action gives it.
    pub lexes_terminals: bool,
    /// The terminals and tokens that give way on a tie: their text is also read as the token that
    /// would win without them.
    pub soft: Vec<Symbol>,
    /// Tokens without a pattern of their own. They are read only where an action gives them.
    pub declared: Vec<NonterminalId>,
    /// Rules that are only parts of tokens. One that a token uses need not be listed.
    pub fragments: Vec<NonterminalId>,
    /// A nonterminal without rules that matches no text, and only at the end of the input. It may
    /// stand in tokens and in other rules, and match more than once.
    pub end_of_input: Option<NonterminalId>,
    /// The names of the modes, which are known by their index here. Lexing begins in the first.
    pub modes: Vec<String>,
}

/// A pattern that the lexer looks for, and what it does with a match.
///
/// An empty match counts only if the token changes the mode.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// Derives the text. It may be recursive, and may be a helper.
    pub pattern: NonterminalId,
    /// What becomes of the text.
    pub action: TokenAction,
    /// The modes in which it is looked for.
    pub modes: Vec<usize>,
    /// What happens to the mode after a match, in order.
    pub mode_changes: Vec<ModeChange>,
    /// Whether it matches only at the start of the input or after a line feed.
    pub at_line_start: bool,
    /// What must follow. That counts towards the length of the match, and is then read again.
    pub followed_by: Option<NonterminalId>,
    /// Where it was declared.
    pub span: Option<Span>,
}

/// What becomes of the text that a [`Token`] matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenAction {
    /// The rules read it as this token or terminal, which is usually the pattern itself.
    Emit(Symbol),
    /// The rules read it as the terminal that matches it, if there is one.
    EmitTerminal,
    /// The rules do not see it. This is also the action of a token on a hidden channel.
    Skip,
    /// It becomes the start of the next token.
    More,
    /// It is no token, so the input is rejected.
    Reject,
}

/// A change of the lexer's mode. A mode is an index in [`Lexicon::modes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ModeChange {
    /// Goes to a mode.
    Set(usize),
    /// Saves the current mode on a stack, and goes to another.
    Push(usize),
    /// Goes to the mode on top of the stack. With an empty stack, the text is no token.
    Pop,
}

impl Token {
    /// A token of the first mode that the rules read under its own name.
    pub fn new(pattern: NonterminalId) -> Self {
        Self::with_action(pattern, TokenAction::Emit(pattern.into()))
    }

    /// A token of the first mode.
    pub fn with_action(pattern: NonterminalId, action: TokenAction) -> Self {
        Self {
            pattern,
            action,
            modes: vec![0],
            mode_changes: Vec::new(),
            at_line_start: false,
            followed_by: None,
            span: None,
        }
    }

    /// The token or terminal that its action names.
    pub fn emits(&self) -> Option<Symbol> {
        match self.action {
            TokenAction::Emit(symbol) => Some(symbol),
            _ => None,
        }
    }
}

impl Lexicon {
    /// A lexicon with one mode, `INITIAL`, whose only tokens are the terminals.
    pub fn new() -> Self {
        Self {
            tokens: Vec::new(),
            lexes_terminals: true,
            soft: Vec::new(),
            declared: Vec::new(),
            fragments: Vec::new(),
            end_of_input: None,
            modes: vec!["INITIAL".to_owned()],
        }
    }

    /// The nonterminals that are one step of the input where other rules use them, with repeats.
    pub fn token_nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        let of_token =
            |token: &Token| [Some(token.pattern), token.emits().and_then(Symbol::nonterminal)];
        self.tokens.iter().flat_map(of_token).flatten().chain(self.declared.iter().copied())
    }

    /// All the nonterminals that it names, with repeats. They are in use without being reached
    /// from a start.
    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        self.token_nonterminals()
            .chain(self.tokens.iter().filter_map(|token| token.followed_by))
            .chain(self.fragments.iter().copied())
            .chain(self.end_of_input)
    }

    pub(crate) fn has_its_modes(&self) -> bool {
        let entered = |change: &ModeChange| match *change {
            ModeChange::Set(mode) | ModeChange::Push(mode) => mode,
            ModeChange::Pop => 0,
        };
        let changes = self.tokens.iter().flat_map(|token| &token.mode_changes);
        let modes = self.tokens.iter().flat_map(|token| token.modes.iter().copied());
        modes.chain(changes.map(entered)).max().unwrap_or(0) < self.modes.len()
    }

    /// The same lexicon for a grammar whose symbols have other ids.
    ///
    /// # Panics
    /// If `renumber` turns a nonterminal into a terminal.
    #[must_use]
    pub fn renumbered(&self, mut renumber: impl FnMut(Symbol) -> Symbol) -> Self {
        let mut copy = self.clone();
        let emitted = copy.tokens.iter_mut().filter_map(|token| match &mut token.action {
            TokenAction::Emit(symbol) => Some(symbol),
            _ => None,
        });
        emitted.chain(&mut copy.soft).for_each(|symbol| *symbol = renumber(*symbol));
        let patterns = copy
            .tokens
            .iter_mut()
            .flat_map(|token| [Some(&mut token.pattern), token.followed_by.as_mut()])
            .flatten();
        let others = copy.declared.iter_mut().chain(&mut copy.fragments);
        for id in patterns.chain(others).chain(&mut copy.end_of_input) {
            *id = renumber((*id).into()).nonterminal().expect("a nonterminal stays one");
        }
        copy
    }
}

impl Default for Lexicon {
    fn default() -> Self {
        Self::new()
    }
}
