//! Writes atoms in their order, so none can be lost. Its caller says what goes between tokens, and it places the comments.

use super::atoms::Atom;
use super::rustfmt::Style;
use unicode_width::UnicodeWidthStr;

/// What is to go before the next atom.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pending {
    Spaces(usize),
    /// A new line with this indentation. A blank line before it is kept if it `may_be_apart`.
    Line {
        indent: usize,
        may_be_apart: bool,
    },
}

/// All that an attempt must undo, beside the text.
#[derive(Clone, Copy)]
struct Position {
    /// The index of the next atom.
    next: usize,
    lines: usize,
    column: usize,
    pending: Pending,
}

pub struct Writer<'a> {
    pub atoms: &'a [Atom<'a>],
    pub style: Style,
    /// The indentation of a line that continues the current entry.
    pub hang: usize,
    text: String,
    at: Position,
    /// Whether an attempt is under way, so that there are no choices to make.
    is_flat: bool,
}

impl<'a> Writer<'a> {
    pub fn new(atoms: &'a [Atom<'a>], style: Style) -> Self {
        let at = Position { next: 0, lines: 0, column: 0, pending: Pending::Spaces(0) };
        Self { atoms, style, hang: 0, text: String::new(), at, is_flat: false }
    }

    pub fn finish(self) -> String {
        self.text
    }

    pub fn column(&self) -> usize {
        self.at.column
    }

    /// Whether all that `write` writes would fit on the current line, with any comma after it.
    pub fn fits(&mut self, write: impl FnOnce(&mut Self)) -> bool {
        self.attempt(write, false)
    }

    /// Writes all that `write` writes on the current line if it fits, and says whether it did.
    pub fn flat(&mut self, write: impl FnOnce(&mut Self)) -> bool {
        self.attempt(write, true)
    }

    fn attempt(&mut self, write: impl FnOnce(&mut Self), keeps: bool) -> bool {
        let (before, length): (Position, usize) = (self.at, self.text.len());
        let was_flat: bool = std::mem::replace(&mut self.is_flat, true);
        write(self);
        self.is_flat = was_flat;
        let separator: usize = usize::from(self.atoms.get(self.at.next).is_some_and(Atom::is_separator));
        let fits: bool = was_flat || self.at.lines == before.lines && self.at.column + separator <= self.style.width;
        if !(fits && keeps) {
            self.at = before;
            self.text.truncate(length);
        }
        fits
    }

    /// Puts a space before the next token.
    pub fn space(&mut self) {
        self.at.pending = Pending::Spaces(1);
    }

    /// Starts a line for the next token, after any comments. If it `may_be_apart`, one blank line stays where there was any.
    pub fn line(&mut self, indent: usize, may_be_apart: bool) {
        self.at.pending = Pending::Line { indent, may_be_apart };
        self.comments();
        self.flush();
    }

    /// Writes the comments at the end of a block, and starts the line of its closing bracket.
    pub fn last_line(&mut self, inner: usize, outer: usize) {
        self.at.pending = Pending::Line { indent: inner, may_be_apart: true };
        self.comments();
        self.line(outer, false);
    }

    /// Writes the next token, and the comments before it.
    pub fn token(&mut self) {
        self.comments();
        self.put();
    }

    /// Writes the atoms up to `end` with their own gaps. Their lines are relative to `indent`.
    pub fn code(&mut self, end: usize, indent: usize) {
        self.token();
        while self.at.next < end {
            let Atom { before, .. } = self.atoms[self.at.next];
            self.at.pending = match before.breaks {
                0 => Pending::Spaces(before.columns),
                _ => Pending::Line { indent: indent + before.columns, may_be_apart: true },
            };
            self.put();
        }
    }

    /// A comment stays on the line of what comes before it, or on a line of its own, as it was.
    fn comments(&mut self) {
        let wanted: Pending = self.at.pending;
        let own_line: Pending = match wanted {
            Pending::Spaces(_) => Pending::Line { indent: self.hang, may_be_apart: false },
            line => line,
        };
        let mut has_own_line: bool = false;
        while let Some(comment) = self.atoms.get(self.at.next).filter(|atom| atom.is_comment) {
            has_own_line |= comment.before.breaks > 0;
            self.at.pending = if comment.before.breaks > 0 { own_line } else { Pending::Spaces(1) };
            self.put();
            self.at.pending = match self.atoms.get(self.at.next) {
                Some(next) if has_own_line && next.before.breaks > 0 => own_line,
                Some(next) if next.is_closing() || next.is_separator() => wanted,
                _ if has_own_line || wanted == Pending::Spaces(0) => Pending::Spaces(1),
                _ => wanted,
            };
        }
    }

    /// Writes what is pending, once. After a comment that ends its line, that is at least a line break.
    fn flush(&mut self) {
        let previous: Option<&Atom<'_>> = self.at.next.checked_sub(1).map(|index| &self.atoms[index]);
        let must_break: bool = previous.is_some_and(|atom| atom.ends_line && self.text.ends_with(atom.text));
        let (indent, may_be_apart): (usize, bool) = match std::mem::replace(&mut self.at.pending, Pending::Spaces(0)) {
            Pending::Line { indent, may_be_apart } => (indent, may_be_apart),
            Pending::Spaces(_) if must_break => (self.hang, false),
            Pending::Spaces(count) => {
                self.text += &" ".repeat(count);
                self.at.column += count;
                return;
            }
        };
        let is_apart = |next: &Atom<'_>| next.before.breaks > 1 && previous.is_some_and(|atom| !atom.is_opening());
        let breaks: usize = 1 + usize::from(may_be_apart && self.atoms.get(self.at.next).is_some_and(is_apart));
        let tabs: usize = if self.style.hard_tabs { indent / self.style.tab } else { 0 };
        self.text.extend(["\n".repeat(breaks), "\t".repeat(tabs), " ".repeat(indent - tabs * self.style.tab)]);
        self.at.lines += breaks;
        self.at.column = indent;
    }

    fn put(&mut self) {
        self.flush();
        let text: &str = self.atoms[self.at.next].text;
        self.text += text;
        self.at.next += 1;
        match text.rsplit_once('\n') {
            Some((_, last)) => (self.at.lines, self.at.column) = (self.at.lines + 1, last.width()),
            None => self.at.column += text.width(),
        }
    }
}
