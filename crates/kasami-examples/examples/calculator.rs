//! Evaluates arithmetic by walking the tree of a generated parser.
//!
//! ```sh
//! cargo run -p kasami-examples --example calculator -- "2 * (3 + 4)"
//! ```

use std::process::ExitCode;

use kasami_examples::calculator::{Error, Rule, parse};

fn main() -> ExitCode {
    match evaluate(&std::env::args().skip(1).collect::<Vec<_>>().join(" ")) {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn evaluate(input: &str) -> Result<f64, Error> {
    let tree = parse(input)?;
    // Backwards, a node comes after all its children, and its leftmost operand is on top of the
    // stack. Unlike recursion, this works at any depth.
    let mut values: Vec<f64> = Vec::new();
    for node in tree.root().descendants().rev() {
        let Some(choice) = node.rule().zip(node.alternative()) else { continue };
        let mut operand = || values.pop().expect("a child left a value");
        let value = match choice {
            (Rule::Number, _) => node.text().parse().expect("the grammar allows only numbers"),
            (Rule::Sum, 0) => operand() + operand(),
            (Rule::Sum, 1) => operand() - operand(),
            (Rule::Product, 0) => operand() * operand(),
            (Rule::Product, 1) => operand() / operand(),
            (Rule::Signed, 0) => -operand(),
            (Rule::Power, 0) => operand().powf(operand()),
            _ => operand(),
        };
        values.push(value);
    }
    Ok(values[0])
}

#[test]
fn operators_have_their_precedence_and_direction() {
    let cases = [("1+2*3", 7.0), (" 2 * (3 + 4) ", 14.0), ("8-3-2", 3.0), ("8/4/2", 1.0)];
    let more = [("2^3^2", 512.0), ("-2^2", -4.0), ("2 ^ -1", 0.5), ("1.5 - -1", 2.5)];
    for (input, value) in cases.into_iter().chain(more) {
        assert_eq!(evaluate(input).unwrap(), value, "{input}");
    }
}

#[test]
fn depth_is_no_problem() {
    let input = format!("{}7{}", "(".repeat(20_000), ")".repeat(20_000));
    assert_eq!(evaluate(&input).unwrap(), 7.0);
}

#[test]
fn a_mistake_has_a_place() {
    assert!(matches!(evaluate("1 + * 2"), Err(Error::Rejected(at)) if at.column() == 5));
}
