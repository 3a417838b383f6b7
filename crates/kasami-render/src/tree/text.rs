//! A tree as indented text.

use std::io::{self, Write};

use kasami::Node;

use crate::labels::{EMPTY, Labels, is_empty_rule};

/// The indentation starts over after this many levels, or a deep tree would be mostly spaces.
const LEVELS: usize = 32;

/// Writes a line for each node. A rule is followed by its span in bytes.
pub fn write_text(out: &mut dyn Write, root: Node, labels: Labels) -> io::Result<()> {
    // For each level, the siblings that are still to come and whether there are any.
    let mut pending = vec![labels.children(root).peekable()];
    let mut continues = Vec::new();
    let mut line = String::new();
    let mut node = root;
    loop {
        indent(&mut line, &continues);
        match node.rule() {
            Some(_) => write!(out, "{line}{} {:?}", labels.of(node), node.span())?,
            None => write!(out, "{line}{}", labels.of(node))?,
        }
        if is_empty_rule(node) { writeln!(out, " {EMPTY}") } else { writeln!(out) }?;

        (node, continues) = loop {
            let Some(siblings) = pending.last_mut() else { return Ok(()) };
            match siblings.next() {
                Some(next) => {
                    let more = siblings.peek().is_some();
                    continues.truncate(pending.len() - 1);
                    continues.push(more);
                    break (next, continues);
                }
                None => pending.pop(),
            };
        };
        pending.push(labels.children(node).peekable());
    }
}

/// The lines in front of a node. `[+64]` stands for 64 levels that are left out.
fn indent(line: &mut String, continues: &[bool]) {
    line.clear();
    let Some((&more, above)) = continues.split_last() else { return };
    let skipped = above.len() / LEVELS * LEVELS;
    if skipped > 0 {
        line.push_str(&format!("[+{skipped}] "));
    }
    line.extend(above[skipped..].iter().map(|&more| if more { "│  " } else { "   " }));
    line.push_str(if more { "├─ " } else { "└─ " });
}
