//! An answer as one line of JSON.

use std::io::Write;

use serde_json::json;

use super::{Answer, Presenter};
use crate::{Error, derivation, tree};

impl<'a> Answer<'a> {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> Result<(), Error> {
        let Presenter { request, explainer, numbering, .. } = self.presenter;
        let mut object = json!({ "input": self.input.name().to_string() });
        if request.count {
            object["trees"] = self.count().into();
        }
        object["accepted"] = self.verdict.is_ok().into();
        if let Some(sum) = self.weighing.inside {
            object["inside_log_probability"] = sum.into();
        }
        if let Some(table) = &self.table {
            table.add_fields(&mut object);
        }
        match (&self.recovered, &self.verdict) {
            (Some(recovered), _) => {
                explainer.add_errors(&mut object, &self.input, &recovered.errors)
            }
            (None, Err(rejection)) => object["error"] = explainer.json(&self.input, rejection),
            (None, Ok(())) if request.recover => object["errors"] = json!([]),
            (None, Ok(())) => {}
        }
        if self.has_trees() && request.wants_trees() {
            if let Some(numbering) = numbering {
                object["rules"] = numbering.rules().into();
            }
            let fields = object.to_string();
            return self.write_json_trees(out, &fields[..fields.len() - "}".len()]);
        }
        Ok(writeln!(out, "{object}")?)
    }

    /// Writes `opening`, which is an object that is not closed, then the trees and their weights.
    fn write_json_trees(&self, out: &mut dyn Write, opening: &str) -> Result<(), Error> {
        let Presenter { request, labels, numbering, .. } = self.presenter;
        let (field, closing) = match (request.order(), request.trees) {
            (None, None) => ("\"tree\":", ""),
            (None, Some(_)) => ("\"parses\":[", "]"),
            (Some(_), None) => ("\"derivation\":", ""),
            (Some(_), Some(_)) => ("\"derivations\":[", "]"),
        };
        let mut logs = Vec::new();
        self.for_each_tree(|index, tree, log| {
            logs.extend(log);
            if index == 0 && request.best {
                write!(out, "{opening},\"log_probability\":{},", json!(log))?;
            } else if index == 0 {
                let split = tree.first_split();
                write!(out, "{opening},\"ambiguous\":{},", split.is_some())?;
                if let Some(node) = split {
                    let (start, end) = (node.span().start, node.span().end);
                    let split = json!({ "rule": node.rule(), "start": start, "end": end });
                    write!(out, "\"split\":{split},")?;
                }
            }
            out.write_all(if index == 0 { field } else { "," }.as_bytes())?;
            Ok(match (request.order(), numbering) {
                (Some(order), Some(numbering)) => {
                    numbering.write_json(out, tree.root(), order, *labels)
                }
                (Some(order), None) => derivation::write_json(out, tree.root(), order, *labels),
                (None, _) => tree::write_json(out, tree.root(), *labels),
            }?)
        })?;
        out.write_all(closing.as_bytes())?;
        if request.best && request.trees.is_some() {
            write!(out, ",\"log_probabilities\":{}", json!(logs))?;
        }
        Ok(writeln!(out, "}}")?)
    }
}
