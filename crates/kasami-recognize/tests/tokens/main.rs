//! Grammars of tokens: the lexer, and the engines behind it.

mod agreement;
mod cases;
mod properties;
mod scale;

use kasami_compile::Compiler;
use kasami_grammar::{Grammar, Lexicon, Token, TokenAction};
use kasami_limits::Meter;
use kasami_recognize::tables::{Lexeme, NO_PATTERN};
use kasami_recognize::{Limits, Recognizer};

/// Rules in the native notation, whose `tokens` are looked for in that order. One whose name starts
/// with `Skip` is skipped, and `End` is the end of the input.
fn grammar_of(
    rules: &str,
    tokens: &[&str],
    edit: impl FnOnce(&mut Grammar, &mut Lexicon),
) -> Grammar {
    let written = kasami::notation::read(&format!("{rules}\nEnd -> \"\\0\"")).unwrap();
    let (mut grammar, end) = (written.without_rules(), written.find("End"));
    for rule in written.rules().iter().filter(|rule| Some(rule.head()) != end) {
        grammar.add_rule(rule.head(), rule.body().iter().copied(), None);
    }
    let mut lexicon = Lexicon::new();
    lexicon.end_of_input = end;
    for name in tokens {
        let mut token = Token::new(grammar.find(name).unwrap());
        if name.starts_with("Skip") {
            token.action = TokenAction::Skip;
        }
        lexicon.tokens.push(token);
    }
    edit(&mut grammar, &mut lexicon);
    grammar.set_lexicon(Some(lexicon));
    grammar
}

fn compile(grammar: &Grammar) -> Recognizer {
    Compiler::new().compile(grammar).unwrap()
}

fn lexemes(recognizer: &Recognizer, input: impl AsRef<[u8]>, limits: &Limits) -> Vec<Lexeme> {
    let mut lexemes = Vec::new();
    let keep = |lexeme| {
        lexemes.push(lexeme);
        true
    };
    recognizer.lex(input.as_ref(), &mut Meter::new(limits, 0), keep).unwrap();
    lexemes
}

/// The lexemes in one line, as in `Name(x) (=) !(?)`.
fn shown(recognizer: &Recognizer, text: &str) -> String {
    let patterns = &recognizer.lexer().unwrap().patterns;
    let show = |lexeme: Lexeme| {
        let name = match lexeme.pattern {
            NO_PATTERN => "!",
            index => patterns.get(index).name.as_deref().unwrap_or_default(),
        };
        format!("{name}({})", &text[lexeme.start..lexeme.end])
    };
    lexemes(recognizer, text, &Limits::new()).into_iter().map(show).collect::<Vec<_>>().join(" ")
}
