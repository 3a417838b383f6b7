//! DTDs, against what they mean and against `xmllint --valid`.

use std::process::Command;

use fastrand::Rng;
use kasami::Compiler;
use kasami_limits::{Limit, Limits};
use kasami_notation::{Notation, Reader};
use kasami_testkit::has_peer;

use super::named;
use crate::support::{errors, load, try_load, warnings};

/// Documents are too long for the naive counter.
#[track_caller]
fn check(dtd: &str, accepted: &[&str], rejected: &[&str]) {
    let loaded = load(dtd);
    assert_eq!(loaded.notation(), Notation::Dtd);
    let recognizer = Compiler::new().compile(loaded.grammar()).unwrap();
    for document in accepted.iter().chain(rejected) {
        assert_eq!(recognizer.is_match(document), accepted.contains(document), "{document}");
    }
}

const SHELF: &str = r#"<?xml version="1.0"?>
<!-- <!ELEMENT not (this)> -->
<!ENTITY % person "author | editor">
<!ENTITY % people "(%person;)+">
<!ENTITY % draft "IGNORE">
<!ELEMENT book (title, %people;, note?)>
<!ELEMENT shelf (book*)>
<!ELEMENT title (#PCDATA | note)*>
<!ELEMENT author (#PCDATA)>
<![INCLUDE[ <!ELEMENT editor ANY> ]]>
<![%draft;[ <![INCLUDE[ ]]> <!ELEMENT note ANY> ]]>
<!ELEMENT note EMPTY>
<!ATTLIST note a CDATA "x>y">
"#;

#[test]
fn content_models_say_which_elements_may_come() {
    let book = |inside: &str| format!("<shelf><book>{inside}</book></shelf>");
    let accepted =
        ["<title/><author/>", " <title>a<note/></title>\n<editor>b<shelf/></editor><note></note>"];
    let rejected =
        ["<title/>", "<author/><title/>", "x<title/><author/>", "<title/><author/><note> </note>"];
    let (accepted, rejected) = (accepted.map(book), rejected.map(book));
    check(SHELF, &accepted.each_ref().map(|s| &**s), &rejected.each_ref().map(|s| &**s));
    let note = "13:1 attributes are checked for their syntax only, not against such a list";
    assert_eq!(warnings(SHELF), [note]);
}

#[test]
fn the_root_is_the_outermost_element_or_the_one_that_is_named() {
    let accepted = ["<shelf/>", "<?xml version='1.0'?>\n<!DOCTYPE note SYSTEM \"s.dtd\"><note/>\n"];
    check(SHELF, &accepted, &["<note/>", "<!DOCTYPE note><shelf/>"]);
    let subset = "<!DOCTYPE b [ <!ELEMENT a (b)> <!ELEMENT b EMPTY> ]>\n<b/>";
    check(subset, &["<b/>", subset], &["<a><b/></a>", "<!DOCTYPE b [ <b/> ]><b/>"]);
}

#[test]
fn a_document_has_one_tree() {
    let text = " <!--c--><shelf x = '&lt;' > <book><title>]]a]&#60;<![CDATA[]]]><?p ??></title><author/></book> </shelf >";
    let recognizer = Compiler::new().compile(named("g.dtd", SHELF).grammar()).unwrap();
    assert_eq!(recognizer.parse(text).unwrap().count().unwrap().to_string(), "1");
}

#[test]
fn faults_are_named() {
    for (text, expected) in [
        ("<!ELEMENT a (b, c | d)>", "1:19 a group has both `,` and `|`"),
        ("<!ELEMENT a (#PCDATA | b)>", "1:25 expected `)*`, but found `)>`"),
        ("<!ELEMENT a ANY>\n<!ELEMENT a ANY>", "2:11 the element `a` is declared twice"),
        ("<!ELEMENT a (%b;)>", "1:14 the entity `b` is not declared"),
        ("<!ELEMENT p - O (#PCDATA)>", "1:12 this DTD is SGML's, in which tags may be left out"),
        ("<!ENTITY % e '&#37;e;'><!ELEMENT a %e;>", "1:36 the entity `e` refers to itself"),
    ] {
        assert_eq!(errors(text), [expected]);
    }
}

#[test]
fn an_external_entity_is_never_opened() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("more.dtd");
    std::fs::write(&path, "<!ELEMENT b EMPTY>").unwrap();
    let declared = format!("<!ENTITY % more SYSTEM \"{}\">\n", path.display());
    let expected = [
        "2:1 the entity `more` is in another file, which is not opened",
        "3:14 `b` is undefined, so it derives nothing",
    ];
    assert_eq!(warnings(&format!("{declared}%more;\n<!ELEMENT a (b)>")), expected);
    assert_eq!(errors(format!("{declared}<!ELEMENT a (%more;)>")).len(), 1);
}

#[test]
fn entities_expand_within_the_limits() {
    // The second kind is expanded only where it is used.
    for mark in ["%", "&#37;"] {
        let level =
            |n: usize| format!("<!ENTITY % e{} '{}'>", n + 1, format!("{mark}e{n};").repeat(10));
        let levels: String = (0..30).map(level).collect();
        let text = format!("<!ENTITY % e0 ' '>{levels}<!ELEMENT a %e30; ANY>");
        let limits = Limits::new().with(Limit::GrammarBytes, 100_000);
        let error = try_load(Reader::new().limits(limits), text).unwrap_err();
        assert_eq!(error.limit().unwrap().limit(), Some(Limit::GrammarBytes));
    }
}

const NAMES: [&str; 4] = ["a", "b", "c", "d"];

/// A content model that has each name at most once, and so is deterministic.
fn model(rng: &mut Rng, names: &[&str]) -> String {
    let times = ["", "?", "*", "+"][rng.usize(..4)];
    if let [name] = names {
        return format!("({name}){times}");
    }
    let (left, right) = names.split_at(rng.usize(1..names.len()));
    let separator = [",", "|"][rng.usize(..2)];
    format!("({} {separator} {}){times}", model(rng, left), model(rng, right))
}

fn dtd(rng: &mut Rng) -> String {
    let declaration = |name: &&str| {
        let mut children = NAMES;
        rng.shuffle(&mut children);
        let children = &children[..rng.usize(1..4)];
        let content = match rng.usize(..8) {
            0 => "EMPTY".to_owned(),
            1 => "ANY".to_owned(),
            2 => "(#PCDATA)".to_owned(),
            3 => format!("(#PCDATA | {})*", children.join(" | ")),
            _ => model(rng, children),
        };
        format!(
            "<!ENTITY % {name} '{content}'><!ELEMENT {name} %{name};>\n<!ATTLIST {name} x CDATA #IMPLIED>\n"
        )
    };
    NAMES.iter().map(declaration).collect()
}

fn element(rng: &mut Rng, name: &str, depth: usize) -> String {
    const ATTRIBUTES: [&str; 8] = ["", "", "", "", " ", " x = '&amp;\"'", " x=\"1\" ", " x='<'"];
    const DATA: [&str; 16] = [
        " ",
        "\n",
        " ",
        "<!-- c -->",
        "<?p d?>",
        "t",
        "]]",
        "]>",
        "&#65;",
        "<![CDATA[<]]]>",
        "]]>",
        "&",
        "<!-- -- -->",
        "<?xml d?>",
        "<?xmlish?>",
        "é",
    ];
    let attributes = ATTRIBUTES[rng.usize(..8)];
    if rng.usize(..4) == 0 {
        return format!("<{name}{attributes}/>");
    }
    let child = |_| match rng.usize(..3) {
        0 => DATA[rng.usize(..16)].to_owned(),
        _ => {
            let name = NAMES[rng.usize(..4)];
            element(rng, name, depth - 1)
        }
    };
    let count = if depth == 0 { 0 } else { depth.min(2) };
    let content: String = (0..count).map(child).collect();
    format!("<{name}{attributes}>{content}</{name}>")
}

#[test]
fn xmllint_gives_the_same_verdicts() {
    if !has_peer(Command::new("xmllint").arg("--version")) {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let mut verdicts = [0, 0];
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let dtd = dtd(rng);
        std::fs::write(folder.path().join("g.dtd"), &dtd).unwrap();
        let recognizer = Compiler::new().compile(named("g.dtd", &dtd).grammar()).unwrap();
        let files: Vec<String> = (0..200).map(|index| format!("{index}.xml")).collect();
        let documents: Vec<String> = (0..files.len())
            .map(|index| {
                let root = NAMES[index % 4];
                format!("<!DOCTYPE {root} SYSTEM 'g.dtd'>{}", element(rng, root, 1 + index % 3))
            })
            .collect();
        for (file, document) in files.iter().zip(&documents) {
            std::fs::write(folder.path().join(file), document).unwrap();
        }
        let mut xmllint = Command::new("xmllint");
        xmllint.current_dir(&folder).args(["--valid", "--noout", "--nonet"]).args(&files);
        let report = String::from_utf8_lossy(&xmllint.output().unwrap().stderr).into_owned();
        for (file, document) in files.iter().zip(&documents) {
            let blames =
                |line: &str| line.starts_with(&format!("{file}:")) && line.contains("error");
            let is_valid = !report.lines().any(blames);
            assert_eq!(recognizer.is_match(document), is_valid, "{dtd}{document}");
            verdicts[usize::from(is_valid)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 400), "{verdicts:?}");
}

#[test]
fn a_dtd_that_cannot_be_read_is_not_taken_for_something_else() {
    let failure = |text| super::try_named("g.dtd", text).unwrap_err().to_string();
    let modular = failure("<!-- driver -->\n<!ENTITY % pool SYSTEM \"pool.mod\">\n%pool;");
    assert!(modular.contains("has its elements in other files"), "{modular}");
    let sgml = failure("<!ELEMENT (b|i) - - (#PCDATA)>");
    assert!(sgml.contains("this DTD is SGML's"), "{sgml}");
    let mistyped = failure("<!-- doc:? a -> b -->\n<!ELEMENT a (b,>");
    assert!(mistyped.contains("expected the name of an element"), "{mistyped}");
}
