//! Rules and their alternatives.

use super::ast::{Alternative, Ast, Condition, Name, Preference, Role, Rule, Symbol, SymbolKind, TokenName};
use super::attribute::{self, Attributes};
use super::cfg;
use super::code::{Code, expression_length, type_length};
use super::cursor::Cursor;
use super::symbols::{binding, hidden_binding, symbol};
use super::token::{Token, starts_with};
use super::unfinished::{at_item, at_typed_item, next_alternative};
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
        role: Role::Defines,
        inline: attributes.flag("inline", cursor),
        node: attributes.one("node", cursor, |inner| inner.name("a type's name")),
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
                alternative(&mut inner, ast, &mut rule.alternatives);
            }
        }
        None => {
            if !at_next_item(cursor, &rule) {
                skip_rule(cursor);
            }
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
        let after_names = cursor.rest.iter().find(|token| !token.is_name() && !token.is_mark(','));
        let is_closed: bool = after_names.is_some_and(|token| token.is_mark('>'));
        while !cursor.eat(">") {
            if !is_closed {
                not_at_next_item(cursor, rule)?;
            }
            rule.parameters.push(cursor.name("a parameter's name")?);
            cursor.eat(",");
        }
    }
    not_at_next_item(cursor, rule)?;
    let mut before_block = cursor.rest.iter().take_while(|token| !token.is_block());
    if cursor.at("->") && before_block.all(|token| !token.is_literal() && !token.is_mark(';')) {
        let place: Place = Code(cursor.skip(2).into()).place();
        cursor.report(Diagnostic::error(place, "a rule's type follows `:`, not `->`").help(RULE_FORM));
    } else if !cursor.eat(":") {
        return braces(cursor, "`:` and a type, or `{`");
    }
    let stop =
        |token: &Token| -> bool { token.is_block() || token.is_literal() || token.is_mark('=') || token.is_mark('|') };
    let head: usize = cursor.rest.iter().take_while(|token| !stop(token) && !token.is_mark(';')).count();
    // In `Iterator<Item: Copy> {`, the `>` shows that `Item:` starts no rule.
    let is_outside = |rest: &[Token]| rest.get(type_length(rest, &Token::is_block)).is_none_or(|end| !end.is_mark('>'));
    let starts_item = |rest: &[Token]| at_typed_item(rest) && at_item(rest) && is_outside(rest);
    if let Some(next) = (0..head).find(|&at| starts_item(&cursor.rest[at..])) {
        cursor.skip(next);
        not_at_next_item(cursor, rule)?;
    }
    rule.ty = Some(cursor.ty("a type", &stop).or_else(|| {
        cursor.diagnostics.last_mut()?.helps.push(RULE_FORM.into());
        None
    })?);
    not_at_next_item(cursor, rule)?;
    braces(cursor, "`{`")
}

/// Whether the next item starts here. In `name Type { … }` it is rather the colon that is missing.
fn at_next_item(cursor: &Cursor<'_>, rule: &Rule) -> bool {
    let is_no_type: bool = rule.ty.is_some() || cursor.at_word("tokens") || cursor.at_word("precedence");
    (is_no_type || at_typed_item(cursor.rest)) && at_item(cursor.rest)
}

/// Fails if the next item starts here, in the head of `rule`.
fn not_at_next_item(cursor: &mut Cursor<'_>, rule: &Rule) -> Option<()> {
    if at_next_item(cursor, rule) {
        let message: String = format!("the rule `{}` is not finished", rule.name.text);
        return cursor.fail(Diagnostic::error(rule.name.place.to(cursor.previous), message).help(RULE_FORM));
    }
    Some(())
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
    Alternative { place, symbols: vec![(None, Symbol::new(SymbolKind::Broken, place))], ..Alternative::default() }
}

/// Adds the next alternative to `all`, and any that its action runs on into. Where those start is a guess, so they are broken too.
fn alternative(cursor: &mut Cursor<'_>, ast: &mut Ast, all: &mut Vec<Alternative>) {
    let mut is_guess: bool = false;
    loop {
        let start: Place = cursor.place();
        let mut read = Alternative { place: start, ..Alternative::default() };
        let is_whole: bool = read_alternative(cursor, ast, &mut read).is_some();
        read.is_guess = is_guess;
        let runs_on: bool = read.action.is_some() && !cursor.rest.is_empty() && !cursor.at_separator();
        all.push(if is_whole && !is_guess {
            read
        } else {
            Alternative { name: read.name.clone(), salvaged: Some(Box::new(read)), ..broken(start) }
        });
        if is_whole {
            return;
        } else if !runs_on {
            return cursor.skip_past(|token| token.is_mark(','));
        }
        is_guess = true;
    }
}

/// Fills in `alternative`, as far as its mistakes allow.
fn read_alternative(cursor: &mut Cursor<'_>, ast: &mut Ast, alternative: &mut Alternative) -> Option<()> {
    let first: usize = cursor.place().start;
    let mut attributes: Attributes<'_> = Attributes::read(cursor);
    let place: Place = Place::new(first, cursor.place().start);
    let precedence: Option<TokenName> = attributes.one("prec", cursor, attribute::token_name);
    let prefers: Vec<(Preference, Place)> = attributes.all("prefer", cursor, preference);
    *alternative =
        Alternative { place: alternative.place, attributes: place, precedence, prefers, ..Alternative::default() };
    alternative.forks = attributes.all_or_bare("fork", cursor, preference);
    let conditions = attributes.all("when", cursor, Condition::read).into_iter();
    alternative.conditions = conditions.map(|(condition, _)| condition).collect();
    alternative.not_first = attributes.all("not_first", cursor, token_names);
    let predicates: Vec<(Code, Place)> = cfg::take(&mut attributes, cursor);
    alternative.passed = attributes.for_compiler();
    attributes.finish(cursor);
    if matches!(cursor.rest, [name, rest @ ..] if name.is_name() && is_equals(rest)) {
        alternative.name = cursor.name("a name");
        cursor.skip(1);
    }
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
        let read: Result<Code, Code> = action(cursor);
        let (Ok(code) | Err(code)) = &read;
        alternative.action = Some(code.clone());
        read.ok()?;
    }
    if let Some(problem) = hidden_binding(alternative).filter(|_| ast.syntax.is_none()) {
        return cursor.fail(problem);
    }
    ast.lints.add(&alternative.passed, cursor.previous);
    cfg::note(ast, predicates, cursor.previous);
    separator(cursor, "alternatives");
    Some(())
}

/// Whether `tokens` start with the `=` after an alternative's name. One before a block is a misspelt `=>`.
fn is_equals(tokens: &[Token]) -> bool {
    starts_with(tokens, "=") && !starts_with(tokens, "=>") && !tokens.get(1).is_some_and(Token::is_block)
}

/// Takes the comma after one of `what`, or the mark that somebody used to Yacc would put there.
pub fn separator(cursor: &mut Cursor<'_>, what: &str) {
    cursor.eat(",");
    if let Some(mark) = [";", "|"].into_iter().find(|mark| cursor.eat(mark)) {
        let message: String = format!("{what} are separated by `,`, not `{mark}`");
        cursor.report(Diagnostic::error(cursor.previous, message));
    }
}

/// Reads what follows a `=>`. After a mistake, it fails with what there is of the action.
pub fn action(cursor: &mut Cursor<'_>) -> Result<Code, Code> {
    let has_question_mark: bool = cursor.eat("?");
    let mark: Place = cursor.previous;
    let (whole, rest): (&[Token], &[Token]) = cursor.rest.split_at(expression_length(cursor.rest));
    let meets_arrow: bool = starts_with(rest, "=>") && !whole.last().is_some_and(Token::is_block);
    let next: Option<usize> = next_alternative(whole);
    let action: Code = cursor.code(next.unwrap_or(whole.len()));
    let bar: Option<&Token> = whole.iter().rfind(|token| token.is_mark('|')).filter(|_| meets_arrow);
    let problem: Diagnostic = if has_question_mark {
        Diagnostic::error(mark, "an action that can fail is written with a plain `=>`")
            .help("declare `type Error = …;`, and use `?` or `return Err(…)` in the action")
    } else if action.0.is_empty() && next.is_some() {
        Diagnostic::error(mark, "expected an action after this")
    } else if action.0.is_empty() {
        cursor.expected("an action")
    } else if let Some(bar) = bar {
        Diagnostic::error(bar.place, "alternatives are separated by `,`, not `|`")
    } else if meets_arrow {
        Diagnostic::error(action.place(), "this action runs on into the next `=>`").help("end it with `,`")
    } else if next.is_some() {
        Diagnostic::error(action.place(), "this action runs on into what follows it").help("end it with `,`")
    } else if action.any(&mut |tokens| starts_with(tokens, "<>")) {
        Diagnostic::error(action.place(), "`<>` does not stand for the symbols' values")
            .help("bind each by name, as in `n:Num => Expr::Num(n)`")
    } else {
        return Ok(action);
    };
    cursor.report(problem);
    Err(action)
}

fn preference(cursor: &mut Cursor<'_>) -> Option<Preference> {
    let reduce: bool = cursor.eat_word("reduce");
    if !reduce && !cursor.eat_word("shift") {
        return cursor.missing("`shift` or `reduce`");
    }
    Some(Preference { reduce, tokens: if cursor.eat(",") { token_names(cursor)? } else { Vec::new() } })
}

/// Reads all that is left as tokens. The commas between them are optional.
fn token_names(cursor: &mut Cursor<'_>) -> Option<Vec<TokenName>> {
    let mut names: Vec<TokenName> = Vec::new();
    while !cursor.rest.is_empty() {
        names.push(attribute::token_name(cursor)?);
        cursor.eat(",");
    }
    Some(names)
}
