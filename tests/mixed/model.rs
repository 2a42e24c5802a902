//! Random grammars that mix forks, soft tokens, modes, look-ahead, layout, `error`, delimiters and guards, and random text for them.

use crate::entries::{Entry, Switch, entries};
use fastrand::Rng;

/// A `layout` block. Its tokens are `First`, `Nl`, `In`, `De` and `Semi`, and its brackets are round.
#[derive(Clone, Default)]
pub struct Layout {
    /// An entry for `First` comes before that of `Nl`, if it has a token to come before.
    pub first_before: Vec<String>,
    pub is_first_soft: bool,
    /// What closes the pair of `blocks` that `"d"` opens, if there is one.
    pub brace: Option<&'static str>,
    pub newline: bool,
    pub is_soft: bool,
    /// The tokens that `Nl` may come after, and before; all if there are none.
    pub after: Vec<String>,
    pub before: Vec<String>,
    pub indent: bool,
    pub brackets: bool,
    pub implied: bool,
    pub implied_before: Vec<String>,
}

impl Layout {
    pub fn is_used(&self) -> bool {
        self.newline || self.indent || self.implied
    }

    fn text(&self) -> String {
        let list = |word, tokens: &[String]| {
            if tokens.is_empty() { String::new() } else { format!(" {word} {}", tokens.join(" ")) }
        };
        let (soft, after) = (if self.is_soft { "soft " } else { "" }, list("after", &self.after));
        let first_soft = if self.is_first_soft { "soft " } else { "" };
        let entries = [
            self.first_before.first().map(|token| format!("{first_soft}newline First before {token}; ")),
            self.brace.map(|closing| format!("blocks \"d\" {closing}; ")),
            self.newline.then(|| format!("{soft}newline Nl{after}{}; ", list("before", &self.before))),
            self.indent.then(|| "indent In De; ".into()),
            self.brackets.then(|| "brackets \"(\" \")\"; ".into()),
            self.implied.then(|| format!("implied Semi{}; ", list("before", &self.implied_before))),
        ];
        if self.is_used() {
            format!("layout {{ {}}}", String::from_iter(entries.into_iter().flatten()))
        } else {
            "".into()
        }
    }
}

pub const FEATURES: [&str; 8] =
    ["forks", "soft tokens", "modes", "look-ahead", "layout", "`error`", "delimiters", "lines in rules"];

/// Which of [`FEATURES`] a grammar may use.
pub type Features = [bool; FEATURES.len()];

pub struct Model {
    pub features: Features,
    pub header: &'static str,
    pub entries: Vec<Entry>,
    pub layout: Layout,
    /// The symbols of each alternative of each rule. Rule `n` is `rn`, and the first is the entry point.
    pub rules: Vec<Vec<Vec<String>>>,
}

fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

impl Model {
    /// It may well have conflicts, or other errors.
    pub fn random(rng: &mut Rng, features: Features) -> Self {
        let [forks, .., has_layout, has_error, _, has_lines] = features;
        let mut entries = entries(rng, features);
        // Where a token cannot be inserted, a search for a repair often spends all its budget, which is slow.
        let may_insert = rng.u8(..16) > 0;
        entries
            .iter_mut()
            .for_each(|entry| entry.can_be_missing = may_insert && entry.name.starts_with(char::is_uppercase));
        let is_plain = |entry: &&Entry| !entry.name.is_empty() && entry.mode == "Main" && entry.switch == Switch::Stay;
        let plain: Vec<&Entry> = entries.iter().filter(is_plain).collect();
        // A few tokens, used often, make for more forks. Soft ones and look-aheads are the likeliest.
        let is_special = |entry: &&&Entry| {
            entry.is_soft || entry.closing.is_some() || entry.before.or(entry.not_before).or(entry.anchor).is_some()
        };
        let mut tokens: Vec<String> = plain.iter().filter(is_special).map(|entry| entry.name.clone()).collect();
        tokens.extend(["Name", "\">\""].map(String::from));
        tokens.extend((0..2).map(|_| pick(rng, &plain).name.clone()));
        let some = |rng: &mut Rng| Vec::from_iter((rng.u8(..3) == 0).then(|| pick(rng, &tokens)));
        let mut layout = Layout::default();
        while has_layout && !layout.is_used() {
            let [newline, is_soft, indent, brackets, implied] = [(); 5].map(|()| rng.bool());
            let [after, before, implied_before] = [(); 3].map(|()| some(rng));
            let first_before = if has_lines { some(rng) } else { Vec::new() };
            let (is_first_soft, brace) =
                (rng.bool(), pick(rng, &[None, Some("\"e\""), Some("\")\"")]).filter(|_| has_lines));
            layout = Layout {
                first_before,
                is_first_soft,
                brace,
                newline,
                is_soft,
                after,
                before,
                indent,
                brackets,
                implied,
                implied_before,
            };
        }
        let ends = [(layout.newline, "Nl"), (layout.implied, "Semi"), (!layout.first_before.is_empty(), "First")];
        let ends = ends.into_iter().filter(|end| end.0).map(|end| end.1);
        let mut phrases = vec!["$", "$", "$ $", "$ @", "@ $", "@", "@ $ @", "$ @ $", "$ $ $", "", "\"(\" @ \")\""];
        if layout.indent {
            phrases.extend([if layout.newline { "$ Nl In @ De" } else { "$ In @ De" }; 2]);
        }
        if entries.iter().any(|entry| entry.name == "Open") {
            phrases.extend(["Open Chars Close", "Open \"{\" @ \"}\" Close", "Open Chars \"{\" @ \"}\" Close"]);
        }
        if entries.iter().any(|entry| entry.name == "Begin") {
            phrases.extend([
                "Begin Finish",
                "Begin Line Line Finish",
                "Begin \"$\" @ \";\" Line Finish",
                "Begin \"&\" @ \";\"",
            ]);
        }
        if has_lines {
            phrases.extend(["$ ~ $", "$ ~ @", "@ ~ $", "~ $", "$ ~", "$ #", "#"]);
        }
        match layout.brace {
            Some("\"e\"") => phrases.extend(["\"(\" \"d\" @ \"e\" \")\"", "\"d\" @ \"e\""]),
            Some(_) => phrases.extend(["\"(\" \"d\" @ \")\" \")\"", "\"d\" @ \")\""]),
            None => {}
        }
        if has_error {
            phrases.extend(["error", "error $", "\"(\" error \")\""]);
        }
        let (count, ends) = (rng.usize(3..=5), ends.collect::<Vec<_>>());
        let alternative = |rng: &mut Rng| -> Vec<String> {
            let phrase = pick(rng, &phrases);
            let end = (!ends.is_empty() && !phrase.ends_with("De") && rng.u8(..3) == 0).then(|| pick(rng, &ends));
            let symbol = |word| match word {
                "$" => pick(rng, &tokens),
                "~" => pick(rng, &["same_line", "no_space"]).into(),
                "#" => pick(rng, &tokens) + pick(rng, &["{2}", "{1,2}"]),
                "@" => format!("r{}", rng.usize(..count)),
                _ => String::from(word),
            };
            phrase.split_whitespace().chain(end).map(symbol).collect()
        };
        let mut rules: Vec<Vec<_>> =
            (0..count).map(|_| (0..rng.usize(1..=3)).map(|_| alternative(rng)).collect()).collect();
        for _ in 0..if forks { rng.usize(1..=2) } else { 0 } {
            // Two rules that read the same keep a fork open, and what follows each then tells them apart.
            let (user, shared, next) = (rng.usize(1..3), alternative(rng), pick(rng, &tokens));
            for _ in 0..2 {
                let start = vec![format!("r{}", rules.len()), next.clone(), pick(rng, &tokens)];
                rules[user].push([start, alternative(rng)].concat());
                rules.push(vec![shared.clone()]);
            }
        }
        let lists = [["r1", "r0 r1"], ["", "r0 r1"], ["r1", "r1 r0"], ["r1", "r0 \";\" r1"]];
        if let Some(list) = lists.get(rng.usize(..6)) {
            rules[0] = list.iter().map(|phrase| phrase.split_whitespace().map(String::from).collect()).collect();
        }
        let headers = ["", "", "", "#[algorithm(lalr)]", "#[tables(compact)]", "#[recover(no_repair)]"];
        Self { features, header: pick(rng, &headers[..if has_error { 6 } else { 5 }]), entries, layout, rules }
    }

    /// The text of its `grammar!`. The action of each alternative logs its number.
    pub fn text(&self) -> String {
        let of = |mode| -> String {
            self.entries.iter().filter(|entry| entry.mode == mode).map(|entry| entry.declaration() + ", ").collect()
        };
        let modes = ["Quoted", "Note", "Doc", "Inner"].into_iter().filter(|mode| !of(*mode).is_empty());
        let base = |mode| if mode == "Inner" { ": Main" } else { "" };
        let modes: String = modes.map(|mode| format!("\n  mode {mode}{} {{ {} }}", base(mode), of(mode))).collect();
        let fork = if self.features[0] { "#[fork] " } else { "" };
        let mut text = format!("{fork}{} grammar G;\n", self.header);
        text += &format!("tokens {{ {}{modes}\n  {} }}\npub ", of("Main"), self.layout.text());
        for (rule, alternatives) in self.rules.iter().enumerate() {
            let written = |(number, symbols): (usize, &Vec<String>)| {
                format!("{} => act(\"{rule}.{number}\"), ", symbols.join(" "))
            };
            text += &format!("r{rule} {{ {}}}\n", alternatives.iter().enumerate().map(written).collect::<String>());
        }
        text
    }

    /// Adds the tokens of a derivation of `symbol`, unless it runs out of `fuel`.
    fn derive<'a>(&'a self, rng: &mut Rng, symbol: &'a str, fuel: &mut usize, tokens: &mut Vec<&'a str>) -> Option<()> {
        *fuel = fuel.checked_sub(1)?;
        match symbol.strip_prefix('r') {
            Some(rule) => {
                let alternative = rng.choice(&self.rules[rule.parse::<usize>().unwrap()])?;
                alternative.iter().try_for_each(|symbol| self.derive(rng, symbol, fuel, tokens))
            }
            None if symbol.ends_with("2}") => {
                let (token, _) = symbol.rsplit_once('{')?;
                (0..2).try_for_each(|_| self.derive(rng, token, fuel, tokens))
            }
            None => (symbol != "error").then(|| tokens.push(symbol)),
        }
    }

    /// Text that is meant to be valid. It is often not, since tokens run together and lines end where they may not.
    pub fn sentence(&self, rng: &mut Rng) -> String {
        let derive = |_| {
            let mut tokens = Vec::new();
            self.derive(rng, "r0", &mut 40, &mut tokens).map(|()| tokens)
        };
        let tokens = (0..4).filter_map(derive).max_by_key(Vec::len).unwrap_or_default();
        let skips = self
            .entries
            .iter()
            .filter(|entry| entry.name.is_empty() && entry.anchor.is_none())
            .flat_map(|entry| entry.samples.clone());
        let skips: Vec<&str> = skips.collect();
        let (mut text, mut depth, mut breaks, mut is_tight) = (String::new(), 0, false, false);
        for token in tokens {
            let Some(entry) = self.entries.iter().find(|entry| entry.name == token) else {
                depth = depth + usize::from(token == "In") - usize::from(token == "De");
                is_tight |= token == "no_space" && rng.u8(..4) > 0;
                breaks |= !["Semi", "same_line", "no_space"].contains(&token)
                    || rng.u8(..4) > if token == "Semi" { 0 } else { 2 };
                continue;
            };
            match rng.u8(..12) {
                _ if is_tight => {}
                _ if std::mem::take(&mut breaks) => text += &format!("\n{}", "  ".repeat(depth)),
                0 => text += pick(rng, &skips),
                1..6 if !text.is_empty() => text += " ",
                _ => {}
            }
            text += pick(rng, &entry.samples);
            is_tight = ["Open", "Chars", "\"}\"", "Begin", "Line"].contains(&token) || token == "\";\"" && rng.bool();
        }
        text + pick(rng, &["", "", "\n", " "])
    }

    /// `text` with a piece put in, or a character taken out, or both.
    pub fn damage(&self, rng: &mut Rng, text: &str) -> String {
        let samples = self.entries.iter().flat_map(|entry| entry.samples.iter().copied());
        let pieces: Vec<&str> = samples.chain(["?", "\n", "\n ", "\n    ", " ", "'", "/*", "[", "<=<", "%("]).collect();
        let (at, kind) = (rng.usize(..=text.len()), rng.u8(..3));
        let rest = &text[text.len().min(at + usize::from(kind != 0))..];
        [&text[..at], if kind == 1 { "" } else { pick(rng, &pieces) }, rest].concat()
    }
}
