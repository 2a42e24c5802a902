//! Prints the patterns of a `match` statement.

use super::{Piece, Printer};
use crate::tree::{Pattern, PatternKind};

impl<'a> Printer<'a> {
    pub(super) fn pattern(&mut self, pattern: Pattern<'a>, is_closed: bool) {
        match pattern.kind {
            PatternKind::As(..) | PatternKind::Or(_) if is_closed => self.put("(").put(pattern).put(")"),
            PatternKind::As(inner, name) => self.put(Piece::Pattern(inner, true)).put(" as ").put(name),
            PatternKind::Or(all) => self.each(all, " | ", |to, one| to.put(Piece::Pattern(one, true))),
            PatternKind::Value(value) => self.put(value),
            PatternKind::Capture(name) => self.put(name),
            PatternKind::Wildcard => self.put("_"),
            PatternKind::Star(name) => self.put("*").put(name.map_or("_", |name| name.kind)),
            PatternKind::Sequence(all) => self.put("[").commas(all).put("]"),
            PatternKind::Mapping { items, rest } => {
                self.put("{").each(items, ", ", |to, (key, value)| to.put(key).put(": ").put(value));
                self.maybe(if items.is_empty() { "**" } else { ", **" }, rest).put("}")
            }
            PatternKind::Class(class, arguments) => {
                self.put(class).put("(").each(arguments, ", ", |to, (name, value)| match name {
                    Some(name) => to.put(name).put("=").put(value),
                    None => to.put(value),
                });
                self.put(")")
            }
        };
    }
}
