//! Plain BNF over typed indices: what every reader makes, and all that later passes know.

mod algorithm;
mod draft;
mod forks;
pub mod lexer_spec;
mod outline;
mod rivals;
mod sets;
mod settings;
mod shortest;

pub use algorithm::Algorithm;
pub use draft::{Draft, Usefulness};
pub use forks::Fork;
pub use lr_tables::{Guard, Standing};
pub use outline::{Field, Member, Outline};
pub use rivals::{Rivals, Winner};
pub use sets::{Sets, deriving, nullable};
pub use settings::{Counts, Expect, Settings};
pub use shortest::Shortest;

use crate::support::{NonterminalId, Place, ProductionId, Symbol, TerminalId, little_endian};

/// An augmented grammar in which every nonterminal is reachable and can finish.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// Indexed by [`TerminalId`].
    pub terminals: Vec<Terminal>,
    /// Indexed by [`NonterminalId`].
    pub nonterminals: Vec<Nonterminal>,
    /// Indexed by [`ProductionId`].
    pub productions: Vec<Production>,
    /// How many entry points there are. Entry `i` has the start production `i` and the start state `i`.
    pub entries: usize,
    /// Every name that was given a precedence.
    pub precedences: Vec<Precedence>,
    /// Whether a cell that `nonassoc` made an error is settled. Otherwise, as in Bison, its other reductions still conflict.
    pub errors_settle: bool,
    /// The mark that leaves every conflict to run time: `#[fork]` on the header.
    pub forks_all: Option<Place>,
    /// Whether entry points share no state, so that the lookaheads of one cause no reduction under another.
    pub entries_apart: bool,
}

/// A token, as the parser sees it.
#[derive(Clone, Debug, Default)]
pub struct Terminal {
    /// As the file spells it, with any quotes.
    pub name: String,
    /// Its declaration, or else its first use.
    pub place: Place,
    /// An index into [`Grammar::precedences`].
    pub precedence: Option<usize>,
    /// Whether it is the symbol `error`, which marks a place to recover at and is in no input.
    pub is_error: bool,
    /// Whether it stands for the end of input where a rule of a Yacc file names that.
    pub is_written_end: bool,
    /// The terminal that was written, if this is its twin for the places after a guard.
    pub twin_of: Option<(TerminalId, Guard)>,
    /// Its index in the [`Draft`].
    pub origin: usize,
    /// Its number at run time, if that is not its own. Every terminal has one, or none does.
    pub packed_as: Option<usize>,
}

/// A rule.
#[derive(Clone, Debug, Default)]
pub struct Nonterminal {
    /// As the file spells it.
    pub name: String,
    /// Its name, where it is defined.
    pub place: Place,
    /// Whether lowering made it, for a list or the like, so that the user has no rule to point at.
    pub is_made_up: bool,
    /// Whether it was made for the rest of a long alternative, whose attributes its productions have.
    pub is_tail: bool,
    /// Whether the same written rule uses itself in a production that was dropped as useless. [`Draft::finish`] sets this.
    pub is_recursive_elsewhere: bool,
    /// Its productions, rising. [`Draft::finish`] fills this in.
    pub productions: Vec<ProductionId>,
    /// Its index in the [`Draft`]. An added start symbol has that of its entry point.
    pub origin: usize,
}

impl Nonterminal {
    /// Its name without any arguments, which all the instances of a rule share.
    pub fn written_name(&self) -> &str {
        self.name.split_once('<').map_or(&self.name, |(name, _)| name)
    }

    /// Whether lowering made it for a list. All lists that are spelled alike share it, and it has the place of the first.
    pub fn is_list(&self) -> bool {
        self.is_made_up && !self.is_tail
    }
}

/// One alternative of a rule, after lowering.
#[derive(Clone, Debug)]
pub struct Production {
    /// The rule.
    pub lhs: NonterminalId,
    /// The symbols.
    pub rhs: Vec<Symbol>,
    /// The alternative that it comes from, without its action. Expansions of one alternative share it.
    pub place: Place,
    /// The alternatives of `#[inline]` rules that are written out in it.
    pub inlined: Vec<Place>,
    /// An index into [`Grammar::precedences`]: what `#[prec]` names, or else that of the last terminal.
    pub precedence: Option<usize>,
    /// Whether the precedence was named, as opposed to taken from the last terminal.
    pub names_precedence: bool,
    /// How its author settles its conflicts.
    pub prefers: Vec<Prefer>,
    /// Whether it is reduced only once the lookahead is known to be one of its own, and so never by default.
    pub waits: bool,
    /// Which of its conflicts are left to run time.
    pub forks: Vec<Fork>,
    /// For each made-up nonterminal in `rhs`, its position and the written symbol that it comes from.
    pub lists: Vec<(usize, Place)>,
    /// Each `same_line` and `no_space`, with the position of the symbol after it. Only a [`Draft`] has any.
    pub guards: Vec<(usize, Guard)>,
    /// The guard that it leaves for the token after it.
    pub pending: Option<Guard>,
    /// What it adds to a lossless tree.
    pub outline: Outline,
    /// Its index in the [`Draft`]; meaningless for a start production.
    pub origin: usize,
}

impl Production {
    /// A production with no precedence and no preference.
    pub fn new(lhs: NonterminalId, rhs: Vec<Symbol>, place: Place) -> Self {
        Self {
            lhs,
            rhs,
            place,
            inlined: Vec::new(),
            precedence: None,
            names_precedence: false,
            prefers: Vec::new(),
            waits: false,
            forks: Vec::new(),
            lists: Vec::new(),
            guards: Vec::new(),
            pending: None,
            outline: Outline::default(),
            origin: 0,
        }
    }

    /// The last terminal, which lends the production its precedence.
    pub fn last_terminal(&self) -> Option<TerminalId> {
        self.rhs.iter().rev().find_map(|symbol| symbol.terminal())
    }
}

/// One name in a precedence declaration.
#[derive(Clone, Debug)]
pub struct Precedence {
    /// As the file spells it.
    pub name: String,
    /// That name.
    pub place: Place,
    /// A higher level binds tighter.
    pub level: usize,
    /// What decides within the level.
    pub associativity: Associativity,
}

/// What a conflict between a production and a terminal of the same level becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// A reduction.
    Left,
    /// A shift.
    Right,
    /// A syntax error.
    Nonassoc,
    /// It stays a conflict.
    Level,
}

/// A `#[prefer(…)]`.
#[derive(Clone, Debug)]
pub struct Prefer {
    /// Whether the production wins; otherwise it gives way to a shift.
    pub reduce: bool,
    /// The lookaheads that it covers; `None` is all.
    pub terminals: Option<Vec<TerminalId>>,
    /// The attribute.
    pub place: Place,
}

/// What a production does with values, as far as packing cares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// Neither its symbols nor its rule have a value.
    Nothing,
    /// It has one symbol, whose value it yields unchanged.
    Pass,
    /// It runs this code. Productions with the same code, length and rule are reduced by the same hook.
    Code(usize),
}

impl Grammar {
    /// The terminal that stands for the end of input.
    pub fn end(&self) -> TerminalId {
        TerminalId::new(self.terminals.len() - 1)
    }

    /// The terminal that was written for `id`, which may be a twin of it.
    pub fn plain(&self, id: TerminalId) -> TerminalId {
        self.terminals[id.index()].twin_of.map_or(id, |(plain, _)| plain)
    }

    /// The table of its [`Twins`](lr_tables::Twins).
    pub fn twins(&self) -> Vec<u8> {
        let mut numbers: Vec<u32> = Vec::new();
        for (twin, terminal) in self.terminals.iter().enumerate() {
            let Some((plain, guard)) = terminal.twin_of else { continue };
            numbers.resize(3 * self.terminals.len(), u32::MAX);
            (numbers[3 * twin], numbers[3 * plain.index() + guard as usize]) = (plain.0, twin as u32);
        }
        little_endian(&numbers, 2)
    }

    /// The production with this number.
    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions.as_slice()[id.index()]
    }

    /// For each production, its precedence if it is an operator: it has several symbols, and starts or ends with its own
    /// rule, which cannot be empty.
    pub fn operators(&self) -> Vec<Option<&Precedence>> {
        let nullable: Vec<bool> = nullable(self);
        let operator = |Production { lhs, rhs, precedence, .. }: &Production| -> Option<&Precedence> {
            let [first, .., last] = rhs[..] else { return None };
            let has_operand: bool = [first, last].contains(&Symbol::Nonterminal(*lhs)) && !nullable[lhs.index()];
            has_operand.then_some(&self.precedences[(*precedence)?])
        };
        self.productions.iter().map(operator).collect()
    }

    /// The rule that this production belongs to.
    pub fn rule(&self, id: ProductionId) -> &Nonterminal {
        &self.nonterminals[self.production(id).lhs.index()]
    }

    /// The terminal as a message words it.
    pub fn describe(&self, id: TerminalId) -> String {
        if id == self.end() { "the end of input".into() } else { format!("`{}`", self.terminals[id.index()].name) }
    }

    /// Whether this production was added for an entry point. To finish it is to accept.
    pub fn is_start(&self, id: ProductionId) -> bool {
        id.index() < self.entries
    }

    /// The rule that `production` ends in, if no production can go on after the same symbols. Its precedence then has
    /// nothing to choose between.
    pub fn uncontested_end(&self, production: &Production) -> Option<&Nonterminal> {
        let read: &[Symbol] = &production.rhs;
        let last: &Nonterminal = &self.nonterminals[read.last()?.nonterminal()?.index()];
        let goes_on = |Production { rhs, .. }: &Production| -> bool {
            (1..rhs.len()).any(|dot| rhs[..dot].ends_with(read) || read.ends_with(&rhs[..dot]))
        };
        (!self.productions.iter().any(goes_on)).then_some(last)
    }

    /// The symbol as the file spells it.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => &self.terminals[id.index()].name,
            Symbol::Nonterminal(id) => &self.nonterminals[id.index()].name,
        }
    }

    /// The symbols as the file spells them, with spaces between.
    pub fn spell(&self, symbols: &[Symbol]) -> String {
        symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<&str>>().join(" ")
    }
}
