//! A rule as a railroad diagram. That of a `grammar!` is drawn as it was written, with loops and bypasses.

use crate::escape::visible;
use lr_core::__private::syntax::rust::{self, Repetition, Rule, SymbolKind};
use lr_core::__private::{Grammar, Nonterminal, ProductionId, Symbol};
use railroad::{
    Choice, Comment, Diagram, Empty, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart, Terminal,
};
use std::collections::HashSet;

/// How deeply loops, bypasses and choices nest. A symbol below that is a box with its text.
const DEEPEST: usize = 6;

/// A part of a diagram.
type Track = Box<dyn Node>;

/// An `<svg>` element with a track for each production of `rule`.
pub fn plain(grammar: &Grammar, rule: &Nonterminal) -> String {
    let symbol = |&symbol: &Symbol| station(grammar.name(symbol), symbol.nonterminal().is_some());
    let track = |&id: &ProductionId| sequence(grammar.production(id).rhs.iter().map(symbol).collect());
    svg(choice(rule.productions.iter().map(track).collect()))
}

/// An `<svg>` element with a track for each alternative of `rule`. `rules` are the names of its grammar's rules.
pub fn written(grammar: &Grammar, rule: &Rule, rules: &HashSet<&str>) -> String {
    let pen = Pen { grammar, rule, rules, depth: 0, is_backward: false };
    let track = |alternative: &rust::Alternative| -> Track {
        let conditions = alternative.conditions.iter().map(|it| comment(&format!("when {it}")));
        let bans =
            alternative.not_first.iter().map(|(names, _)| comment(&format!("not first {}", rust::join(names, " "))));
        sequence(
            conditions.chain(bans).chain(alternative.symbols.iter().map(|(_, symbol)| pen.symbol(symbol))).collect(),
        )
    };
    svg(choice(rule.alternatives.iter().map(track).collect()))
}

/// Draws the symbols at one depth of a rule.
#[derive(Clone, Copy)]
struct Pen<'a> {
    grammar: &'a Grammar,
    rule: &'a Rule,
    rules: &'a HashSet<&'a str>,
    depth: usize,
    /// Whether the track is followed from right to left, as on the way back round a loop.
    is_backward: bool,
}

impl Pen<'_> {
    fn sequence<'s>(self, symbols: impl Iterator<Item = &'s rust::Symbol>) -> Track {
        self.in_order(symbols.map(|symbol| self.symbol(symbol)).collect())
    }

    fn in_order(self, mut tracks: Vec<Track>) -> Track {
        if self.is_backward {
            tracks.reverse();
        }
        sequence(tracks)
    }

    fn symbol(self, symbol: &rust::Symbol) -> Track {
        let inner = Self { depth: self.depth + 1, ..self };
        match &symbol.kind {
            SymbolKind::Literal(_) | SymbolKind::Broken => station(&symbol.to_string(), false),
            SymbolKind::Name(name, _) if self.is_position(&name.text) => comment(&name.text),
            SymbolKind::Name(name, arguments) if arguments.is_empty() => {
                station(&symbol.to_string(), self.is_rule(&name.text))
            }
            _ if self.depth == DEEPEST => station(&symbol.to_string(), true),
            SymbolKind::Name(name, arguments) => {
                inner.built_in(&name.text, arguments).unwrap_or_else(|| station(&symbol.to_string(), true))
            }
            SymbolKind::Group(choices) => choice(choices.iter().map(|it| inner.sequence(it.iter())).collect()),
            SymbolKind::Repeat(item, Repetition::Optional) => bypass(inner.symbol(item)),
            SymbolKind::Repeat(item, Repetition::ZeroOrMore) => bypass(inner.repeat(item, None)),
            SymbolKind::Repeat(item, Repetition::OneOrMore) => inner.repeat(item, None),
            SymbolKind::Repeat(item, count @ Repetition::Counted(least, _)) => {
                let track: Track = Box::new(Repeat::new(inner.symbol(item), comment(&count.to_string())));
                if *least == 0 { bypass(track) } else { track }
            }
        }
    }

    fn is_rule(self, name: &str) -> bool {
        self.rules.contains(name) || self.rule.parameters.iter().any(|parameter| &*parameter.text == name)
    }

    /// Whether `name` is a built-in rule that matches nothing.
    fn is_position(self, name: &str) -> bool {
        matches!(name, "next_start" | "last_end" | "same_line" | "no_space")
            && !self.is_rule(name)
            && self.grammar.terminals.iter().all(|terminal| terminal.name != name)
    }

    /// What `name<arguments>` matches, unless it is one of the grammar's own rules.
    fn built_in(self, name: &str, arguments: &[rust::Symbol]) -> Option<Track> {
        Some(match (name, arguments) {
            _ if self.is_rule(name) => return None,
            ("spanned", [item]) => self.symbol(item),
            ("sep1", [item, separator]) => self.repeat(item, Some(separator)),
            ("sep", [item, separator]) => bypass(self.repeat(item, Some(separator))),
            ("sep_trailing", [item, separator]) => {
                bypass(self.in_order(vec![self.repeat(item, Some(separator)), bypass(self.symbol(separator))]))
            }
            _ => return None,
        })
    }

    /// A loop through `item`, with any `separator` on the way back.
    fn repeat(self, item: &rust::Symbol, separator: Option<&rust::Symbol>) -> Track {
        let back = Self { is_backward: !self.is_backward, ..self };
        Box::new(Repeat::new(self.symbol(item), back.sequence(separator.into_iter())))
    }
}

fn station(name: &str, is_rule: bool) -> Track {
    if is_rule { Box::new(NonTerminal::new(visible(name))) } else { Box::new(Terminal::new(visible(name))) }
}

fn comment(text: &str) -> Track {
    Box::new(Comment::new(visible(text)))
}

fn sequence(mut tracks: Vec<Track>) -> Track {
    if tracks.len() > 1 { Box::new(Sequence::new(tracks)) } else { tracks.pop().unwrap_or(Box::new(Empty)) }
}

fn choice(tracks: Vec<Track>) -> Track {
    if tracks.len() > 1 { Box::new(Choice::new(tracks)) } else { sequence(tracks) }
}

fn bypass(track: Track) -> Track {
    Box::new(Optional::new(track))
}

/// The element around `track`, which `page.css` styles.
fn svg(track: Track) -> String {
    let mut diagram: Diagram<Track> = Diagram::new(sequence(vec![Box::new(SimpleStart), track, Box::new(SimpleEnd)]));
    let width: i64 = diagram.width();
    let height: i64 = diagram.height();
    diagram.attr("width".into()).or_insert(width.to_string());
    diagram.attr("height".into()).or_insert(height.to_string());
    diagram.to_string()
}
