//! Evaluates arithmetic with the typed tree of a generated parser.
//!
//! ```sh
//! cargo run -p kasami-examples --example calculator -- "2 * (3 + 4)"
//! ```

use std::collections::HashMap;
use std::error::Error;

use kasami_examples::calculator::ast::{Expr, ExprKind};
use kasami_examples::calculator::{parse, root};

fn main() -> Result<(), String> {
    let input = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    println!("{}", evaluate(&input).map_err(|error| error.to_string())?);
    Ok(())
}

fn evaluate(input: &str) -> Result<f64, Box<dyn Error>> {
    let (tree, mut values) = (parse(input)?, HashMap::<Expr, f64>::new());
    // Backwards, a node comes after its children. Unlike recursion, this works at any depth.
    for expr in tree.root().descendants().rev().filter_map(Expr::cast) {
        let value = match expr.kind() {
            ExprKind::Add(it) => values[&it.left()] + values[&it.right()],
            ExprKind::Subtract(it) => values[&it.left()] - values[&it.right()],
            ExprKind::Multiply(it) => values[&it.left()] * values[&it.right()],
            ExprKind::Divide(it) => values[&it.left()] / values[&it.right()],
            ExprKind::Power(it) => values[&it.left()].powf(values[&it.right()]),
            ExprKind::Negate(it) => -values[&it.expr()],
            ExprKind::Group(it) => values[&it.expr()],
            ExprKind::Number(number) => number.text().parse()?,
        };
        values.insert(expr, value);
    }
    Ok(values[&root(&tree)])
}

#[test]
fn operators_have_their_precedence_and_direction() {
    let cases = [("1+2*3", 7.0), (" 2 * (3 + 4) ", 14.0), ("8-3-2", 3.0), ("8/4/2", 1.0)];
    let more = [("2^3^2", 512.0), ("-2^2", -4.0), ("2 ^ -1", 0.5), ("1.5 - -1", 2.5)];
    for (input, value) in cases.into_iter().chain(more) {
        assert_eq!(evaluate(input).ok(), Some(value), "{input}");
    }
}

#[test]
fn depth_is_no_problem() {
    let input = format!("{}7{}", "(".repeat(20_000), ")".repeat(20_000));
    assert_eq!(evaluate(&input).ok(), Some(7.0));
}

#[test]
fn a_mistake_has_a_place() {
    assert!(evaluate("1 + * 2").is_err_and(|error| error.to_string().contains("column 5")));
}
