//! Whether an input would be accepted if its white space were skipped.

use kasami::{CharSet, Compiler, Grammar, Limit, Limits, Recognizer, Terminal, Token, TokenAction};

/// A hint is not worth a wait.
const MOST_MILLISECONDS: u64 = 1000;

/// The recognizer of text that `--skip '[ \t\r\n]+'` would give.
pub(super) fn skipping_white_space(grammar: &Grammar) -> Option<Recognizer> {
    let mut grammar = grammar.clone();
    let blank = CharSet::from_ranges([' ', '\t', '\r', '\n'].map(|c| (c, c)));
    let blank = grammar.add_terminal(Terminal::Set(blank)).into();
    let space = grammar.add_numbered("space");
    grammar.add_rule(space, [blank], None);
    grammar.add_rule(space, [space.into(), blank], None);
    let mut lexicon = grammar.lexicon().cloned().unwrap_or_default();
    lexicon.tokens.push(Token::with_action(space, TokenAction::Skip));
    grammar.set_lexicon(Some(lexicon));
    let limits = Limits::new().with(Limit::Time, MOST_MILLISECONDS);
    Compiler::new().limits(limits).compile(&grammar).ok()
}
