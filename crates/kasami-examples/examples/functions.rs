//! Lists the functions of a source file and what they call, in spite of its syntax errors.
//!
//! ```sh
//! cargo run -p kasami-examples --example functions -- crates/kasami-examples/examples/shapes.tiny
//! ```

use std::error::Error;

use kasami_examples::tiny::ast::{Expr, ExprKind, Function};
use kasami_examples::tiny::{self, Visitor};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("give a source file")?;
    outline(&std::fs::read_to_string(path)?)?.iter().for_each(|line| println!("{line}"));
    Ok(())
}

/// A line for each error, and then one for each function.
fn outline(source: &str) -> Result<Vec<String>, tiny::Error> {
    let recovered = tiny::recover(source)?;
    let errors = recovered.errors.iter().map(|error| format!("error: {error}"));
    Ok(errors.chain(tiny::root(&recovered.tree).function().map(describe)).collect())
}

fn describe(function: Function) -> String {
    let name = if function.name().is_missing() { "?".into() } else { function.name().text() };
    let params = function.params().filter(|param| !param.is_missing()).map(|param| param.text());
    let mut calls = Calls::default();
    calls.visit(function.block().node());
    format!("{name}({}) calls {:?}", Vec::from_iter(params).join(", "), calls.0)
}

#[derive(Default)]
struct Calls(Vec<String>);

impl Visitor<'_> for Calls {
    fn enter_expr(&mut self, expr: Expr) {
        if let ExprKind::Call(call) = expr.kind() {
            self.0.push(call.name().text().into());
        }
    }
}

#[test]
fn both_errors_and_all_functions_are_listed() {
    let lines = outline(include_str!("shapes.tiny")).unwrap();
    let expected = [
        r#"error: unexpected input at line 4, column 5: expected "(", "*", "+", "-", ";" or "<"; insert ";""#,
        r#"error: unexpected input at line 7, column 17: expected Name; insert Name"#,
        r#"area(width, height) calls []"#,
        r#"volume(width, height, depth) calls ["area"]"#,
        r#"cube(side) calls ["volume"]"#,
    ];
    assert_eq!(lines, expected);
    assert!(include_str!("../../../docs/tutorial-language.md").contains(&expected.join("\n")));
}

#[test]
fn a_function_may_have_lost_its_name() {
    assert_eq!(outline("fn (a) {}").unwrap()[1], "?(a) calls []");
}
