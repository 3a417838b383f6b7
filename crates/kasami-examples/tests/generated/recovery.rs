//! Generated code recovers from errors, and its typed trees keep their promises.

use kasami_examples::statements::{self, Token};
use kasami_examples::tiny::ast::{Expr, ExprKind, Function, Statement, StatementKind};
use kasami_examples::{date, tiny};

#[test]
fn tokens_are_repaired_by_their_indices() {
    let tokens =
        [Token::Print, Token::Name, Token::Print, Token::Print, Token::Number, Token::Semicolon];
    let recovered = statements::recover_tokens(tokens).unwrap();
    assert_eq!(recovered.errors, statements::syntax_errors_tokens(tokens).unwrap());
    let [error] = &recovered.errors[..] else { panic!("{:?}", recovered.errors) };
    assert_eq!((error.rejection().offset(), error.repair().deleted()), (2, 2..3));
    assert_eq!(error.repair().to_string(), r#"replace 1 token with ";""#);
    let skipped = recovered.tree.root().descendants().find(|node| node.is_skipped());
    assert_eq!((skipped.unwrap().span(), recovered.tree.root().span()), (2..3, 0..6));
}

#[test]
fn a_regular_rule_is_repaired_too() {
    assert!(date::syntax_errors("2024-02-29T12:00:00Z").unwrap().is_empty());
    let errors = date::syntax_errors("2024-02-29T1200:00Z").unwrap();
    assert_eq!(Vec::from_iter(errors.iter().map(|it| it.repair().to_string())), [r#"insert ":""#]);
}

/// Asks each node for its children, and checks that they are what the grammar says.
struct Children;

impl tiny::Visitor<'_> for Children {
    fn enter_function(&mut self, function: Function) {
        assert!(function.params().chain([function.name()]).all(|it| it.token() == Some("Name")));
        assert_eq!(function.block().rule(), Some(tiny::Rule::Block));
    }

    fn enter_statement(&mut self, statement: Statement) {
        if let StatementKind::If(it) = statement.kind() {
            assert_eq!(it.else_().is_some(), it.otherwise().is_some());
            assert_eq!(it.then().rule(), Some(tiny::Rule::Block));
        }
    }

    fn enter_expr(&mut self, expr: Expr) {
        match expr.kind() {
            ExprKind::Binary(it) => {
                assert_eq!([it.left().rule(), it.right().rule()], [Some(tiny::Rule::Expr); 2]);
                assert!(it.op().is_missing() || "<+-*".contains(&*it.op().text()));
            }
            ExprKind::Number(number) => assert_eq!(number.token(), Some("Number")),
            _ => {}
        }
    }
}

#[test]
fn a_repaired_tree_has_every_child_that_its_types_promise() {
    let source =
        "fn f ( a , b ) { if a < 1 { return g ( 2 ) ; } else { let c = ( a + b ) * 3 ; } }";
    let (words, mut random) = (Vec::from_iter(source.split(' ')), fastrand::Rng::with_seed(3));
    for _ in 0..100 {
        let mut mutant = words.clone();
        let at = random.usize(..words.len());
        mutant.splice(at..=at, random.choice(&words).copied().filter(|_| random.bool()));
        let input = mutant.join(" ");
        tiny::Visitor::visit(&mut Children, tiny::recover(&input).unwrap().tree.root());
    }
}
