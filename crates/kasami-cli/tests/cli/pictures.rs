//! `kasami parse --format dot` and `--format svg`.

use std::process::Command;

use kasami_testkit::has_peer;
use roxmltree::Document;

use crate::harness::{Run, Sandbox, command_in};

const HOSTILE: &str = r#"`</text>&"\\N` -> "<" "&" "\"" "\\" "\x1b" "\u{FFFF}" E
E -> ε"#;
const HOSTILE_INPUT: &str = "<&\"\\\x1b\u{ffff}";

fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().to_owned()).collect()
}

/// The boxes lie inside the picture and do not overlap.
#[track_caller]
fn assert_tidy(svg: &str) {
    let document = Document::parse(svg).unwrap();
    let bounds = |node: roxmltree::Node| {
        let number = |name| node.attribute(name).map_or(0, |text| text.parse::<u64>().unwrap());
        [("x", "width"), ("y", "height")].map(|(at, size)| number(at)..number(at) + number(size))
    };
    let [width, height] = bounds(document.root_element());
    let boxes: Vec<_> =
        document.descendants().filter(|node| node.has_tag_name("rect")).map(bounds).collect();
    assert!(!boxes.is_empty());
    for (index, one) in boxes.iter().enumerate() {
        assert!(one[0].end < width.end && one[1].end < height.end, "{one:?} sticks out");
        for other in &boxes[..index] {
            let apart = one.iter().zip(other).any(|(a, b)| a.end <= b.start || b.end <= a.start);
            assert!(apart, "{one:?} overlaps {other:?}");
        }
    }
}

#[test]
fn hostile_names_and_terminals_stay_text() {
    let sandbox = Sandbox::with_grammar(HOSTILE).file("input", HOSTILE_INPUT);
    let parse = |options| sandbox.run(&format!("parse g.cfg input {options}")).status(0);
    let labels = [r#"</text>&"\N"#, r#""<""#, r#""&""#, r#""\"""#, r#""\\""#, r#""\u{1b}""#];
    assert_eq!(texts(&parse("--format svg").stdout)[..6], labels);
    let table = texts(&parse("--format svg --show table").stdout);
    assert!(labels[1..].iter().all(|label| table.iter().any(|text| text == label)), "{table:?}");

    parse("--format dot")
        .stdout_has(r#"n1 [label="</text>&amp;\"\\N", shape=ellipse];"#)
        .stdout_has(r#"n5 [label="\"\\\\\"", shape=box];"#)
        .stdout_has("n7 [label=\"\\\"\u{fffd}\\\"\", shape=box];")
        .stdout_has("n9 [label=\"ε\", shape=plain];\n  n8 -> n9;\n}\n");
    for options in ["", "--show leftmost", "--show table", "--format dot", "--json"] {
        assert!(!parse(options).stdout.contains('\x1b'), "{options}");
    }
    assert_eq!(parse("--json").json()["tree"]["children"][4]["text"], "\x1b");
}

#[test]
fn nothing_overlaps() {
    let grammar = "S -> S S | AVeryLongNameIndeed | '日本語'\nAVeryLongNameIndeed -> 'a' E\nE -> ε";
    let sandbox = Sandbox::with_grammar(grammar).file("input", "a日本語aa日本語");
    for options in ["", "--trees 14", "--show table"] {
        let run = sandbox.run(&format!("parse g.cfg input --format svg {options}")).status(0);
        assert_tidy(&run.stdout);
    }
    assert_tidy(&sandbox.run("parse g.cfg --text '' --format svg --show table").status(1).stdout);
}

#[test]
fn graphviz_draws_well_formed_svg_of_any_input() {
    if !has_peer(Command::new("dot").arg("-V")) {
        return;
    }
    let sandbox = Sandbox::with_grammar("S -> [^a]*").file("input", "\u{fffe}\u{ffff}\0\x0b<&#1;");
    let graph = sandbox.run("parse g.cfg input --format dot").status(0).stdout;
    let mut dot = command_in(&sandbox.path(""), "dot");
    dot.arg("-Tsvg");
    let svg = Run::of(dot, graph.as_bytes()).status(0).stdout;
    assert_eq!(texts(&svg[svg.find("<svg").unwrap()..]).len(), 10);
}

#[test]
fn the_table_has_row_numbers_and_subscripts() {
    let sandbox = Sandbox::with_grammar("S_0 -> X_a if_then\nX_a -> 'a'\nif_then -> 'b_1'");
    let run = sandbox.run("parse g.cfg --text 'a b_1' --words --show table --format svg").status(0);
    assert_eq!(texts(&run.stdout)[..7], ["2", "S", "1", "X", "if_then", "\"a\"", "\"b_1\""]);
    run.stdout_has(r#">X<tspan dy="4" font-size="10">a</tspan><tspan dy="-4"> → </tspan>"a"<"#);
}

#[test]
fn a_rejection_leaves_the_old_picture() {
    let sandbox = Sandbox::with_grammar("S -> a").file("tree.svg", "old");
    sandbox.run("parse g.cfg --text b --format svg -o tree.svg").status(1).stderr_has("rejected");
    assert_eq!(std::fs::read_to_string(sandbox.path("tree.svg")).unwrap(), "old");
}

#[test]
fn a_picture_of_endless_trees_meets_the_memory_limit() {
    Sandbox::with_grammar("A -> A | m")
        .run("parse g.cfg --text m --trees 1000000000 --format svg --max-memory 4M")
        .status(2)
        .stderr_has("--max-memory");
}

#[test]
fn the_pictures_in_the_manual_are_current() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let text = |path| std::fs::read_to_string(root.join(path)).unwrap();
    Sandbox::with_grammar(&text("crates/kasami-examples/grammars/arithmetic.cfg"))
        .run("parse g.cfg --text 1+2*3-4*5 --format svg")
        .prints(&text("docs/images/tree.svg"));
    Sandbox::with_grammar(&text("crates/kasami-examples/grammars/anbn.txt"))
        .run("parse g.cfg --text aabb --show table --format svg")
        .prints(&text("docs/images/table.svg"));
}
