//! Words a cause for somebody who has never heard of an LR item.

mod help;
mod merge;
mod paste;

use super::cause::{Cause, Clash, Kind};
use super::example::{Evidence, Example, Finding};
use super::fix::{Edit, Fix, reaches};
use super::tree::{Move, Tree};
use super::{Conflict, Notation, Style, subject::Subject};
use crate::automaton::Item;
use crate::grammar::{Algorithm, Grammar, Nonterminal, Production, Standing};
use crate::lexer::{Lexer, Outcome};
use crate::support::{Diagnostic, NonterminalId, Place, Symbol, TerminalId};
use crate::table::Cell;
use merge::merge;
use std::cmp::Reverse;

/// Readings that are wider or deeper than this are drawn as trees.
const WIDEST: usize = 56;
const DEEPEST: usize = 2;

/// Of a long prefix or list, this many are shown.
const MOST_SHOWN: usize = 12;

/// `causes` in words, with their evidence and their fixes, in source order.
pub fn conflicts(
    subject: &Subject<'_>,
    style: &Style<'_>,
    causes: &[Cause<'_>],
    evidence: &[Evidence],
    fixes: &[Vec<Fix>],
) -> Vec<Conflict> {
    let writer = Writer { grammar: subject.grammar, subject, style };
    let mut conflicts: Vec<Conflict> =
        (0..causes.len()).map(|index| writer.conflict(&causes[index], &evidence[index], &fixes[index])).collect();
    conflicts.sort_by_cached_key(|conflict| conflict.diagnostic.place.start);
    let mut conflicts: Vec<Conflict> = merge(conflicts);
    let offers_levels = |conflict: &&mut Conflict| conflict.fixes.iter().any(|fix| fix.starts_with(paste::LEVELS));
    for conflict in conflicts.iter_mut().filter(offers_levels).skip(1) {
        let help: &str = "another error offers levels too: paste one set, and the next check adds to it";
        conflict.diagnostic.helps.push(help.into());
    }
    conflicts
}

/// The warning for a `cause` of forks, whose `evidence` is an ambiguity.
pub fn tie(subject: &Subject<'_>, style: &Style<'_>, cause: &Cause<'_>, evidence: &Evidence) -> Diagnostic {
    let writer = Writer { grammar: subject.grammar, subject, style };
    let Diagnostic { place, message, labels, notes, .. } = writer.diagnostic(cause, evidence);
    let warning = Diagnostic { labels, notes, ..Diagnostic::pitfall(place, message) };
    warning
        .note("`#[fork]` cannot settle this, so such input is an error when it is parsed")
        .help(writer.ranking(evidence))
}

/// `names` with commas between, and a count in place of the rest if there are many.
fn list(mut names: Vec<String>) -> String {
    if names.len() > MOST_SHOWN {
        names.splice(MOST_SHOWN - 1.., [format!("and {} more", names.len() + 1 - MOST_SHOWN)]);
    }
    names.join(", ")
}

struct Writer<'a> {
    grammar: &'a Grammar,
    subject: &'a Subject<'a>,
    style: &'a Style<'a>,
}

impl Writer<'_> {
    fn conflict(&self, cause: &Cause<'_>, evidence: &Evidence, fixes: &[Fix]) -> Conflict {
        let &Evidence { ref clash, state, is_ambiguous, .. } = evidence;
        let mut diagnostic: Diagnostic = self.diagnostic(cause, evidence);
        if self.style.notation == Notation::Lalrpop && is_ambiguous && matches!(cause.kind, Kind::Operators(_)) {
            let help: &str = r#"rank the operators with `#[precedence(level = "…")]` and `#[assoc(side = "…")]`"#;
            diagnostic.helps.push(help.into());
        } else if fixes
            .iter()
            .all(|fix| fix.loses_input(is_ambiguous) || matches!(fix.edit, Edit::Fork(_, Standing::Even)))
        {
            diagnostic.helps.push(self.general_help(evidence));
        }
        let mut pastable: Vec<String> = Vec::new();
        for fix in fixes {
            let help: String = self.help(fix, is_ambiguous, diagnostic.place);
            if matches!(self.style.notation, Notation::Rust | Notation::Lalrpop) || !matches!(fix.edit, Edit::Inline(_))
            {
                pastable.push(help.clone());
            }
            diagnostic.helps.push(help);
        }
        let mut cells: Vec<&Cell> = cause.cells.clone();
        cells.sort_by_cached_key(|cell| usize::from(cell.state != state || cell.terminal != clash.terminal));
        let ambiguity = match &evidence.finding {
            Finding::Ambiguity(example) => Some(example.trees(self.grammar)),
            _ => None,
        };
        Conflict {
            has_shift: cells[0].rivals.shift,
            cells: cells.iter().map(|cell| (cell.state, cell.terminal)).collect(),
            productions: cause.productions.clone(),
            prefix: evidence.prefix.clone(),
            ambiguity: ambiguity.map(|[tree, _]| (tree.root(self.grammar), tree.leaves())),
            fixes: pastable,
            diagnostic,
        }
    }

    /// The line of `place`, with its file if there are several.
    fn line(&self, place: Place) -> String {
        let line: usize = (self.style.line)(place);
        self.style.files.map_or_else(|| line.to_string(), |files| files.cite(place, line))
    }

    /// The alternative at `place`, as seen from the one at `here`.
    fn alternative(&self, place: Place, here: Place) -> String {
        let written = self
            .grammar
            .productions
            .iter()
            .skip(self.grammar.entries)
            .filter(|production| reaches(&self.grammar.nonterminals, place, production));
        // Of a rule's instances, the one with the shortest name is the easiest to read.
        let length = |production: &Production| self.grammar.nonterminals[production.lhs.index()].name.len();
        match written.max_by_key(|production| (production.rhs.len(), Reverse(length(production)))) {
            Some(production) if place != here => self.mention(production, place),
            _ => "this alternative".into(),
        }
    }

    /// A production that was written at `place`.
    fn mention(&self, Production { lhs, rhs, .. }: &Production, place: Place) -> String {
        let rule: &str = &self.grammar.nonterminals[lhs.index()].name;
        let line: String = self.line(place);
        match rhs.len() {
            0 => format!("an empty `{rule}` (line {line})"),
            1 => format!("`{}` as `{rule}` (line {line})", self.grammar.spell(rhs)),
            _ => format!("`{}`{} (line {line})", self.grammar.spell(rhs), self.instance(*lhs)),
        }
    }

    /// Names `rule` if it has parameters, since its alternatives alone do not say which of its instances is meant.
    fn instance(&self, rule: NonterminalId) -> String {
        let rule: &Nonterminal = &self.grammar.nonterminals[rule.index()];
        let is_instance: bool = !rule.is_made_up && rule.name.ends_with('>') && !rule.name.starts_with('<');
        if is_instance { format!(" as `{}`", rule.name) } else { String::new() }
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
    fn way(&self, Evidence { clash, places, .. }: &Evidence, side: usize) -> String {
        let item: Item = clash.items[side];
        let production: &Production = self.grammar.production(item.production);
        let is_shift = |item: Item| -> bool { !item.rest(self.grammar).is_empty() };
        if self.grammar.is_start(item.production) {
            "ending the parse".into()
        } else if is_shift(item) {
            format!(
                "{} {}",
                if item.dot == 0 { "starting" } else { "going on with" },
                self.mention(production, places.items[side])
            )
        } else if side == 0 && reaches(&self.grammar.nonterminals, places.alternative, production) {
            let when: &str = if is_shift(clash.items[1]) { " first" } else { "" };
            format!("finishing this alternative{}{when}", self.instance(production.lhs))
        } else {
            format!("finishing {}", self.mention(production, places.items[side]))
        }
    }

    /// Two texts in a column, each with its way.
    fn side_by_side(&self, texts: [String; 2], evidence: &Evidence) -> String {
        let width: usize = texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
        let row = |side: usize| -> String {
            let text: &str = &texts[side];
            let way: String = self.way(evidence, side);
            if width > WIDEST { format!("  {text}\n      by {way}") } else { format!("  {text:width$}     by {way}") }
        };
        format!("{}\n{}", row(0), row(1))
    }

    fn brackets(&self) -> [char; 2] {
        if self.grammar.terminals.iter().any(|terminal| terminal.name == "(") { ['⟨', '⟩'] } else { ['(', ')'] }
    }

    /// The error for `cause`, without its fixes.
    fn diagnostic(&self, cause: &Cause<'_>, evidence: &Evidence) -> Diagnostic {
        let Evidence { finding, clash, prefix, places, .. } = evidence;
        if let Some([earlier, later]) = cause.duplicates(self.grammar) {
            let rule: &str = &self.grammar.nonterminals[later.lhs.index()].name;
            let what: String = if later.rhs.is_empty() {
                "an empty alternative".into()
            } else {
                format!("the alternative `{}`", self.grammar.spell(&later.rhs))
            };
            return Diagnostic::error(later.place, format!("`{rule}` has {what} twice"))
                .label(earlier.place, "the first is");
        }
        let after: String = self.after(prefix);
        let next: String = self.grammar.describe(clash.terminal);
        let [own, other]: [String; 2] = [0, 1].map(|side| self.way(evidence, side));
        let choice: String = format!("{after}, with {next} next, the choice is between {own} and {other}");
        let error = |message: String| Diagnostic::error(places.alternative, message);
        let mut error: Diagnostic = match finding {
            Finding::Ambiguity(example) => self.ambiguity(example, evidence),
            Finding::Divergence { example, gave_up } => {
                let doubt: &str = if *gave_up { "; no input with both readings was found" } else { "" };
                let texts: [String; 2] = [0, 1].map(|side| self.continuation(example, side, prefix));
                error(format!("more lookahead needed: {after}, {next} does not tell two readings apart"))
                    .note(self.side_by_side(texts, evidence))
                    .note(format!("the parser must choose before it sees what follows {next}{doubt}"))
            }
            Finding::WeakAlgorithm { cure, contexts } => {
                let choice: String = match contexts {
                    [Some(first), Some(second)] => format!(
                        "  {}, {next} means {own}\n  {}, {next} means {other}",
                        self.after(first),
                        self.after(second)
                    ),
                    _ => choice,
                };
                let algorithm: Algorithm = self.subject.built.automaton.algorithm;
                error(format!("the grammar is fine here, but {algorithm} is too weak for it"))
                    .note(choice)
                    .note(format!("{algorithm} {}", self.weakness(*cure, clash)))
            }
            Finding::Nothing => {
                error(format!("conflict: one token of lookahead, {next}, does not tell the parser what to do"))
                    .note(choice)
            }
        };
        if self.style.labels_rivals {
            let rival =
                (!self.grammar.is_start(clash.items[1].production)).then_some((places.items[1], "the rival is"));
            let lists = [Some(places.items[0]), places.next].into_iter().flatten();
            for (place, text) in rival.into_iter().chain(lists.map(|place| (place, "a list that takes part is"))) {
                if place != error.place && error.labels.iter().all(|(known, _)| *known != place) {
                    error = error.label(place, text);
                }
            }
        }
        error.notes.extend(self.star_note(&error.message));
        error.notes.extend(self.extent(cause, evidence));
        error.notes.extend(self.siblings(cause, clash));
        error
    }

    fn ambiguity(&self, example: &Example, evidence: &Evidence) -> Diagnostic {
        let here: Place = evidence.places.alternative;
        let trees: [Tree; 2] = example.trees(self.grammar);
        let symbols: Vec<Symbol> = trees[0].leaves();
        let what: String = if symbols.is_empty() {
            format!("an empty `{}`", self.grammar.name(trees[0].root(self.grammar)))
        } else {
            format!("`{}`", self.grammar.spell(&symbols))
        };
        let texts: [String; 2] = trees.each_ref().map(|tree| tree.bracketed(self.grammar, self.brackets()));
        let is_plain: bool = texts[0] != texts[1]
            && texts.iter().zip(&trees).all(|(text, tree)| text.chars().count() <= WIDEST && tree.depth() <= DEEPEST);
        let drawn = |side: usize| -> String {
            format!("by {}:\n  {}", self.way(evidence, side), trees[side].drawn(self.grammar).join("\n  "))
        };
        let readings: String = if trees[0].drawn(self.grammar) == trees[1].drawn(self.grammar) {
            "two different parts of this alternative could match it".into()
        } else if is_plain {
            self.side_by_side(texts, evidence)
        } else {
            format!("{}\n{}", drawn(0), drawn(1))
        };
        let mut error =
            Diagnostic::error(here, format!("ambiguous grammar: {what} can be read in two ways")).note(readings);
        error.notes.extend(self.setting(example, evidence, &trees[0]));
        let derive = |moves: &[Move]| -> Option<Vec<Move>> { self.subject.sentences.derive(moves, &mut |_| None) };
        if let [Some(left), Some(right)] = [0, 1].map(|side| derive(&example.all_moves(side)))
            && self.subject.allows(example.origin, &[&left, &right], None)
            && let Some(moves) = derive(&symbols.iter().map(|&symbol| Move::Shift(symbol)).collect::<Vec<Move>>())
        {
            error.notes.extend(self.text(&Move::symbols(&moves)).map(|text| format!("for example: {text}")));
        }
        error
    }

    /// Names the rule that has two trees and what stands before it, unless it is just the rule that is underlined.
    fn setting(&self, example: &Example, evidence: &Evidence, tree: &Tree) -> Option<String> {
        let root: Symbol = tree.root(self.grammar);
        let is_own: bool = root == Symbol::Nonterminal(evidence.clash.productions(self.grammar)[0].lhs);
        // The tree may be only an inner part of the example.
        let leaves: Vec<Symbol> = tree.leaves();
        let inside: usize = (0..=example.prefix.len())
            .rfind(|&count| leaves.starts_with(&example.prefix[example.prefix.len() - count..]))?;
        let before: &[Symbol] = &evidence.prefix[..evidence.prefix.len() - inside];
        let name: &str = self.grammar.name(root);
        match (is_own, before) {
            (true, []) => None,
            (false, []) => Some(format!("both are readings of `{name}`")),
            _ => Some(format!("both are readings of `{name}`, {}", self.after(before))),
        }
    }

    /// `terminals` as input to the grammar's lexer, if it has one.
    fn text(&self, terminals: &[Symbol]) -> Option<String> {
        let lexer: &Lexer = self.style.lexer.filter(|_| !terminals.is_empty())?;
        let example = |&symbol: &Symbol| lexer.example(symbol.terminal()?.index());
        let space: Outcome = lexer.next(b" ", 0, 0, &|_| true);
        let skips_space: bool =
            matches!(space, Outcome::Match { rule, .. } if lexer.spec().rules[rule].terminal.is_none());
        let text: String =
            terminals.iter().map(example).collect::<Option<Vec<String>>>()?.join(if skips_space { " " } else { "" });
        Some(if text.contains(char::is_control) { format!("{text:?}") } else { text })
    }

    /// The end of `prefix` with what `side` finishes in brackets, and how that side goes on.
    fn continuation(&self, example: &Example, side: usize, prefix: &[Symbol]) -> String {
        let item: Item = example.clash.items[side];
        let shown: usize =
            example.clash.items.iter().map(|item| item.dot as usize).fold(example.prefix.len(), usize::max);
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

    /// What the table's algorithm does wrong at `clash`, given the weakest that does it right.
    fn weakness(&self, cure: Algorithm, clash: &Clash) -> String {
        let next: String = self.grammar.describe(clash.terminal);
        let rule: &str = &self.grammar.rule(clash.items[0].production).name;
        match cure {
            Algorithm::Slr => "finishes an alternative without looking at the next token".into(),
            Algorithm::Lalr => format!(
                "finishes a rule before any token that can follow it somewhere, and here {next} cannot follow both ways"
            ),
            Algorithm::Lr1 => "merges this place with one that precedence or `#[prefer]` has ruled out".into(),
            _ => format!("merges the places where `{rule}` can end, and the merge is at fault"),
        }
    }

    /// Explains an `x+` in `message` that the author may know as `x*`, which is an alternative with the list and one without.
    fn star_note(&self, message: &str) -> Option<String> {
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

    /// The other alternatives that the cause covers.
    fn siblings(&self, cause: &Cause<'_>, clash: &Clash) -> Option<String> {
        let siblings: Vec<&Production> = cause.siblings(self.grammar, clash.productions(self.grammar)[0]);
        let names = siblings.iter().map(|sibling| format!("`{}`", self.grammar.spell(&sibling.rhs)));
        (!siblings.is_empty() && !matches!(cause.kind, Kind::Operators(_)))
            .then(|| format!("the same choice comes up after {}", list(names.collect())))
    }

    /// The other lookaheads that the cause covers.
    fn extent(&self, cause: &Cause<'_>, Evidence { clash, finding, .. }: &Evidence) -> Option<String> {
        let list = |terminals: &[TerminalId]| list(terminals.iter().map(|&id| self.grammar.describe(id)).collect());
        let mut terminals: Vec<TerminalId> = cause.terminals();
        if matches!(cause.kind, Kind::Operators(_)) && !matches!(finding, Finding::WeakAlgorithm { .. }) {
            terminals.retain(|id| self.grammar.terminals[id.index()].precedence.is_none());
            let own: Option<TerminalId> = self.grammar.production(clash.items[0].production).last_terminal();
            let is_shown = |&id: &TerminalId| -> bool { id == clash.terminal || Some(id) == own };
            return (own.is_none() && !terminals.is_empty() || !terminals.iter().all(is_shown))
                .then(|| format!("these tokens need a precedence level: {}", list(&terminals)));
        }
        terminals.retain(|&id| id != clash.terminal);
        (!terminals.is_empty()).then(|| format!("the same choice comes up before {}", list(&terminals)))
    }
}
