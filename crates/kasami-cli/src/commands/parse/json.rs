//! An answer as one line of JSON.

use std::io::Write;

use anyhow::Result;
use kasami::Forest;
use serde_json::json;

use super::{Answer, Job};
use crate::output::Output;
use crate::render::{derivation, tree_json};

impl Job<'_> {
    pub(super) fn write_json(&self, out: &mut Output, answer: &Answer) -> Result<()> {
        let mut object = json!({ "input": answer.input.name().to_string() });
        if self.args.count {
            object["trees"] = answer.count().into();
        }
        object["accepted"] = answer.forest.is_ok().into();
        if let Some(table) = &answer.table {
            object["grammar"] = table.grammar.into();
            object["steps"] = json!(table.steps);
            object["table"] = json!(table.rows);
        }
        match &answer.forest {
            Err(rejection) => object["error"] = self.explainer.json(answer.input, rejection),
            Ok(forest) if self.args.wants_trees() => {
                let fields = object.to_string();
                return self.write_json_trees(out, &fields[..fields.len() - "}".len()], forest);
            }
            Ok(_) => {}
        }
        Ok(out.json(&object)?)
    }

    /// Writes `opening`, which is an object that is not closed, and the trees as its last field.
    fn write_json_trees(&self, out: &mut Output, opening: &str, forest: &Forest) -> Result<()> {
        let (field, closing) = match (self.args.order(), self.args.trees) {
            (None, None) => ("\"tree\":", "}"),
            (None, Some(_)) => ("\"parses\":[", "]}"),
            (Some(_), None) => ("\"derivation\":", "}"),
            (Some(_), Some(_)) => ("\"derivations\":[", "]}"),
        };
        self.for_each_tree(forest, |index, tree| {
            if index == 0 {
                let split = tree.first_split();
                write!(out, "{opening},\"ambiguous\":{},", split.is_some())?;
                if let Some(node) = split {
                    let (start, end) = (node.span().start, node.span().end);
                    let split = json!({ "rule": node.rule(), "start": start, "end": end });
                    write!(out, "\"split\":{split},")?;
                }
            }
            out.write_all(if index == 0 { field } else { "," }.as_bytes())?;
            Ok(match self.args.order() {
                Some(order) => derivation::write_json(out, tree.root(), order, self.labels),
                None => tree_json::write(out, tree.root(), self.labels),
            }?)
        })?;
        Ok(writeln!(out, "{closing}")?)
    }
}
