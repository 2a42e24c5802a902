//! A parser that owns its tables.

use super::diagnostics::Diagnostic;
use super::events::{INLINE, job};
use crate::compile::{Compiled, Definition};
use crate::course::goals::Goals;
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::source::Source;
use crate::support::{self, Place};
use crate::table::Built;
use lr_runtime::__private::{Loaded, MAX_DEPTH, Names, State, Vocabulary};
use lr_runtime::Expected;
use std::fmt;
use std::sync::Arc;

/// An [`lr_runtime::Tree`] from a [`Language`]. It borrows its names from that.
pub type Tree<'language, 'input, S = str> = lr_runtime::Tree<'input, S, Names<'language>>;

/// An [`lr_runtime::Node`] of such a tree.
pub type Node<'a, S = str> = lr_runtime::Node<'a, 'a, S, Names<'a>>;

/// Stands in for all the `#[scan]` functions. It is given the number of one, the opening, and the rest of the input.
type Scan = Box<dyn Fn(usize, &[u8], &[u8]) -> Option<usize> + Send + Sync>;

/// A parser that was built at run time, from the text of a `grammar!`. It needs the feature `load`.
///
/// It gives the trees, errors and completions that the compiled parser would. No action runs. Clones share their tables,
/// which are freed with the last of them.
///
/// ```
/// let list = lr_core::Language::new(r#"
///     grammar List;
///     tokens { skip " ", Word = r"[a-z]+" }
///     pub list { "[" words:sep<Word, ","> "]" }
/// "#)?;
///
/// let tree = list.tree("[to be]");
/// assert_eq!(tree.root().fields("words").map(|word| word.text()).collect::<Vec<&str>>(), ["to", "be"]);
/// assert_eq!(tree.errors()[0].to_string(), "expected `]` or `,`, found Word; inserted `,`");
/// assert_eq!(list.expected_after("[to").map(|token| token.name()).collect::<Vec<&str>>(), ["]", ","]);
/// # Ok::<(), lr_core::Diagnostics>(())
/// ```
#[derive(Clone)]
pub struct Language {
    pub(super) shared: Arc<Shared>,
    /// The number of its entry point.
    pub(super) entry: usize,
    pub(super) warnings: Arc<[Diagnostic]>,
}

/// What all the entry points of a grammar share. Only sampling and coverage need more than the parser.
pub(super) struct Shared {
    parser: Parser,
    pub grammar: Grammar,
    pub built: Built,
    pub lexer: Lexer,
    pub goals: Goals,
}

self_cell::self_cell!(
    /// Packed bytes, and the view that lr-runtime has of them.
    struct Parser {
        owner: (Compiled, Scan),
        #[covariant]
        dependent: Loaded,
    }
);

impl Language {
    /// The parser of `definition` with the table `built`, which must not be [endless](Built::endless). It is not promised.
    #[doc(hidden)]
    pub fn of(definition: Definition<'_>, built: Built, scan: Scan) -> Result<Self, Box<support::Diagnostic>> {
        let header: Option<Place> = definition.source.and_then(|source| Some(source.ast.header.as_ref()?.name.place));
        let refuse = |message: String| Box::new(support::Diagnostic::error(header.unwrap_or_default(), message));
        let Some(Source { ast, lexer: Some(lexer), .. }) = definition.source else {
            return Err(refuse("this grammar does not read text, and only compiled code can give it tokens".into()));
        };
        let compiled: Compiled = definition.pack(&built);
        if !lr_runtime::Tree::has_room_for(&Vocabulary::read(&compiled.vocabulary)) {
            let most: usize = lr_runtime::Tree::MOST_FIELDS;
            return Err(refuse(format!(
                "this grammar has more than the {most} names of fields that a tree can tell apart"
            )));
        }
        let parser = Parser::new((compiled, scan), |(compiled, scan)| Loaded::read(compiled.parts(), &**scan));
        let (grammar, goals) = (definition.grammar.clone(), Goals::new(definition.grammar, Some(ast)));
        let shared = Arc::new(Shared { parser, grammar, built, lexer: lexer.clone(), goals });
        Ok(Self { shared, entry: 0, warnings: Arc::default() })
    }

    /// What the macro would warn of.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The names of the grammar's entry points, in order. A new `Language` starts from the first.
    pub fn entries(&self) -> impl Iterator<Item = &str> {
        let grammar: &Grammar = &self.shared.grammar;
        grammar.productions[..grammar.entries].iter().map(|start| grammar.name(start.rhs[0]))
    }

    /// The name of the entry point that it starts from.
    pub fn entry_name(&self) -> &str {
        self.entries().nth(self.entry).unwrap_or_default()
    }

    /// The same grammar from the entry point with this `name`, if it has one. Nothing is built again.
    pub fn entry(&self, name: &str) -> Option<Self> {
        Some(Self { entry: self.entries().position(|entry| entry == name)?, ..self.clone() })
    }

    /// Whether the grammar has `#[bytes]`, so that its input need not be UTF-8.
    pub fn reads_bytes(&self) -> bool {
        self.shared.lexer.spec().bytes
    }

    /// The lossless tree of `text`, with its errors and repairs.
    ///
    /// If the grammar [reads bytes](Self::reads_bytes), call [`tree_of_bytes`](Self::tree_of_bytes). A text in which it cuts a
    /// character in two has no tree of `str`, and gets only an error that says so.
    #[must_use]
    pub fn tree<'input>(&self, text: &'input str) -> Tree<'_, 'input> {
        const CUT: &str = "this grammar reads bytes and cuts this character in two, so call `tree_of_bytes`";
        Tree::parse_as_bytes::<_, INLINE>(self.loaded(), self.start(), MAX_DEPTH, text)
            .unwrap_or_else(|at| Tree::unreadable(self.loaded(), self.start(), text, at, CUT))
    }

    /// The lossless tree of `bytes`, with its errors and repairs.
    ///
    /// Unless the grammar reads bytes, an input that is not UTF-8 gets only an error that says so.
    #[must_use]
    pub fn tree_of_bytes<'input>(&self, bytes: &'input [u8]) -> Tree<'_, 'input, [u8]> {
        match self.readable(bytes).len() {
            at if at < bytes.len() => Tree::unreadable(self.loaded(), self.start(), bytes, at, "this is not UTF-8"),
            _ => Tree::parse::<_, INLINE>(self.loaded(), self.start(), MAX_DEPTH, bytes),
        }
    }

    /// The tokens that can come after `prefix`; none if it has an error.
    ///
    /// It is text or bytes. Unless the grammar reads bytes, it ends where it stops being UTF-8.
    pub fn expected_after<'a, S: AsRef<[u8]> + ?Sized>(&'a self, prefix: &S) -> Expected<Names<'a>> {
        job(self.loaded(), self.start()).expected_after_text(self.readable(prefix.as_ref()))
    }

    /// The tokens that can come after the text before `offset`, once recovery has got past its errors. An offset inside a
    /// character counts as its start, and one past the end of `text` as that end.
    pub fn expected_at<'a, S: AsRef<[u8]> + ?Sized>(&'a self, text: &S, offset: usize) -> Expected<Names<'a>> {
        let (bytes, loaded) = (self.readable(text.as_ref()), self.loaded());
        let end: usize = (0..=offset.min(bytes.len())).rfind(|&at| loaded.lexer.is_boundary(bytes, at)).unwrap_or(0);
        job(loaded, self.start()).expected_after_errors(&bytes[..end])
    }

    /// As much of `bytes` as the lexer can be given.
    fn readable<'input>(&self, bytes: &'input [u8]) -> &'input [u8] {
        if self.reads_bytes() {
            return bytes;
        }
        &bytes[..str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len)]
    }

    pub(super) fn loaded(&self) -> &Loaded<'_> {
        self.shared.parser.borrow_dependent()
    }

    pub(super) fn start(&self) -> State {
        self.shared.parser.borrow_owner().0.table.starts[self.entry]
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Language").field("entry", &self.entry_name()).finish_non_exhaustive()
    }
}
