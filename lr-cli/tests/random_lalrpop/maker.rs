//! Makes a small LALRPOP grammar from a seed. Few terminals are used twice, so that few grammars have conflicts.

use fastrand::Rng;

/// The features `on` and `my_feat` are set, and `off` is not.
const PREDICATES: [&str; 7] = [
    r#"feature = "on""#,
    r#"feature = "off""#,
    r#"feature = "my-feat""#,
    r#"not(feature = "on")"#,
    r#"not(feature = "off")"#,
    r#"all(feature = "on", not(feature = "off"))"#,
    r#"any(feature = "off", not(feature = "my-feat"))"#,
];

const MODES: [&str; 3] = ["\"red\"", "\"grey\"", "\"green\""];

/// Macros that any grammar may use, or leave unused.
pub const MACROS: &str = "Maybe<T> = T?;\nAround<T> = @L T @R;\n#[inline] Inlined<T> = @L T @R;\n";

pub struct Grammar {
    pub text: String,
    /// The names of its `pub` rules.
    pub entries: Vec<String>,
    /// A text for each terminal, whether or not a parser can take it.
    pub words: Vec<String>,
    pub reads_text: bool,
}

struct Maker {
    rng: Rng,
    reads_text: bool,
    terminals: usize,
    words: Vec<String>,
    rules: Vec<String>,
    /// The rules that are finished and can be used anywhere.
    shared: Vec<String>,
    /// Whether the rule being made has the parameters `T` and `Mode`.
    in_macro: bool,
}

impl Maker {
    fn one_in(&mut self, count: usize) -> bool {
        self.rng.usize(..count) == 0
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.rng.choice(choices).unwrap()
    }

    fn terminal(&mut self) -> String {
        if self.terminals > 0 && self.one_in(10) {
            return format!("\"t{}\"", self.rng.usize(1..=self.terminals));
        }
        self.terminals += 1;
        let number = self.terminals;
        self.words.push(format!("t{number}"));
        if self.reads_text && self.one_in(5) {
            self.words.push(format!("{number}#"));
            return format!("r\"{number}[#%]+\"");
        }
        format!("\"t{number}\"")
    }

    fn cfg(&mut self, rarity: usize) -> String {
        if self.one_in(rarity) { format!("#[cfg({})] ", self.pick(&PREDICATES)) } else { String::new() }
    }

    /// The first letter decides when LALRPOP inlines the rule. The last keeps it apart from the levels of another.
    fn name(&mut self) -> String {
        self.rules.push(String::new());
        format!("{}{}x", self.rng.uppercase(), self.rules.len())
    }

    fn symbol(&mut self, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 9 } else { 20 }) {
            0 => "@L".into(),
            1 => "@R".into(),
            2 | 3 if self.in_macro => "T".into(),
            4 if !self.shared.is_empty() => self.rng.choice(&self.shared).unwrap().clone(),
            2..=6 => self.terminal(),
            7 | 8 => self.terminal() + self.pick(&["?", "?", "*", "+"]),
            9 | 10 => self.rule(depth - 1, true),
            11 | 12 => self.rule(depth - 1, false) + self.pick(&["", "", "?", "*", "+"]),
            13 | 14 => format!("({} {}){}", self.sequence(depth - 1), self.terminal(), self.pick(&["", "?", "*"])),
            15 | 16 => format!("{}<{}>", self.pick(&["Around", "Inlined", "Inlined", "Maybe"]), self.argument(depth)),
            17 => self.levels(),
            _ => {
                let name = self.template(depth - 1);
                let mut call = || format!("{name}<{}, {}>", self.argument(depth), self.pick(&MODES));
                let (first, second) = (call(), call());
                if self.rng.bool() { first } else { format!("({first} {} {second})", self.terminal()) }
            }
        }
    }

    fn argument(&mut self, depth: usize) -> String {
        match self.rng.usize(..8) {
            0 => "()".into(),
            1..=3 => self.terminal(),
            _ => self.symbol(depth - 1),
        }
    }

    fn sequence(&mut self, depth: usize) -> String {
        let has_choices = self.one_in(3);
        let mut parts: Vec<String> = (0..self.rng.usize(1..=3)).map(|_| self.symbol(depth)).collect();
        for _ in 0..self.rng.usize(..3) {
            parts.insert(self.rng.usize(..=parts.len()), self.pick(&["@L", "@R"]).into());
        }
        let parts = parts.into_iter().map(|it| if has_choices && self.rng.bool() { format!("<{it}>") } else { it });
        parts.collect::<Vec<String>>().join(" ")
    }

    /// Symbols that cannot all be empty.
    fn body(&mut self, depth: usize) -> String {
        let (terminal, rest) = (self.terminal(), self.sequence(depth));
        if self.one_in(3) { format!("{rest} {terminal}") } else { format!("{terminal} {rest}") }
    }

    /// It may note that it ran, or fail. That of an inline rule seldom does.
    fn action(&mut self, is_inline: bool) -> String {
        let value = format!("show({}, (<>))", self.rng.u8(..));
        match self.rng.usize(..if is_inline { 20 } else { 4 }) {
            0 => format!("=>? seldom_fail({value})"),
            1 | 2 => format!("=> note(log, {value})"),
            _ => format!("=> {value}"),
        }
    }

    fn alternatives(&mut self, depth: usize, is_inline: bool) -> String {
        let mut text = String::new();
        for number in 0..self.rng.usize(1..=2) {
            let is_optional = number > 0 || !is_inline && self.one_in(3);
            let cfg = if is_optional { self.cfg(2) } else { String::new() };
            let condition = if is_optional && self.in_macro && self.rng.bool() {
                let tests = ["== \"red\"", "!= \"red\"", "== \"grey\"", "~~ \"^gre\"", "!~ \"n$\""];
                format!("if Mode {} ", self.pick(&tests))
            } else {
                String::new()
            };
            text += &format!("    {cfg}{} {condition}{},\n", self.body(depth), self.action(is_inline));
        }
        text
    }

    fn rule(&mut self, depth: usize, can_be_empty: bool) -> String {
        let in_macro = std::mem::replace(&mut self.in_macro, false);
        let (name, is_inline) = (self.name(), self.one_in(3));
        let inline = if is_inline { "#[inline] " } else { "" };
        let mut guards = vec![String::new()];
        if self.one_in(10) {
            let predicate = self.pick(&PREDICATES);
            guards = vec![format!("#[cfg({predicate})] "), format!("#[cfg(not({predicate}))] ")];
        }
        for cfg in &guards {
            let text = if guards.len() == 1 && self.one_in(5) {
                format!("{inline}{name} = {};\n", self.body(depth))
            } else {
                let mut alternatives = self.alternatives(depth, is_inline);
                if can_be_empty {
                    let empty = self.pick(&["=> String::new()", "@L @R => show(0, (<>))", "@R => show(0, <>)"]);
                    alternatives += &format!("    {}{empty},\n", self.cfg(5));
                }
                format!("{cfg}{inline}{name}: String = {{\n{alternatives}}};\n")
            };
            self.rules.push(text);
        }
        self.shared.extend((!can_be_empty).then(|| name.clone()));
        self.in_macro = in_macro;
        name
    }

    /// A macro with a symbol and a string as its parameters.
    fn template(&mut self, depth: usize) -> String {
        let in_macro = std::mem::replace(&mut self.in_macro, true);
        let (name, is_inline) = (self.name(), self.one_in(3));
        let (inline, alternatives) = (if is_inline { "#[inline] " } else { "" }, self.alternatives(depth, is_inline));
        self.rules.push(format!("{inline}{name}<T, Mode>: String = {{\n{alternatives}}};\n"));
        self.in_macro = in_macro;
        name
    }

    /// A rule with `#[precedence]`.
    fn levels(&mut self) -> String {
        let name = self.name();
        let mut text =
            format!("{name}: String = {{\n    #[precedence(level = \"0\")] {} => show(0, <>),\n", self.terminal());
        let mut levels = [1, 2, 10];
        self.rng.shuffle(&mut levels);
        for level in &levels[..self.rng.usize(1..=3)] {
            let side = self.pick(&["left", "right", "none", "all"]);
            let mut attributes = format!("#[precedence(level = \"{level}\")] #[assoc(side = \"{side}\")] ");
            for _ in 0..if self.one_in(4) { 2 } else { 1 } {
                let left = if side == "all" { "@L" } else { &name };
                let (cfg, operator, action) = (self.cfg(5), self.terminal(), self.action(false));
                text += &format!("    {cfg}{attributes}{left} {operator} {name} {action},\n");
                attributes.clear();
            }
        }
        self.rules.push(text + "};\n");
        name
    }
}

pub fn grammar(seed: u64) -> Grammar {
    let mut rng = Rng::with_seed(seed);
    let reads_text = rng.usize(..4) > 0;
    let mut maker = Maker {
        rng,
        reads_text,
        terminals: 0,
        words: Vec::new(),
        rules: Vec::new(),
        shared: Vec::new(),
        in_macro: false,
    };
    let mut item = maker.alternatives(1 + usize::from(seed.is_multiple_of(3)), false);
    if maker.one_in(6) {
        item += &format!("    {}<@L> <!> <@R> {} => show(0, (<>)),\n", maker.cfg(3), maker.terminal());
    }
    if reads_text && maker.rng.bool() {
        item += "    r\"[a-z][a-z0-9]*\" => show(0, <>),\n";
    }
    let mut text = format!("Item: String = {{\n{item}}};\n");
    let entries: Vec<String> = (0..maker.rng.choice([1, 1, 2, 2, 3]).unwrap()).map(|it| format!("Top{it}")).collect();
    for entry in &entries {
        let inner = if maker.one_in(3) { maker.rng.choice(&maker.shared).cloned() } else { None };
        let (inner, end) = (inner.unwrap_or("Item".into()), maker.terminal());
        let body = match maker.rng.usize(..4) {
            0 => inner,
            1 => format!("{} {inner} {end}", maker.terminal()),
            _ => format!("@L (<{inner}> {end})* @R"),
        };
        text += &format!("pub {entry}: String = {body} => show(0, (<>));\n");
    }
    // Nothing uses these.
    match maker.rng.usize(..4) {
        0 => _ = maker.rule(0, false),
        1 => _ = maker.template(0),
        _ => {}
    }
    // No grammar has these: a token that it does not know, and one that the lexer refuses.
    maker.words.extend(["t0".into(), "?".into()]);
    let mut header = "grammar(log: &mut Vec<String>);\n".to_owned();
    if !reads_text {
        let conversions: String = (1..=maker.terminals).map(|it| format!("\"t{it}\" => Word(\"t{it}\"), ")).collect();
        header += &format!("extern {{ type Location = usize; enum Word {{ {conversions}}} }}\n");
    }
    let text = format!("use crate::common::*;\n{header}{text}{MACROS}{}", maker.rules.concat());
    Grammar { text, entries, words: maker.words, reads_text }
}
