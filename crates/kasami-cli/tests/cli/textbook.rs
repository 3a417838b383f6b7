//! The course examples in `tests/textbook`, through every form and method.

use std::collections::BTreeSet;
use std::path::Path;

use kasami::explore::Explorer;
use kasami::normalize::{Form, Method, normalize};
use kasami::notation::{Notation, read, write};
use kasami::{Grammar, Limit, Limits};
use kasami_testkit::sentences;
use serde_json::{Map, Value};

use crate::harness::Sandbox;

/// Each example's name, text and expected facts.
fn examples() -> impl Iterator<Item = (String, String, Value)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/textbook");
    let files = folder.read_dir().unwrap().count();
    let text = move |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    let expected: Map<_, _> = serde_json::from_str(&text("expected.json")).unwrap();
    assert_eq!(expected.len(), files - 1, "an example has no facts");
    expected.into_iter().map(move |(name, facts)| (name.clone(), text(&(name + ".txt")), facts))
}

fn words_per_length(facts: &Value) -> Vec<usize> {
    serde_json::from_value(facts["words_per_length"].clone()).unwrap()
}

#[test]
fn each_example_has_the_expected_symbols_and_words() {
    let names = |list: &Value| serde_json::from_value::<BTreeSet<String>>(list.clone()).unwrap();
    for (name, text, facts) in examples() {
        let found = Sandbox::with_grammar(&text).run("check g.cfg --json").status(0).json();
        for set in ["nullable", "useless"] {
            assert_eq!(names(&found[set]), names(&facts[set]), "{set} in {name}");
        }
        let expected = words_per_length(&facts);
        let mut counts = vec![0; expected.len()];
        for word in sentences(&read(&text).unwrap(), expected.len() - 1) {
            counts[word.len()] += 1;
        }
        assert_eq!(counts, expected, "{name}");
    }
}

#[test]
fn each_example_keeps_its_words_in_every_printed_form() {
    for (name, text, facts) in examples() {
        let given = read(&text).unwrap();
        let explorer = Explorer::new().max_length(words_per_length(&facts).len() - 1);
        for (&form, &method) in
            Form::ALL.iter().flat_map(|f| Method::ALL.iter().map(move |m| (f, m)))
        {
            let case = format!("{name} to {form} by {method}");
            let Some(result) = normal_form(&given, form, method) else { continue };
            for notation in [Notation::Cfg, Notation::Compact] {
                let back = read(&write(&result, notation).expect(&case)).expect(&case);
                assert!(form.holds(&back), "{case} as {notation}");
                let comparison = explorer.compare(&given, &back).unwrap();
                let is_same =
                    comparison.difference().is_none() && comparison.extent().stopped().is_none();
                assert!(is_same, "{case} as {notation}: {comparison:?}");
            }
        }
    }
}

/// Only the textbook's Greibach form may be too large.
fn normal_form(grammar: &Grammar, form: Form, method: Method) -> Option<Grammar> {
    let limits = Limits::new().with(Limit::NormalFormSize, 50_000);
    let result = normalize(grammar, form, method, &limits);
    assert!(result.is_ok() || (form, method) == (Form::Gnf, Method::Textbook), "{result:?}");
    result.ok()
}
