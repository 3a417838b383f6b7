//! Nondeterministic automata whose parts may call each other.

/// A byte or a code point, or else [`END`].
pub type Letter = u32;

/// An inclusive range of letters.
pub type Letters = (Letter, Letter);

/// The letter for the end of the input. It is the highest.
pub const END: Letter = char::MAX as Letter + 1;

/// An automaton that is entered at any state, and accepts where it returns with no call open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Nfa {
    /// The states, which are known by their index.
    pub states: Vec<State>,
    /// Sets of letters, each as sorted, disjoint ranges.
    pub sets: Vec<Vec<Letters>>,
}

/// A state of an [`Nfa`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum State {
    /// Reads one letter.
    Read {
        /// An index in [`Nfa::sets`].
        set: u32,
        /// The state after the letter.
        then: u32,
    },
    /// Goes on in several states, without reading.
    Fork {
        /// The states, the preferred one first.
        targets: Vec<u32>,
        /// Whether a path through here is given up once a preferred path accepts.
        non_greedy: bool,
    },
    /// Runs another part of the automaton.
    Call {
        /// Where that part starts.
        entry: u32,
        /// The state after it has returned.
        then: u32,
    },
    /// Ends the latest call, or accepts if none is open.
    Return,
}

impl Nfa {
    /// An automaton of `count` states that lead nowhere yet, but for `accepting`.
    pub fn with_states(count: usize, accepting: u32) -> Self {
        let mut nfa = Self::default();
        (0..count).for_each(|_| _ = nfa.add_fork());
        nfa.states[accepting as usize] = State::Return;
        nfa
    }

    /// Adds a state, and returns its index.
    pub fn add(&mut self, state: State) -> u32 {
        self.states.push(state);
        self.states.len() as u32 - 1
    }

    /// Adds a state that leads nowhere until it is [linked](Self::link).
    pub fn add_fork(&mut self) -> u32 {
        self.add(State::Fork { targets: Vec::new(), non_greedy: false })
    }

    /// Adds a set of letters, and returns its index.
    pub fn add_set(&mut self, ranges: impl IntoIterator<Item = Letters>) -> u32 {
        self.sets.push(ranges.into_iter().collect());
        self.sets.len() as u32 - 1
    }

    /// Adds states that read a letter of each of `sets` and lead to `then`. Returns the first.
    pub fn add_path(&mut self, sets: impl DoubleEndedIterator<Item = u32>, then: u32) -> u32 {
        sets.rev().fold(then, |then, set| self.add(State::Read { set, then }))
    }

    /// Gives `fork` another target, which is the least preferred.
    ///
    /// # Panics
    /// If it is not a fork.
    pub fn link(&mut self, fork: u32, target: u32) {
        let State::Fork { targets, .. } = &mut self.states[fork as usize] else {
            panic!("only a fork has targets")
        };
        targets.push(target);
    }

    /// The letters that a state reads.
    pub fn letters(&self, state: u32) -> &[Letters] {
        match self.states[state as usize] {
            State::Read { set, .. } => &self.sets[set as usize],
            _ => &[],
        }
    }
}
