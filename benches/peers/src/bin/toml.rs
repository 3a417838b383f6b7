//! `toml FILE TASK`: the `toml` crate's parser alone, or with tables that borrow from the text.

use toml_parser::parser::{Event, EventKind, ValidateWhitespace, parse_document};
use toml_parser::{ParseError, Source};

fn main() {
    let text = &kasami_peers::text();
    match std::env::args().nth(2).expect("a task").as_str() {
        "check" => kasami_peers::time_parse(|| check(text)),
        "tables" => kasami_peers::time_parse(|| toml::de::DeTable::parse(text).ok()),
        task => panic!("there is no task {task}"),
    }
}

/// Checks what the grammar does: the syntax, also within keys and values.
fn check(text: &str) -> Option<()> {
    let source = Source::new(text);
    let (mut syntax, mut content) = (None::<ParseError>, None::<ParseError>);
    let mut decode = |event: Event| match (event.kind(), source.get(event)) {
        (EventKind::SimpleKey, Some(raw)) => raw.decode_key(&mut (), &mut content),
        (EventKind::Scalar, Some(raw)) => _ = raw.decode_scalar(&mut (), &mut content),
        _ => {}
    };
    let tokens = source.lex().into_vec();
    parse_document(&tokens, &mut ValidateWhitespace::new(&mut decode, source), &mut syntax);
    syntax.or(content).is_none().then_some(())
}
