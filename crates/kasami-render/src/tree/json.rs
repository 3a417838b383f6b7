//! A tree as JSON. It is written as it is walked, because a `serde_json::Value` is recursive.

use std::io::{self, Write};

use kasami::{Node, Visit};

use crate::Labels;

/// A tree has a few dozen bytes a node, so they are gathered before they go to `out`.
const CHUNK: usize = 64 << 10;

/// Writes a rule as `{"rule", "start", "end", "children"}` and a terminal as
/// `{"text", "start", "end"}`, after `"token"` if it has a name. An open nonterminal has
/// `"open": true` and no children. The leaves of recovery have `"skipped": true`, or
/// `"missing": true` and what was `"inserted"`.
pub fn write_json(out: &mut dyn Write, root: Node, labels: Labels) -> io::Result<()> {
    let mut chunk = Vec::new();
    let mut follows_sibling = false;
    for visit in labels.walk(root) {
        match visit {
            Visit::Enter(node) => {
                if follows_sibling {
                    chunk.push(b',');
                }
                let (key, value, rest) = match node.rule() {
                    Some(name) if labels.is_open(node) => {
                        (r#""rule":"#, name.into(), r#","open":true,"children":["#)
                    }
                    Some(name) => (r#""rule":"#, name.into(), r#","children":["#),
                    None => (r#""text":"#, labels.text(node), ""),
                };
                chunk.push(b'{');
                if let Some(token) = node.token() {
                    chunk.extend_from_slice(br#""token":"#);
                    serde_json::to_writer(&mut chunk, token)?;
                    chunk.push(b',');
                }
                chunk.extend_from_slice(key.as_bytes());
                serde_json::to_writer(&mut chunk, &value)?;
                let span = node.span();
                for (key, offset) in [(r#","start":"#, span.start), (r#","end":"#, span.end)] {
                    chunk.extend_from_slice(key.as_bytes());
                    serde_json::to_writer(&mut chunk, &offset)?;
                }
                chunk.extend_from_slice(rest.as_bytes());
                if let Some(name) = node.inserted() {
                    chunk.extend_from_slice(br#","missing":true,"inserted":"#);
                    serde_json::to_writer(&mut chunk, name)?;
                } else if node.is_skipped() {
                    chunk.extend_from_slice(br#","skipped":true"#);
                }
            }
            Visit::Leave(node) => {
                chunk.extend_from_slice(if node.rule().is_some() { b"]}" } else { b"}" });
            }
        }
        follows_sibling = matches!(visit, Visit::Leave(_));
        if chunk.len() >= CHUNK {
            out.write_all(&chunk)?;
            chunk.clear();
        }
    }
    out.write_all(&chunk)
}
