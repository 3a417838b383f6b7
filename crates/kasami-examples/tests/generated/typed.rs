//! Typed trees give each child where the grammar has it.

use kasami::Node;
use shapes::ast::{AtomKind, Item, ItemKind, MarkKind, ValueKind};

crate::generated!(shapes, clashes, names, frames);

fn texts<'t>(nodes: impl IntoIterator<Item = Node<'t, 't, shapes::Rule>>) -> Vec<String> {
    nodes.into_iter().map(|node| node.text().into_owned()).collect()
}

/// Calls `check` with the only item of `input`.
fn item(input: &str, check: impl FnOnce(ItemKind) -> Option<()>) {
    let tree = shapes::parse(input).unwrap();
    let items: Vec<Item> = shapes::root(&tree).item().collect();
    assert_eq!((items.len(), check(items[0].kind())), (1, Some(())), "{input}");
}

#[test]
fn labels_tell_children_of_one_rule_apart() {
    let cases = [
        ("f()", &[][..], None),
        ("f() -> 1", &[], Some("1")),
        ("f(a, b + 2)", &["a", "b + 2"], None),
        ("f(a, b) -> c", &["a", "b"], Some("c")),
    ];
    for (input, args, result) in cases {
        item(input, |kind| {
            let ItemKind::Call(call) = kind else { return None };
            assert_eq!(call.callee().text(), "f");
            assert_eq!(texts(call.args().map(|arg| arg.node())), args);
            assert_eq!(call.result().map(|it| it.text()).as_deref(), result);
            Some(())
        });
    }
}

#[test]
fn children_without_labels_are_numbered() {
    for (input, first) in [("range 1..2", Some("1")), ("range ..2", None)] {
        item(input, |kind| {
            let ItemKind::Range(range) = kind else { return None };
            assert_eq!(range.value_1().map(|it| it.text()).as_deref(), first);
            (range.value_2().text() == "2").then_some(())
        });
    }
    for (input, otherwise) in [("if a {} else { pass }", Some("{ pass }")), ("if a {}", None)] {
        item(input, |kind| {
            let ItemKind::If(choice) = kind else { return None };
            assert_eq!(choice.block_2().map(|it| it.text()).as_deref(), otherwise);
            assert_eq!(choice.else_().is_some(), otherwise.is_some());
            (choice.block_1().text() == "{}").then_some(())
        });
    }
}

#[test]
fn alternatives_share_a_label() {
    item("f(a - 1 * b)", |kind| {
        let ItemKind::Call(call) = kind else { return None };
        let ValueKind::Binary(outer) = call.args().next()?.kind() else { return None };
        let ValueKind::Binary(inner) = outer.value().kind() else { return None };
        let AtomKind::Number(number) = inner.atom().kind() else { return None };
        assert_eq!(texts([inner.op(), number, outer.op()]), ["-", "1", "*"]);
        matches!(inner.value().kind(), ValueKind::Atom(_)).then_some(())
    });
}

#[test]
fn a_long_repetition_and_an_empty_alternative_have_types() {
    item("table 1 2 3;", |kind| {
        let ItemKind::Table(table) = kind else { return None };
        (texts(table.number()) == ["1", "2", "3"]).then_some(())
    });
    item("pass", |kind| {
        let ItemKind::Nothing(nothing) = kind else { return None };
        (nothing.mark().kind() == MarkKind::Empty).then_some(())
    });
}

#[test]
fn a_type_is_no_larger_than_its_node() {
    assert_eq!(size_of::<Item>(), size_of::<Node>());
}

#[test]
fn the_visitor_takes_any_depth() {
    #[derive(Default)]
    struct Depth {
        now: usize,
        most: usize,
        leaves: usize,
    }

    impl shapes::Visitor<'_> for Depth {
        fn enter_if(&mut self, _: shapes::ast::If) {
            self.now += 1;
            self.most = self.most.max(self.now);
        }

        fn leave_if(&mut self, _: shapes::ast::If) {
            self.now -= 1;
        }

        fn leaf(&mut self, _: Node<shapes::Rule>) {
            self.leaves += 1;
        }
    }

    let input = "if a {".repeat(20_000) + &"}".repeat(20_000);
    let (tree, mut depth) = (shapes::parse(&input).unwrap(), Depth::default());
    shapes::Visitor::visit(&mut depth, tree.root());
    assert_eq!((depth.now, depth.most, depth.leaves), (0, 20_000, 80_000));
}

#[test]
fn rules_may_have_the_names_of_what_is_generated() {
    use clashes::ast::{KindKind, Node2Kind};

    let tree = clashes::ast2::parse("13self456789*/m--").unwrap();
    let root = clashes::root(&tree);
    let own = [root.node2().node(), root.cast2().node(), root.text().node(), root.node()];
    assert_eq!(own.map(|node| node.span()), [0..1, 1..2, 7..8, 0..17]);
    assert!(matches!(root.kind().kind(), KindKind::Self2(_)));
    assert_eq!(root.match_().minus_2().span(), 16..17);
    assert!(matches!(root.node2().kind(), Node2Kind::Token1(_)));
}

#[test]
fn hostile_names_and_bytes_have_types() {
    let tree = names::parse(r#"123456789"; */ \"#).unwrap();
    let root = names::root(&tree);
    assert_eq!([root.self_().text(), root.a_b().text(), root.slovo().text()], ["1", "3", "9"]);

    let tree = frames::parse(b"\xFE\xFE\0\xFF\xFF").unwrap();
    assert_eq!(frames::root(&tree).frame().next().unwrap().bytes(), b"\xFE\0\xFF");
}
