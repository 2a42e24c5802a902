//! The entries of `tokens` that random grammars choose from.

use crate::model::Features;
use fastrand::Rng;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Switch {
    #[default]
    Stay,
    Enter(&'static str),
    Leave,
    Replace(&'static str),
}

/// An entry of `tokens`.
#[derive(Clone, Default)]
pub struct Entry {
    /// As the rules spell it. A skip has none.
    pub name: String,
    pub text: &'static str,
    pub is_literal: bool,
    pub is_soft: bool,
    pub priority: i32,
    pub before: Option<&'static str>,
    pub not_before: Option<&'static str>,
    /// What ends it, and whether that is `#[nested]`.
    pub closing: Option<(&'static str, bool)>,
    /// `line_start` or `input_start`.
    pub anchor: Option<&'static str>,
    pub joins: bool,
    pub can_be_missing: bool,
    pub mode: &'static str,
    pub switch: Switch,
    /// Texts that it matches.
    pub samples: Vec<&'static str>,
}

fn pattern(name: &str, text: &'static str, samples: &[&'static str]) -> Entry {
    Entry { name: name.into(), text, mode: "Main", samples: samples.into(), ..Entry::default() }
}

fn named(name: &str, text: &'static str) -> Entry {
    Entry { is_literal: true, ..pattern(name, text, &[text]) }
}

fn literal(text: &'static str) -> Entry {
    named(&format!("{text:?}"), text)
}

impl Entry {
    pub fn declaration(&self) -> String {
        let look = |word, pattern: Option<&str>| pattern.map(|pattern| format!("#[{word}(r#\"{pattern}\"#)] "));
        let parts = [
            look("before", self.before),
            look("not_before", self.not_before),
            self.closing.and_then(|(pattern, nests)| look(if nests { "nested" } else { "until" }, Some(pattern))),
            self.anchor.map(|anchor| format!("#[{anchor}] ")),
            if let Switch::Replace(mode) = self.switch { Some(format!("#[switch({mode})] ")) } else { None },
            (self.priority != 0).then(|| format!("#[priority({})] ", self.priority)),
            self.can_be_missing.then(|| "#[missing(\"\")] ".into()),
            self.joins.then(|| "#[joins] ".into()),
            (self.switch == Switch::Leave).then(|| "#[leave] ".into()),
            if let Switch::Enter(mode) = self.switch { Some(format!("#[enter({mode})] ")) } else { None },
            self.is_soft.then(|| "soft ".into()),
            self.name.is_empty().then(|| "skip ".into()),
            self.name.starts_with(char::is_uppercase).then(|| format!("{} = ", self.name)),
            Some(if self.is_literal { format!("{:?}", self.text) } else { format!("r#\"{}\"#", self.text) }),
        ];
        parts.into_iter().flatten().collect()
    }
}

/// Each group of entries that `features` allow, with a chance of a half or more.
pub fn entries(rng: &mut Rng, [_, soft, modes, look, layout, _, delimiters, _]: Features) -> Vec<Entry> {
    let make_soft = |entry| Entry { is_soft: true, ..entry };
    let within = |mode, switch, entry| Entry { mode, switch, ..entry };
    let closed = |closing, nests, entry| Entry { closing: Some((closing, nests)), ..entry };
    let anchored = |anchor, entry| Entry { anchor: Some(anchor), ..entry };
    let groups = [
        (true, vec![pattern("Text", "'[^']*'", &["''", "'a\n b'", "'( long enough to be remembered )'"])]),
        (true, vec![pattern("", r"/\*[^*]*\*/", &["/**/", "/*\n*/", "/*a\n  b*/"]), literal("/"), literal("*")]),
        (layout, vec![Entry { joins: true, ..pattern("", r"\\\n", &["\\\n"]) }]),
        (soft, vec![make_soft(literal(">>"))]),
        (soft, vec![make_soft(literal("ab"))]),
        (soft, vec![make_soft(pattern("Any", "[ab>][ab>x]*", &["a", ">x", "b>>"]))]),
        (soft, vec![make_soft(pattern("Regex", "/[^/\\n]+/", &["/a/", "/*a*/", "/ ( /"]))]),
        (look, vec![Entry { before: Some(r" *\("), priority: 1, ..pattern("Call", "[ab]+", &["a", "ba"]) }]),
        (look, vec![Entry { not_before: Some(r"[b\n]"), ..named("Lone", "c") }, literal("c")]),
        (look, vec![Entry { before: Some("[^;]*;"), is_soft: soft, ..named("Far", "y") }, literal("y")]),
        (
            modes,
            vec![
                within("Main", Switch::Enter("Quoted"), named("Open", "\"")),
                within("Main", Switch::Leave, literal("}")),
                within("Quoted", Switch::Stay, pattern("Chars", r#"[^"{]+"#, &["a", "x\n (", ">>"])),
                within("Quoted", Switch::Enter("Main"), literal("{")),
                within("Quoted", Switch::Leave, named("Close", "\"")),
            ],
        ),
        (
            modes,
            vec![
                within("Main", Switch::Enter("Note"), Entry { samples: vec!["[]", "[a[\n] ]"], ..named("", "[") }),
                within("Note", Switch::Stay, pattern("", r"[^\[\]]+", &[])),
                within("Note", Switch::Enter("Note"), Entry { samples: Vec::new(), ..named("", "[") }),
                within("Note", Switch::Leave, Entry { samples: Vec::new(), ..named("", "]") }),
            ],
        ),
        (
            delimiters,
            vec![closed(
                r">\k<t>>",
                false,
                pattern("Long", "<(?<t>=*)<", &["<<>>", "<=<a>>\n long enough to be remembered>=>"]),
            )],
        ),
        (
            delimiters,
            vec![closed(r"\)%", true, pattern("", r"%\(", &["%()%", "%(%(\n)% long enough to be remembered )%"]))],
        ),
        (
            delimiters,
            vec![Entry { is_soft: soft, ..closed("!+", false, pattern("Shout", ">!", &[">!!", ">! a\n!!"])) }],
        ),
        (delimiters, vec![anchored("line_start", Entry { is_soft: soft, ..pattern("Head", "x+", &["x", "xx"]) })]),
        (delimiters, vec![anchored("input_start", pattern("", "[#x]+>", &["#>"]))]),
        (
            delimiters,
            vec![
                within("Main", Switch::Enter("Doc"), pattern("Begin", "@-?(?<t>[ab]+)\n", &["@ab\n", "@-ab\n"])),
                within(
                    "Doc",
                    Switch::Stay,
                    pattern("Line", "[^\n$&]+|\n", &["\n", "\n", "abb", "ab long enough to be remembered"]),
                ),
                within("Doc", Switch::Enter("Inner"), literal("$")),
                within("Doc", Switch::Replace("Inner"), literal("&")),
                within("Inner", Switch::Leave, literal(";")),
                Entry {
                    not_before: look.then_some("[^\n]"),
                    is_soft: soft,
                    ..anchored(
                        "line_start",
                        within(
                            "Doc",
                            Switch::Leave,
                            pattern("Finish", r" *\k<t>", &["ab", "  ab", "                    ab"]),
                        ),
                    )
                },
            ],
        ),
    ];
    let always = [pattern("", r"[ \n]+", &["\n", "\n  "]), pattern("Name", "[ab]+", &["a", "ab", "bb"])];
    let chosen =
        groups.into_iter().filter(|(is_allowed, _)| *is_allowed && rng.u8(..5) < 3).flat_map(|(_, group)| group);
    always.into_iter().chain(["x", ">", ";", "(", ")", "d", "e"].map(literal)).chain(chosen).collect()
}
