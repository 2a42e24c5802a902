//! Words a cause for somebody who has never heard of an LR item.

use super::Style;
use super::cause::{Cause, Kind};
use super::example::{Example, Rules};
use super::fix::first_terminal;
use super::search::{Found, Start};
use super::sentence::Sentences;
use super::tree::{Move, Tree};
use crate::automaton::Item;
use crate::grammar::{Algorithm, Grammar, Production};
use crate::lexer::{Lexer, Outcome};
use crate::support::{Diagnostic, Place, Symbol, TerminalId};
use crate::table::Built;

/// Readings that are wider or deeper than this are drawn as trees.
const WIDEST: usize = 56;
const DEEPEST: usize = 2;

/// Of a long prefix or list, this many are shown.
const MOST_SHOWN: usize = 12;

pub struct Writer<'a> {
    pub grammar: &'a Grammar,
    pub built: &'a Built,
    pub style: &'a Style<'a>,
    pub sentences: &'a Sentences<'a>,
}

impl Writer<'_> {
    pub fn line(&self, place: Place) -> usize {
        (self.style.line)(place)
    }

    /// The alternative at `place`, as seen from the one at `here`.
    pub fn alternative(&self, place: Place, here: Place) -> String {
        let written =
            self.grammar.productions.iter().skip(self.grammar.entries).filter(|production| production.place == place);
        match written.max_by_key(|production| production.rhs.len()) {
            Some(production) if place != here => self.mention(production),
            _ => "this alternative".into(),
        }
    }

    fn mention(&self, Production { lhs, rhs, place, .. }: &Production) -> String {
        let (rule, line): (&str, usize) = (&self.grammar.nonterminals[lhs.index()].name, self.line(*place));
        match rhs.len() {
            0 => format!("an empty `{rule}` (line {line})"),
            1 => format!("`{}` as `{rule}` (line {line})", self.grammar.spell(rhs)),
            _ => format!("`{}` (line {line})", self.grammar.spell(rhs)),
        }
    }

    fn terminal(&self, id: TerminalId) -> String {
        if id == self.grammar.end() {
            "the end of input".into()
        } else {
            format!("`{}`", self.grammar.name(Symbol::Terminal(id)))
        }
    }

    /// "after `a b`", with only the end of a long prefix.
    fn after(&self, prefix: &[Symbol]) -> String {
        match prefix.len().checked_sub(MOST_SHOWN) {
            _ if prefix.is_empty() => "at the start".into(),
            Some(cut @ 1..) => format!("after `… {}`", self.grammar.spell(&prefix[cut..])),
            _ => format!("after `{}`", self.grammar.spell(prefix)),
        }
    }

    /// What the parser does if it takes side `side` of a clash.
    fn way(&self, start: &Start, side: usize, here: Place) -> String {
        let item: Item = start.items[side];
        let production: &Production = self.grammar.production(item.production);
        let is_shift = |item: Item| -> bool { !item.rest(self.grammar).is_empty() };
        if self.grammar.is_start(item.production) {
            "ending the parse".into()
        } else if is_shift(item) {
            format!("{} {}", if item.dot == 0 { "starting" } else { "going on with" }, self.mention(production))
        } else if production.place == here && side == 0 {
            format!("finishing this alternative{}", if is_shift(start.items[1]) { " first" } else { "" })
        } else {
            format!("finishing {}", self.mention(production))
        }
    }

    /// Two texts in a column, each with its way.
    fn side_by_side(&self, texts: [String; 2], start: &Start, here: Place) -> String {
        let width: usize = texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
        let row = |side: usize| -> String {
            let (text, way): (&str, String) = (&texts[side], self.way(start, side, here));
            if width > WIDEST { format!("  {text}\n      by {way}") } else { format!("  {text:width$}     by {way}") }
        };
        format!("{}\n{}", row(0), row(1))
    }

    fn brackets(&self) -> [char; 2] {
        if self.grammar.terminals.iter().any(|terminal| terminal.name == "(") { ['⟨', '⟩'] } else { ['(', ')'] }
    }

    /// The error for `cause`, without its fixes. `prefix` leads to the conflict, and `contexts` are those of a merged state.
    pub fn diagnostic(
        &self,
        cause: &Cause<'_>,
        found: &Found,
        prefix: &[Symbol],
        contexts: &[Option<Vec<Symbol>>],
    ) -> Diagnostic {
        let example: Option<&Example> = found.ambiguity.as_ref().or(found.divergence.as_ref());
        let start: &Start = example.map_or(&cause.starts[0], |example| &example.start);
        let [own, rival]: [&Production; 2] = start.items.map(|item| self.grammar.production(item.production));
        let here: Place = example.and_then(|example| self.written_place(example)).unwrap_or(own.place);
        if let Some([earlier, later]) =
            cause.duplicates(self.grammar).map(|ids| ids.map(|id| self.grammar.production(id)))
        {
            let rule: &str = &self.grammar.nonterminals[later.lhs.index()].name;
            let what: String = if later.rhs.is_empty() {
                "an empty alternative".into()
            } else {
                format!("the alternative `{}`", self.grammar.spell(&later.rhs))
            };
            return Diagnostic::error(later.place, format!("`{rule}` has {what} twice"))
                .label(earlier.place, "the first is");
        }
        let (after, next): (String, String) = (self.after(prefix), self.terminal(start.terminal));
        let choice: String = format!(
            "{after}, with {next} next, the choice is between {} and {}",
            self.way(start, 0, here),
            self.way(start, 1, here)
        );
        let mut error: Diagnostic = match (cause.cure, &found.ambiguity, &found.divergence) {
            (Some(cure), ..) => self.algorithm(Diagnostic::error(here, "").note(choice), cure, start, contexts),
            (_, Some(example), _) => self.ambiguity(example, here),
            (_, _, Some(example)) => {
                let doubt: &str = if found.gave_up { "; no input with both readings was found" } else { "" };
                let texts: [String; 2] = [0, 1].map(|side| self.continuation(example, side, prefix));
                Diagnostic::error(
                    here,
                    format!("more lookahead needed: {after}, {next} does not tell two readings apart"),
                )
                .note(self.side_by_side(texts, start, here))
                .note(format!("the parser must choose before it sees what follows {next}{doubt}"))
            }
            _ => Diagnostic::error(
                here,
                format!("conflict: one token of lookahead, {next}, does not tell the parser what to do"),
            )
            .note(choice),
        };
        if self.style.labels_rivals && rival.place != here && !self.grammar.is_start(start.items[1].production) {
            error = error.label(rival.place, "the rival is");
        }
        error.notes.extend(self.star(&error.message));
        error.notes.extend(self.extent(cause, start));
        error
    }

    /// The place of the first written alternative that holds what would be finished, which may be a list.
    fn written_place(&self, example: &Example) -> Option<Place> {
        // How many symbols are on the stack above the one that holds it.
        let mut above: usize = 0;
        for (index, &step) in example.moves[0].iter().enumerate() {
            let Move::Reduce(id) = step else {
                above += 1;
                continue;
            };
            let Production { lhs, rhs, place, .. } = self.grammar.production(id);
            let holds: bool = index == 0 || rhs.len() > above;
            if holds && !self.grammar.nonterminals[lhs.index()].is_made_up {
                return Some(*place);
            }
            above = if holds { 0 } else { above + 1 - rhs.len() };
        }
        None
    }

    fn ambiguity(&self, example: &Example, here: Place) -> Diagnostic {
        let whole: [Tree; 2] = example.trees(self.grammar);
        let trees: [&Tree; 2] = Tree::core(&whole[0], &whole[1]);
        let symbols: Vec<Symbol> = trees[0].leaves();
        let subject: String = if symbols.is_empty() {
            format!("an empty `{}`", self.grammar.name(trees[0].root(self.grammar)))
        } else {
            format!("`{}`", self.grammar.spell(&symbols))
        };
        let texts: [String; 2] = trees.map(|tree| tree.bracketed(self.grammar, self.brackets()));
        let is_plain: bool = texts[0] != texts[1]
            && texts.iter().zip(trees).all(|(text, tree)| text.chars().count() <= WIDEST && tree.depth() <= DEEPEST);
        let drawn = |side: usize| -> String {
            format!("by {}:\n  {}", self.way(&example.start, side, here), trees[side].drawn(self.grammar).join("\n  "))
        };
        let readings: String = if trees[0].drawn(self.grammar) == trees[1].drawn(self.grammar) {
            "two different parts of this alternative could match it".into()
        } else if is_plain {
            self.side_by_side(texts, &example.start, here)
        } else {
            format!("{}\n{}", drawn(0), drawn(1))
        };
        let mut error: Diagnostic =
            Diagnostic::error(here, format!("ambiguous grammar: {subject} can be read in two ways")).note(readings);
        let derive = |moves: &[Move]| -> Option<Vec<Move>> { self.sentences.derive(moves, &mut |_| None) };
        let rules: Rules<'_> = Rules::new(self.grammar, self.built);
        if let [Some(left), Some(right)] = [0, 1].map(|side| derive(&example.all_moves(side)))
            && rules.allow(example.origin, &[&left, &right], &|symbols| first_terminal(self.grammar, symbols), None)
            && let Some(moves) = derive(&symbols.iter().map(|&symbol| Move::Shift(symbol)).collect::<Vec<Move>>())
        {
            error.notes.extend(self.text(&Move::symbols(&moves)).map(|text| format!("for example: {text}")));
        }
        error
    }

    /// `terminals` as input to the grammar's lexer, if it has one.
    pub fn text(&self, terminals: &[Symbol]) -> Option<String> {
        let lexer: &Lexer = self.style.lexer.filter(|_| !terminals.is_empty())?;
        let example = |&symbol: &Symbol| lexer.example(symbol.terminal()?.index());
        let skips_space: bool = matches!(lexer.next(b" ", 0, 0, &|_| true), Outcome::Match { rule, .. } if lexer.spec().rules[rule].terminal.is_none());
        let text: String =
            terminals.iter().map(example).collect::<Option<Vec<String>>>()?.join(if skips_space { " " } else { "" });
        Some(if text.contains(char::is_control) { format!("{text:?}") } else { text })
    }

    /// The end of `prefix` with what `side` finishes in brackets, and how that side goes on.
    fn continuation(&self, example: &Example, side: usize, prefix: &[Symbol]) -> String {
        let item: Item = example.start.items[side];
        let shown: usize =
            example.start.items.iter().map(|item| item.dot as usize).fold(example.prefix.len(), usize::max);
        let (before, own): (&[Symbol], &[Symbol]) = prefix[prefix.len() - shown..].split_at(shown - item.dot as usize);
        let [open, close]: [char; 2] = self.brackets();
        let own: String = if item.rest(self.grammar).is_empty() {
            format!("{open}{}{close}", self.grammar.spell(own))
        } else {
            self.grammar.spell(own)
        };
        let mut rest: Vec<Symbol> = Move::symbols(&example.moves[side]);
        rest.retain(|&symbol| symbol != Symbol::Terminal(self.grammar.end()));
        let parts: [String; 3] = [self.grammar.spell(before), own, self.grammar.spell(&rest)];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<String>>().join(" ")
    }

    fn algorithm(
        &self,
        mut error: Diagnostic,
        cure: Algorithm,
        start: &Start,
        contexts: &[Option<Vec<Symbol>>],
    ) -> Diagnostic {
        let (algorithm, next): (Algorithm, String) = (self.built.automaton.algorithm, self.terminal(start.terminal));
        let rule: &str =
            &self.grammar.nonterminals[self.grammar.production(start.items[0].production).lhs.index()].name;
        error.message = format!("the grammar is fine here, but {algorithm} is too weak for it");
        error.notes.push(match cure {
            Algorithm::Slr => format!("{algorithm} finishes an alternative without looking at the next token"),
            Algorithm::Lalr => format!("{algorithm} finishes a rule before any token that can follow it somewhere, and here {next} cannot follow both ways"),
            _ => format!("{algorithm} merges the places where `{rule}` can end, and the merge is at fault"),
        });
        if let [Some(first), Some(second)] = contexts {
            let way = |side: usize, prefix: &[Symbol]| {
                format!("  {}, {next} means {}", self.after(prefix), self.way(start, side, error.place))
            };
            error.notes[0] = format!("{}\n{}", way(0, first), way(1, second));
        }
        error
    }

    /// Explains an `x+` in `message` that the author may know as `x*`, which is an alternative with the list and one without.
    fn star(&self, message: &str) -> Option<String> {
        let productions: &[Production] = &self.grammar.productions;
        self.grammar.nonterminals.iter().enumerate().find_map(|(index, rule)| {
            let item: &str = rule.name.strip_suffix('+').filter(|_| rule.is_made_up && message.contains(&rule.name))?;
            let is_list =
                |symbol: &Symbol| -> bool { matches!(symbol, Symbol::Nonterminal(id) if id.index() == index) };
            let can_lack = |with: &Production| -> bool {
                let rest = || with.rhs.iter().filter(|symbol| !is_list(symbol));
                productions
                    .iter()
                    .any(|other| other.place == with.place && other.lhs == with.lhs && other.rhs.iter().eq(rest()))
            };
            let mut users = productions.iter().filter(|user| user.lhs.index() != index && user.rhs.iter().any(is_list));
            users.any(can_lack).then(|| format!("`{item}+` stands for `{item}*` when that is not empty"))
        })
    }

    /// What else the cause covers.
    fn extent(&self, cause: &Cause<'_>, start: &Start) -> Option<String> {
        let list = |mut names: Vec<String>| -> String {
            if names.len() > MOST_SHOWN {
                names.splice(MOST_SHOWN - 1.., [format!("and {} more", names.len() + 1 - MOST_SHOWN)]);
            }
            names.join(", ")
        };
        let mut terminals: Vec<TerminalId> = cause.terminals().into_iter().collect();
        if matches!(cause.kind, Kind::Operators(_)) && cause.cure.is_none() {
            terminals.retain(|id| self.grammar.terminals[id.index()].precedence.is_none());
            let own: Option<TerminalId> = self.grammar.production(start.items[0].production).last_terminal();
            let is_shown = |&id: &TerminalId| -> bool { id == start.terminal || Some(id) == own };
            let names: String = list(terminals.iter().map(|&id| self.terminal(id)).collect());
            return (own.is_none() && !terminals.is_empty() || !terminals.iter().all(is_shown))
                .then(|| format!("these tokens need a precedence level: {names}"));
        }
        terminals.retain(|&id| id != start.terminal);
        (!terminals.is_empty()).then(|| {
            format!("the same choice comes up before {}", list(terminals.iter().map(|&id| self.terminal(id)).collect()))
        })
    }
}
