//! The user's grammar over classes.

use super::Class;

/// The user's grammar over classes, with the same nonterminal and terminal numbers.
///
/// It holds only the rules whose every symbol derives some input and whose head a start reaches.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    /// The number of classes, [`NO_CLASS`](super::NO_CLASS) included.
    pub class_count: u32,
    /// Distinct sorted sets of classes.
    pub class_sets: Vec<Vec<Class>>,
    /// For each terminal, the index in `class_sets` of each step. A terminal in a rule has a step.
    pub terminals: Vec<Vec<u32>>,
    /// The nonterminals.
    pub nonterminals: Vec<Nonterminal>,
    /// The rules, grouped by head, and for one head in the order they were written.
    pub rules: Vec<Rule>,
    /// The nonterminals that input can be matched against. The first is the default.
    pub starts: Vec<u32>,
    /// The bits of each rule's weight, or nothing if the grammar has no weights.
    pub weights: Vec<u64>,
    /// Which tree of an ambiguous input comes first.
    pub order: TreeOrder,
}

/// Which tree of an ambiguous input comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TreeOrder {
    /// The last symbol of a body takes as little as it can.
    #[default]
    ShortestLast,
    /// The first alternative at the leftmost decision.
    FirstAlternative,
}

/// What the engines know of a nonterminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nonterminal {
    /// Its name in the grammar. A clone has that of its original.
    pub name: String,
    /// The nonterminal that trees show for it: itself, unless it is a clone.
    pub original: u32,
    /// Whether it stands for an EBNF operator, so that trees leave it out.
    pub helper: bool,
    /// Whether it derives the empty input.
    pub nullable: bool,
    /// Whether it is a loop or an option that takes as little as it can.
    pub non_greedy: bool,
}

/// One alternative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// An index in [`Rules::nonterminals`].
    pub head: u32,
    /// What the head is rewritten to.
    pub body: Vec<Symbol>,
    /// The rule's index in the grammar that was compiled. Clones repeat their original's rules.
    pub origin: u32,
    /// Its index among its head's rules in that grammar.
    pub alternative: u32,
}

/// One element of a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// An index in [`Rules::terminals`].
    Terminal(u32),
    /// An index in [`Rules::nonterminals`].
    Nonterminal(u32),
}

impl Symbol {
    pub(crate) fn nonterminal(&self) -> Option<u32> {
        match *self {
            Self::Nonterminal(id) => Some(id),
            Self::Terminal(_) => None,
        }
    }
}

impl Rules {
    /// The weight of the rule with this index.
    pub fn weight(&self, rule: u32) -> f64 {
        self.weights.get(rule as usize).map_or(1.0, |&bits| f64::from_bits(bits))
    }

    /// The symbols in all bodies.
    fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.rules.iter().flat_map(|rule| &rule.body).copied()
    }

    /// The size of each symbol in all bodies: a terminal counts once for each of its steps.
    pub(crate) fn symbol_sizes(&self) -> impl Iterator<Item = usize> {
        self.symbols().map(|symbol| match symbol {
            Symbol::Terminal(id) => self.terminals[id as usize].len(),
            Symbol::Nonterminal(_) => 1,
        })
    }

    /// Whether a terminal in some rule has a step that matches `class`.
    pub(crate) fn uses_class(&self, class: Class) -> bool {
        let has_class = |set: &Vec<Class>| set.binary_search(&class).is_ok();
        let sets: Vec<bool> = self.class_sets.iter().map(has_class).collect();
        let matches = |steps: &Vec<u32>| steps.iter().any(|&set| sets[set as usize]);
        let terminals: Vec<bool> = self.terminals.iter().map(matches).collect();
        self.symbols()
            .any(|symbol| matches!(symbol, Symbol::Terminal(id) if terminals[id as usize]))
    }

    /// The indices in [`rules`](Self::rules) of one head's rules.
    pub fn rules_of(&self, head: u32) -> std::ops::Range<usize> {
        self.rules.partition_point(|rule| rule.head < head)
            ..self.rules.partition_point(|rule| rule.head <= head)
    }
}
