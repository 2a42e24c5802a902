//! Checks every name in the rules, once, however often its rule is expanded.
//!
//! Afterwards each literal that is a token has a terminal, and each symbol that is wrong has its error in [`Names::mistakes`].

use super::terminals::Terminals;
use super::types::{elided_lifetime, first_error};
use super::{conditions, flags};
use crate::grammar::Guard;
use crate::read::rust::{Alternative, Ast, Declaration, Layout, Name, Role, Rule, Symbol, SymbolKind, Text, TokenName};
use crate::support::{Diagnostic, MOST_SUGGESTIONS, Map, Place, Set};

/// The built-in rules, and how many arguments each takes.
pub const BUILT_IN: &[(&str, usize)] = &[
    ("sep", 2),
    ("sep1", 2),
    ("sep_trailing", 2),
    ("spanned", 1),
    ("next_start", 0),
    ("last_end", 0),
    ("error_info", 0),
    ("same_line", 0),
    ("no_space", 0),
];

/// Words that cannot name a rule or a token.
pub const RESERVED: [&str; 6] = ["error", "tokens", "precedence", "pub", "mut", "_"];

/// What the names in rules refer to.
pub struct Names<'a> {
    pub ast: &'a Ast,
    /// Indices into the rules, by name. Of two with one name, this is the first.
    pub rules: Map<&'a str, usize>,
    /// The error of each symbol that has one, by the symbol's place.
    pub mistakes: Map<Place, Diagnostic>,
}

impl<'a> Names<'a> {
    pub fn new(ast: &'a Ast, terminals: &mut Terminals, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut names: Self = Self { ast, rules: Map::default(), mistakes: Map::default() };
        for (index, rule) in ast.rules.iter().enumerate() {
            diagnostics.extend(names.define(index, rule, terminals));
            diagnostics.extend(check_head(rule));
            diagnostics.extend(conditions::check(rule));
        }
        for (token, _) in ast.tokens.layout.iter().flat_map(Layout::made) {
            if let TokenName::Name(name) = &token.name {
                diagnostics.extend(reserved(name));
            }
        }
        for (index, declaration) in ast.tokens.declarations.iter().enumerate() {
            diagnostics.extend(names.check_skip(index, terminals));
            if let Some(TokenName::Name(name)) = &declaration.name {
                diagnostics.extend(reserved(name));
            }
            diagnostics.extend(declaration.ty.as_ref().and_then(elided_lifetime));
        }
        let no_tokens: Set<Place> = conditions::only_compared(ast, &names.rules);
        for rule in &ast.rules {
            for (_, symbol) in rule.alternatives.iter().flat_map(|alternative| &alternative.symbols) {
                symbol.walk(&mut |symbol| {
                    if !no_tokens.contains(&symbol.place)
                        && let Some(mistake) = names.check(rule, symbol, terminals)
                    {
                        // The name may be defined in an item that was lost, which has its error already.
                        let cause: Option<Diagnostic> =
                            ast.incomplete.then(|| first_error(diagnostics).cloned()).flatten();
                        diagnostics.extend(cause.is_none().then(|| mistake.clone()));
                        names.mistakes.insert(symbol.place, cause.unwrap_or(mistake));
                    }
                });
            }
        }
        flags::check(ast, &|name| terminals.get(name).is_some(), diagnostics);
        terminals.rank(ast, diagnostics);
        for entry in terminals.precedences.values().filter(|entry| names.rules.contains_key(&*entry.name)) {
            let problem: Diagnostic =
                Diagnostic::error(entry.place, format!("`{}` is a rule, and only tokens have precedence", entry.name));
            diagnostics
                .push(problem.help("list its tokens, and mark it `#[inline]` so that they count where it is used"));
        }
        for alternative in ast.rules.iter().flat_map(|rule| &rule.alternatives) {
            check_attributes(alternative, terminals, diagnostics);
        }
        names
    }

    /// Each rule with its index, without those that repeat an earlier one's name.
    pub fn definitions(&self) -> impl Iterator<Item = (usize, &'a Rule)> {
        self.ast.rules.iter().enumerate().filter(|(index, rule)| self.rules.get(&*rule.name.text) == Some(index))
    }

    fn define(&mut self, index: usize, rule: &'a Rule, terminals: &Terminals) -> Option<Diagnostic> {
        let Name { text, place, .. } = &rule.name;
        let first: usize = *self.rules.entry(text).or_insert(index);
        if first != index {
            let problem: Diagnostic = Diagnostic::error(*place, format!("the rule `{text}` is defined twice"));
            let problem: Diagnostic = problem.label(self.ast.rules[first].name.place, "first defined");
            let part = |place: Place| self.ast.part_at(place).map(|header| header.name.place);
            return Some(problem.help(if part(*place) == part(self.ast.rules[first].name.place) {
                "put all its alternatives in one rule"
            } else if rule.role == Role::Replaces {
                "two parts replace it: let one `use` the other, or `replace` it in the grammar too"
            } else {
                "write `extend` before it to add alternatives, or `replace` to take the place of the first"
            }));
        }
        let token: Option<Place> = terminals.get(text).map(|id| terminals.list[id.index()].place);
        let clash = |token: Place| {
            Diagnostic::error(*place, format!("`{text}` is both a rule and a token"))
                .label(token, "the token is defined")
        };
        token.map(clash).or_else(|| reserved(&rule.name))
    }

    /// What is wrong with the name of the declaration with this index, if it is a `skip` that has one.
    fn check_skip(&self, index: usize, terminals: &Terminals) -> Option<Diagnostic> {
        let declarations: &[Declaration] = &self.ast.tokens.declarations;
        let Name { text, place, .. } = declarations[index].skip_name.as_ref()?;
        let error = |message: String| -> Diagnostic { Diagnostic::error(*place, message) };
        let Some(first) = self.ast.tokens.skip_named(text) else {
            let problem: Diagnostic = error(format!("`skip {text}` does not say what it matches"));
            return Some(problem.help(format!("write `skip {text} = r\"…\"`")));
        };
        if first != index {
            let problem: Diagnostic = error(format!("the skip `{text}` is defined twice"))
                .label(declarations[first].skip_name.as_ref()?.place, "first defined")
                .help(format!("join the two with `|`; to use it in another mode, list just `skip {text}` there"));
            return declarations[index].text.is_some().then_some(problem);
        }
        let rule: Option<Place> = self.rules.get(&**text).map(|&at| self.ast.rules[at].name.place);
        let other: Place = rule.or_else(|| Some(terminals.list[terminals.get(text)?.index()].place))?;
        let problem: Diagnostic = error(format!("`{text}` names both a skip and a rule or token"));
        Some(problem.label(other, "the other is defined").help("rename one of them"))
    }

    fn check(&self, rule: &Rule, symbol: &Symbol, terminals: &mut Terminals) -> Option<Diagnostic> {
        let (name, arguments): (&Name, &[Symbol]) = match &symbol.kind {
            SymbolKind::Literal(text) => return self.check_literal(text, terminals),
            SymbolKind::Name(name, arguments) => (name, arguments),
            _ => return None,
        };
        let text: &str = &name.text;
        let wanted: usize = if rule.parameters.iter().any(|parameter| *parameter.text == *text) || text == "error" {
            0
        } else if let Some(&index) = self.rules.get(text) {
            self.ast.rules[index].parameters.len()
        } else if terminals.get(text).is_some() {
            0
        } else if self.ast.tokens.external.is_some() && Guard::ALL.iter().any(|guard| guard.name() == text) {
            let problem = Diagnostic::error(
                name.place,
                format!("`{text}` looks at the text between tokens, and `tokens for` has none"),
            );
            return Some(
                problem.help("let your own lexer make another token of one that comes after a space or a line break"),
            );
        } else if let Some(&(_, count)) = BUILT_IN.iter().find(|(built_in, _)| *built_in == text) {
            count
        } else if self.ast.tokens.skip_named(text).is_some() {
            let problem = Diagnostic::error(name.place, format!("`{text}` is skipped, so no rule can see it"));
            return Some(problem.help("to make it a token, remove the `skip` before its name"));
        } else if self.ast.tokens.fragments.iter().any(|(fragment, _)| *fragment.text == *text) {
            let problem = Diagnostic::error(name.place, format!("`{text}` is a fragment, and no token"));
            return Some(problem.help(format!("declare a token that uses it, as in `Name = r\"(?&{text})\"`")));
        } else {
            let rules = self.ast.rules.iter().map(|other| &other.name).chain(&rule.parameters).map(|name| &*name.text);
            let known = rules
                .chain(terminals.list.iter().map(|terminal| &*terminal.name))
                .chain(BUILT_IN.iter().map(|&(name, _)| name));
            let problem: Diagnostic = Diagnostic::error(name.place, format!("there is no rule or token `{text}`"));
            let problem: Diagnostic =
                if self.mistakes.len() < MOST_SUGGESTIONS { problem.suggest(text, known) } else { problem };
            let is_built_in: bool = self.ast.tokens.external.is_none();
            return Some(match &*text.to_ascii_lowercase() {
                _ if !problem.helps.is_empty() => problem,
                "newline" | "indent" | "dedent" if is_built_in => {
                    problem.help("`layout { newline Newline; indent Indent Dedent; }` in `tokens` makes such tokens")
                }
                "eof" | "eoi" => problem.help("leave it out: `parse` always reads to the end of the input"),
                _ => problem,
            });
        };
        let takes: String = match wanted {
            0 => "no arguments".into(),
            1 => "1 argument".into(),
            _ => format!("{wanted} arguments"),
        };
        (arguments.len() != wanted)
            .then(|| Diagnostic::error(symbol.place, format!("`{text}` takes {takes}, but has {}", arguments.len())))
    }

    fn check_literal(&self, text: &Text, terminals: &mut Terminals) -> Option<Diagnostic> {
        match terminals.all(&text.to_string()) {
            [] if self.ast.tokens.external.is_some() => {
                let problem: Diagnostic = Diagnostic::error(text.place, format!("`{text}` is not among the tokens"));
                Some(problem.help(format!("add `{text} = YourToken::…,` to the `tokens for` block")))
            }
            [first, second, ..] => {
                let [first, second]: [&str; 2] = [first, second].map(|id| &*terminals.list[id.index()].name);
                let message: String = format!("`{text}` could be `{first}` or `{second}`");
                Some(Diagnostic::error(text.place, message).help("use the token's name"))
            }
            _ => {
                terminals.literal(text);
                None
            }
        }
    }
}

fn reserved(name: &Name) -> Option<Diagnostic> {
    RESERVED
        .contains(&&*name.text)
        .then(|| Diagnostic::error(name.place, format!("`{}` is reserved, so choose another name", name.text)))
}

/// What is wrong with a rule's head.
fn check_head(rule: &Rule) -> Vec<Diagnostic> {
    let Name { text, place, .. } = &rule.name;
    let mut found: Vec<Diagnostic> = rule.ty.as_ref().and_then(elided_lifetime).into_iter().collect();
    if rule.is_public() && !rule.parameters.is_empty() {
        let problem: Diagnostic = Diagnostic::error(*place, "a `pub` rule cannot have parameters");
        found.push(problem.help(format!("write a `pub` rule whose alternative is `{text}<…>`")));
    }
    if rule.is_public() && matches!(&**text, "self" | "Self" | "super" | "crate") {
        found
            .push(Diagnostic::error(*place, format!("Rust allows no function `{text}`, so this rule cannot be `pub`")));
    }
    if rule.alternatives.is_empty() {
        let problem: Diagnostic = Diagnostic::error(*place, format!("`{text}` has no alternatives"));
        found.push(problem.help("an alternative that matches nothing is `()` or `=> action`"));
    }
    for (index, parameter) in rule.parameters.iter().enumerate() {
        if rule.parameters[..index].iter().any(|earlier| earlier.text == parameter.text) {
            let message: String = format!("the parameter `{}` is defined twice", parameter.text);
            found.push(Diagnostic::error(parameter.place, message));
        }
    }
    found
}

fn check_attributes(alternative: &Alternative, terminals: &Terminals, diagnostics: &mut Vec<Diagnostic>) {
    let candidates: usize = if diagnostics.len() < MOST_SUGGESTIONS { usize::MAX } else { 0 };
    if let Some(name) = alternative.precedence.as_ref().filter(|name| terminals.level(&name.to_string()).is_none()) {
        let problem: Diagnostic = Diagnostic::error(name.place(), format!("`{name}` has no precedence level"))
            .suggest(&name.to_string(), terminals.precedences.values().take(candidates).map(|entry| &*entry.name));
        diagnostics.push(if problem.helps.is_empty() {
            problem.help(format!("add it to the `precedence` block, as in `right {name};`"))
        } else {
            problem
        });
    }
    let forks = alternative.forks.iter().filter_map(|(preference, _)| preference.as_ref());
    let preferences = alternative.prefers.iter().map(|(preference, _)| preference).chain(forks);
    let banned = alternative.not_first.iter().flat_map(|(names, _)| names);
    for name in preferences.flat_map(|preference| &preference.tokens).chain(banned) {
        if terminals.get(&name.to_string()).is_none() {
            let problem: Diagnostic = Diagnostic::error(name.place(), format!("there is no token `{name}`"));
            let known = terminals.list.iter().take(candidates).map(|terminal| &*terminal.name);
            diagnostics.push(problem.suggest(&name.to_string(), known));
        }
    }
}
