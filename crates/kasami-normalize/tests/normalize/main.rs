//! Tests of the normalizer.

mod declared;
mod growth;
mod pitfalls;
mod postconditions;
mod properties;
mod texts;
mod weighted;
mod weights;
mod worked;

use kasami_grammar::Grammar;
use kasami_limits::Limits;
use kasami_normalize::{Form, Method, normalize};

fn every_target() -> impl Iterator<Item = (Form, Method)> {
    Form::ALL.iter().flat_map(|&form| Method::ALL.iter().map(move |&method| (form, method)))
}

#[track_caller]
fn normalized(grammar: &Grammar, form: Form, method: Method) -> Grammar {
    let result = normalize(grammar, form, method, &Limits::new()).unwrap();
    assert!(form.holds(&result), "{form} by {method}");
    result
}
