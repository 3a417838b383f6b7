//! The trees of an input: one of them, its derivation, and their number.

use anyhow::{Context, Result, bail, ensure};
use kasami::{Error, Forest, Recognizer, Tree};
use kasami_render::derivation::{self, Order};
use kasami_render::tree::{self, Picture};
use kasami_render::{Labels, Numbering, layout, phrases};
use serde::Serialize;
use serde_json::{Value, json};

use crate::capped;
use crate::offsets::Offsets;
use crate::request::{DerivationChoice, Format, TreeChoice};
use crate::session::Session;

const MOST_NODES: usize = 2_000_000;
/// The characters of an input that a picture's title shows.
const TITLE_LENGTH: usize = 60;

/// A tree as the page draws it. It is no `Value`, which would take many times the memory.
#[derive(Serialize)]
pub(crate) struct Outline {
    labels: Vec<Value>,
    /// Four numbers a node, parents first: its label, the index after its descendants, its span.
    nodes: Vec<usize>,
    split: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    standing: Option<Standing>,
}

/// One tree among those of its input.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
struct Standing {
    ambiguous: bool,
    log_weight: Option<f64>,
}

impl Outline {
    pub(crate) fn new(tree: &Tree, input: &str, labels: Labels) -> Self {
        let layout::Outline { labels, nodes, split } = layout::Outline::new(tree, labels);
        let offsets = Offsets::of(input);
        let numbers = nodes.into_iter().flat_map(|node| {
            let [from, to] = offsets.span(node.span);
            [node.label, node.after, from, to]
        });
        Self { labels, nodes: numbers.collect(), split, standing: None }
    }
}

pub(crate) fn tree(session: &Session, choice: &TreeChoice) -> Result<Outline> {
    with_tree(session, choice, |tree, standing| {
        let outline = Outline::new(tree, &choice.input, session.labels());
        Ok(Outline { standing: Some(standing), ..outline })
    })
}

pub(crate) fn count(session: &Session, input: &str) -> Result<Value> {
    Ok(json!({ "count": parse(&session.recognizer()?, input)?.count()?.to_string() }))
}

pub(crate) fn derivation(session: &Session, choice: &DerivationChoice) -> Result<Value> {
    let (labels, order) = (session.labels(), order(choice));
    with_tree(session, &choice.tree, |tree, standing| {
        let forms = capped::text(|out| derivation::write_layout(out, tree.root(), order, labels))?;
        let numbering = Numbering::new(&session.loaded);
        let numbers = numbering.of(tree.root(), order, labels);
        let rules = numbers.map(|number| {
            // A long rule is named at each of its steps, and the page shows only its start.
            let text = &numbering.rules()[number - 1];
            json!([number, text[..text.floor_char_boundary(400)]])
        });
        let (forms, rules) = (capped::json_lines(&forms)?, Value::from_iter(rules));
        Ok(json!({ "forms": forms, "rules": rules, "standing": standing }))
    })
}

pub(crate) fn export_tree(
    session: &Session,
    choice: &TreeChoice,
    format: Format,
) -> Result<String> {
    with_tree(session, choice, |tree, _| match format {
        Format::Svg => {
            let mut picture = Picture::default();
            picture.add(tree.root(), session.labels());
            let title = format!("Parse of {}", phrases::quote_start(&choice.input, TITLE_LENGTH));
            capped::text(|out| picture.write(out, &title))
        }
        _ => capped::text(|out| tree::write_latex(out, tree.root(), session.labels())),
    })
}

pub(crate) fn export_derivation(session: &Session, choice: &DerivationChoice) -> Result<String> {
    with_tree(session, &choice.tree, |tree, _| {
        capped::text(|out| {
            derivation::write_latex(out, tree.root(), order(choice), session.labels())
        })
    })
}

fn order(choice: &DerivationChoice) -> Order {
    if choice.rightmost { Order::Rightmost } else { Order::Leftmost }
}

fn parse<'a>(recognizer: &'a Recognizer, input: &'a str) -> Result<Forest<'a>> {
    match recognizer.parse(input) {
        Err(Error::Rejected(_)) => bail!("this input is rejected, so it has no tree"),
        parsed => Ok(parsed?),
    }
}

/// Shows the chosen tree. With weights, they are counted from the heaviest, as under `--best`.
fn with_tree<T>(
    session: &Session,
    TreeChoice { input, index }: &TreeChoice,
    show: impl FnOnce(&Tree, Standing) -> Result<T>,
) -> Result<T> {
    let recognizer = session.recognizer()?;
    let forest = parse(&recognizer, input)?;
    let first = forest.tree()?;
    let ambiguous = first.first_split().is_some();
    let best = session.loaded.grammar().is_weighted().then(|| recognizer.best_trees(input));
    let (tree, log_weight) = match best {
        // Around a cycle that gains weight no tree is the heaviest, but there are trees to show.
        None | Some(Err(Error::Diverges(_))) if *index == 0 => (first, None),
        None | Some(Err(Error::Diverges(_))) => (nth(forest.trees(), *index)?, None),
        Some(best) => nth(best?, *index).map(|it| (it.tree, Some(it.log_probability)))?,
    };
    let size = tree.root().descendants().len();
    ensure!(size <= MOST_NODES, "this tree has {size} nodes, which is too many for the page");
    show(&tree, Standing { ambiguous, log_weight })
}

/// Unlike `Iterator::nth`, it does not pass over an error.
fn nth<T, E>(trees: impl Iterator<Item = Result<T, E>>, index: u64) -> Result<T>
where
    anyhow::Error: From<E>,
{
    let found = (0..).zip(trees).find(|(at, tree)| *at == index || tree.is_err());
    Ok(found.with_context(|| format!("there is no tree {}", index.saturating_add(1)))?.1?)
}
