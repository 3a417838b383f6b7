//! How files, standard input and `--text` become inputs.

use crate::harness::Sandbox;

const CAFE: &str = r#"S -> "café"+"#;

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn marks_and_a_final_line_end_are_dropped_unless_exact() {
    for file in [
        "café\n".into(),
        "café\r\n".into(),
        "\u{feff}café".into(),
        utf16("\u{feff}café\r\n", u16::to_le_bytes),
        utf16("\u{feff}café", u16::to_be_bytes),
    ] {
        let sandbox = Sandbox::with_grammar(CAFE).file("in", &file);
        sandbox.pipe("recognize g.cfg in -", &file).prints("in: accepted\n<stdin>: accepted\n");
        sandbox.run("recognize g.cfg in --lines").prints("in:1: accepted\n");
        sandbox.run("recognize g.cfg in --exact").status(1);
    }
}

#[test]
fn only_one_line_end_is_dropped_and_only_if_no_terminal_matches_it() {
    Sandbox::with_grammar(CAFE).pipe("recognize g.cfg", "café\n\n").status(1);
    Sandbox::with_grammar(r#"S -> "a" "\n""#).pipe("recognize g.cfg", "a\n").status(0);
}

#[test]
fn text_is_taken_exactly() {
    let sandbox = Sandbox::with_grammar(r#"S -> "-"? "1"?"#);
    sandbox
        .run("recognize g.cfg --text -1 --text ''")
        .status(0)
        .prints(&"<text>: accepted\n".repeat(2));
    sandbox.run("recognize g.cfg --text '1\n'").status(1);
    sandbox.run("recognize g.cfg --text '\u{feff}1'").status(1);
}

#[test]
fn another_encoding_must_be_named() {
    let sandbox = Sandbox::with_grammar(CAFE).file("in", b"caf\xe9\n");
    let run = sandbox.run("recognize g.cfg in").status(1);
    run.stdout_has("not valid UTF-8 at offset 3").stdout_has("--encoding").stdout_has("--bytes");
    for way in ["--encoding latin1", "--encoding Latin-1", "--encoding cp1252 --lines", "--bytes"] {
        sandbox.run(&format!("recognize g.cfg in {way}")).status(0);
    }
    sandbox.run("recognize g.cfg in --encoding klingon").status(2).stderr_has("--encoding");
    let cut_short = sandbox.pipe("recognize g.cfg", b"\xff\xfec\0a").status(1);
    cut_short.stdout_has("not valid UTF-16LE");
}

#[test]
fn a_grammar_that_spells_utf_8_out_wants_bytes() {
    let sandbox = Sandbox::with_grammar("w = 1*(%x21-7E / %xC0-DF %x80-BF)");
    for text in ["é", "Ñ", "Ña", "aπ"] {
        sandbox.run(&format!("recognize g.cfg --text {text}")).status(1).stdout_has("add --bytes");
        sandbox.run(&format!("recognize g.cfg --text {text} --bytes")).status(0);
    }
}

#[test]
fn raw_bytes_have_no_byte_order_mark() {
    let sandbox = Sandbox::with_grammar(r#"S -> "ÿþa""#);
    sandbox.pipe("recognize g.cfg --bytes", b"\xff\xfea\n").status(0);
    sandbox.pipe("recognize g.cfg --bytes", b"\xff\xfd").stdout_has("unexpected byte 0xFD");
}

#[test]
fn every_line_is_an_input() {
    let sandbox = Sandbox::with_grammar(r#"S -> "a"*"#);
    let run = sandbox.pipe("recognize g.cfg --lines", "a\r\n\nab\naa").status(1);
    run.stdout_has("<stdin>:1: accepted\n<stdin>:2: accepted\n<stdin>:3:2: rejected")
        .stdout_has("<stdin>:4: accepted\n");
    sandbox.run("recognize g.cfg --lines").status(0).prints("").stderr_has("no lines");
}

#[test]
fn words_are_the_default_for_yacc() {
    let sandbox = Sandbox::new().file("g.y", "%token ID\n%%\nsum: sum '+' ID | ID;\n");
    sandbox.pipe("recognize g.y", "ID +\n\tID\n").status(0);
    sandbox.run("recognize g.y --text ID+ID").status(1);
    sandbox.run("recognize g.y --text ID+ID --chars").status(0);
}

#[test]
fn a_string_in_place_of_a_file_is_pointed_to_text() {
    let sandbox = Sandbox::with_grammar(CAFE);
    sandbox.run("recognize g.cfg café").status(2).stderr_has("use --text");
    assert!(!sandbox.run("recognize g.cfg café.txt").status(2).stderr.contains("--text"));
}

#[test]
fn standard_input_serves_once() {
    let sandbox = Sandbox::new();
    sandbox.pipe("recognize - --text café", CAFE).status(0);
    sandbox.pipe("recognize -", CAFE).status(2).stderr_has("only once");
}
