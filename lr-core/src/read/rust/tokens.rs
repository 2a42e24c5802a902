//! The `tokens` block, in both its forms.

use super::ast::{Ast, Declaration, Layout, Name, Text, TokenName, Tokens};
use super::attribute::{self, Attributes};
use super::cfg;
use super::code::{Code, expression_length};
use super::cursor::Cursor;
use super::rules::{action, separator};
use super::token::{Kind, Token, starts_with};
use crate::grammar::lexer_spec::Anchor;
use crate::support::{Diagnostic, Place};
use proc_macro2::Delimiter;

const OWN_LEXER: &str = "to take tokens from your own lexer, write `tokens for YourToken { … }`";
const TOKEN_FORM: &str = "a token is `Name: Type = what it matches => its value`";

/// Reads what follows the word `tokens`.
pub fn block(cursor: &mut Cursor<'_>, attributes: &mut Attributes<'_>, keyword: Place, ast: &mut Ast) -> Option<()> {
    let tokens: &mut Tokens = &mut ast.tokens;
    if let Some(first) = tokens.place.replace(keyword) {
        return cursor
            .fail(Diagnostic::error(keyword, "a grammar has one `tokens` block").label(first, "the first is"));
    }
    if cursor.eat_word("for") {
        tokens.external = Some(cursor.ty("the type of the tokens", &Token::is_block)?);
    } else {
        tokens.bytes = attributes.flag("bytes", cursor).is_some();
        tokens.ignore_case = attributes.flag("ignore_case", cursor).is_some();
    }
    let Some(inside) = cursor.eat_group(Delimiter::Brace) else { return cursor.missing("`{` or `for`") };
    declarations(&mut cursor.enter(inside), ast, None);
    Some(())
}

/// `mode` is the one whose braces these are.
fn declarations(cursor: &mut Cursor<'_>, ast: &mut Ast, mode: Option<usize>) {
    while !cursor.rest.is_empty() {
        let mut attributes: Attributes<'_> = Attributes::read(cursor);
        let passed: Vec<Code> = attributes.for_compiler();
        let is_mode: bool = cursor.at_word("mode") && cursor.sees(1, Token::is_name);
        let is_layout: bool = cursor.at_word("layout") && cursor.sees(1, Token::is_block);
        let read: Option<()> = if is_mode {
            self::mode(cursor, &mut attributes, ast, mode.is_some())
        } else if is_layout {
            layout(cursor, ast, mode.is_some())
        } else if cursor.at_word("let") && cursor.sees(1, Token::is_name) {
            fragment(cursor, &mut ast.tokens)
        } else {
            let tokens: &mut Tokens = &mut ast.tokens;
            let mut declaration: Declaration = Declaration { mode: mode.unwrap_or(0), ..Declaration::default() };
            let read: Option<()> = if tokens.external.is_some() {
                external(cursor, &mut attributes, &mut declaration)
            } else {
                textual(cursor, &mut attributes, &mut declaration, &mut tokens.declarations)
            };
            if declaration.name.is_some() || declaration.skip_name.is_some() {
                declaration.attributes = passed.clone();
                tokens.declarations.push(Declaration { broken: read.is_none(), ..declaration });
            }
            read
        };
        ast.lints.add(&passed, cursor.previous);
        cfg::note(ast, cfg::take(&mut attributes, cursor), cursor.previous);
        // Only a group has a place of more than one unit.
        let after_block: bool = cursor.previous.end - cursor.previous.start > 1;
        let ended: bool = after_block || cursor.rest.is_empty() || cursor.at(",") || cursor.at(";");
        if read.and_then(|()| if ended { Some(()) } else { cursor.missing("`,`") }).is_some() {
            attributes.finish(cursor);
            separator(cursor, "tokens");
        } else if read.is_none() || !cursor.sees(0, |next| next.is_name() || next.is_mark('#')) {
            cursor.skip_past(|token| token.is_mark(','));
        }
    }
}

fn mode(cursor: &mut Cursor<'_>, attributes: &mut Attributes<'_>, ast: &mut Ast, nested: bool) -> Option<()> {
    let tokens: &mut Tokens = &mut ast.tokens;
    cursor.skip(1);
    let name: Name = cursor.name("a mode's name")?;
    if nested || tokens.external.is_some() {
        return cursor.fail(Diagnostic::error(name.place, "a mode goes directly in a `tokens` block that reads text"));
    }
    let number: usize = if &*name.text == "Main" { 0 } else { tokens.modes.len() + 1 };
    tokens.modes.extend((number > 0).then_some(name));
    tokens.ending_with_input.extend(attributes.flag("ends_with_input", cursor).map(|_| number));
    if cursor.eat(":") {
        tokens.bases.push((number, cursor.name("the name of the mode whose entries it has")?));
    }
    let Some(inside) = cursor.eat_group(Delimiter::Brace) else { return cursor.missing("`{`") };
    declarations(&mut cursor.enter(inside), ast, Some(number));
    Some(())
}

fn layout(cursor: &mut Cursor<'_>, ast: &mut Ast, nested: bool) -> Option<()> {
    let place: Place = cursor.skip(1)[0].place;
    let inside: &[Token] = cursor.eat_group(Delimiter::Brace)?;
    let problem: Diagnostic = if ast.tokens.external.is_some() {
        Diagnostic::error(place, "`layout` belongs to the built-in lexer")
            .help("with `tokens for`, let your own lexer make tokens of line ends")
    } else if nested {
        Diagnostic::error(place, "`layout` goes directly in the `tokens` block").help("move it out of the mode")
    } else if let Some(first) = &ast.tokens.layout {
        Diagnostic::error(place, "a grammar has one `layout` block")
            .label(first.place, "the first is")
            .help("join them")
    } else {
        ast.tokens.layout = Some(Layout { place, ..Layout::default() });
        super::layout::entries(&mut cursor.enter(inside), ast);
        return Some(());
    };
    ast.incomplete = true;
    cursor.report(problem);
    Some(())
}

/// `let name = r"…"`
fn fragment(cursor: &mut Cursor<'_>, tokens: &mut Tokens) -> Option<()> {
    const FORM: &str = r#"a fragment is `let name = r"…",`, and a pattern uses it as `(?&name)`"#;
    let keyword: Place = cursor.skip(1)[0].place;
    if tokens.external.is_some() {
        let problem = Diagnostic::error(keyword, "a fragment belongs to the built-in lexer");
        return cursor.fail(problem.help("with `tokens for`, write each Rust pattern out"));
    }
    let name: Name = cursor.name("a fragment's name")?;
    let text: Option<Text> = if !cursor.at("=>") && cursor.eat("=") && cursor.sees(0, Token::is_literal) {
        cursor.text()
    } else {
        cursor.fail(cursor.expected("`=` and a pattern").help(FORM))
    };
    tokens.fragments.push((name, text.clone().filter(|text| text.is_pattern)));
    let text: Text = text?;
    if !text.is_pattern {
        cursor.report(Diagnostic::error(text.place, "a fragment is a pattern, and so a raw string").help(FORM));
    } else if cursor.at("=>") {
        return cursor.fail(Diagnostic::error(cursor.place(), "a fragment is no token, and has no action").help(FORM));
    }
    Some(())
}

/// Takes the attributes that any token may have.
fn describe(cursor: &mut Cursor<'_>, attributes: &mut Attributes<'_>, declaration: &mut Declaration) {
    declaration.label = attributes.one("label", cursor, |inner| inner.text());
    declaration.missing = attributes.one("missing", cursor, attribute::rust);
}

fn value_type(cursor: &mut Cursor<'_>, declaration: &mut Declaration) -> Option<()> {
    if cursor.eat(":") {
        declaration.ty =
            Some(cursor.ty("a type", &|token| token.is_mark('=') || token.is_mark(',') || token.is_literal())?);
    }
    if cursor.at("=>") {
        return cursor.fail(cursor.expected("`=`").help(TOKEN_FORM));
    }
    cursor.expect("=")
}

/// `Name: Type = pattern if guard => action`
fn external(cursor: &mut Cursor<'_>, attributes: &mut Attributes<'_>, declaration: &mut Declaration) -> Option<()> {
    if cursor.sees(0, |word| word.is_word("skip") || word.is_word("soft"))
        && !cursor.sees(1, |next| next.is_mark('=') || next.is_mark(':'))
    {
        let problem: Diagnostic = Diagnostic::error(cursor.place(), "`skip` and `soft` belong to the built-in lexer");
        return cursor.fail(problem.note("with `tokens for`, your own lexer decides what the tokens are"));
    }
    describe(cursor, attributes, declaration);
    let name: &TokenName = declaration.name.insert(attribute::token_name(cursor)?);
    let place: Place = name.place();
    let is_literal: bool = matches!(name, TokenName::Literal(_));
    value_type(cursor, declaration)?;
    let arm: &[Token] = match expression_length(cursor.rest) {
        0 => return cursor.missing("a pattern"),
        length => cursor.skip(length),
    };
    let (pattern, guard): (&[Token], &[Token]) =
        arm.split_at(arm.iter().position(|token| token.is_word("if")).unwrap_or(arm.len()));
    declaration.pattern = Some((Code(pattern.into()), guard.get(1..).map(|condition| Code(condition.into()))));
    if cursor.eat("=>") {
        token_action(cursor, declaration)?;
    }
    if is_literal && (declaration.ty.is_some() || declaration.action.is_some()) {
        let problem: Diagnostic = Diagnostic::error(place, "a literal's value is its spelling");
        cursor.report(problem.help("for another value, give the token a name"));
    } else if declaration.ty.is_some() && declaration.action.is_none() {
        let problem: Diagnostic = Diagnostic::error(place, "a token with a type needs `=>` and its value");
        cursor.report(problem.help("as in `Num: i64 = Tok::Num(n) => n`"));
    }
    Some(())
}

/// `Name: Type = text @ r"…" => action`, or a `skip`. What has no name goes straight to `listed`.
fn textual(
    cursor: &mut Cursor<'_>,
    attributes: &mut Attributes<'_>,
    declaration: &mut Declaration,
    listed: &mut Vec<Declaration>,
) -> Option<()> {
    declaration.priority = attributes.one("priority", cursor, |inner| inner.integer()).unwrap_or(0);
    ending(cursor, attributes, declaration);
    switch(cursor, attributes, declaration);
    for (name, anchor) in [("line_start", Anchor::Line), ("input_start", Anchor::Input)] {
        declaration.anchor = attributes.flag(name, cursor).map_or(declaration.anchor, |_| anchor);
    }
    declaration.before = attributes.one("before", cursor, |inner| inner.text());
    declaration.not_before = attributes.one("not_before", cursor, |inner| inner.text());
    declaration.soft = cursor.sees(1, |next| next.is_literal() || next.is_name()) && cursor.eat_word("soft");
    if cursor.sees(1, |next| !matches!(next.kind, Kind::Mark(..))) && cursor.eat_word("skip") {
        return skip(cursor, attributes, declaration, listed);
    }
    describe(cursor, attributes, declaration);
    if cursor.sees(0, Token::is_literal) {
        while cursor.sees(0, Token::is_literal) {
            let text: Text = super::symbols::literal(cursor)?;
            let name: Option<TokenName> = Some(TokenName::Literal(text.clone()));
            listed.push(Declaration { name, text: Some(text), ..declaration.clone() });
        }
        return no_value(cursor);
    }
    declaration.name = Some(TokenName::Name(cursor.name("a token's name, a literal, `skip` or `mode`")?));
    if cursor.rest.is_empty() || cursor.at(",") {
        return Some(());
    }
    value_type(cursor, declaration)?;
    definition(cursor, declaration)
}

/// Takes the attribute that finds the end of a token, if it has one.
fn ending(cursor: &mut Cursor<'_>, attributes: &mut Attributes<'_>, declaration: &mut Declaration) {
    declaration.scan = attributes.one("scan", cursor, attribute::rust);
    for (name, nests) in [("until", false), ("nested", true)] {
        let Some(text) = attributes.one(name, cursor, |inner| inner.text()) else { continue };
        if declaration.is_opening() {
            let problem = Diagnostic::error(text.place, "a token has one way to end");
            cursor.report(problem.help("keep one of `#[until]`, `#[nested]` and `#[scan]`"));
        }
        declaration.closing = Some((text, nests));
    }
}

/// Takes the attribute that changes the mode, if it has one.
fn switch(cursor: &mut Cursor<'_>, attributes: &mut Attributes<'_>, declaration: &mut Declaration) {
    let [enter, switch] = ["enter", "switch"].map(|name| attributes.one(name, cursor, |inner| inner.name("a mode")));
    let leaves: bool = attributes.flag("leave", cursor).is_some();
    match (&enter, &switch) {
        (Some(name), None) if leaves => cursor.report(
            Diagnostic::error(name.place, "a token cannot both `#[enter]` and `#[leave]`")
                .help(format!("to leave one mode for another, write `#[switch({})]`", name.text)),
        ),
        (_, Some(name)) if leaves || enter.is_some() => cursor.report(
            Diagnostic::error(name.place, "`#[switch]` both leaves a mode and enters one")
                .help("remove the `#[enter]` or `#[leave]` beside it"),
        ),
        _ => {}
    }
    (declaration.leave, declaration.enter) = (leaves || switch.is_some(), switch.or(enter));
}

/// Reads what follows the word `skip`.
fn skip(
    cursor: &mut Cursor<'_>,
    attributes: &mut Attributes<'_>,
    declaration: &mut Declaration,
    listed: &mut Vec<Declaration>,
) -> Option<()> {
    if declaration.soft {
        return cursor
            .fail(Diagnostic::error(cursor.previous, "skipped text cannot be `soft`, as the parser never sees it"));
    }
    declaration.joins = attributes.flag("joins", cursor);
    let is_bound: bool = cursor.sees(1, |at| at.is_mark('@'));
    if cursor.sees(0, Token::is_name) && !is_bound {
        declaration.skip_name = Some(cursor.name("a name")?);
        if cursor.rest.is_empty() || cursor.at(",") {
            return Some(());
        } else if cursor.at(":") {
            let problem = Diagnostic::error(cursor.place(), "a `skip` has no value, and so no type");
            return cursor.fail(problem.help("remove the type, and let its action store what it needs in a parameter"));
        }
        value_type(cursor, declaration)?;
        return definition(cursor, declaration);
    }
    if is_bound || !cursor.sees(0, Token::is_literal) || starts_with(&cursor.rest[1..], "=>") {
        definition(cursor, declaration)?;
        listed.push(declaration.clone());
        return Some(());
    }
    while cursor.sees(0, Token::is_literal) {
        listed.push(Declaration { text: Some(cursor.text()?), ..declaration.clone() });
    }
    if cursor.at("=>") {
        let problem = Diagnostic::error(cursor.place(), "a `skip` with an action has one pattern");
        return cursor.fail(problem.help("join them with `|`"));
    }
    no_value(cursor)
}

fn token_action(cursor: &mut Cursor<'_>, declaration: &mut Declaration) -> Option<()> {
    match action(cursor) {
        Ok(action) => declaration.action = Some(action),
        Err(begun) => declaration.salvaged = Some(begun),
    }
    declaration.action.as_ref().map(|_| ())
}

fn no_value(cursor: &mut Cursor<'_>) -> Option<()> {
    if cursor.at("=") {
        let problem: Diagnostic = Diagnostic::error(cursor.place(), "a literal or `skip` has no value of its own");
        return cursor.fail(problem.help(OWN_LEXER));
    }
    Some(())
}

/// `(text, span) @ r"…" => action`
fn definition(cursor: &mut Cursor<'_>, declaration: &mut Declaration) -> Option<()> {
    if cursor.sees(1, |at| at.is_mark('@')) {
        let inside: Option<&[Token]> = cursor.rest[0].group(Delimiter::Parenthesis);
        let parts = inside.unwrap_or_default().split(|token| token.is_mark(',')).filter(|part| !part.is_empty());
        let count: usize = parts.count();
        if count > 2 || count == 0 && inside.is_some() {
            let problem = Diagnostic::error(cursor.place(), "an action can have its text, or its text and its span");
            return cursor.fail(problem.help("write `text @` or `(text, span) @`"));
        }
        declaration.binds_span = count == 2;
        declaration.binding = Some(cursor.code(1));
        cursor.skip(1);
    }
    if !cursor.sees(0, Token::is_literal) {
        let is_late_name: bool = declaration.binding.is_some() && cursor.sees(1, |next| next.is_mark('='));
        let help: &str = if is_late_name { r#"the name comes first, as in `Name = text @ r"…"`"# } else { OWN_LEXER };
        return cursor.fail(cursor.expected(r#"a literal `"…"` or a pattern `r"…"`"#).help(help));
    }
    declaration.text = Some(cursor.text()?);
    if cursor.eat("=>") {
        token_action(cursor, declaration)?;
    } else if cursor.at("->") || cursor.at("=") || cursor.sees(0, Token::is_block) {
        return cursor.fail(cursor.expected("`=>` or `,`").help(TOKEN_FORM));
    } else if let Some(binding) = &declaration.binding
        && (declaration.binds_span || declaration.name.is_none())
    {
        let problem = Diagnostic::error(binding.place(), "there is no action to use this");
        cursor.report(problem.help("add `=> action` after the pattern, or remove this and its `@`"));
    }
    Some(())
}
