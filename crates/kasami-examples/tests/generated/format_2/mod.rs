//! Recognizers of table format 2, as users have committed them. Never generate them again:
//! every later version must compile them, and give these answers.

// %token Name
// %skip Space Comment
// %soft "do"
// %left "+"
// Expr -> Expr "+" Expr @Add | "do" (args=Expr ",")? last=Name @Do | Name
// Name -> [a-zα-ω]+
// Space -> " "+
// Comment -> "{" (Comment | [^{}])* "}"
mod calls;
// parser grammar Tags;
// options { tokenVocab = Modes; }
// page : head tail EOF ;
// head : (TEXT | tag)*? ;
// tail : (TEXT | tag)* ;
// tag : OPEN NAME CLOSE ;
// lexer grammar Modes;
// OPEN : '<' -> pushMode(Inside) ;
// TEXT : ~'<'+ ;
// mode Inside;
// CLOSE : '>' -> popMode ;
// NAME : [a-z]+ ;
// NOTE : '"' .*? '"' -> skip ;
mod tags;
// S -> S S [0.25] | "a" [0.5] | "a" "a" [0.125]
mod weights;

use calls::ast::ExprKind;

#[test]
fn the_lexer_and_precedence_are_kept() {
    let tree = calls::parse("a + {one {two}} do + ω").unwrap();
    let expected = r#"Expr(Expr(Expr("a") "+" Expr("do")) "+" Expr("ω"))"#;
    assert_eq!(format!("{tree:?}"), expected);
    assert_eq!(calls::recognize("a + {").unwrap_err().rejection().unwrap().offset(), 4);
}

#[test]
fn typed_trees_and_recovery_are_kept() {
    struct Leaves(usize);

    impl calls::Visitor<'_> for Leaves {
        fn leaf(&mut self, _: kasami::Node<calls::Rule>) {
            self.0 += 1;
        }
    }

    let recovered = calls::recover("do a + b,").unwrap();
    let ExprKind::Do(call) = calls::root(&recovered.tree).kind() else { panic!() };
    let ExprKind::Add(sum) = call.args().unwrap().kind() else { panic!() };
    assert_eq!((sum.expr_2().span(), call.last().is_missing()), (7..8, true));
    let mut leaves = Leaves(0);
    calls::Visitor::visit(&mut leaves, recovered.tree.root());
    assert_eq!(leaves.0, 6);
}

#[test]
fn modes_and_the_order_of_trees_are_kept() {
    let tree = tags::parse(r#"a "<b"1"> c"#).unwrap();
    assert_eq!(format!("{tree:?}"), r#"page(head() tail("a \"" tag("<" "b" ">") " c"))"#);
    assert!(!tags::is_match("<b c>"));
}

#[test]
fn weights_are_kept() {
    use weights::Token::A;

    assert!((weights::inside("a a").unwrap().exp() - 0.1875).abs() < 1e-6);
    assert!((weights::best("a a").unwrap().log_probability.exp() - 0.125).abs() < 1e-6);
    assert_eq!(weights::best_trees_tokens([A, A]).unwrap().count(), 2);
    assert_eq!(
        weights::recover_tokens([]).unwrap().errors,
        weights::syntax_errors_tokens([]).unwrap()
    );
}
