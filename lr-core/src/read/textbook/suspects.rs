//! Notes on terminals that their author may have meant as something else: a nonterminal, a bar, ε, a range or EBNF.
//!
//! Nothing here changes the grammar. A terminal that is quoted or declared is never suspect.

use super::Log;
use super::alternatives::{Alternative, bodies};
use super::atom::{Atom, Kind, is_short, list, span, spell};
use super::split::Names;
use std::collections::{HashMap, HashSet};

/// What people write for ε, in lower case. It is suspect as a whole alternative.
const EMPTY_SIGNS: &str = "# @ ^ & ~ _ ∅ ø ⌀ φ ϕ ξ £ ¢ є э ϶ ℰ ∧ ⊥ □ ◻ ␣ <> \\e \\0 eps epsilon epsilom epsylon empty \
    emptystring lambda lamda null nil none nothing void blank ε λ";

/// Signs for ε that are as often operators. A list of operators, or a longer alternative that has one, clears it.
const OPERATOR_EMPTY_SIGNS: &str = "- -- ! ? . % () [] {}";

/// What people write for `|`, besides `/`. These are suspect only where no rule has two alternatives.
const BAR_SIGNS: &str = "\\ ! + , ; or OR l ‖ ∥ ∨ ∪";

/// The tags that text copied from a web page can keep.
const TAGS: [&str; 6] = ["<br", "</pre>", "</code>", "</p>", "</li>", "</div>"];

/// Writes the notes, and gives the first sign of EBNF.
pub fn note_suspects(alternatives: &[Alternative], names: &Names, log: &mut Log) -> Option<Atom> {
    let survey = Survey::new(alternatives, names);
    note_missing_rules(alternatives, names, log);
    let mut first: Option<Atom> = None;
    for alternative in alternatives {
        let body: &[Atom] = &alternative.body;
        let mut note = |sign: &Atom, advice: &str| {
            let text: &str = &sign.text;
            log.note(sign.place, format!("`{text}` is read as a terminal, as `'{text}'` would be; {advice}"));
        };
        let ebnf: Option<&Atom> = survey.ebnf(alternative);
        if let Some(sign) = survey.bar(alternative).filter(|sign| ebnf.is_none() || sign.text.contains('/')) {
            note(sign, "write `|` between alternatives");
        }
        if survey.is_empty_sign(alternative) {
            note(&body[0], "write `ε` for the empty string");
        }
        if let Some(sign) = survey.bare(body).find(|symbol| TAGS.iter().any(|tag| symbol.text.contains(tag))) {
            note(sign, "remove any HTML from the grammar");
        }
        if let Some(sign) = ebnf {
            note(sign, "EBNF is not read, so write an option, a repetition or a group as a rule of its own");
            first.get_or_insert_with(|| sign.clone());
        }
        if let Some(range) = survey.range(body) {
            let advice: &str = "write each alternative out, or quote a terminal";
            log.note(span(range), format!("`{}` is read as it stands, and not as a range; {advice}", spell(range)));
        }
    }
    // A textbook quotes only what is also notation, such as a bar.
    if survey.quoted.iter().any(|text| !["|", "||", "->", ";"].contains(text)) {
        log.ebnf = first.as_ref().map(|sign| sign.place);
    }
    first
}

/// What the whole text shows of its author's habits.
struct Survey<'a> {
    names: &'a Names,
    /// The number of alternatives of each nonterminal.
    choices: HashMap<&'a str, usize>,
    /// For each nonterminal, how many of its alternatives are one piece of punctuation.
    operators: HashMap<&'a str, usize>,
    /// The symbols of the alternatives that have several.
    in_sequences: HashSet<&'a str>,
    /// The terminals that are quoted somewhere.
    quoted: HashSet<&'a str>,
    /// Whether terminals or nonterminals are marked, so that what is unmarked may be neither.
    is_marked: bool,
    /// Whether some rule has a `|`.
    has_bar: bool,
    /// Whether some alternative ends in `-` after another symbol.
    has_postfix_minus: bool,
}

impl<'a> Survey<'a> {
    fn new(alternatives: &'a [Alternative], names: &'a Names) -> Self {
        let mut choices: HashMap<&str, usize> = HashMap::new();
        let mut operators: HashMap<&str, usize> = HashMap::new();
        for Alternative { head, body, .. } in alternatives {
            let is_operator: bool = matches!(&body[..], [only] if !only.text.contains(char::is_alphanumeric));
            *choices.entry(&head.text).or_default() += 1;
            *operators.entry(&head.text).or_default() += usize::from(is_operator);
        }
        let sequences = alternatives.iter().map(|alternative| &alternative.body).filter(|body| body.len() > 1);
        let quoted = bodies(alternatives).filter(|symbol| symbol.kind == Kind::Quoted);
        let quoted: HashSet<&str> = quoted.map(|symbol| &*symbol.text).collect();
        Self {
            names,
            choices,
            operators,
            in_sequences: sequences.flatten().map(|symbol| &*symbol.text).collect(),
            // A bar must be quoted in any style.
            is_marked: quoted.iter().any(|text| !text.starts_with('|'))
                || bodies(alternatives).any(|symbol| symbol.kind == Kind::Angled),
            quoted,
            has_postfix_minus: alternatives.iter().any(|it| matches!(&it.body[..], [_, .., last] if last.is_any("-"))),
            has_bar: alternatives.windows(2).any(|pair| pair[0].head.place == pair[1].head.place),
        }
    }

    /// Whether `symbol` is a terminal only because nothing says otherwise.
    fn is_bare(&self, symbol: &Atom) -> bool {
        symbol.kind != Kind::Quoted && !self.names.contains(&symbol.text)
    }

    fn bare<'b>(&self, body: &'b [Atom]) -> impl Iterator<Item = &'b Atom> {
        body.iter().filter(|symbol| self.is_bare(symbol))
    }

    fn is_only(&self, alternative: &Alternative) -> bool {
        self.choices[&*alternative.head.text] == 1
    }

    /// A sign that may stand for `|`.
    fn bar<'b>(&self, alternative: &'b Alternative) -> Option<&'b Atom> {
        let body: &[Atom] = &alternative.body;
        let is_slash = |symbol: &&Atom| -> bool {
            let joins = |(left, right): (&str, &str)| !left.ends_with('<') && !right.starts_with(['/', '>']);
            symbol.text.split_once('/').is_some_and(joins) && (body.len() > 1 || symbol.text.len() > 1)
        };
        let slash: Option<&Atom> =
            self.bare(body).find(is_slash).filter(|_| !self.has_bar || self.is_only(alternative));
        let has_no_choice: bool = !self.has_bar && !self.quoted.contains("|") && self.is_only(alternative);
        let inner: &[Atom] = body.get(1..body.len().saturating_sub(1)).unwrap_or_default();
        let other: Option<&Atom> = self.bare(inner).find(|symbol| is_among(BAR_SIGNS, &symbol.text));
        slash.or(other.filter(|_| has_no_choice && self.choices.values().all(|&count| count == 1)))
    }

    fn is_empty_sign(&self, Alternative { head, body, .. }: &Alternative) -> bool {
        let [only] = &body[..] else { return false };
        let text: String = only.text.to_lowercase();
        let is_operator: bool = self.operators[&*head.text] > 1 || self.in_sequences.contains(&*only.text);
        let is_word: bool =
            is_among(EMPTY_SIGNS, text.trim_matches(['(', ')', '[', ']', '{', '}', '<', '>', '\\', '%']));
        self.is_bare(only)
            && (is_among(OPERATOR_EMPTY_SIGNS, &text) && !is_operator
                || (is_word || is_among(EMPTY_SIGNS, &text)) && !(is_operator && text.contains(char::is_alphabetic)))
    }

    /// Dots, or the likes of `a-z` and `0 to 9`.
    fn range<'b>(&self, body: &'b [Atom]) -> Option<&'b [Atom]> {
        let is_dot = |symbol: &Atom| -> bool { self.is_bare(symbol) && symbol.is_any(".·") };
        let is_ellipsis = |symbol: &Atom| -> bool {
            let text: &str = &symbol.text;
            self.is_bare(symbol)
                && (text.contains("..") || text.contains(['…', '⋯', '‥']) || is_among("etc etc.", text))
        };
        let mut runs = body.chunk_by(|left, right| is_dot(left) && is_dot(right));
        let dots: Option<&[Atom]> = runs.find(|run| run.len() > 1 || is_ellipsis(&run[0]));
        let is_all_terminals: bool = body.iter().all(|symbol| symbol.kind == Kind::Quoted || self.is_bare(symbol));
        let has_sign: bool = self.bare(body).any(|symbol| symbol.text.contains(['-', '~']) || symbol.text == "to");
        dots.or((is_all_terminals && has_sign && is_interval(&spell(body))).then_some(body))
    }

    /// The first sign that may be EBNF.
    fn ebnf<'b>(&self, alternative: &'b Alternative) -> Option<&'b Atom> {
        let body: &[Atom] = &alternative.body;
        let last_closer: usize =
            body.iter().rposition(|it| self.is_bare(it) && it.text.contains([']', '}'])).map_or(0, |at| at + 1);
        let is_sign = |&at: &usize| -> bool {
            self.is_bare(&body[at])
                && (at < last_closer && self.opens_option(alternative, at)
                    || self.repeats(alternative, at)
                    || self.is_iso_punctuation(body, at))
        };
        (0..body.len()).find(is_sign).map(|at| &body[at])
    }

    /// Whether the symbol at `at` is a `[` or `{` that may open an option or a repetition.
    fn opens_option(&self, alternative: &Alternative, at: usize) -> bool {
        let Alternative { head, body, .. } = alternative;
        let text: &str = &body[at].text;
        let is_hollow: bool =
            text.contains("[]") || text.contains("{}") || body.get(at + 1).is_some_and(|next| next.is_any("]}"));
        // `F -> [ E ] | id` and `S -> [ S ] S | ε` are how books write brackets that are terminals.
        let is_whole: bool = at == 0 && body.len() == 3 && body[2].is_any("]}");
        let is_nested: bool = is_short(&head.text)
            && matches!(&body[at + 1..], [inner, close, ..] if inner.text == head.text && close.is_any("]}"));
        let is_usual: bool = !self.is_marked && !self.is_only(alternative) && (is_whole || is_nested);
        text.contains(['[', '{']) && !is_hollow && !is_usual
    }

    /// Whether the symbol at `at` ends in a `*`, `+` or `?` that has an operand before it and none after.
    fn repeats(&self, alternative: &Alternative, at: usize) -> bool {
        let Alternative { head, body, .. } = alternative;
        let symbol: &Atom = &body[at];
        let Some(stem) = symbol.text.strip_suffix(['*', '+', '?', '⁺']) else { return false };
        let is_operand = |text: &str| -> bool { text.ends_with(|c: char| c.is_alphanumeric() || ")]}>'^".contains(c)) };
        let follows_operand: bool = match body[..at].last() {
            Some(before) if stem.is_empty() || stem == "^" => before.kind == Kind::Quoted || is_operand(&before.text),
            _ => is_operand(stem),
        };
        let is_attached: bool = symbol.gap == 0 || !stem.is_empty();
        let is_last: bool = body.get(at + 1).is_none_or(|next| {
            next.is_any(")]}") || is_attached && next.gap > 0 || symbol.is_any("?") && is_attached && self.is_marked
        });
        // `R -> R*` and `S -> S S +` define a postfix operator.
        let is_postfix: bool = body[0].text == head.text && at + 1 == body.len() && !self.is_only(alternative);
        // So does `A -> S +` beside `B -> S -`, since no repetition is written with a minus.
        let is_arithmetic: bool = !is_attached && self.has_postfix_minus;
        follows_operand && is_last && (self.is_marked || !(is_postfix || is_arithmetic))
    }

    /// Whether the symbol at `at` opens a comment, or is a bare comma or parenthesis among quoted terminals.
    fn is_iso_punctuation(&self, body: &[Atom], at: usize) -> bool {
        let symbol: &Atom = &body[at];
        let is_quoted = |at: usize| body.get(at).is_some_and(|it| it.kind == Kind::Quoted && !it.text.starts_with('|'));
        let opens_comment: bool = symbol.text.starts_with("(*")
            || symbol.is_any("(") && body.get(at + 1).is_some_and(|next| next.is_any("*") && next.gap == 0);
        opens_comment
            || (symbol.text.ends_with(',') || symbol.is_any("(")) && is_quoted(at + 1)
            || symbol.is_any(",)") && at > 0 && is_quoted(at - 1)
            || symbol.is_any("(,") && self.quoted.contains(&*symbol.text)
            || symbol.is_any(",") && symbol.gap == 0 && self.is_marked && !self.quoted.is_empty()
    }
}

fn is_among(words: &str, text: &str) -> bool {
    words.split(' ').any(|word| word == text)
}

/// Whether `text` is like `a-z`, `0to9` or `[A-Za-z]`.
fn is_interval(text: &str) -> bool {
    let characters: Vec<char> = text.replace("to", "-").trim_start_matches(['[', '(', '^']).chars().collect();
    let [low, '-' | '~', high, rest @ ..] = &characters[..] else { return false };
    let classes: [fn(char) -> bool; 3] = [char::is_lowercase, char::is_uppercase, char::is_numeric];
    let is_word: bool = rest.first().is_some_and(|next| next.is_alphabetic()) && rest.get(1) != Some(&'-');
    low < high && !is_word && classes.iter().any(|class| class(*low) && class(*high))
}

/// Points out the terminals that look like nonterminals.
fn note_missing_rules(alternatives: &[Alternative], names: &Names, log: &mut Log) {
    let has_capitals: bool = names.heads.iter().any(|head| head.starts_with(char::is_uppercase));
    let mut seen: HashSet<&str> = HashSet::new();
    let mut capitals: Vec<&Atom> = Vec::new();
    for symbol @ Atom { kind, text, place, .. } in bodies(alternatives).filter(|symbol| symbol.kind != Kind::Quoted) {
        if names.contains(text) || !seen.insert(text) {
            continue;
        }
        if *kind == Kind::Angled {
            log.warn(
                *place,
                format!("`{text}` has no rule, and is read as a terminal"),
                "give it a rule, or declare it with `%token`",
            );
        } else if names.heads.contains(&format!("<{text}>")) {
            log.note(*place, format!("`{text}` is read as a terminal, not as `<{text}>`"));
        } else if has_capitals && text.starts_with(char::is_uppercase) {
            capitals.push(symbol);
        }
    }
    if let Some(first) = capitals.first() {
        let verb: &str = if capitals.len() == 1 {
            "has no rule, and is read as a terminal"
        } else {
            "have no rules, and are read as terminals"
        };
        log.note(first.place, format!("{} {verb}", list(capitals.iter().map(|symbol| &*symbol.text))));
    }
}
