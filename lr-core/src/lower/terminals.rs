//! Gives each token its terminal and its precedence.

use super::levels;
use super::types::{TypeId, Types, first_error};
use crate::grammar::{Grammar, Precedence, Terminal};
use crate::read::rust::{Ast, Code, Declaration, Layout, Level, Text, TokenName};
use crate::support::{Diagnostic, Map, Place, TerminalId};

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
    /// What messages call it, unless a declaration says.
    pub label: Option<String>,
    /// Whether the `layout` block makes it or mentions it.
    pub in_layout: bool,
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
    /// It is `error`, and recovery makes an `ErrorInfo`.
    ErrorInfo,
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
    /// By spelling.
    pub precedences: Map<String, Precedence>,
    /// By name, or by literal with its quotes. A literal may stand for named tokens that match just that text.
    ids: Map<String, Vec<TerminalId>>,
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
        for (index, _) in declarations.iter().enumerate().filter(|(_, declaration)| defines(declaration)) {
            terminals.define(index, declarations, types, diagnostics);
        }
        terminals.define_layout(ast);
        for (index, declaration) in declarations.iter().enumerate().filter(|(_, declaration)| !defines(declaration)) {
            let id: TerminalId = match &declaration.name {
                None => continue,
                Some(TokenName::Literal(text)) if declaration.closing.is_some() => {
                    let problem =
                        Diagnostic::error(text.place, "a token with a closing has text of its own, so it needs a name");
                    diagnostics.push(problem.help(format!("write `Name = {text}`, or `skip {text}`")));
                    terminals.literal(text)
                }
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

    /// Adds a terminal for each new name that the `layout` block makes a token of.
    fn define_layout(&mut self, ast: &Ast) {
        for (token, label) in ast.tokens.layout.iter().flat_map(Layout::made) {
            if let TokenName::Name(name) = &token.name
                && self.get(&name.text).is_none()
            {
                let id: TerminalId = self.add(name.text.to_string(), name.place, None);
                self.tokens[id.index()].label = Some(label.into());
            }
        }
    }

    fn define(
        &mut self,
        index: usize,
        declarations: &[Declaration],
        types: &mut Types,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let declaration: &Declaration = &declarations[index];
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
            _ => declaration.text.as_ref().filter(|text| !text.is_pattern && !declaration.is_opening()),
        };
        let id: TerminalId = self.add(name.to_string(), name.place(), literal.map(|text| text.value.clone()));
        // A name stands for its literal, unless that is listed beside it and a look-ahead or `#[line_start]` tells the two apart.
        let is_rival = |other: &Declaration, text: &Text| -> bool {
            (other.is_conditional() || declaration.is_conditional())
                && other.mode == declaration.mode
                && matches!(&other.name, Some(TokenName::Literal(bare)) if bare.value == text.value)
        };
        if let (TokenName::Name(_), Some(text)) = (name, literal)
            && !declarations.iter().any(|other| is_rival(other, text))
        {
            self.ids.entry(text.to_string()).or_default().push(id);
        }
        let token: &mut TokenInfo = &mut self.tokens[id.index()];
        let written: Option<TypeId> = declaration.ty.as_ref().map(|code| types.written(code, &[]));
        let (value, default): (TokenValue, TypeId) = match (&declaration.action, &declaration.text) {
            _ if declaration.broken => {
                (TokenValue::Nothing, written.or_else(|| types.lost(first_error(diagnostics))).unwrap_or(TypeId::UNIT))
            }
            (Some(_), _) => (TokenValue::Action, TypeId::UNIT),
            (None, Some(_)) if literal.is_none() || written.is_some() => (TokenValue::Text, TypeId::TEXT),
            (None, _) => (TokenValue::Nothing, token.ty),
        };
        (token.ty, token.value) = (written.unwrap_or(default), value);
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
        self.tokens.push(TokenInfo {
            literal,
            ty,
            value: TokenValue::Nothing,
            declarations: Vec::new(),
            label: None,
            in_layout: false,
        });
        id
    }

    /// Every terminal with this spelling.
    pub fn all(&self, spelling: &str) -> &[TerminalId] {
        self.ids.get(spelling).map_or(&[], Vec::as_slice)
    }

    /// Every terminal that one of `names` stands for.
    pub fn named(&self, names: &[TokenName]) -> Vec<TerminalId> {
        names.iter().flat_map(|name| self.all(&name.to_string())).copied().collect()
    }

    pub fn get(&self, spelling: &str) -> Option<TerminalId> {
        self.all(spelling).first().copied()
    }

    /// The terminal of a literal, which its first use declares.
    pub fn literal(&mut self, text: &Text) -> TerminalId {
        let spelling: String = text.to_string();
        self.get(&spelling).unwrap_or_else(|| self.add(spelling, text.place, Some(text.value.clone())))
    }

    /// The terminal of `error`, which its first use declares.
    pub fn error(&mut self, place: Place) -> TerminalId {
        let id: TerminalId = self.get("error").unwrap_or_else(|| self.add("error".into(), place, None));
        self.list[id.index()].is_error = true;
        id
    }

    /// Reads the `precedence` block, once every literal has its terminal.
    pub fn rank(&mut self, ast: &Ast, diagnostics: &mut Vec<Diagnostic>) {
        let levels: Vec<Vec<Level>> = levels::order(ast, &|spelling| self.get(spelling), diagnostics);
        let lines = levels.iter().enumerate().flat_map(|(level, lines)| lines.iter().map(move |line| (level, line)));
        for (level, Level { associativity, names, .. }) in lines {
            for name in names {
                let spelling: String = name.to_string();
                let place: Place = name.place();
                if let Some(first) = self.level(&spelling) {
                    let problem: Diagnostic =
                        Diagnostic::error(place, format!("`{spelling}` has two precedence levels"));
                    diagnostics.push(problem.label(self.precedences[first].place, "the first is"));
                    continue;
                }
                for id in self.all(&spelling).to_vec() {
                    self.list[id.index()].precedence = Some(self.precedences.len());
                }
                let entry = Precedence { name: spelling.clone(), place, level, associativity: *associativity };
                self.precedences.insert(spelling, entry);
            }
        }
    }

    /// The precedence entry for this spelling.
    pub fn level(&self, spelling: &str) -> Option<usize> {
        self.precedences.get_index_of(spelling).or_else(|| self.list[self.get(spelling)?.index()].precedence)
    }
}

/// The number at run time of each of `count` tokens. After a mistake there is no grammar, and any numbers will do.
pub fn terminal_numbers(count: usize, grammar: Option<&Grammar>) -> Vec<usize> {
    let mut numbers: Vec<usize> = (0..=count).collect();
    for (number, terminal) in grammar.iter().flat_map(|grammar| grammar.terminals.iter().enumerate()) {
        numbers[terminal.origin] = terminal.packed_as.unwrap_or(number);
    }
    numbers
}
