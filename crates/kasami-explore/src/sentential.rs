//! A grammar whose input may name nonterminals.

use std::collections::BTreeSet;

use kasami_grammar::{Grammar, NonterminalId, Symbol, Terminal, Token, TokenAction};
use kasami_notation::{Loaded, Notation};
use kasami_recognize::Node;

/// The sentential forms of a grammar, such as `E*(I+E)`, as the sentences of another.
///
/// Each nonterminal also matches its own name. A node that does so is *open*: the input leaves it
/// unexpanded. Where terminals could spell the same name, both readings have a tree, and the open
/// one comes first. In a grammar with tokens, the names are reserved words.
///
/// ```
/// use kasami::explore::SententialForms;
///
/// let forms = SententialForms::new(&kasami::notation::read("S -> aSb | ε")?);
/// let recognizer = kasami::Compiler::new().compile(forms.grammar())?;
/// let tree = recognizer.parse("aaSbb")?.tree()?;
/// let open = tree.root().descendants().find(|&node| forms.is_open(node));
/// assert_eq!(open.unwrap().span(), 2..3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SententialForms {
    grammar: Grammar,
    open_rules: u32,
}

impl SententialForms {
    /// The forms of `grammar`, with each nonterminal written as its name.
    pub fn new(grammar: &Grammar) -> Self {
        Self::spelled(grammar, |name| vec![name.to_owned()])
    }

    /// The same for a grammar that was read. In BNF, a name may have its angle brackets.
    pub fn of(loaded: &Loaded) -> Self {
        match loaded.notation() {
            Notation::Bnf => {
                Self::spelled(loaded.grammar(), |name| vec![format!("<{name}>"), name.to_owned()])
            }
            _ => Self::new(loaded.grammar()),
        }
    }

    /// The grammar to compile. Symbols have the ids that they have in the given one.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Whether a node of a tree of [`grammar`](Self::grammar) matches the name of its own rule.
    pub fn is_open<R>(&self, node: Node<'_, '_, R>) -> bool {
        node.origin().is_some_and(|rule| rule < self.open_rules)
    }

    /// How many rules of [`grammar`](Self::grammar) match a name. The given rules follow them.
    #[doc(hidden)]
    pub fn open_rules(&self) -> u32 {
        self.open_rules
    }

    fn spelled(given: &Grammar, spellings: impl Fn(&str) -> Vec<String>) -> Self {
        let names = |id: NonterminalId| {
            let is_named = !given.is_helper(id) && !given.name(id).is_empty();
            let spelled = if is_named { spellings(given.name(id)) } else { Vec::new() };
            spelled.into_iter().map(move |text| (id, Terminal::Literal(text.into())))
        };
        let is_lexical = given.lexical_nonterminals(&[given.start()]);
        let mut grammar = given.without_rules();
        // Each name's terminal, and the symbol that a lexer reads it as.
        let mut reserved = Vec::new();
        for (id, name) in given.nonterminals().filter(|id| !is_lexical[id.index()]).flat_map(names)
        {
            let name = Symbol::from(grammar.add_terminal(name));
            grammar.add_rule(id, [name], None);
            reserved.push((name, name));
        }
        let open_rules = grammar.rules().len() as u32;
        for rule in given.rules() {
            grammar.add_rule_like(rule.head(), rule.body().iter().copied(), rule);
        }

        if let Some(mut lexicon) = given.lexicon().cloned() {
            let emitted = lexicon.tokens.iter().filter_map(|token| token.emits()?.nonterminal());
            let tokens: BTreeSet<_> = emitted.chain(lexicon.declared.iter().copied()).collect();
            for (id, name) in tokens.into_iter().flat_map(names) {
                reserved.push((grammar.add_terminal(name).into(), id.into()));
            }
            let modes = Vec::from_iter(0..lexicon.modes.len());
            let words = reserved.into_iter().map(|(name, read_as)| {
                let pattern = grammar.add_numbered("name");
                grammar.mark_helper(pattern);
                grammar.add_rule(pattern, [name], None);
                let mut token = Token::with_action(pattern, TokenAction::Emit(read_as));
                token.modes.clone_from(&modes);
                token
            });
            // The earlier token wins a tie, so a name is not read as an identifier.
            lexicon.tokens.splice(..0, words);
            grammar.set_lexicon(Some(lexicon));
        }
        Self { grammar, open_rules }
    }
}
