//! Gives each token its terminal and its precedence, and says what the lexer must match.

use super::types::{TypeId, Types};
use crate::grammar::{Grammar, Precedence, Terminal, Usefulness};
use crate::lexer::{self, Matcher, Spec, Switch};
use crate::read::rust::{Ast, Code, Declaration, Text, TokenName};
use crate::support::{Diagnostic, Place, TerminalId};
use std::collections::HashMap;

/// What the macro needs to know of a terminal.
#[derive(Clone, Debug)]
pub struct TokenInfo {
    /// Its text, if it is a literal.
    pub literal: Option<String>,
    /// The type of its value.
    pub ty: TypeId,
    /// Where that value comes from.
    pub value: TokenValue,
    /// Its declarations in the `tokens` block, the defining one first.
    pub declarations: Vec<usize>,
}

/// Where a token's value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenValue {
    /// The stack holds none: it is `()`, its spelling, or never used.
    Nothing,
    /// Its text.
    Text,
    /// The action of its declaration.
    Action,
}

impl TokenInfo {
    /// The type that the stack holds for it.
    pub fn stored(&self) -> TypeId {
        if self.value == TokenValue::Nothing { TypeId::UNIT } else { self.ty }
    }
}

/// The terminals so far, in the draft's numbering.
#[derive(Default)]
pub struct Terminals {
    pub list: Vec<Terminal>,
    pub tokens: Vec<TokenInfo>,
    pub precedences: Vec<Precedence>,
    /// By name, or by literal with its quotes. A literal may stand for named tokens that match just that text.
    ids: HashMap<String, Vec<TerminalId>>,
    /// Indices into `precedences`, by spelling.
    levels: HashMap<String, usize>,
}

impl Terminals {
    /// The terminals of the `tokens` block.
    pub fn new(ast: &Ast, types: &mut Types, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut terminals: Self = Self::default();
        let declarations: &[Declaration] = &ast.tokens.declarations;
        // Definitions come first, since a bare literal or name may be listed before its own.
        let defines = |declaration: &Declaration| -> bool {
            matches!(declaration.name, Some(TokenName::Name(_))) && (declaration.text.is_some() || declaration.broken)
                || ast.tokens.external.is_some()
        };
        for (index, declaration) in declarations.iter().enumerate().filter(|(_, declaration)| defines(declaration)) {
            terminals.define(index, declaration, types, diagnostics);
        }
        for (index, declaration) in declarations.iter().enumerate().filter(|(_, declaration)| !defines(declaration)) {
            let id: TerminalId = match &declaration.name {
                None => continue,
                Some(TokenName::Literal(text)) => terminals.literal(text),
                Some(name) => terminals.get(&name.to_string()).unwrap_or_else(|| {
                    let problem: Diagnostic =
                        Diagnostic::error(name.place(), format!("`{name}` does not say what it matches"));
                    diagnostics.push(problem.help(format!("write `{name} = r\"…\"`")));
                    terminals.add(name.to_string(), name.place(), None)
                }),
            };
            terminals.tokens[id.index()].declarations.push(index);
        }
        terminals
    }

    fn define(
        &mut self,
        index: usize,
        declaration: &Declaration,
        types: &mut Types,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let Some(name) = &declaration.name else { return };
        if let Some(first) = self.get(&name.to_string()) {
            let problem: Diagnostic = Diagnostic::error(name.place(), format!("the token `{name}` is defined twice"));
            let help: &str = if declaration.mode > 0 {
                "to use a token in another mode, list just its name there"
            } else {
                "join the two with `|` in one pattern"
            };
            return diagnostics.push(problem.label(self.list[first.index()].place, "first defined").help(help));
        }
        let literal: Option<&Text> = match name {
            TokenName::Literal(text) => Some(text),
            TokenName::Name(_) => {
                declaration.text.as_ref().filter(|text| !text.is_pattern && declaration.scan.is_none())
            }
        };
        let id: TerminalId = self.add(name.to_string(), name.place(), literal.map(|text| text.value.clone()));
        if let (TokenName::Name(_), Some(text)) = (name, literal) {
            self.ids.entry(text.to_string()).or_default().push(id);
        }
        let token: &mut TokenInfo = &mut self.tokens[id.index()];
        let written: Option<TypeId> = declaration.ty.as_ref().map(|code| types.written(code, &[]));
        (token.ty, token.value) = match (&declaration.action, &declaration.text) {
            _ if declaration.broken => {
                (written.or_else(|| types.lost(diagnostics)).unwrap_or(TypeId::UNIT), TokenValue::Nothing)
            }
            (Some(_), _) => (written.unwrap_or(TypeId::UNIT), TokenValue::Action),
            (None, Some(_)) if literal.is_none() || written.is_some() => {
                (written.unwrap_or(TypeId::TEXT), TokenValue::Text)
            }
            (None, _) => (written.unwrap_or(token.ty), TokenValue::Nothing),
        };
        if token.ty == TypeId::UNIT && token.value == TokenValue::Text
            || written == Some(TypeId::LITERAL) && literal.is_some() && declaration.action.is_none()
        {
            token.value = TokenValue::Nothing;
        }
        let borrows_nothing =
            |ty: &&Code| -> bool { !ty.any(&mut |rest| rest[0].is_mark('\'') || rest[0].is_mark('&')) };
        if let Some(ty) = declaration.ty.as_ref().filter(|_| token.value == TokenValue::Text).filter(borrows_nothing) {
            let problem: Diagnostic = Diagnostic::error(ty.place(), "a token with a type needs `=>` and its value");
            diagnostics.push(problem.help(r#"as in `Num: i64 = text @ r"[0-9]+" => text.parse()?`"#));
            token.value = TokenValue::Nothing;
        }
        token.declarations.push(index);
    }

    /// Adds a terminal that yields its spelling if it is a literal, and else `()`.
    pub fn add(&mut self, name: String, place: Place, literal: Option<String>) -> TerminalId {
        let id: TerminalId = TerminalId::new(self.list.len());
        let ty: TypeId = if literal.is_some() { TypeId::LITERAL } else { TypeId::UNIT };
        self.ids.insert(name.clone(), vec![id]);
        self.list.push(Terminal { name, place, ..Terminal::default() });
        self.tokens.push(TokenInfo { literal, ty, value: TokenValue::Nothing, declarations: Vec::new() });
        id
    }

    /// Every terminal with this spelling.
    pub fn all(&self, spelling: &str) -> &[TerminalId] {
        self.ids.get(spelling).map_or(&[], Vec::as_slice)
    }

    pub fn get(&self, spelling: &str) -> Option<TerminalId> {
        self.all(spelling).first().copied()
    }

    /// The terminal of a literal, which its first use declares.
    pub fn literal(&mut self, text: &Text) -> TerminalId {
        let spelling: String = text.to_string();
        self.get(&spelling).unwrap_or_else(|| self.add(spelling, text.place, Some(text.value.clone())))
    }

    /// Reads the `precedence` block, once every literal has its terminal.
    pub fn rank(&mut self, ast: &Ast, diagnostics: &mut Vec<Diagnostic>) {
        for (level, (associativity, names)) in ast.levels.iter().enumerate() {
            for name in names {
                let (spelling, place): (String, Place) = (name.to_string(), name.place());
                if let Some(first) = self.level(&spelling) {
                    let problem: Diagnostic =
                        Diagnostic::error(place, format!("`{spelling}` has two precedence levels"));
                    diagnostics.push(problem.label(self.precedences[first].place, "the first is"));
                    continue;
                }
                for id in self.all(&spelling).to_vec() {
                    self.list[id.index()].precedence = Some(self.precedences.len());
                }
                self.levels.insert(spelling.clone(), self.precedences.len());
                self.precedences.push(Precedence { name: spelling, place, level, associativity: *associativity });
            }
        }
    }

    /// The precedence entry for this spelling.
    pub fn level(&self, spelling: &str) -> Option<usize> {
        self.levels.get(spelling).copied().or_else(|| self.list[self.get(spelling)?.index()].precedence)
    }

    /// What the lexer must match: all that is declared, and the literals of reachable rules.
    pub fn lexer(
        &self,
        ast: &Ast,
        grammar: Option<&Grammar>,
        useful: &Usefulness,
        scanners: &mut Vec<Code>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Spec {
        let numbers: Vec<usize> = terminal_numbers(self.list.len(), grammar);
        let modes: Vec<String> =
            ["Main"].into_iter().chain(ast.tokens.modes.iter().map(|mode| &*mode.text)).map(str::to_owned).collect();
        let mut rules: Vec<lexer::Rule> = Vec::new();
        for listed in &ast.tokens.declarations {
            let id: Option<TerminalId> = listed.name.as_ref().and_then(|name| self.get(&name.to_string()));
            let first: Option<&usize> = id.and_then(|id| self.tokens[id.index()].declarations.first());
            // A name that is listed again matches as it was defined, but switches modes as it is listed.
            let defined: &Declaration =
                first.filter(|_| listed.text.is_none()).map_or(listed, |&first| &ast.tokens.declarations[first]);
            let Some(text) = &defined.text else { continue };
            let scan: Option<&Code> = listed.scan.as_ref().or(defined.scan.as_ref());
            rules.push(lexer::Rule {
                name: listed.name.as_ref().map_or_else(|| format!("skip {text}"), TokenName::to_string),
                place: text.place,
                matcher: (if text.is_pattern { Matcher::Pattern } else { Matcher::Literal })(text.value.clone()),
                terminal: id.map(|id| numbers[id.index()]),
                mode: listed.mode,
                soft: listed.soft || defined.soft,
                priority: if listed.priority == 0 { defined.priority } else { listed.priority },
                scan: scan.map(|_| scanners.len()),
                switch: switch(listed, &modes, diagnostics),
            });
            scanners.extend(scan.cloned());
        }
        for (index, (terminal, token)) in self.list.iter().zip(&self.tokens).enumerate() {
            if let (Some(text), [], true) = (&token.literal, token.declarations.as_slice(), useful.terminals[index]) {
                let (name, place, matcher) = (terminal.name.clone(), terminal.place, Matcher::Literal(text.clone()));
                let terminal: Option<usize> = Some(numbers[index]);
                rules.push(lexer::Rule {
                    name,
                    place,
                    matcher,
                    terminal,
                    mode: 0,
                    soft: false,
                    priority: 0,
                    scan: None,
                    switch: Switch::Stay,
                });
            }
        }
        Spec { bytes: ast.tokens.bytes, ignore_case: ast.tokens.ignore_case, modes, end: self.list.len(), rules }
    }
}

fn switch(declaration: &Declaration, modes: &[String], diagnostics: &mut Vec<Diagnostic>) -> Switch {
    let Some(name) = &declaration.enter else { return if declaration.leave { Switch::Leave } else { Switch::Stay } };
    if declaration.leave {
        diagnostics.push(Diagnostic::error(name.place, "a token cannot both `#[enter]` and `#[leave]`"));
    }
    modes.iter().position(|mode| **mode == *name.text).map(Switch::Enter).unwrap_or_else(|| {
        let problem: Diagnostic = Diagnostic::error(name.place, format!("there is no mode `{}`", name.text));
        diagnostics.push(problem.suggest(&name.text, modes.iter().map(String::as_str)));
        Switch::Stay
    })
}

/// The terminal in `grammar` of each of `count` tokens. After a mistake there is no grammar, and any numbers will do.
pub fn terminal_numbers(count: usize, grammar: Option<&Grammar>) -> Vec<usize> {
    let mut numbers: Vec<usize> = (0..=count).collect();
    for (number, terminal) in grammar.iter().flat_map(|grammar| grammar.terminals.iter().enumerate()) {
        numbers[terminal.origin] = number;
    }
    numbers
}
