//! The list of workloads.

use std::path::Path;

use anyhow::{Context, Result};
use fastrand::Rng;
use kasami::notation::{Reader, Source};
use kasami::{Compiler, Grammar, Recognizer, Unit};

use crate::inputs::{go, json, letters, random_cnf, toml};

/// The eight classic CYK workloads.
pub const AMBIGUOUS: [&str; 8] = [
    "catalan",
    "ambiguous-expr",
    "flat-expr",
    "equal-count",
    "dyck",
    "palindrome",
    "rna",
    "thirds",
];

/// The workloads that show the worst case of CYK, each with a length that suits it.
pub const HARD: [(&str, usize); 4] =
    [("residues", 16_384), ("random-8", 8_192), ("random-64", 2_048), ("random-512", 512)];

/// A grammar with a maker of inputs.
pub struct Workload {
    recipe: &'static Recipe,
    seed: u64,
    text: Vec<u8>,
    grammar: Grammar,
    unit: Unit,
}

struct Recipe {
    name: &'static str,
    origin: Origin,
    maker: Maker,
    /// A sentence is rejected once its last character is the first of these that it was not.
    wrong_ends: &'static str,
}

enum Origin {
    Own(&'static str),
    /// Drawn from the seed, with this many nonterminals.
    RandomCnf(usize),
    /// Somebody else's grammar, at this path in the corpus.
    Corpus(&'static str),
}

enum Maker {
    Direct(fn(&mut Rng, usize) -> String),
    Derived(fn(&Grammar, &mut Rng, usize) -> String),
}

macro_rules! own {
    ($name:literal, $maker:expr, $wrong_ends:literal) => {
        Recipe {
            name: $name,
            origin: Origin::Own(include_str!(concat!("../grammars/", $name, ".cfg"))),
            maker: Maker::Direct($maker),
            wrong_ends: $wrong_ends,
        }
    };
}

const fn random(name: &'static str, nonterminals: usize) -> Recipe {
    let maker = Maker::Derived(random_cnf::sentence);
    Recipe { name, origin: Origin::RandomCnf(nonterminals), maker, wrong_ends: "" }
}

const fn foreign(name: &'static str, path: &'static str, maker: Maker) -> Recipe {
    Recipe { name, origin: Origin::Corpus(path), maker, wrong_ends: "" }
}

static RECIPES: &[Recipe] = &[
    own!("catalan", letters::run, ""),
    own!("ambiguous-expr", letters::expression, "+"),
    own!("flat-expr", letters::flat_expression, "+"),
    own!("equal-count", |rng, size| letters::shuffled(rng, "ab", size), "ab"),
    own!("dyck", letters::brackets, "("),
    own!("palindrome", letters::palindrome, "ab"),
    own!("rna", letters::stem, "a"),
    own!("thirds", |rng, size| letters::shuffled(rng, "aab", size), "ab"),
    own!("residues", letters::multiple_of_three, "01"),
    random("random-8", 8),
    random("random-64", 64),
    random("random-512", 512),
    own!("right-list", letters::run, ""),
    own!("late-choice", |rng, size| letters::run(rng, size - 1) + "b", "a"),
    own!("mutual-right", |_, size| format!("({})", "ab".repeat(size / 2 - 1)), "a"),
    own!("nested", |_, size| "{".repeat(size / 2) + "o" + &"}".repeat(size / 2), "o"),
    own!("layered-expr", letters::expression, "+"),
    own!("json", json::document, "}"),
    foreign("rfc-json", "abnf/json.abnf", Maker::Direct(json::document)),
    foreign("toml", "abnf/toml-1.0.0.abnf", Maker::Direct(toml::document)),
    foreign("go", "yacc/go.y", Maker::Derived(go::program)),
];

impl Workload {
    /// The names of all workloads.
    pub fn names() -> impl Iterator<Item = &'static str> {
        RECIPES.iter().map(|recipe| recipe.name)
    }

    /// The workload of this name, or `None` if its grammar is in a corpus and there is no corpus.
    pub fn load(name: &str, seed: u64, corpus: Option<&Path>) -> Result<Option<Self>> {
        let recipe = RECIPES.iter().find(|recipe| recipe.name == name);
        let recipe = recipe.with_context(|| format!("there is no workload `{name}`"))?;
        let text = match (&recipe.origin, corpus) {
            (Origin::Own(text), _) => text.as_bytes().to_vec(),
            (&Origin::RandomCnf(count), _) => {
                random_cnf::grammar(&mut Rng::with_seed(seed), count).into_bytes()
            }
            (Origin::Corpus(path), Some(corpus)) => {
                let path = corpus.join(path);
                std::fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?
            }
            (Origin::Corpus(_), None) => return Ok(None),
        };
        let loaded = Reader::new().read(&[Source::new(recipe.file_name(), text.clone())])?;
        let unit = if loaded.is_over_words() { Unit::Words } else { Unit::default() };
        Ok(Some(Self { recipe, seed, text, grammar: loaded.into_grammar(), unit }))
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.recipe.name
    }

    /// A name for the grammar's file, and the file's content.
    pub fn file(&self) -> (String, &[u8]) {
        (self.recipe.file_name(), &self.text)
    }

    /// Its grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// What its inputs are made of.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// A new recognizer, whose caches are cold.
    pub fn recognizer(&self) -> Result<Recognizer> {
        Ok(Compiler::new().unit(self.unit).compile(&self.grammar)?)
    }

    /// A sentence of about `size` bytes, or words for a grammar of words. `size` is at least 4.
    pub fn sentence(&self, size: usize) -> String {
        let rng = &mut Rng::with_seed(self.seed);
        match self.recipe.maker {
            Maker::Direct(make) => make(rng, size),
            Maker::Derived(make) => make(&self.grammar, rng, size),
        }
    }

    /// A sentence spoiled at its very end, so that no engine can give up early. `None` if no
    /// such change is sure to leave the language.
    pub fn near_miss(&self, size: usize) -> Option<String> {
        let mut text = self.sentence(size);
        let last = text.pop()?;
        text.push(self.recipe.wrong_ends.chars().find(|&end| end != last)?);
        Some(text)
    }
}

impl Recipe {
    fn file_name(&self) -> String {
        match self.origin {
            Origin::Corpus(path) => path.replace('/', "-"),
            _ => format!("{}.cfg", self.name),
        }
    }
}
