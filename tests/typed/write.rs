//! Writes a model as Rust: a grammar with `#[syntax]`, code that calls all its accessors, and a twin with plain actions.

use crate::model::{Alternative, Field, Fields, Model, Sequence, Symbol, any_of, members};
use std::collections::{BTreeMap, BTreeSet};

const TOKENS: &str = r#"tokens { skip r"\s+", Digit = r"[0-9]" }"#;

/// Rules that are made on the way, each once.
#[derive(Default)]
struct Helpers(Vec<String>);

impl Helpers {
    /// The name of the `#[inline]` rule that has this text after its name.
    fn name(&mut self, rule: String) -> String {
        let index = self.0.iter().position(|known| *known == rule).unwrap_or(self.0.len());
        self.0.extend((index == self.0.len()).then_some(rule));
        format!("h{index}")
    }

    fn rules(&self) -> String {
        self.0.iter().enumerate().map(|(index, rule)| format!("#[inline] h{index}{rule}\n")).collect()
    }

    fn typed(&mut self, symbol: &Symbol) -> String {
        match symbol {
            Symbol::Literal(letter) => format!("\"{letter}\""),
            Symbol::Digit => "Digit".into(),
            Symbol::Rule(index) => format!("r{index}"),
            Symbol::Error => "error".into(),
            Symbol::SameLine => "same_line".into(),
            Symbol::Boxed(index) => format!("boxed<r{index}>"),
            Symbol::Repeat(inner, repetition) => repetition.form.replace('X', &self.typed(inner)),
            Symbol::Group(choices) => {
                format!("({})", choices.iter().map(|choice| self.typed_all(choice)).collect::<Vec<_>>().join(" | "))
            }
            Symbol::Inline(sequence) => {
                let symbols = self.typed_all(sequence);
                self.name(format!(" {{ {symbols} }}"))
            }
        }
    }

    fn typed_all(&mut self, sequence: &Sequence) -> String {
        let bound = |(name, symbol): &(Option<String>, Symbol)| match name {
            Some(name) => format!("{name}:{}", self.typed(symbol)),
            None => self.typed(symbol),
        };
        sequence.iter().map(bound).collect::<Vec<_>>().join(" ")
    }

    /// A rule that reads `symbol`, and gives its `Children`.
    fn plain(&mut self, symbol: &Symbol) -> String {
        let alternatives = match symbol {
            Symbol::Error | Symbol::SameLine => format!("{} => Vec::new()", self.typed(symbol)),
            Symbol::Repeat(inner, repetition) => {
                format!("x:{} => x.into_iter().flatten().collect()", repetition.form.replace('X', &self.plain(inner)))
            }
            Symbol::Group(choices) => choices.iter().map(|choice| self.plain_all(choice, choices) + ",").collect(),
            Symbol::Inline(sequence) => self.plain_all(sequence, &[]),
            _ => format!("x:{} => vec![(\"\", x.to_string())]", self.typed(symbol)),
        };
        self.name(format!(": Children {{ {alternatives} }}"))
    }

    fn plain_all(&mut self, sequence: &Sequence, choices: &[Sequence]) -> String {
        let (mut symbols, mut values) = (String::new(), String::new());
        for (index, ((name, symbol), is_member)) in sequence.iter().zip(members(sequence, choices)).enumerate() {
            symbols += &format!("x{index}:{} ", self.plain(symbol));
            values += &format!("bind({:?}, x{index}),", name.as_deref().or(is_member.then_some("")));
        }
        format!("{symbols}=> [{values}].concat()")
    }
}

/// The `grammar!` with `#[syntax]`.
pub fn typed(model: &Model) -> String {
    let (mut helpers, mut rules) = (Helpers::default(), String::new());
    for (index, rule) in model.rules.iter().enumerate() {
        rules += &if rule.is_enum { format!("#[node({})] ", rule.ty) } else { String::new() };
        rules += if rule.is_inline {
            "#[inline] "
        } else if index == 0 {
            "pub "
        } else {
            ""
        };
        rules += &format!("r{index} {{\n");
        for alternative in &rule.alternatives {
            let (text, may_act) = match alternative {
                Alternative::Alias(other) => (format!("r{other}"), true),
                Alternative::Node(name, sequence) => {
                    let name = name.iter().filter(|name| *name != "Error").map(|name| format!("{name} = "));
                    // An action can have neither a name twice, nor a group whose choices differ in type.
                    let names: Vec<&String> = sequence.iter().flat_map(|(name, _)| name).collect();
                    let text = name.collect::<String>() + &helpers.typed_all(sequence);
                    let may_act = BTreeSet::from_iter(&names).len() == names.len() && !text.contains('|');
                    (text, may_act)
                }
            };
            rules += &format!("    {text}{},\n", if may_act && model.has_actions { " => act()" } else { "" });
        }
        rules += "}\n";
    }
    let (attributes, helpers) = (model.attributes, helpers.rules());
    format!(
        "#[syntax(ast)] {attributes} grammar Typed;\n{TOKENS}\n{rules}{helpers}boxed<X> {{ \"<\" inner:X \">\" }}\n"
    )
}

/// The `grammar!` whose actions print what `walkers` should.
pub fn plain(model: &Model) -> String {
    let (mut helpers, mut rules) = (Helpers::default(), String::new());
    for (index, rule) in model.rules.iter().enumerate() {
        rules += if rule.is_inline {
            "#[inline] "
        } else if index == 0 {
            "pub "
        } else {
            ""
        };
        rules += &format!("r{index}: String {{\n");
        for alternative in &rule.alternatives {
            rules += &match alternative {
                Alternative::Alias(other) if model.rules[*other].ty == rule.ty => format!("    r{other},\n"),
                Alternative::Alias(other) => format!("    x:r{other} => variant({:?}, x),\n", model.rules[*other].ty),
                Alternative::Node(name, sequence) => {
                    let text = helpers.plain_all(sequence, &[]);
                    let (symbols, children) = text.split_once("=>").unwrap();
                    match name {
                        Some(name) => format!("    {symbols}=> variant({name:?}, node({children})),\n"),
                        None => format!("    {symbols}=> node({children}),\n"),
                    }
                }
            };
        }
        rules += "}\n";
    }
    let boxed = r#"boxed<X>: String { "<" x:X ">" => node(vec![("inner", x)]) }"#;
    format!("{} grammar Plain;\n{TOKENS}\n{rules}{}{boxed}\n", model.attributes, helpers.rules())
}

/// The fields of each struct, and the variants of each enum.
pub fn types(model: &Model, typed: &str) -> (BTreeMap<String, Fields>, BTreeMap<String, BTreeSet<String>>) {
    let (mut structs, mut enums) =
        (BTreeMap::<String, Vec<Fields>>::new(), BTreeMap::<String, BTreeSet<String>>::new());
    for (index, rule) in model.rules.iter().enumerate() {
        if typed.contains(&format!("boxed<r{index}>")) {
            let inner = Fields::from([("inner".into(), Field { ty: rule.ty.clone(), least: 1, most: 1 })]);
            structs.insert(format!("Boxed{}", rule.ty), vec![inner]);
        }
        for alternative in &rule.alternatives {
            let variant = match alternative {
                Alternative::Alias(other) => Some(&model.rules[*other].ty).filter(|ty| **ty != rule.ty),
                Alternative::Node(name, sequence) => {
                    let mut fields = model.fields_of(sequence, &[]);
                    fields.remove("");
                    structs.entry(name.as_ref().unwrap_or(&rule.ty).clone()).or_default().push(fields);
                    name.as_ref()
                }
            };
            if let Some(variant) = variant {
                enums.entry(rule.ty.clone()).or_default().insert(variant.clone());
            }
        }
    }
    (structs.into_iter().map(|(name, all)| (name, any_of(all))).collect(), enums)
}

/// For each type, a function of its name that calls every accessor. It compiles only if each has the type that it should.
pub fn walkers(model: &Model, typed: &str) -> String {
    let (structs, enums) = types(model, typed);
    let mut code = String::new();
    for (name, fields) in structs {
        let read = |(field, Field { ty, least, most }): (&String, &Field)| match (least, most) {
            (_, 2..) => format!("many({field:?}, it.{field}(), {ty}),"),
            (0, _) => format!("optional({field:?}, it.{field}(), {ty}),"),
            _ => format!("vec![({field:?}, {ty}(it.{field}()))],"),
        };
        let reads: String = fields.iter().map(read).collect();
        code += &format!("fn {name}(it: ast::{name}) -> String {{ node([Children::new(), {reads}].concat()) }}\n");
    }
    for (name, variants) in enums {
        let arms: String =
            variants.iter().map(|it| format!("ast::{name}::{it}(it) => variant({it:?}, {it}(it)),")).collect();
        code += &format!("fn {name}(it: ast::{name}) -> String {{ match it {{ {arms} }} }}\n");
    }
    code
}
