//! Results for a page that draws them itself, as the playground does.
//!
//! A line is a list of `[role, text]` and `[role, text, subscript]`, where the role is `name`,
//! `terminal`, `sign` or `words`. The text is safe to show, and is not escaped for any markup.

use std::collections::HashMap;
use std::ops::Range;

use kasami::{Node, Visit};
use serde_json::{Value, json};

pub use crate::labels::has_quotes;
use crate::labels::{EMPTY, Labels, is_empty_rule};
use crate::line::Piece;

/// A tree without nesting, so that nothing that carries it recurses.
#[derive(Debug, Default)]
pub struct Outline {
    /// The line of each different label.
    pub labels: Vec<Value>,
    /// Parents first and from left to right.
    pub nodes: Vec<OutlineNode>,
    /// The index of the first node at which another tree differs.
    pub split: Option<usize>,
}

#[derive(Debug)]
pub struct OutlineNode {
    /// An index in the labels.
    pub label: usize,
    /// The index after its last descendant.
    pub after: usize,
    pub span: Range<usize>,
}

impl Outline {
    pub fn new(tree: &kasami::Tree, labels: Labels) -> Self {
        let mut outline = Self { labels: vec![line(&[Piece::Sign(EMPTY, "")])], ..Self::default() };
        let (mut known, mut open) = (HashMap::new(), Vec::new());
        let split = tree.first_split();
        for visit in labels.walk(tree.root()) {
            let count = outline.nodes.len();
            let Visit::Enter(node) = visit else {
                let index: usize = open.pop().expect("a node is entered before it is left");
                outline.nodes[index].after = count;
                continue;
            };
            let label =
                *known.entry((node.rule().is_some(), labels.of(node))).or_insert_with(|| {
                    outline.labels.push(label(node, labels));
                    outline.labels.len() - 1
                });
            if Some(node) == split {
                outline.split = Some(count);
            }
            open.push(count);
            outline.nodes.push(OutlineNode { label, after: count, span: node.span() });
            if is_empty_rule(node) {
                outline.nodes.push(OutlineNode { label: 0, after: count + 2, span: node.span() });
            }
        }
        outline
    }
}

pub(crate) fn label(node: Node, labels: Labels) -> Value {
    let text = labels.of(node);
    line(&[if node.rule().is_some() { Piece::Name(&text) } else { Piece::Terminal(&text) }])
}

pub(crate) fn line(pieces: &[Piece]) -> Value {
    let parts = pieces.iter().flat_map(|&piece| {
        let (role, piece) = match piece {
            Piece::Name(_) => ("name", piece),
            Piece::Terminal(_) => ("terminal", piece),
            Piece::Words(_) => ("words", piece),
            Piece::Sign(" -> ", mathematics) => ("sign", Piece::Sign(" → ", mathematics)),
            _ => ("sign", piece),
        };
        let parts = piece.subscripted().into_iter().filter(|(text, _)| !text.is_empty());
        parts.map(move |(text, subscript)| match subscript {
            Some(subscript) => json!([role, text, subscript]),
            None => json!([role, text]),
        })
    });
    parts.collect()
}
