//! From tokens to declarations and rules, with names not yet looked up. After a mistake it reads on.

use super::dialect::Dialect;
use super::literal;
use super::scan::{Kind, Scanned, Token};
use crate::grammar::{Algorithm, Associativity, Counts, Expect, Settings};
use crate::read::foreign;
use crate::support::{Diagnostic, Place};

/// What a file says that bears on its tables.
pub struct File<'a> {
    /// The symbols of `%token` and of the precedence declarations, in order.
    pub tokens: Vec<Declared<'a>>,
    /// The symbols of `%nterm`.
    pub nonterminals: Vec<Token<'a>>,
    /// The symbols of `%start`.
    pub starts: Vec<Token<'a>>,
    /// In the order written.
    pub rules: Vec<Rule<'a>>,
    /// From `%define lr.type`, `%expect` and `%expect-rr`.
    pub settings: Settings,
    /// False under `%no-default-prec`.
    pub has_default_precedence: bool,
    /// The names after `%expect-unused`.
    pub unused: Vec<&'a str>,
    /// The tool that it is for.
    pub dialect: Dialect,
    /// Whether there are rules and all of them were seen, so that a name without one is truly undefined.
    pub is_whole: bool,
}

/// One token in a declaration.
pub struct Declared<'a> {
    /// Its name or literal.
    pub symbol: Token<'a>,
    /// The string that also names it.
    pub alias: Option<Token<'a>>,
    /// Whether it has the number 0, which is the end of input's.
    pub is_end: bool,
    /// Its level, and what decides within that.
    pub precedence: Option<(usize, Associativity)>,
}

/// A name and its alternatives.
pub struct Rule<'a> {
    /// The name.
    pub name: Token<'a>,
    /// The alternatives.
    pub alternatives: Vec<Alternative<'a>>,
}

/// One alternative.
pub struct Alternative<'a> {
    /// Its symbols and mid-rule actions.
    pub items: Vec<Token<'a>>,
    /// What `%prec` names.
    pub precedence: Option<Token<'a>>,
    /// Its items, or else `%empty`, or else the `:` or `|` before it.
    pub place: Place,
}

/// The directives that bear on the tables, or that stand inside a rule.
const READ: &str = "%token %term %left %right %nonassoc %binary %precedence %nterm %start %define %expect %expect-rr \
    %default-prec %no-default-prec %prec %empty %dprec %merge %expect-unused %implicit-tokens %glr-parser";

/// The other directives of Bison, Berkeley Yacc, goyacc and grmtools.
const SKIPPED: &str = "%type %union %code %destructor %printer %initial-action %param %parse-param %lex-param %debug \
    %defines %header %error-verbose %file-prefix %fixed-output-files %ident %language %locations \
    %name-prefix %no-lines %nondeterministic-parser %output %pure-parser %require %skeleton %token-table %verbose \
    %yacc %grmtools %actiontype %epp %avoid-insert %parse-generics %error %struct";

/// Reads both sections.
pub fn parse<'a>(scanned: Scanned<'a>, dialect: Dialect, diagnostics: &mut Vec<Diagnostic>) -> File<'a> {
    // grmtools merges states by Pager's method, which like IELR(1) adds no conflict to those of LR(1).
    let algorithm: Algorithm = if dialect == Dialect::Grmtools { Algorithm::Ielr } else { Algorithm::Lalr };
    let file: File<'a> = File {
        tokens: Vec::new(),
        nonterminals: Vec::new(),
        starts: Vec::new(),
        rules: Vec::new(),
        settings: Settings { algorithm, expect: None, is_glr: false },
        has_default_precedence: true,
        unused: Vec::new(),
        dialect,
        is_whole: scanned.is_whole,
    };
    let mut parser: Parser<'a, '_> =
        Parser { rest: &scanned.tokens, file, levels: 0, has_skipped_bar: false, diagnostics };
    let separator: Option<Place> = parser.declarations();
    parser.rules();
    if parser.file.is_whole && parser.file.rules.is_empty() {
        parser.file.is_whole = false;
        match separator {
            Some(place) => parser.error(place, "no rule follows this `%%`"),
            None => parser.error(parser.rest[0].place, "expected `%%` and the rules"),
        }
    }
    parser.file
}

struct Parser<'a, 'p> {
    /// Never empty: [`Kind::End`] stays.
    rest: &'p [Token<'a>],
    file: File<'a>,
    levels: usize,
    has_skipped_bar: bool,
    diagnostics: &'p mut Vec<Diagnostic>,
}

impl<'a> Parser<'a, '_> {
    fn next(&mut self) -> Token<'a> {
        let token: Token<'a> = self.rest[0];
        if self.rest.len() > 1 {
            self.rest = &self.rest[1..];
        }
        token
    }

    fn take(&mut self, kind: Kind) -> Option<Token<'a>> {
        if self.rest[0].kind == kind && !self.at_rule() { Some(self.next()) } else { None }
    }

    fn take_symbol(&mut self) -> Option<Token<'a>> {
        self.take(Kind::Name).or_else(|| self.take(Kind::Character)).or_else(|| self.take(Kind::String))
    }

    /// Whether a name and its colon come next, which ends a rule that has no `;`.
    fn at_rule(&self) -> bool {
        matches!(self.rest[0].kind, Kind::Name)
            && match self.rest[1].kind {
                Kind::Remark => matches!(self.rest[2].kind, Kind::Colon),
                kind => matches!(kind, Kind::Colon),
            }
    }

    fn at_declaration_end(&self) -> bool {
        matches!(self.rest[0].kind, Kind::Directive | Kind::Prologue | Kind::Semicolon | Kind::Separator | Kind::End)
            || self.at_rule()
    }

    fn skip_arguments(&mut self) {
        while !self.at_declaration_end() {
            self.next();
        }
    }

    fn error(&mut self, place: Place, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(place, message));
    }

    /// Reports the next token, unless that is the end and something unclosed brought it early.
    fn expected(&mut self, what: &str) {
        let Token { kind, text, place } = self.rest[0];
        let found: String = match kind {
            Kind::End if !self.file.is_whole => return,
            Kind::End => "the end of the grammar".to_owned(),
            Kind::Code | Kind::Prologue => "a block of code".to_owned(),
            Kind::Tag => "a type tag".to_owned(),
            _ => format!("`{}`", text.lines().next().unwrap_or_default()),
        };
        self.error(place, format!("expected {what}, but found {found}"));
    }

    /// Reads up to the rules, and gives the place of the `%%` before them.
    fn declarations(&mut self) -> Option<Place> {
        loop {
            match self.rest[0].kind {
                Kind::End => return None,
                Kind::Separator => return Some(self.next().place),
                Kind::Prologue | Kind::Semicolon => _ = self.next(),
                Kind::Directive => self.declaration(),
                _ if self.at_rule() && self.file.rules.is_empty() => {
                    self.error(self.rest[0].place, "expected `%%` before the first rule");
                    self.rule();
                }
                _ if self.at_rule() => self.rule(),
                _ => {
                    self.expected("a declaration or `%%`");
                    self.skip_arguments();
                }
            }
        }
    }

    fn declaration(&mut self) {
        let directive: Token<'a> = self.next();
        match directive.directive().as_str() {
            "%token" | "%term" => self.tokens(directive, None),
            "%left" => self.tokens(directive, Some(Associativity::Left)),
            "%right" => self.tokens(directive, Some(Associativity::Right)),
            "%nonassoc" | "%binary" => self.tokens(directive, Some(Associativity::Nonassoc)),
            "%precedence" => self.tokens(directive, Some(Associativity::Level)),
            "%nterm" => self.names(directive, |file| &mut file.nonterminals),
            "%start" => self.names(directive, |file| &mut file.starts),
            "%expect" => self.expect(directive, |counts| &mut counts.shift_reduce),
            "%expect-rr" => self.expect(directive, |counts| &mut counts.reduce_reduce),
            "%default-prec" => self.file.has_default_precedence = true,
            "%no-default-prec" => self.file.has_default_precedence = false,
            "%glr-parser" => self.file.settings.is_glr = true,
            "%define" => self.define(),
            "%expect-unused" => {
                while let Some(symbol) = self.take_symbol() {
                    self.file.unused.push(symbol.text);
                }
            }
            "%implicit-tokens" => {
                let message: &str = "the rules that `%implicit_tokens` stands for are not added";
                self.diagnostics.push(Diagnostic::warning(directive.place, message));
                self.skip_arguments();
            }
            "%prec" | "%empty" | "%dprec" | "%merge" => {
                self.error(directive.place, format!("`{}` belongs inside an alternative", directive.text));
                self.skip_arguments();
            }
            name => {
                if !SKIPPED.split(' ').any(|known| known == name) {
                    self.unknown(directive);
                }
                self.skip_arguments();
            }
        }
    }

    fn unknown(&mut self, directive: Token<'a>) {
        let message: String = format!("the unknown directive `{}` is skipped", directive.text);
        let known = READ.split(' ').chain(SKIPPED.split(' '));
        let warning = Diagnostic::warning(directive.place, message);
        self.diagnostics.push(match foreign::owner(directive.text) {
            Some(tool) => warning.note(format!("it is for {tool}, whose tables may differ from these")),
            None => warning.suggest(directive.text, known),
        });
    }

    fn tokens(&mut self, directive: Token<'a>, associativity: Option<Associativity>) {
        self.levels += usize::from(associativity.is_some());
        let precedence: Option<(usize, Associativity)> = associativity.map(|kind| (self.levels - 1, kind));
        let mut is_sound: bool = true;
        while !self.at_declaration_end() {
            if let Some(symbol) = self.take_symbol() {
                let is_end: bool = self.take(Kind::Number).is_some_and(|code| literal::number(code.text) == Some(0));
                let has_alias: bool =
                    precedence.is_none() && symbol.kind != Kind::String && self.file.dialect != Dialect::Grmtools;
                let alias: Option<Token<'a>> = if has_alias { self.take(Kind::String) } else { None };
                self.file.tokens.push(Declared { symbol, alias, is_end, precedence });
            } else if self.take(Kind::Tag).is_none() {
                if std::mem::take(&mut is_sound) {
                    self.expected(&format!("a token after `{}`", directive.text));
                }
                self.next();
            }
        }
    }

    fn names(&mut self, directive: Token<'a>, list: for<'f> fn(&'f mut File<'a>) -> &'f mut Vec<Token<'a>>) {
        loop {
            self.take(Kind::Tag);
            let Some(name) = self.take(Kind::Name) else {
                self.expected(&format!("the name of a rule after `{}`", directive.text));
                return self.skip_arguments();
            };
            list(&mut self.file).push(name);
            if self.at_declaration_end() {
                return;
            }
        }
    }

    fn number(&mut self, directive: Token<'a>) -> Option<(usize, Place)> {
        let number: Option<usize> = literal::number(self.rest[0].text);
        if number.is_none() {
            self.expected(&format!("a number after `{}`", directive.text));
            self.skip_arguments();
        }
        number.map(|number| (number, self.next().place))
    }

    fn expect(&mut self, directive: Token<'a>, count: fn(&mut Counts) -> &mut usize) {
        let Some((number, place)) = self.number(directive) else { return };
        let first: Expect = Expect { counts: Counts::default(), per_core: false, place: directive.place.to(place) };
        *count(&mut self.file.settings.expect.get_or_insert(first).counts) = number;
    }

    fn define(&mut self) {
        let variable: Option<Token<'a>> = self.take_symbol();
        if variable.is_some_and(|name| matches!(plain(name.text).as_str(), "lr.type" | "lr-type")) {
            match plain(self.rest[0].text).as_str() {
                "lalr" => self.file.settings.algorithm = Algorithm::Lalr,
                "ielr" => self.file.settings.algorithm = Algorithm::Ielr,
                "canonical-lr" => self.file.settings.algorithm = Algorithm::Lr1,
                _ => self.expected("`lalr`, `ielr` or `canonical-lr`"),
            }
        }
        self.skip_arguments();
    }

    fn rules(&mut self) {
        loop {
            match self.rest[0].kind {
                Kind::End => return,
                Kind::Semicolon | Kind::Prologue => _ = self.next(),
                Kind::Directive => self.declaration(),
                Kind::Name => self.rule(),
                _ => {
                    self.expected("the name of a rule");
                    while !self.at_rule() && self.next().kind != Kind::End {}
                }
            }
        }
    }

    fn rule(&mut self) {
        let name: Token<'a> = self.next();
        self.take(Kind::Remark);
        let mut opener: Option<Token<'a>> = self.take(Kind::Colon).or_else(|| {
            self.expected(&format!("`:` after `{}`", name.text));
            self.take(Kind::Other).or(Some(name))
        });
        if matches!(self.file.dialect, Dialect::Ocaml(_))
            && let Some(bar) = self.take(Kind::Bar)
        {
            if !std::mem::replace(&mut self.has_skipped_bar, true) {
                let message: &str = "this file is for ocamlyacc or Menhir, so a `|` after `:` is passed over";
                let note: &str = "in Yacc it would follow an empty alternative, which `%empty` also gives";
                self.diagnostics.push(Diagnostic::warning(bar.place, message).note(note));
            }
            opener = Some(bar);
        }
        let mut alternatives: Vec<Alternative<'a>> = Vec::new();
        while let Some(Token { place, .. }) = opener {
            alternatives.push(self.alternative(place));
            while self.take(Kind::Semicolon).is_some() {}
            opener = self.take(Kind::Bar);
        }
        self.file.rules.push(Rule { name, alternatives });
    }

    fn alternative(&mut self, opener: Place) -> Alternative<'a> {
        let mut alternative: Alternative<'a> = Alternative { items: Vec::new(), precedence: None, place: opener };
        let mut empty: Option<Place> = None;
        let mut is_sound: bool = true;
        while !self.at_rule() {
            let token: Token<'a> = self.rest[0];
            match token.kind {
                Kind::Name | Kind::Character | Kind::String | Kind::Code => alternative.items.push(self.next()),
                Kind::Remark if token.text.starts_with('[') => _ = self.next(),
                // A mid-rule action may have a type, and early Yacc wrote `=` before an action.
                Kind::Tag | Kind::Other if self.rest[1].kind == Kind::Code && token.text.starts_with(['<', '=']) => {
                    self.next();
                }
                Kind::Directive if token.is_directive("%empty") => empty = Some(self.next().place),
                Kind::Directive if self.annotation(&mut alternative) => {}
                Kind::Bar | Kind::Semicolon | Kind::Directive | Kind::Prologue | Kind::Separator | Kind::End => break,
                _ => {
                    if std::mem::take(&mut is_sound) {
                        self.expected("a symbol, an action, `|` or `;`");
                    }
                    self.next();
                }
            }
        }
        alternative.items.pop_if(|last| last.kind == Kind::Code);
        if let (Some(first), Some(last)) = (alternative.items.first(), alternative.items.last()) {
            alternative.place = first.place.to(last.place);
            if let Some(place) = empty {
                self.error(place, "`%empty` is in an alternative that is not empty");
            }
        } else if let Some(place) = empty {
            alternative.place = place;
        }
        alternative
    }

    /// Takes the next directive, unless it is a declaration and so ends `alternative`.
    fn annotation(&mut self, alternative: &mut Alternative<'a>) -> bool {
        let directive: Token<'a> = self.rest[0];
        match directive.directive().as_str() {
            "%prec" => {
                self.next();
                match self.take_symbol() {
                    None => self.expected("a token after `%prec`"),
                    Some(_) if alternative.precedence.is_some() => {
                        self.error(directive.place, "this alternative already has a `%prec`");
                    }
                    symbol => alternative.precedence = symbol,
                }
            }
            "%dprec" | "%expect" | "%expect-rr" => {
                self.next();
                self.number(directive);
            }
            "%merge" => {
                self.next();
                if self.take(Kind::Tag).is_none() {
                    self.expected("a function in `<>` after `%merge`");
                }
            }
            name if READ.split(' ').chain(SKIPPED.split(' ')).any(|known| known == name) => return false,
            _ => {
                self.next();
                self.unknown(directive);
            }
        }
        true
    }
}

/// A word of `%define` as Bison spells it today: `"canonical LR"` is `canonical-lr`.
fn plain(text: &str) -> String {
    text.trim_matches(['"', '{', '}']).trim().to_ascii_lowercase().replace(['_', ' '], "-")
}
