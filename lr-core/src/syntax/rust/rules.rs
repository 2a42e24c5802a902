//! Rules, their alternatives and their symbols.

use super::ast::{Alternative, Name, Rule, Symbol, SymbolKind, Text, TokenName};
use super::attribute::{self, Attributes};
use super::code::{Code, expression_length};
use super::cursor::Cursor;
use super::token::{Token, starts_with};
use crate::diagnostic::{Diagnostic, Place};
use proc_macro2::Delimiter;

/// How deeply groups, arguments and repetitions may nest in one symbol.
pub const MAX_NESTING: usize = 32;

const RULE_FORM: &str = "a rule is `name: Type { alternative, alternative, … }`";
const ALTERNATIVE_FORM: &str = "an alternative is `symbols => action,`";

/// Reads what follows a rule's name.
pub fn rule(
    cursor: &mut Cursor<'_, '_>,
    attributes: &mut Attributes<'_>,
    visibility: Code,
    name: Name,
) -> Option<Rule> {
    let mut rule: Rule = Rule {
        attributes: attributes.for_compiler(),
        visibility,
        inline: attributes.flag("inline", cursor),
        label: attributes.one("label", cursor, |inner| inner.text()),
        name,
        parameters: Vec::new(),
        ty: None,
        alternatives: Vec::new(),
    };
    match body(cursor, &mut rule) {
        Some(inside) => {
            let mut inner: Cursor<'_, '_> = cursor.enter(inside);
            while !inner.rest.is_empty() {
                rule.alternatives.push(alternative(&mut inner));
            }
        }
        None => {
            // A rule in Yacc's form runs to its `;`, and has no type.
            let length: Option<usize> = cursor.rest.iter().position(|token| token.is_mark(';'));
            cursor.skip(length.map_or(usize::MAX, |at| at + 1));
            rule.ty = None;
            rule.alternatives.push(broken(rule.name.place));
        }
    }
    Some(rule)
}

/// Reads a rule's parameters and type, and returns what is between its braces.
fn body<'t>(cursor: &mut Cursor<'t, '_>, rule: &mut Rule) -> Option<&'t [Token]> {
    if cursor.eat("<") {
        while !cursor.eat(">") {
            rule.parameters.push(cursor.name("a parameter's name")?);
            cursor.eat(",");
        }
    }
    let is_block = |token: &Token| -> bool { token.group(Delimiter::Brace).is_some() };
    if cursor.at("->")
        && cursor
            .rest
            .iter()
            .take_while(|token| !is_block(token))
            .all(|token| !token.is_literal() && !token.is_mark(';'))
    {
        let place: Place = Code(cursor.skip(2).into()).place();
        cursor.diagnostics.push(Diagnostic::error(place, "a rule's type follows `:`, not `->`").help(RULE_FORM));
    } else if !cursor.eat(":") {
        return braces(cursor, "`:` and a type, or `{`");
    }
    let stop =
        |token: &Token| -> bool { is_block(token) || token.is_literal() || token.is_mark('=') || token.is_mark('|') };
    rule.ty = Some(cursor.ty("a type", &stop).or_else(|| {
        cursor.diagnostics.last_mut()?.helps.push(RULE_FORM.into());
        None
    })?);
    braces(cursor, "`{`")
}

fn braces<'t>(cursor: &mut Cursor<'t, '_>, expected: &str) -> Option<&'t [Token]> {
    if cursor.at("=") && cursor.sees(1, |token| token.group(Delimiter::Brace).is_some()) {
        cursor
            .diagnostics
            .push(Diagnostic::error(cursor.place(), "a rule has no `=` before its braces").help(RULE_FORM));
        let inside: Option<&'t [Token]> = cursor.skip(2)[1].group(Delimiter::Brace);
        let close: Place = cursor.previous;
        cursor.eat(";");
        cursor.previous = close;
        return inside;
    }
    cursor.eat_group(Delimiter::Brace).or_else(|| cursor.fail(cursor.expected(expected).help(RULE_FORM)))
}

fn broken(place: Place) -> Alternative {
    Alternative { place, symbols: vec![(None, Symbol { kind: SymbolKind::Broken, place })], ..Alternative::default() }
}

fn alternative(cursor: &mut Cursor<'_, '_>) -> Alternative {
    let start: Place = cursor.place();
    read_alternative(cursor).unwrap_or_else(|| {
        cursor.skip_past(|token| token.is_mark(','));
        broken(start)
    })
}

fn read_alternative(cursor: &mut Cursor<'_, '_>) -> Option<Alternative> {
    let first: usize = cursor.place().start;
    let mut attributes: Attributes<'_> = Attributes::read(cursor);
    let place: Place = Place::new(first, cursor.place().start);
    let precedence: Option<TokenName> = attributes.one("prec", cursor, attribute::token_name);
    let prefers =
        attributes.all("prefer", cursor, prefer).into_iter().map(|((reduce, names), place)| (reduce, names, place));
    let mut alternative: Alternative =
        Alternative { attributes: place, precedence, prefers: prefers.collect(), ..Alternative::default() };
    attributes.finish(cursor);
    if cursor.sees(0, |name| name.word().is_some()) && cursor.sees(1, |at| at.is_mark('@')) {
        alternative.span = Some(cursor.code(1));
        cursor.skip(1);
    }
    let start: Place = cursor.place();
    while !cursor.at("=>") && (alternative.symbols.is_empty() || !cursor.rest.is_empty() && !at_separator(cursor)) {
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
    separator(cursor, "alternatives");
    Some(alternative)
}

fn at_separator(cursor: &Cursor<'_, '_>) -> bool {
    cursor.at(",") || cursor.at(";") || cursor.at("|")
}

/// Takes the comma after one of `what`, or the mark that somebody used to Yacc would put there.
pub fn separator(cursor: &mut Cursor<'_, '_>, what: &str) {
    cursor.eat(",");
    if let Some(mark) = [";", "|"].into_iter().find(|mark| cursor.eat(mark)) {
        let message: String = format!("{what} are separated by `,`, not `{mark}`");
        cursor.diagnostics.push(Diagnostic::error(cursor.previous, message));
    }
}

/// Reads what follows a `=>`.
pub fn action(cursor: &mut Cursor<'_, '_>) -> Option<Code> {
    if cursor.eat("?") {
        let problem: Diagnostic =
            Diagnostic::error(cursor.previous, "an action that can fail is written with a plain `=>`");
        return cursor.fail(problem.help("declare `type Error = …;`, and use `?` or `return Err(…)` in the action"));
    }
    let action: Code = match expression_length(cursor.rest) {
        0 => return cursor.missing("an action"),
        length => cursor.code(length),
    };
    let ends_in_block: bool = action.0.last().is_some_and(|last| last.group(Delimiter::Brace).is_some());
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

fn prefer(cursor: &mut Cursor<'_, '_>) -> Option<(bool, Vec<TokenName>)> {
    let reduce: bool = cursor.eat_word("reduce");
    if !reduce && !cursor.eat_word("shift") {
        return cursor.missing("`shift` or `reduce`");
    }
    let mut names: Vec<TokenName> = Vec::new();
    while (cursor.eat(",") || !names.is_empty()) && !cursor.rest.is_empty() {
        names.push(attribute::token_name(cursor)?);
    }
    Some((reduce, names))
}

/// The pattern before a `:`, if there is one.
fn binding(cursor: &mut Cursor<'_, '_>) -> Option<Code> {
    let length: usize = 1 + usize::from(cursor.sees(0, |token| token.is_word("mut")));
    let (pattern, rest): (&[Token], &[Token]) = cursor.rest.split_at_checked(length)?;
    let inside: Option<&[Token]> = pattern[0].group(Delimiter::Parenthesis);
    if !starts_with(rest, ":") || starts_with(rest, "::") || inside.is_none() && pattern[length - 1].word().is_none() {
        return None;
    }
    cursor.skip(length + 1);
    let is_tuple = |inside: &&[Token]| -> bool {
        inside.is_empty() || inside.iter().any(|token| token.is_mark(',')) || starts_with(inside, "..")
    };
    Some(Code(inside.filter(|inside| !is_tuple(inside)).unwrap_or(pattern).into()))
}

/// A literal token.
pub fn literal(cursor: &mut Cursor<'_, '_>) -> Option<Text> {
    let text: Text = cursor.text()?;
    if text.is_pattern {
        let problem: Diagnostic = Diagnostic::error(text.place, "a pattern needs a name");
        return cursor.fail(problem.help(format!("declare it as `tokens {{ Name = {text} }}`, and write `Name` here")));
    }
    Some(text)
}

fn symbol(cursor: &mut Cursor<'_, '_>, mut depth: usize) -> Option<Symbol> {
    let start: Place = cursor.place();
    let too_deep =
        || Diagnostic::error(start, format!("this symbol passes the limit of {MAX_NESTING} levels of nesting"));
    if depth > MAX_NESTING {
        return cursor.fail(too_deep());
    }
    let kind: SymbolKind = atom(cursor, depth)?;
    let mut symbol: Symbol = Symbol { kind, place: start.to(cursor.previous) };
    while let Some(mark) = ['?', '*', '+'].into_iter().find(|&mark| cursor.sees(0, |token| token.is_mark(mark))) {
        cursor.skip(1);
        symbol = Symbol { kind: SymbolKind::Repeat(Box::new(symbol), mark), place: start.to(cursor.previous) };
        depth += 1;
        if depth > MAX_NESTING {
            return cursor.fail(too_deep());
        }
    }
    Some(symbol)
}

fn atom(cursor: &mut Cursor<'_, '_>, depth: usize) -> Option<SymbolKind> {
    if cursor.sees(0, Token::is_literal) {
        return literal(cursor).map(SymbolKind::Literal);
    }
    if let Some(inside) = cursor.eat_group(Delimiter::Parenthesis) {
        return group(&mut cursor.enter(inside), depth + 1).map(SymbolKind::Group);
    }
    if !cursor.sees(0, |token| token.word().is_some()) {
        return cursor.fail(not_a_symbol(cursor));
    }
    let name: Name = cursor.name("a symbol")?;
    let mut arguments: Vec<Symbol> = Vec::new();
    if !cursor.sees(2, |token| token.is_mark(':')) && cursor.eat("<") {
        while !cursor.eat(">") {
            arguments.push(symbol(cursor, depth + 1)?);
            if !cursor.at(">") && !cursor.eat(",") {
                return cursor.fail(
                    cursor.expected("`,` or `>`").help("to pass several symbols as one, put them in parentheses"),
                );
            }
        }
    }
    Some(SymbolKind::Name(name, arguments))
}

fn group(cursor: &mut Cursor<'_, '_>, depth: usize) -> Option<Vec<Vec<Symbol>>> {
    let (mut choices, mut choice): (Vec<Vec<Symbol>>, Vec<Symbol>) = Default::default();
    while !cursor.rest.is_empty() {
        if cursor.eat("|") {
            choices.push(std::mem::take(&mut choice));
        } else if let Some(pattern) = binding(cursor) {
            let problem: Diagnostic = Diagnostic::error(pattern.place(), "a symbol inside a group cannot be bound");
            return cursor
                .fail(problem.help(r#"bind the whole group, as in `rest:("," item)*`; it leaves out its literals"#));
        } else if cursor.at(",") || cursor.at("=>") {
            return cursor.fail(
                cursor
                    .expected("a symbol or `|`")
                    .help("a group is `(a b | c)`; for an action, write an `#[inline]` rule"),
            );
        } else {
            choice.push(symbol(cursor, depth)?);
        }
    }
    choices.push(choice);
    Some(choices)
}

/// The error for a token that starts no symbol, with the spelling that was probably meant.
fn not_a_symbol(cursor: &Cursor<'_, '_>) -> Diagnostic {
    let help: &str =
        if cursor.at("->") || cursor.at("=") || cursor.sees(0, |token| token.group(Delimiter::Brace).is_some()) {
            "an action follows `=>`, as in `a:expr \"+\" b:expr => a + b,`"
        } else if cursor.at("<") {
            "a symbol is bound as `name:symbol`, without `<` and `>`"
        } else if cursor.at("%") || cursor.at("#") {
            "attributes such as `#[prec(NAME)]` go before the alternative, and an empty alternative is `()`"
        } else if cursor.at("@") {
            "`span @` at the start of an alternative binds its span, and `spanned<X>` gives that of one symbol"
        } else if cursor.at("!") {
            "a recovery point is written `error`"
        } else if cursor.sees(0, |token| token.group(Delimiter::Bracket).is_some()) {
            "an optional part is written `(a b)?`"
        } else if at_separator(cursor) {
            "alternatives are separated by `,`, and an empty one is `()` or `=> action`"
        } else {
            ALTERNATIVE_FORM
        };
    cursor.expected("a symbol").help(help)
}
