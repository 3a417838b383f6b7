//! The lexer alone, and the tree of an operator grammar, beside the tools that do only that.

use anyhow::Result;

use super::real_json::{File, Table};
use crate::lab::Lab;
use crate::report::Report;

pub(super) fn lexer(lab: &Lab, report: &mut Report) -> Result<()> {
    Table::new(lab, report)
        .rows([("Kasami's lexer", "outside", "tokens-lex"), ("`logos`", "lalr", "logos")])?;
    Ok(())
}

pub(super) fn operators(lab: &Lab, report: &mut Report) -> Result<()> {
    let text = kasami_benches::operators(lab.seed, lab.size(4_000_000));
    let path = lab.file("operators.txt", &text)?;
    let file = File { name: "arithmetic", path, length: text.len() as f64 };
    Table::of(lab, vec![file], report).rows([
        ("Kasami, a tree", "outside", "operators"),
        ("lalrpop and `logos`, boxed nodes", "lalr", "lalrpop"),
        ("Bison and a lexer by hand, nodes in an array", "bison", ""),
    ])?;
    Ok(())
}
