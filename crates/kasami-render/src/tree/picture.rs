//! Trees as one self-contained picture.
//!
//! Each subtree gets a strip of its own, as wide as its label or as its children's strips, so
//! nothing overlaps. A node sits midway between its first and last child.

use std::borrow::Cow;
use std::io::{self, Write};

use kasami::{Node, Visit};

use crate::labels::{EMPTY, Labels, is_empty_rule};
use crate::svg::{self, MARGIN, Paint};

const NODE_HEIGHT: u64 = 26;
const PADDING: u64 = 8;
const GAP: u64 = 10;
const GAP_BETWEEN_TREES: u64 = 40;
/// The space between two rows grows with the edges' reach, so that they do not merge.
const ROW_GAP: std::ops::RangeInclusive<u64> = 24..=120;

/// Trees side by side, as one self-contained SVG picture.
#[derive(Default)]
pub struct Picture<'a> {
    /// Parents first and from left to right.
    shapes: Vec<Shape<'a>>,
}

struct Shape<'a> {
    label: Cow<'a, str>,
    paint: Paint,
    parent: Option<usize>,
    row: usize,
}

impl<'a> Picture<'a> {
    /// The most memory that adding a tree and writing it takes.
    pub fn memory_for(root: Node) -> u64 {
        const PER_NODE: usize = 2 * (2 * size_of::<Shape>() + 64);
        (root.descendants().len() * PER_NODE + root.span().len()) as u64
    }

    /// Adds a tree to the right of the others.
    pub fn add(&mut self, root: Node<'_, 'a>, labels: Labels) {
        let mut open = Vec::new();
        for visit in labels.walk(root) {
            let Visit::Enter(node) = visit else {
                open.pop();
                continue;
            };
            let mut add = |open: &[usize], label, paint| {
                let (parent, row) = (open.last().copied(), open.len());
                self.shapes.push(Shape { label, paint, parent, row });
                self.shapes.len() - 1
            };
            let paint = if node.rule().is_some() { Paint::Rule } else { Paint::Terminal };
            open.push(add(&open, labels.of(node), paint));
            if is_empty_rule(node) {
                add(&open, EMPTY.into(), Paint::Plain);
            }
        }
    }

    /// Writes the SVG. A viewer shows `title` as its name.
    pub fn write(&self, out: &mut dyn Write, title: &str) -> io::Result<()> {
        let (centres, width) = self.centres();
        let tops = self.row_tops(&centres);
        svg::begin(out, title, width, tops[tops.len() - 1] + NODE_HEIGHT + MARGIN)?;
        for (shape, &x) in self.shapes.iter().zip(&centres) {
            let (y, width) = (tops[shape.row], shape.width());
            if let Some(parent) = shape.parent {
                svg::edge(out, [centres[parent], tops[shape.row - 1] + NODE_HEIGHT], [x, y])?;
            }
            let radius = if matches!(shape.paint, Paint::Rule) { NODE_HEIGHT / 2 } else { 3 };
            svg::rectangle(out, [x - width / 2, y, width, NODE_HEIGHT], radius, shape.paint)?;
            svg::text(out, x, y + NODE_HEIGHT / 2, &shape.label)?;
        }
        svg::end(out)
    }

    /// The middle of each shape, and the width of the picture.
    fn centres(&self) -> (Vec<u64>, u64) {
        let shapes = || self.shapes.iter().enumerate();
        let mut of_children = vec![0; self.shapes.len()];
        let strip = |index: usize, of_children: &[u64]| {
            of_children[index].max(self.shapes[index].width() + GAP)
        };
        for (index, shape) in shapes().rev() {
            if let Some(parent) = shape.parent {
                of_children[parent] += strip(index, &of_children);
            }
        }

        let mut lefts = vec![0; self.shapes.len()];
        let mut next_child = vec![0; self.shapes.len()];
        let mut right = MARGIN;
        for (index, shape) in shapes() {
            let width = strip(index, &of_children);
            let next = shape.parent.map_or(&mut right, |parent| &mut next_child[parent]);
            *next += if shape.row == 0 && index > 0 { GAP_BETWEEN_TREES } else { 0 };
            lefts[index] = std::mem::replace(next, *next + width);
            next_child[index] = lefts[index] + (width - of_children[index]) / 2;
        }

        let mut centres = vec![0; self.shapes.len()];
        let mut outer_children: Vec<Option<(u64, u64)>> = vec![None; self.shapes.len()];
        for (index, shape) in shapes().rev() {
            let (left, right) = (lefts[index], lefts[index] + strip(index, &of_children));
            let (first, last) = outer_children[index].unwrap_or((left, right));
            let half = (shape.width() + GAP) / 2;
            let centre = first.midpoint(last).clamp(left + half, right - half);
            centres[index] = centre;
            if let Some(parent) = shape.parent {
                outer_children[parent].get_or_insert((centre, centre)).0 = centre;
            }
        }
        (centres, right + MARGIN)
    }

    fn row_tops(&self, centres: &[u64]) -> Vec<u64> {
        let mut reach = vec![0; self.shapes.iter().map(|shape| shape.row).max().unwrap_or(0)];
        for (shape, centre) in self.shapes.iter().zip(centres) {
            if let Some(parent) = shape.parent {
                reach[shape.row - 1] = centre.abs_diff(centres[parent]).max(reach[shape.row - 1]);
            }
        }
        let mut tops = vec![MARGIN];
        for reach in reach {
            let gap = (reach / 8).clamp(*ROW_GAP.start(), *ROW_GAP.end());
            tops.push(tops[tops.len() - 1] + NODE_HEIGHT + gap);
        }
        tops
    }
}

impl Shape<'_> {
    fn width(&self) -> u64 {
        (svg::text_width(&self.label) + 2 * PADDING).next_multiple_of(2)
    }
}
