//! Recognizers of table format 1, as users have committed them. Never generate them again:
//! every later version must compile them, and give these answers.

// list = "(" [item *("," item)] ")"
// item = word / list
// word = 1*(%x61-7A / %x3B1-3C9)
mod text;
// sum  = sum "plus" term / term
// term = %s"ID" / %x30-39 / "(" sum ")"
mod tokens;

use kasami::Engine;

#[test]
fn text_is_recognized() {
    for engine in [Engine::Auto, Engine::Cyk, Engine::Earley] {
        let recognizer = text::recognizer().clone().with_engine(engine);
        assert!(recognizer.is_match("(a,(αω,()))"));
        assert!(!recognizer.is_match("(a,)"));
    }
    assert!(text::is_match("()") && !text::is_match("a"));
    assert_eq!(text::recognize("(α,)").unwrap_err().rejection().unwrap().offset(), 4);

    let mut stream = text::stream();
    stream.feed(b"(\xCE").and_then(|()| stream.feed(b"\xB1)")).unwrap();
    assert_eq!(stream.finish().into_result(), Ok(()));
}

#[test]
fn the_dfa_answers() {
    assert!(text::word::is_match("aωz"));
    assert!(!text::word::is_match("") && !text::word::is_match("aΩ"));
    assert_eq!(text::word::recognize("ab1").unwrap_err().rejection().unwrap().offset(), 2);
}

#[test]
fn trees_have_their_rules() {
    use text::Rule::{Item, List, Word};

    let tree = text::parse("(ab,())").unwrap();
    let nodes = tree.root().descendants().filter_map(|node| Some((node.rule()?, node.span())));
    let expected = [(List, 0..7), (Item, 1..3), (Word, 1..3), (Item, 4..6), (List, 4..6)];
    assert_eq!(nodes.collect::<Vec<_>>(), expected);
}

#[test]
fn words_and_tokens_are_recognized() {
    use tokens::Token::{Id, LeftParen, Plus, RightParen, Token0To9};

    assert!(tokens::is_match("ID PLUS ( 7 plus ID )") && !tokens::is_match("id"));
    let tree = tokens::parse_tokens([LeftParen, Id, Plus, Token0To9, RightParen]).unwrap();
    assert_eq!((tree.root().rule(), tree.root().span()), (Some(tokens::Rule::Sum), 0..5));
    let error = tokens::recognize_tokens([Id, Plus, Plus]).unwrap_err();
    assert_eq!(error.rejection().unwrap().offset(), 2);
}
