//! An answer for people: text, DOT or SVG.

use std::io::Write;

use anyhow::Result;
use kasami::notation::printable;
use kasami::{Forest, Limit, Rejection, Tree};
use kasami_limits::Budget;

use super::{Answer, Format, Job};
use crate::console;
use crate::output::Output;
use crate::phrases;
use crate::render::tree_svg::Picture;
use crate::render::{derivation, tree_dot, tree_text};

/// The characters of an input that a picture's title shows.
const TITLE_LENGTH: usize = 60;

impl Job<'_> {
    pub(super) fn write(&self, out: &mut Output, answer: &Answer) -> Result<()> {
        let Job { args, labels, .. } = *self;
        let name = answer.input.name().to_string();
        let name = printable(&name);
        let shows_more = answer.table.is_some() || args.wants_trees() && answer.forest.is_ok();
        match (self.has_many_inputs, args.count) {
            (true, true) => writeln!(out, "{name}: {}", answer.count())?,
            (false, true) => writeln!(out, "{}", answer.count())?,
            (true, false) if shows_more && args.format == Format::Text => writeln!(out, "{name}:")?,
            _ => {}
        }
        match (&answer.table, args.format) {
            (Some(table), Format::Svg) => table.write_svg(out, labels)?,
            (Some(table), _) => table.write_text(out, labels)?,
            (None, _) => {}
        }
        match &answer.forest {
            Err(rejection) => self.write_rejection(out, answer, rejection),
            Ok(forest) if args.wants_trees() => self.write_trees(out, forest, &name),
            Ok(_) if args.format == Format::Text && !args.count => {
                Ok(writeln!(out, "{name}: accepted")?)
            }
            Ok(_) => Ok(()),
        }
    }

    /// Where the output is a number or a picture, the explanation goes to standard error.
    fn write_rejection(&self, out: &mut Output, answer: &Answer, why: &Rejection) -> Result<()> {
        if self.args.format == Format::Text && !self.args.count {
            let colour = out.has_colour();
            return Ok(self.explainer.write(out, colour, answer.input, why)?);
        }
        let mut text = Vec::new();
        self.explainer.write(&mut text, console::stderr_has_colour(), answer.input, why)?;
        out.flush()?;
        console::diagnostic(&String::from_utf8_lossy(&text));
        Ok(())
    }

    fn write_trees(&self, out: &mut Output, forest: &Forest, name: &str) -> Result<()> {
        let Job { args, labels, .. } = *self;
        let (mut picture, mut memory, mut title) = (Picture::default(), forest.memory(), None);
        let mut remark = None;
        self.for_each_tree(forest, |index, tree| {
            let root = tree.root();
            if args.trees.is_none() {
                remark = self.first_split(tree);
            } else if args.format == Format::Text {
                writeln!(out, "{}Tree {}:", if index == 0 { "" } else { "\n" }, index + 1)?;
            }
            match (args.format, args.order()) {
                (Format::Text, None) => tree_text::write(out, root, labels)?,
                (Format::Text, Some(order)) => derivation::write_text(out, root, order, labels)?,
                (Format::Dot, _) => tree_dot::write(out, root, labels)?,
                (Format::Svg, _) => {
                    memory += Picture::memory_for(root);
                    Budget::new(self.limits).ensure(Limit::Memory, memory)?;
                    picture.add(root, labels);
                    title.get_or_insert_with(|| {
                        phrases::quote_start(&labels.text(root), TITLE_LENGTH)
                    });
                }
            }
            Ok(())
        })?;
        if let Some(title) = title {
            picture.write(out, &format!("Parse of {title}"))?;
        }
        if let Some(split) = remark {
            out.flush()?;
            console::note(format_args!(
                "{name} has more trees, which first differ at {split}; see --count and --trees N"
            ));
        }
        Ok(())
    }

    fn first_split(&self, tree: &Tree) -> Option<String> {
        tree.first_split().map(|node| format!("{} {:?}", self.labels.of(node), node.span()))
    }
}
