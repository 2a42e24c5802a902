//! A random grammar with `?`, `*`, `+`, groups and `#[inline]` against the same in plain BNF, which this file writes out.
//!
//! Values are strings. An action is a template, in which each `$;` shows the next argument and `$_;` skips it.

use lr_core::__private::lower::Build;
use lr_core::__private::{Built, Interpreter, Source, Symbol, Table, TerminalId, has_errors};
use std::collections::BTreeSet;

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }
}

/// Plain symbols, and the value that they yield, with `$;` for each of those symbols in order.
type Way = (Vec<String>, String);

/// A symbol as it is written, every way to write it out, and some texts that it matches.
struct Form {
    text: String,
    ways: Vec<Way>,
    silent: bool,
    samples: Vec<Vec<String>>,
}

struct Maker {
    random: Random,
    tokens: usize,
    short: BTreeSet<String>,
    plain: BTreeSet<String>,
}

fn symbol(name: &str) -> Way {
    (vec![name.into()], "$;".into())
}

fn rule(name: &str, ways: &[Way]) -> String {
    let alternative = |(symbols, value): &Way| {
        let bound: String = symbols.iter().enumerate().map(|(n, symbol)| format!("v{n}:{symbol} ")).collect();
        format!("{bound} => {value:?},")
    };
    format!("{name}: V {{ {} }}", ways.iter().map(alternative).collect::<String>())
}

impl Maker {
    fn token(&mut self) -> Form {
        let text = format!("\"t{}\"", self.random.below(self.tokens));
        Form { ways: vec![symbol(&text)], silent: true, samples: vec![vec![text.clone()]], text }
    }

    fn optional(inner: Form) -> Form {
        let some = inner.ways.into_iter().map(|(symbols, value)| (symbols, format!("Some({value})")));
        let samples = [inner.samples, vec![vec![]]].concat();
        Form { text: inner.text + "?", ways: some.chain([(vec![], "None".into())]).collect(), samples, ..inner }
    }

    fn list(&mut self, item: Form, mark: char) -> Form {
        let name = item.text.bytes().fold("list".to_owned(), |name, byte| format!("{name}{byte:x}"));
        let first = item.ways.iter().map(|(symbols, value)| (symbols.clone(), format!("[]+<{value}>")));
        let more = item
            .ways
            .iter()
            .map(|(symbols, value)| ([std::slice::from_ref(&name), &symbols[..]].concat(), format!("$;+<{value}>")));
        self.plain.insert(rule(&name, &first.chain(more).collect::<Vec<_>>()));
        let (mut ways, mut samples) = (vec![symbol(&name)], vec![item.samples[0].clone(), item.samples.concat()]);
        if mark == '*' {
            ways.push((vec![], "[]".into()));
            samples.push(vec![]);
        }
        Form { text: format!("{}{mark}", item.text), ways, samples, ..item }
    }

    /// `parts` one after another: all bound for an action, or else yielding the default value.
    fn sequence(&mut self, parts: &[Form], action: bool) -> Form {
        let kept = |part: &Form| action || parts.len() == 1 || !part.silent;
        let mut ways: Vec<(Vec<String>, String)> = vec![Default::default()];
        let mut left = parts.iter().filter(|part| kept(part)).count();
        let (open, close) = if action {
            ("{", "}")
        } else if left == 1 {
            ("", "")
        } else {
            ("(", ")")
        };
        for part in parts {
            left -= usize::from(kept(part));
            let shown = |(symbols, value): &Way| match (kept(part), left) {
                (false, _) => "$_;".repeat(symbols.len()),
                (true, 0) => value.clone(),
                (true, _) => format!("{value},"),
            };
            let join = |head: &Way, way: &Way| ([&head.0[..], &way.0].concat(), head.1.clone() + &shown(way));
            ways = ways.iter().flat_map(|head| part.ways.iter().map(|way| join(head, way))).collect();
        }
        let mut sample =
            || parts.iter().flat_map(|part| part.samples[self.random.below(part.samples.len())].clone()).collect();
        let samples = (0..if action { 12 } else { 2 }).map(|_| sample()).collect();
        let bind =
            |(n, part): (usize, &Form)| if action { format!("v{n}:{} ", part.text) } else { format!("{} ", part.text) };
        let mut text: String = parts.iter().enumerate().map(bind).collect();
        if action {
            text += &format!("=> \"{{{}}}\"", vec!["$;"; parts.len()].join(","));
        }
        let ways = ways.into_iter().map(|(symbols, value)| (symbols, format!("{open}{value}{close}"))).collect();
        Form { text, ways, samples, silent: parts.iter().all(|part| part.silent) }
    }

    fn choice(&mut self, depth: usize, action: bool) -> Form {
        let mut choices = Vec::new();
        for _ in 0..=self.random.below(2) {
            let parts: Vec<Form> = (0..=self.random.below(2)).map(|_| self.form(depth)).collect();
            choices.push(self.sequence(&parts, action));
        }
        Form {
            text: choices.iter().map(|choice| &*choice.text).collect::<Vec<_>>().join(if action { "," } else { "|" }),
            ways: choices.iter().flat_map(|choice| choice.ways.clone()).collect(),
            silent: !action && choices.iter().all(|choice| choice.silent),
            samples: choices.into_iter().flat_map(|choice| choice.samples).collect(),
        }
    }

    fn form(&mut self, depth: usize) -> Form {
        match if depth == 0 { 0 } else { self.random.below(7) } {
            0 => self.token(),
            1 => Self::optional(self.form(depth - 1)),
            kind @ (2 | 3) => {
                let item = self.form(depth - 1);
                self.list(item, if kind == 2 { '*' } else { '+' })
            }
            4 => {
                let group = self.choice(depth - 1, false);
                Form { text: format!("({})", group.text), ..group }
            }
            kind => {
                let body = self.choice(depth - 1, true);
                let name = format!("r{}", self.short.len());
                self.short.insert(format!(
                    "{} {name}: V {{ {} }}",
                    if kind == 5 { "#[inline]" } else { "" },
                    body.text
                ));
                self.plain.extend((kind != 5).then(|| rule(&name, &body.ways)));
                Form { ways: if kind == 5 { body.ways } else { vec![symbol(&name)] }, text: name, ..body }
            }
        }
    }
}

/// The grammar of these rules, unless it has a conflict.
fn build(rules: &BTreeSet<String>) -> Option<(Source, Table)> {
    let text = rules.iter().fold("grammar G;".to_owned(), |text, rule| text + rule);
    let mut diagnostics = Vec::new();
    let source = Source::read(text.parse().unwrap(), &mut diagnostics);
    assert!(!has_errors(&diagnostics), "{text}: {diagnostics:?}");
    let built = Built::new(source.lowered.grammar.as_ref().unwrap(), source.settings.algorithm).unwrap();
    (!built.exceeds(None)).then_some((source, built.table))
}

/// A value, or the fields of a tuple.
type Value = (String, Vec<String>);

fn evaluate(build: &Build, symbols: &[Value], calls: &[String]) -> Value {
    let all = |parts: &[Build]| parts.iter().map(|part| evaluate(part, symbols, calls).0).collect::<Vec<_>>();
    let text = match build {
        Build::Symbol(position) => symbols[*position].0.clone(),
        Build::Field(position, field) => symbols[*position].1[*field].clone(),
        Build::Call(number) => calls[*number].clone(),
        Build::Literal(text) => text.clone(),
        Build::Tuple(parts) => return (format!("({})", all(parts).join(",")), all(parts)),
        Build::Option(parts) => all(parts).first().map_or("None".into(), |inner| format!("Some({inner})")),
        Build::Vec(parts) => all(parts).iter().fold("[]".into(), |list, item| format!("{list}+<{item}>")),
        Build::Push(parts) => format!("{}+<{}>", all(parts)[0], all(parts)[1]),
        Build::Check(.., parts) => all(parts).remove(0),
        Build::Span(..) | Build::NextStart(_) | Build::LastEnd(_) => unreachable!("no span is bound"),
    };
    (text, Vec::new())
}

fn parse((source, table): &(Source, Table), input: &[String]) -> Option<String> {
    let (lowered, grammar) = (&source.lowered, source.lowered.grammar.as_ref().unwrap());
    let find =
        |name: &String| grammar.terminals.iter().position(|terminal| terminal.name == *name).map(TerminalId::new);
    let terminals: Vec<TerminalId> = input.iter().map(find).collect::<Option<_>>()?;
    let mut parser = Interpreter::new(grammar, table, 0);
    (parser.run(&terminals) == lr_core::__private::Outcome::Accepted).then_some(())?;
    let mut stack: Vec<Value> = Vec::new();
    for &id in &parser.reductions {
        let production = grammar.production(id);
        let mut take =
            |symbol: &Symbol| if let Symbol::Terminal(_) = symbol { Value::default() } else { stack.pop().unwrap() };
        let mut symbols: Vec<Value> = production.rhs.iter().rev().map(&mut take).collect();
        symbols.reverse();
        let (recipe, mut calls) = (&lowered.recipes[production.origin], Vec::new());
        for call in &recipe.calls {
            let template = lowered.actions[call.action].body.stream().to_string();
            let mut pieces = template.trim_matches('"').split('$');
            let mut text = pieces.next().unwrap().to_owned();
            for (piece, argument) in pieces.zip(&call.arguments) {
                text += &piece
                    .strip_prefix("_;")
                    .map_or_else(|| evaluate(argument, &symbols, &calls).0 + &piece[1..], str::to_owned);
            }
            calls.push(text);
        }
        stack.push(evaluate(&recipe.value, &symbols, &calls));
    }
    stack.pop().map(|value| value.0)
}

/// Compares the two grammars for each seed, and returns how many had no conflict.
fn compare(seeds: u64, tokens: usize, parts: impl Fn(&mut Maker) -> Vec<Form>) -> usize {
    let agree = |&seed: &u64| {
        let mut maker = Maker { random: Random(seed), tokens, short: BTreeSet::new(), plain: BTreeSet::new() };
        let parts = parts(&mut maker);
        let start = maker.sequence(&parts, true);
        maker.short.insert(format!("pub start: V {{ {} }}", start.text));
        maker.plain.insert(format!("pub {}", rule("start", &start.ways)));
        let Some(plain) = build(&maker.plain) else { return false };
        let short = build(&maker.short).unwrap_or_else(|| panic!("a conflict only in {:?}", maker.short));
        for sample in &start.samples {
            assert!(parse(&plain, sample).is_some(), "{sample:?} in {:?}", maker.plain);
            let shorter = (0..sample.len()).map(|at| [&sample[..at], &sample[at + 1..]].concat());
            let longer = (0..sample.len()).map(|at| [&sample[..=at], &sample[at / 2..]].concat());
            for input in shorter.chain(longer).take(20).chain([sample.clone()]) {
                assert_eq!(parse(&short, &input), parse(&plain, &input), "{input:?} in {:?}", maker.short);
            }
        }
        true
    };
    (0..seeds).filter(agree).count()
}

#[test]
fn a_grammar_agrees_with_its_written_out_form() {
    let compared = compare(150, 9, |maker| vec![maker.form(2), maker.form(2)]);
    assert!(compared > 40, "{compared}");
}

#[test]
fn so_does_one_with_too_many_expansions_to_write_out() {
    let part = |maker: &mut Maker, n: usize| {
        let inner = maker.form(usize::from(n.is_multiple_of(4)));
        if inner.ways.len() > 1 { inner } else { Maker::optional(inner) }
    };
    let compared = compare(6, 1000, |maker| (0..9).map(|n| part(maker, n)).collect());
    assert!(compared > 3, "{compared}");
}

#[test]
fn a_repetition_that_nothing_uses_builds_nothing() {
    let builds = |action: &str| {
        let rules = format!(r#"pub all: u8 {{ {action} }} n: u8 {{ "1" => 1 }}"#);
        let (source, _) = build(&[rules].into()).unwrap();
        let mut found = false;
        for recipe in &source.lowered.recipes {
            recipe.walk(&mut |part| found |= matches!(part, Build::Vec(_) | Build::Push(_)));
        }
        found
    };
    assert!(!builds(r#"n* ";" (n n+ ",")+ ";" _:sep<n, ","> => 0"#));
    assert!(!builds(r#""a"* n"#));
    assert!(builds("all:n* => all[0]"));
}
