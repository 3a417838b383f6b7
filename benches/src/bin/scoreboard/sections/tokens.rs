//! The lexer alone, and the tree of an operator grammar, beside the tools that do only that.

use anyhow::Result;

use super::real_json::{File, Table};
use crate::lab::Lab;
use crate::report::Report;

pub(super) fn lexer(lab: &Lab, report: &mut Report) -> Result<()> {
    let mut table = Table::new(lab, report);
    table.row("Kasami's lexer", || lab.peers.rust("outside"), "tokens-lex")?;
    table.row("`logos`", || lab.peers.rust("lalr"), "logos")?;
    Ok(())
}

pub(super) fn operators(lab: &Lab, report: &mut Report) -> Result<()> {
    let text = kasami_benches::operators(lab.seed, lab.size(4_000_000));
    let path = lab.file("operators.txt", &text)?;
    let file = File { name: "arithmetic", path, length: text.len() as f64 };
    let mut table = Table::of(vec![file], report);
    table.row("Kasami, a tree", || lab.peers.rust("outside"), "operators")?;
    table.row("lalrpop and `logos`, boxed nodes", || lab.peers.rust("lalr"), "lalrpop")?;
    table.row("Bison and a lexer by hand, nodes in an array", || lab.peers.rust("bison"), "")?;
    Ok(())
}
