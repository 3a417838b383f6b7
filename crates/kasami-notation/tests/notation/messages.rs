//! How diagnostics read.

use kasami_notation::{Reader, read};

use crate::support::{errors, load, try_load, warnings};

#[test]
fn an_error_shows_file_line_and_caret() {
    let expected = "\
error: this bracket is never closed
 --> grammar:2:10
  |
2 | A -> 'é' ('b'
  |          ^
  |
  = help: the file is read as cfg; `--notation` names another";
    assert_eq!(read("S -> A\nA -> 'é' ('b'").unwrap_err().to_string(), expected);
}

#[test]
fn an_undefined_name_gets_a_suggestion() {
    let loaded = load("Sum -> Trem '+' Trem\nTerm -> '1'");
    let [warning] = loaded.warnings() else { panic!("{:?}", loaded.warnings()) };
    let shown = loaded.sources().render(warning, false);
    assert!(shown.starts_with("warning: `Trem` is undefined, so it derives nothing\n --> g:1:8"));
    assert!(shown.ends_with("help: did you mean `Term`?"), "{shown}");
}

#[test]
fn starts_are_found_or_suggested() {
    let text = "first = second\nsecond = \"a\"";
    let loaded = try_load(Reader::new().start("SECOND").start("first"), text).unwrap();
    let names: Vec<&str> = loaded.starts().iter().map(|&id| loaded.grammar().name(id)).collect();
    assert_eq!((names, loaded.grammar().start()), (vec!["second", "first"], loaded.starts()[0]));
    let error = try_load(Reader::new().start("secnod"), text).unwrap_err().to_string();
    assert!(
        error.contains("the grammar has no rule `secnod`")
            && error.contains("did you mean `second`?")
    );
}

#[test]
fn a_start_that_reaches_little_names_likelier_ones() {
    let text = "hour = 2DIGIT\nminute = 2DIGIT\ntime = hour \":\" minute";
    assert_eq!(warnings(text), ["1:1 the start rule `hour` reaches 1 of 3 rules"]);
    let loaded = load(text);
    assert!(loaded.sources().render(&loaded.warnings()[0], false).contains("`time` is likelier"));
    assert!(try_load(Reader::new().start("hour"), text).unwrap().warnings().is_empty());
}

#[test]
fn control_characters_are_shown_and_not_obeyed() {
    let loaded =
        load("%start S\nS -> `\\x1b[2J\\n` `\u{202e}\u{9b}` # \x1b]0;title\x07 and more text");
    assert_eq!(
        loaded.warnings()[0].message(),
        r"`\u{1b}[2J\n` is undefined, so it derives nothing"
    );
    for warning in loaded.warnings() {
        let shown = loaded.sources().render(warning, false);
        assert!(!shown.contains(['\x1b', '\x07', '\u{202e}', '\u{9b}']), "{shown:?}");
    }
}

#[test]
fn messages_stay_few_and_short() {
    assert_eq!(errors("S -> 'a' )\n".repeat(500)).len(), 21);
    let names: String = (0..500).map(|index| format!(" N{index}")).collect();
    assert_eq!(
        warnings(&format!("S -> 'a'{names}")).last().unwrap(),
        "400 more warnings are not shown"
    );
    let shown = read(&format!("S -> {})", "'a' ".repeat(5000))).unwrap_err().to_string();
    assert!(shown.len() < 1000 && shown.contains("grammar:1:20006"), "{shown}");
}
