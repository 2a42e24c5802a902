//! Writes an edit as text to paste, in the notation of the grammar's file.

use super::Writer;
use crate::explain::Notation;
use crate::explain::fix::{Edit, Level};
use crate::grammar::{Algorithm, Associativity, Grammar, Standing};
use crate::support::{Place, Set, Symbol};

/// With more levels than this, only those that change are shown.
const MOST_LEVELS_SHOWN: usize = 16;

/// How the advice to paste levels starts.
pub const LEVELS: &str = "say which binds tighter (loosest first)";

impl Writer<'_> {
    /// What to do, with the text to paste on indented lines. `here` is the alternative that the error underlines.
    pub fn advice(&self, edit: &Edit, here: Place) -> String {
        let grammar: &Grammar = self.grammar;
        match edit {
            Edit::Algorithm(algorithm) => match (self.style.notation, algorithm) {
                (Notation::Rust, _) => format!(
                    "use {algorithm}, by writing this above the grammar's name:\n  #[algorithm({})]",
                    algorithm.name()
                ),
                (Notation::Yacc, Algorithm::Lalr | Algorithm::Ielr) => {
                    format!("use {algorithm}, by declaring:\n  %define lr.type {}", algorithm.name())
                }
                (Notation::Yacc, Algorithm::Lr1) => {
                    format!("use {algorithm}, by declaring:\n  %define lr.type canonical-lr")
                }
                _ => format!("use {algorithm}:\n  -a {}", algorithm.name()),
            },
            Edit::Remove(place) => format!("remove {}", self.alternative(*place, here)),
            Edit::Inline(rules) => {
                let names = rules.iter().map(|id| &grammar.nonterminals[id.index()]).map(|rule| {
                    let name: &str = rule.name.split('<').next().unwrap_or_default();
                    format!("`{name}` (line {})", self.line(rule.place))
                });
                let names: String = names.collect::<Vec<String>>().join(" and ");
                match self.style.notation {
                    Notation::Rust | Notation::Lalrpop => {
                        format!("put off the choice, by marking {names} with:\n  #[inline]")
                    }
                    _ => format!("put off the choice, by writing out {names} in every place of use"),
                }
            }
            Edit::Prefer { places, reduce, terminals } => {
                let what: &str =
                    if *reduce { "to let one reading always win" } else { "to always take the second reading" };
                let action: &str = if *reduce { "reduce" } else { "shift" };
                let names = terminals.iter().flatten().map(|&id| grammar.name(Symbol::Terminal(grammar.plain(id))));
                let named: String = Set::from_iter(names).into_iter().flat_map(|name| [", ", name]).collect();
                format!("{what}, mark {} with:\n  #[prefer({action}{named})]", self.alternatives(places, here))
            }
            Edit::Fork(places, standing) => {
                let marked: String =
                    if places.is_empty() { "the grammar's header".into() } else { self.alternatives(places, here) };
                let (until, mark): (&str, &str) = match standing {
                    Standing::Yields => (", and take the second if both fit", "fork(shift)"),
                    Standing::Wins => (", and take the marked one if both fit", "fork(reduce)"),
                    Standing::Even | Standing::Shifts => (" until one is left", "fork"),
                };
                format!("to follow both readings{until}, mark {marked} with:\n  #[{mark}]")
            }
            Edit::Both(edits) => format!("{}\nand {}", self.advice(&edits[0], here), self.advice(&edits[1], here)),
            Edit::Levels(levels) => self.levels(levels, here),
        }
    }

    fn alternatives(&self, places: &[Place], here: Place) -> String {
        places.iter().map(|&place| self.alternative(place, here)).collect::<Vec<String>>().join(" and ")
    }

    fn levels(&self, levels: &[Level], here: Place) -> String {
        let is_rust: bool = self.style.notation == Notation::Rust;
        let lines: Vec<String> = levels.iter().map(|level| self.level(level)).collect();
        let mut text: String = LEVELS.into();
        if levels.len() > MOST_LEVELS_SHOWN {
            for (index, level) in levels.iter().enumerate().filter(|(_, level)| level.changed) {
                let line =
                    |level: &Level| level.old.first().map(|&entry| self.line(self.grammar.precedences[entry].place));
                let position: String = match (line(level), levels[index..].iter().find_map(line)) {
                    (Some(own), _) => format!("in place of the level on line {own}"),
                    (None, Some(next)) => format!("before the level on line {next}"),
                    (None, None) => "after the last level".into(),
                };
                text +=
                    &format!("{}{position}:\n  {}", if text.contains('\n') { "\nand " } else { ", " }, lines[index]);
            }
        } else {
            text += if self.grammar.precedences.is_empty() {
                ":\n  "
            } else {
                ", in place of the levels that you have:\n  "
            };
            text += &match (is_rust, lines.join(" ")) {
                (true, short) if short.len() < 60 => format!("precedence {{ {short} }}"),
                (true, _) => format!("precedence {{\n      {}\n  }}", lines.join("\n      ")),
                (false, _) => lines.join("\n  "),
            };
        }
        for entry in levels.iter().flat_map(|level| &level.new).filter(|entry| !entry.alternatives.is_empty()) {
            let verb: &str = if is_rust { "mark" } else { "end" };
            let mark: String =
                if is_rust { format!("#[prec({})]", entry.name) } else { format!("%prec {}", entry.name) };
            text += &format!("\nand {verb} {} with:\n  {mark}", self.alternatives(&entry.alternatives, here));
        }
        text
    }

    fn level(&self, level: &Level) -> String {
        let keyword: &str = match (level.associativity, self.style.notation) {
            (Associativity::Left, _) => "left",
            (Associativity::Right, _) => "right",
            (Associativity::Nonassoc, _) => "nonassoc",
            (Associativity::Level, Notation::Rust) => "level",
            (Associativity::Level, _) => "precedence",
        };
        let old = level.old.iter().map(|&entry| &*self.grammar.precedences[entry].name);
        let names: String = old.chain(level.new.iter().map(|entry| &*entry.name)).collect::<Vec<&str>>().join(" ");
        if self.style.notation == Notation::Rust {
            format!("{keyword} {names};")
        } else {
            format!("%{keyword} {names}")
        }
    }
}
