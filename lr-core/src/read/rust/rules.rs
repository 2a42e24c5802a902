//! Rules and their alternatives.

use super::ast::{Alternative, Ast, Condition, Name, Preference, Rule, Symbol, SymbolKind, TokenName};
use super::attribute::{self, Attributes};
use super::cfg;
use super::code::{Code, expression_length};
use super::cursor::Cursor;
use super::symbols::{binding, symbol};
use super::token::{Token, starts_with};
use crate::support::{Diagnostic, Place};
use proc_macro2::Delimiter;

const RULE_FORM: &str = "a rule is `name: Type { alternative, alternative, … }`";

/// Reads what follows a rule's name.
pub fn rule(
    cursor: &mut Cursor<'_>,
    attributes: &mut Attributes<'_>,
    visibility: Code,
    name: Name,
    ast: &mut Ast,
) -> Rule {
    let mut rule: Rule = Rule {
        attributes: Vec::new(),
        visibility,
        inline: attributes.flag("inline", cursor),
        label: attributes.one("label", cursor, |inner| inner.text()),
        name,
        parameters: Vec::new(),
        ty: None,
        alternatives: Vec::new(),
        broken: false,
    };
    match body(cursor, &mut rule) {
        Some(inside) => {
            let mut inner: Cursor<'_> = cursor.enter(inside);
            while !inner.rest.is_empty() {
                rule.alternatives.push(alternative(&mut inner, ast));
            }
        }
        None => {
            skip_rule(cursor);
            rule.ty = None;
            rule.broken = true;
            rule.alternatives.push(broken(rule.name.place));
        }
    }
    rule
}

/// Skips the rest of a rule that has another form: past its `;`, as in Yacc, or else up to the next item.
fn skip_rule(cursor: &mut Cursor<'_>) {
    while !cursor.rest.is_empty() && !cursor.eat(";") && !cursor.at_word("pub") {
        let after_block: bool = cursor.skip(1)[0].is_block();
        if after_block && (cursor.at("#") || cursor.sees(0, Token::is_name)) {
            break;
        }
    }
}

/// Reads a rule's parameters and type, and returns what is between its braces.
fn body<'t>(cursor: &mut Cursor<'t>, rule: &mut Rule) -> Option<&'t [Token]> {
    if cursor.eat("<") {
        while !cursor.eat(">") {
            rule.parameters.push(cursor.name("a parameter's name")?);
            cursor.eat(",");
        }
    }
    let mut before_block = cursor.rest.iter().take_while(|token| !token.is_block());
    if cursor.at("->") && before_block.all(|token| !token.is_literal() && !token.is_mark(';')) {
        let place: Place = Code(cursor.skip(2).into()).place();
        cursor.report(Diagnostic::error(place, "a rule's type follows `:`, not `->`").help(RULE_FORM));
    } else if !cursor.eat(":") {
        return braces(cursor, "`:` and a type, or `{`");
    }
    let stop =
        |token: &Token| -> bool { token.is_block() || token.is_literal() || token.is_mark('=') || token.is_mark('|') };
    rule.ty = Some(cursor.ty("a type", &stop).or_else(|| {
        cursor.diagnostics.last_mut()?.helps.push(RULE_FORM.into());
        None
    })?);
    braces(cursor, "`{`")
}

fn braces<'t>(cursor: &mut Cursor<'t>, expected: &str) -> Option<&'t [Token]> {
    if cursor.at("=") && cursor.sees(1, Token::is_block) {
        cursor.report(Diagnostic::error(cursor.place(), "a rule has no `=` before its braces").help(RULE_FORM));
        let inside: Option<&'t [Token]> = cursor.skip(2)[1].group(Delimiter::Brace);
        let close: Place = cursor.previous;
        cursor.eat(";");
        cursor.previous = close;
        return inside;
    }
    // In `a : b { … } | c ;` the braces are an action of Yacc's.
    if cursor.sees(0, Token::is_block) && cursor.sees(1, |token| token.is_mark('|')) {
        cursor.skip(1);
        let problem: Diagnostic = Diagnostic::error(cursor.place(), "alternatives are separated by `,`, not `|`");
        return cursor.fail(problem.help(RULE_FORM));
    }
    cursor.eat_group(Delimiter::Brace).or_else(|| cursor.fail(cursor.expected(expected).help(RULE_FORM)))
}

fn broken(place: Place) -> Alternative {
    Alternative { place, symbols: vec![(None, Symbol { kind: SymbolKind::Broken, place })], ..Alternative::default() }
}

fn alternative(cursor: &mut Cursor<'_>, ast: &mut Ast) -> Alternative {
    let start: Place = cursor.place();
    read_alternative(cursor, ast).unwrap_or_else(|| {
        cursor.skip_past(|token| token.is_mark(','));
        broken(start)
    })
}

fn read_alternative(cursor: &mut Cursor<'_>, ast: &mut Ast) -> Option<Alternative> {
    let first: usize = cursor.place().start;
    let mut attributes: Attributes<'_> = Attributes::read(cursor);
    let place: Place = Place::new(first, cursor.place().start);
    let precedence: Option<TokenName> = attributes.one("prec", cursor, attribute::token_name);
    let prefers: Vec<(Preference, Place)> = attributes.all("prefer", cursor, preference);
    let mut alternative: Alternative = Alternative { attributes: place, precedence, prefers, ..Alternative::default() };
    alternative.forks = attributes.all_or_bare("fork", cursor, preference);
    let conditions = attributes.all("when", cursor, Condition::read).into_iter();
    alternative.conditions = conditions.map(|(condition, _)| condition).collect();
    let predicates: Vec<(Code, Place)> = cfg::take(&mut attributes, cursor);
    let levels: Vec<Code> = attributes.for_compiler();
    attributes.finish(cursor);
    if cursor.sees(0, Token::is_name) && cursor.sees(1, |at| at.is_mark('@')) {
        alternative.span = Some(cursor.code(1));
        cursor.skip(1);
    }
    let start: Place = cursor.place();
    while !cursor.at("=>") && (alternative.symbols.is_empty() || !cursor.rest.is_empty() && !cursor.at_separator()) {
        alternative.symbols.push((binding(cursor), symbol(cursor, 0)?));
    }
    let arrow: Option<&Token> = cursor.rest.get(1).filter(|_| alternative.symbols.is_empty());
    alternative.place = start.to(arrow.map_or(cursor.previous, |arrow| arrow.place));
    if matches!(&alternative.symbols[..], [(None, Symbol { kind: SymbolKind::Group(choices), .. })] if choices.len() == 1 && choices[0].is_empty())
    {
        alternative.symbols.clear();
    }
    if cursor.eat("=>") {
        alternative.action = Some(action(cursor)?);
    }
    ast.lints.add(&levels, cursor.previous);
    cfg::note(ast, predicates, cursor.previous);
    separator(cursor, "alternatives");
    Some(alternative)
}

/// Takes the comma after one of `what`, or the mark that somebody used to Yacc would put there.
pub fn separator(cursor: &mut Cursor<'_>, what: &str) {
    cursor.eat(",");
    if let Some(mark) = [";", "|"].into_iter().find(|mark| cursor.eat(mark)) {
        let message: String = format!("{what} are separated by `,`, not `{mark}`");
        cursor.report(Diagnostic::error(cursor.previous, message));
    }
}

/// Reads what follows a `=>`.
pub fn action(cursor: &mut Cursor<'_>) -> Option<Code> {
    if cursor.eat("?") {
        let problem: Diagnostic =
            Diagnostic::error(cursor.previous, "an action that can fail is written with a plain `=>`");
        return cursor.fail(problem.help("declare `type Error = …;`, and use `?` or `return Err(…)` in the action"));
    }
    let action: Code = match expression_length(cursor.rest) {
        0 => return cursor.missing("an action"),
        length => cursor.code(length),
    };
    let ends_in_block: bool = action.0.last().is_some_and(Token::is_block);
    if cursor.at("=>") && !ends_in_block {
        return cursor.fail(match action.0.iter().rfind(|token| token.is_mark('|')) {
            Some(bar) => Diagnostic::error(bar.place, "alternatives are separated by `,`, not `|`"),
            None => Diagnostic::error(action.place(), "this action runs on into the next `=>`").help("end it with `,`"),
        });
    }
    if action.any(&mut |tokens| starts_with(tokens, "<>")) {
        let problem: Diagnostic = Diagnostic::error(action.place(), "`<>` does not stand for the symbols' values");
        return cursor.fail(problem.help("bind each by name, as in `n:Num => Expr::Num(n)`"));
    }
    Some(action)
}

fn preference(cursor: &mut Cursor<'_>) -> Option<Preference> {
    let reduce: bool = cursor.eat_word("reduce");
    if !reduce && !cursor.eat_word("shift") {
        return cursor.missing("`shift` or `reduce`");
    }
    let mut names: Vec<TokenName> = Vec::new();
    while (cursor.eat(",") || !names.is_empty()) && !cursor.rest.is_empty() {
        names.push(attribute::token_name(cursor)?);
    }
    Some(Preference { reduce, tokens: names })
}
