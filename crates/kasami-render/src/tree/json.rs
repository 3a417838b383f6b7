//! A tree as JSON. It is written as it is walked, because a `serde_json::Value` is recursive.

use std::io::{self, Write};

use kasami::{Node, Visit};

use crate::Labels;

/// Writes a rule as `{"rule", "start", "end", "children"}` and a terminal as
/// `{"text", "start", "end"}`.
pub fn write_json(out: &mut dyn Write, root: Node, labels: Labels) -> io::Result<()> {
    let mut comma = "";
    for visit in root.walk() {
        match visit {
            Visit::Enter(node) => {
                let (key, value, children) = match node.rule() {
                    Some(name) => ("rule", name.into(), ",\"children\":["),
                    None => ("text", labels.text(node), ""),
                };
                write!(out, "{comma}{{\"{key}\":")?;
                serde_json::to_writer(&mut *out, &value)?;
                let span = node.span();
                write!(out, ",\"start\":{},\"end\":{}{children}", span.start, span.end)?;
                comma = "";
            }
            Visit::Leave(node) => {
                out.write_all(if node.rule().is_some() { b"]}" } else { b"}" })?;
                comma = ",";
            }
        }
    }
    Ok(())
}
