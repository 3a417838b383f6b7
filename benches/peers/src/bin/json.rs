//! `json FILE TASK`: the parsers that a Rust programmer would otherwise take for JSON.
//!
//! A visit reads each node's kind and span, or in a `Value` its content.

use std::hint::black_box;

use kasami_peers::time_cold_and_warm;
use pest::Parser;
use pest::iterators::Pairs;
use pest_grammars::json::{JsonParser, Rule};
use serde_json::Value;

fn main() {
    let text = &kasami_peers::text();
    let value = || serde_json::from_str::<Value>(text).ok();
    let pest = || JsonParser::parse(Rule::json, text).ok();
    let tree_sitter = || {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_json::LANGUAGE.into()).ok()?;
        parser.parse(text, None).filter(|tree| !tree.root_node().has_error())
    };
    match std::env::args().nth(2).expect("a task").as_str() {
        "check" => time_cold_and_warm(|| serde_json::from_str::<serde::de::IgnoredAny>(text).ok()),
        "value" => time_cold_and_warm(value),
        "value-visit" => time_cold_and_warm(|| value().inspect(visit_value)),
        "pest" => time_cold_and_warm(pest),
        "pest-visit" => time_cold_and_warm(|| pest().inspect(visit_pairs)),
        "tree-sitter" => time_cold_and_warm(tree_sitter),
        "tree-sitter-visit" => time_cold_and_warm(|| tree_sitter().inspect(visit_tree)),
        task => panic!("there is no task {task}"),
    }
}

fn visit_value(value: &Value) {
    match black_box(value) {
        Value::Array(items) => items.iter().for_each(visit_value),
        Value::Object(members) => members.values().for_each(visit_value),
        _ => {}
    }
}

fn visit_pairs(pairs: &Pairs<'_, Rule>) {
    for pair in pairs.clone().flatten() {
        black_box((pair.as_rule(), pair.as_span()));
    }
}

fn visit_tree(tree: &tree_sitter::Tree) {
    let mut cursor = tree.walk();
    loop {
        black_box((cursor.node().kind_id(), cursor.node().byte_range()));
        if !cursor.goto_first_child() {
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return;
                }
            }
        }
    }
}
