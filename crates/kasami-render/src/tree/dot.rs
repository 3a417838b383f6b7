//! A tree in the DOT language of Graphviz.

use std::io::{self, Write};

use kasami::{Node, Visit};

use crate::labels::{EMPTY, Labels, is_empty_rule};
use crate::svg::within_xml;

/// Writes one `digraph`, whose nodes are numbered in reading order.
pub fn write_dot(out: &mut dyn Write, root: Node, labels: Labels) -> io::Result<()> {
    writeln!(out, "digraph tree {{\n  ordering=out;\n  edge [arrowhead=none];")?;
    let mut count = 0usize;
    let mut add = |parent: Option<&usize>, label: &str, shape: &str| {
        count += 1;
        writeln!(out, "  n{count} [label=\"{}\", shape={shape}];", escape(label))?;
        parent.map_or(Ok(()), |parent| writeln!(out, "  n{parent} -> n{count};")).map(|()| count)
    };
    let mut open = Vec::new();
    for visit in labels.walk(root) {
        let Visit::Enter(node) = visit else {
            open.pop();
            continue;
        };
        let shape = if node.rule().is_some() { "ellipse" } else { "box" };
        open.push(add(open.last(), &labels.of(node), shape)?);
        if is_empty_rule(node) {
            add(open.last(), EMPTY, "plain")?;
        }
    }
    writeln!(out, "}}")
}

/// Graphviz reads both backslash escapes and HTML entities in a label, and copies it into SVG.
fn escape(label: &str) -> String {
    let label: String = label.chars().map(within_xml).collect();
    label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
