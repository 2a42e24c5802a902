//! The items of a state with their lookaheads, and the actions of a cell, as a textbook shows them.

use crate::grid::{Format, Grid};
use lr_core::__private::{
    Action, Algorithm, Automaton, BitSet, Built, Cell, Flow, Grammar, Item, ProductionId, Rivals, Sets, State, StateId,
    Symbol, TerminalId,
};
use std::collections::VecDeque;
use std::io::{self, Write};

/// An item in a state.
#[derive(Clone, Debug)]
pub struct StateItem {
    /// The production and its dot.
    pub item: Item,
    /// Whether it is in the kernel, as opposed to added by closure.
    pub is_kernel: bool,
    /// None under LR(0). Under SLR(1) only a finished item has them: the FOLLOW set of its rule.
    pub lookaheads: Option<BitSet>,
}

/// The item sets of an automaton. Make it once, since it computes the lookaheads of every kernel.
pub struct Items<'a> {
    grammar: &'a Grammar,
    states: &'a [State],
    lookaheads: Lookaheads<'a>,
}

enum Lookaheads<'a> {
    None,
    Follow(Vec<BitSet>),
    /// With those of each state's kernel items.
    Exact(Flow<'a>, Vec<Vec<BitSet>>),
}

impl<'a> Items<'a> {
    /// Prepares the lookaheads that the automaton's algorithm has.
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let states: &[State] = &automaton.states;
        let lookaheads: Lookaheads<'_> = match automaton.algorithm {
            Algorithm::Lr0 => Lookaheads::None,
            Algorithm::Slr => Lookaheads::Follow(Sets::new(grammar).follow),
            _ => {
                let flow: Flow<'_> = Flow::new(grammar, states);
                let kernels: Vec<Vec<BitSet>> = kernel_lookaheads(grammar, states, &flow);
                Lookaheads::Exact(flow, kernels)
            }
        };
        Self { grammar, states, lookaheads }
    }

    /// The kernel of `state`, and then its closure.
    pub fn of(&self, state: StateId) -> Vec<StateItem> {
        let kernel: &[Item] = &self.states[state.index()].kernel;
        let describe = |(index, item): (usize, Item)| -> StateItem {
            StateItem { item, is_kernel: index < kernel.len(), lookaheads: self.lookaheads(state, item) }
        };
        self.states[state.index()].items(self.grammar).into_iter().enumerate().map(describe).collect()
    }

    fn lookaheads(&self, state: StateId, item: Item) -> Option<BitSet> {
        match &self.lookaheads {
            Lookaheads::None => None,
            Lookaheads::Follow(follow) => (item.rest(self.grammar).is_empty())
                .then(|| follow[self.grammar.production(item.production).lhs.index()].clone()),
            Lookaheads::Exact(flow, kernels) => {
                Some(flow.lookaheads(flow.origin(state, item), &kernels[state.index()]))
            }
        }
    }
}

/// Passes lookaheads along the transitions, from the end of input in each start state, until none is new.
fn kernel_lookaheads(grammar: &Grammar, states: &[State], flow: &Flow<'_>) -> Vec<Vec<BitSet>> {
    let empty: BitSet = BitSet::new(grammar.terminals.len());
    let mut kernels: Vec<Vec<BitSet>> = states.iter().map(|state| vec![empty.clone(); state.kernel.len()]).collect();
    kernels[..grammar.entries].iter_mut().for_each(|kernel| _ = kernel[0].insert(grammar.end().index()));
    let mut work: VecDeque<StateId> = (0..states.len()).map(StateId::new).collect();
    let mut is_queued: Vec<bool> = vec![true; states.len()];
    while let Some(from) = work.pop_front() {
        is_queued[from.index()] = false;
        for (_, to) in states[from.index()].transitions() {
            for (position, &item) in states[to.index()].kernel.iter().enumerate() {
                let passed: BitSet = flow.lookaheads(flow.origin_before(from, item), &kernels[from.index()]);
                if kernels[to.index()][position].union(&passed) && !std::mem::replace(&mut is_queued[to.index()], true)
                {
                    work.push_back(to);
                }
            }
        }
    }
    kernels
}

/// Such as `E → E • + T`.
pub fn item_text(grammar: &Grammar, item: Item) -> String {
    let lhs: &str = grammar.name(Symbol::Nonterminal(grammar.production(item.production).lhs));
    let mut words: Vec<&str> = grammar.production(item.production).rhs.iter().map(|&it| grammar.name(it)).collect();
    words.insert(item.dot as usize, "•");
    format!("{lhs} → {}", words.join(" "))
}

/// Such as `E → E + T`, or `A → ε`.
pub fn production_text(grammar: &Grammar, id: ProductionId) -> String {
    let rhs: &[Symbol] = &grammar.production(id).rhs;
    let body: String = if rhs.is_empty() { "ε".into() } else { grammar.spell(rhs) };
    format!("{} → {body}", grammar.name(Symbol::Nonterminal(grammar.production(id).lhs)))
}

/// The names of the terminals in `set`, in order.
pub fn terminal_names<'a>(grammar: &'a Grammar, set: &BitSet) -> Vec<&'a str> {
    set.iter().map(|terminal| grammar.terminals[terminal].name.as_str()).collect()
}

/// Such as `s5`, `r2` or `acc`.
pub fn action_text(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{}", state.0),
        Action::Reduce(production) => format!("r{}", production.0),
        Action::Accept => "acc".into(),
    }
}

/// What a cell of ACTION holds. Both lists have the shift or `acc` first, and then the reductions by number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CellActions {
    /// What precedence and `#[prefer]` left. None is a syntax error; of several, Yacc takes the first.
    pub actions: Vec<Action>,
    /// What they took out.
    pub overruled: Vec<Action>,
}

impl CellActions {
    /// Every action of a cell.
    pub fn new(grammar: &Grammar, built: &Built, state: StateId, terminal: TerminalId) -> Self {
        let all: Vec<Action> = unsettled_actions(grammar, &built.automaton.states[state.index()], terminal);
        let settled: &[Cell] = &built.table.settled;
        let Ok(index) = settled.binary_search_by_key(&(state, terminal), |cell| (cell.state, cell.terminal)) else {
            return Self { actions: all, overruled: Vec::new() };
        };
        let left: &Rivals = &settled[index].rivals;
        // `nonassoc` makes the whole cell an error, unless it leaves a conflict between other reductions.
        let stays = |action: &Action| match action {
            Action::Reduce(production) => left.reductions.contains(production) && (!left.error || left.is_conflict()),
            Action::Shift(_) | Action::Accept => left.shift,
        };
        let (actions, overruled): (Vec<Action>, Vec<Action>) = all.into_iter().partition(stays);
        Self { actions, overruled }
    }

    /// Whether several actions are left.
    pub fn is_conflict(&self) -> bool {
        self.actions.len() > 1
    }

    /// Whether precedence or `#[prefer]` took an action out.
    pub fn is_settled(&self) -> bool {
        !self.overruled.is_empty()
    }
}

/// The actions that the items of `state` call for on `terminal`, whatever precedence says.
pub fn unsettled_actions(grammar: &Grammar, state: &State, terminal: TerminalId) -> Vec<Action> {
    let accept: Option<Action> = (state.accepts && terminal == grammar.end()).then_some(Action::Accept);
    let shift: Option<Action> = state.target(Symbol::Terminal(terminal)).map(Action::Shift);
    let reductions = state.reductions.iter().filter(|(_, lookaheads)| lookaheads.contains(terminal.index()));
    accept.or(shift).into_iter().chain(reductions.map(|&(production, _)| Action::Reduce(production))).collect()
}

/// Such as `shift 5` or `reduce by A → d`.
pub fn action_words(grammar: &Grammar, action: Action) -> String {
    match action {
        Action::Shift(state) => format!("shift {}", state.0),
        Action::Reduce(production) => format!("reduce by {}", production_text(grammar, production)),
        Action::Accept => "accept".into(),
    }
}

/// Such as `s5/r2`.
pub fn actions_text(actions: &[Action]) -> String {
    actions.iter().map(|&action| action_text(action)).collect::<Vec<String>>().join("/")
}

/// Such as `{ a, b }`. A comma or a brace that is a member gets quotes.
pub fn set_text<T: AsRef<str>>(members: impl IntoIterator<Item = T>) -> String {
    let quote = |name: T| match name.as_ref() {
        name @ ("," | "{" | "}") => format!("'{name}'"),
        name => name.into(),
    };
    let members: Vec<String> = members.into_iter().map(quote).collect();
    if members.is_empty() { "{ }".into() } else { format!("{{ {} }}", members.join(", ")) }
}

/// Writes the productions with their numbers, from number `first` on.
pub fn write_rules(out: &mut dyn Write, format: Format, grammar: &Grammar, first: usize) -> io::Result<()> {
    let row = |index: usize| vec![index.to_string(), production_text(grammar, ProductionId::new(index))];
    Grid { rows: (first..grammar.productions.len()).map(row).collect(), ..Grid::new(&["Rule", "Production"]) }
        .write(out, format)
}
