//! The smallest pieces of a text, and the questions that every pass asks of a run of them.

use crate::support::Place;

/// What an atom, or a symbol made of atoms, is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Unmarked text. From the scanner it is one character.
    Plain,
    /// A name that markup holds together, as in `\text{id}` and `**id**`.
    Whole,
    /// Quoted or escaped, and so a terminal.
    Quoted,
    /// A name in angle brackets, which the text keeps.
    Angled,
    /// Unreadable. The text is the cause, which is an error unless it is in a comment or a title.
    Bad,
}

/// A character or a marked name, in its plain spelling.
#[derive(Clone, Debug)]
pub struct Atom {
    pub kind: Kind,
    pub text: String,
    pub place: Place,
    /// How many spaces come before it.
    pub gap: usize,
}

impl Atom {
    /// Whether it is one of these characters, unmarked.
    pub fn is_any(&self, characters: &str) -> bool {
        self.is(|own| characters.contains(own))
    }

    /// Whether it is one unmarked character that passes `test`.
    pub fn is(&self, test: impl Fn(char) -> bool) -> bool {
        self.kind == Kind::Plain && self.text.parse::<char>().is_ok_and(test)
    }
}

/// The text of `atoms`, without spaces.
pub fn spell(atoms: &[Atom]) -> String {
    atoms.iter().map(|atom| atom.text.as_str()).collect()
}

/// The place of `atoms`, of which there is at least one.
pub fn span(atoms: &[Atom]) -> Place {
    atoms[0].place.to(atoms[atoms.len() - 1].place)
}

/// One symbol from `atoms`, of which there is at least one.
pub fn join(atoms: &[Atom]) -> Atom {
    Atom { text: spell(atoms), place: span(atoms), ..atoms[0] }
}

/// Whether `atoms` open with the unmarked characters of `text`, with no space among them.
pub fn starts_with(atoms: &[Atom], text: &str) -> bool {
    text.chars().enumerate().all(|(index, wanted)| {
        atoms.get(index).is_some_and(|atom| atom.is(|own| own == wanted) && (index == 0 || atom.gap == 0))
    })
}

/// The runs between spaces. A marked name is a run of its own, with any primes after it.
pub fn words(atoms: &[Atom]) -> impl Iterator<Item = &[Atom]> {
    atoms.chunk_by(|left, right| {
        let is_primed: bool = left.kind == Kind::Whole && right.is_any("'");
        right.gap == 0 && (is_primed || left.kind == Kind::Plain && right.kind == Kind::Plain)
    })
}

/// Whether `name` is one letter with at most a subscript, digits and primes, such as `S`, `A_1` or `<E'>`.
pub fn is_short(name: &str) -> bool {
    let mut rest = name.trim_matches(['<', '>']).trim_end_matches('\'').chars();
    let is_letter: bool = rest.next().is_some_and(char::is_alphabetic);
    let rest: &str = rest.as_str();
    is_letter && (rest.chars().all(|c| c.is_ascii_digit() || c == '_') || rest.starts_with('_') && rest.len() == 2)
}

/// Names in backquotes with commas between, cut short if there are many.
pub fn list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 40;
    let mut names = names.into_iter();
    let shown: Vec<String> = names.by_ref().take(SHOWN).map(|name| format!("`{name}`")).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
