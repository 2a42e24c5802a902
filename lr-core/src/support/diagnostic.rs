//! What is wrong with a grammar, as data. lr-macros and lr-cli only render it.

/// How many mistakes of a grammar get a "did you mean", since each is compared with every name.
pub const MOST_SUGGESTIONS: usize = 20;

/// A stretch of a grammar's source, in the units of the reader that made it.
///
/// The text readers count bytes. The `grammar!` reader counts tokens, and keeps the span of each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// The first unit.
    pub start: usize,
    /// The unit after the last.
    pub end: usize,
}

impl Place {
    /// The place from `start` up to `end`.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// Whether `other` is inside it.
    pub fn contains(self, other: Self) -> bool {
        self.to(other) == self
    }

    /// The smallest place that covers both.
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// No parser can be made.
    Error,
    /// The parser works, but probably not as its author meant.
    Warning,
}

/// One mistake in a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// Whether it warns of something that does harm, as opposed to nothing. `#[allow(unused)]` does not silence those.
    pub is_pitfall: bool,
    /// One line that names the cause.
    pub message: String,
    /// What to underline.
    pub place: Place,
    /// Other places that take part, each with a phrase such as "first defined".
    pub labels: Vec<(Place, String)>,
    /// Explanations, which may have several lines.
    pub notes: Vec<String>,
    /// What to do about it; text to paste is on indented lines of its own.
    pub helps: Vec<String>,
}

impl Diagnostic {
    /// An error at `place`.
    pub fn error(place: Place, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            is_pitfall: false,
            message: message.into(),
            place,
            labels: Vec::new(),
            notes: Vec::new(),
            helps: Vec::new(),
        }
    }

    /// A warning at `place`.
    pub fn warning(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, message) }
    }

    /// A warning at `place` that the parser will probably do the wrong thing.
    pub fn pitfall(place: Place, message: impl Into<String>) -> Self {
        Self { is_pitfall: true, ..Self::warning(place, message) }
    }

    /// Adds a second place.
    #[must_use]
    pub fn label(mut self, place: Place, text: impl Into<String>) -> Self {
        self.labels.push((place, text.into()));
        self
    }

    /// Adds an explanation.
    #[must_use]
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Adds advice.
    #[must_use]
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.helps.push(text.into());
        self
    }

    /// Adds "did you mean", if one of `known` is close to `name`.
    #[must_use]
    pub fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let allowed: usize = name.chars().count().max(3) / 3;
        let near = known.into_iter().filter(|other| other.len().abs_diff(name.len()) <= 4 * allowed);
        match near.map(|other| (distance(name, other), other)).min_by_key(|&(edits, _)| edits) {
            Some((edits, other)) if edits <= allowed => self.help(format!("did you mean `{other}`?")),
            _ => self,
        }
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Whether any of `diagnostics` stops the build.
pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}

/// The edits between the first 64 letters of two names. Case is ignored, and swapping neighbours is one edit.
fn distance(left: &str, right: &str) -> usize {
    let letters = |text: &str| -> Vec<char> { text.to_lowercase().chars().take(64).collect() };
    let left: Vec<char> = letters(left);
    let right: Vec<char> = letters(right);
    let mut rows: Vec<Vec<usize>> = vec![(0..=right.len()).collect()];
    for i in 0..left.len() {
        let mut row: Vec<usize> = vec![i + 1];
        for j in 0..right.len() {
            let mut best: usize =
                (rows[i][j] + usize::from(left[i] != right[j])).min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && left[i] == right[j - 1] && left[i - 1] == right[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[left.len()][right.len()]
}
