//! The symbols of an alternative, and the patterns that bind them.

use super::ast::{Alternative, Flag, Name, Repetition, Symbol, SymbolKind, Text};
use super::code::Code;
use super::cursor::Cursor;
use super::token::{Kind, Token, starts_with};
use crate::support::{Diagnostic, Place};
use proc_macro2::Delimiter;

/// How deeply groups, arguments and repetitions may nest in one symbol.
pub const MAX_NESTING: usize = 32;

/// The highest count of a repetition.
const MAX_COUNT: usize = 100;

/// The pattern before a `:`, if there is one.
pub fn binding(cursor: &mut Cursor<'_>) -> Option<Code> {
    let length: usize = 1 + usize::from(cursor.at_word("mut"));
    let (pattern, rest): (&[Token], &[Token]) = cursor.rest.split_at_checked(length)?;
    let inside: Option<&[Token]> = pattern[0].group(Delimiter::Parenthesis);
    let is_pattern: bool = inside.is_some() || pattern[0].is_fragment || pattern[length - 1].is_name();
    if !is_pattern || !starts_with(rest, ":") || starts_with(rest, "::") {
        return None;
    }
    cursor.skip(length + 1);
    let is_tuple = |inside: &&[Token]| -> bool {
        inside.is_empty() || inside.iter().any(|token| token.is_mark(',')) || starts_with(inside, "..")
    };
    Some(Code(inside.filter(|inside| !is_tuple(inside)).unwrap_or(pattern).into()))
}

/// A literal token.
pub fn literal(cursor: &mut Cursor<'_>) -> Option<Text> {
    let text: Text = cursor.text()?;
    if text.is_pattern {
        let problem: Diagnostic = Diagnostic::error(text.place, "a pattern needs a name");
        return cursor.fail(problem.help(format!("declare it as `tokens {{ Name = {text} }}`, and write `Name` here")));
    }
    Some(text)
}

/// A symbol that is inside `depth` others.
pub fn symbol(cursor: &mut Cursor<'_>, mut depth: usize) -> Option<Symbol> {
    let start: Place = cursor.place();
    if depth <= MAX_NESTING {
        let mut flags: Vec<Flag> = Vec::new();
        let mut symbol =
            Symbol { kind: atom(cursor, depth, &mut flags)?, flags, place: start.to(cursor.previous), field: None };
        while depth <= MAX_NESTING {
            let marks = [("?", Repetition::Optional), ("*", Repetition::ZeroOrMore), ("+", Repetition::OneOrMore)];
            let repetition: Repetition = match marks.into_iter().find(|(mark, _)| cursor.eat(mark)) {
                Some((_, repetition)) => repetition,
                None if cursor.sees(0, is_count) => count(cursor)?,
                None => return Some(symbol),
            };
            symbol = Symbol::new(SymbolKind::Repeat(Box::new(symbol), repetition), start.to(cursor.previous));
            depth += 1;
        }
    }
    cursor.fail(Diagnostic::error(start, format!("this symbol passes the limit of {MAX_NESTING} levels of nesting")))
}

/// Whether it is braces around nothing but numbers and commas. Any others are an action that lacks its `=>`.
fn is_count(token: &Token) -> bool {
    let is_part = |part: &Token| -> bool {
        matches!(&part.kind, Kind::Literal(text) if text.starts_with(char::is_numeric))
            || part.is_mark(',')
            || part.group(Delimiter::None).is_some()
    };
    token.group(Delimiter::Brace).is_some_and(|inside| !inside.is_empty() && inside.iter().all(is_part))
}

/// `{3}`, `{1,4}` or `{2,}`
fn count(cursor: &mut Cursor<'_>) -> Option<Repetition> {
    let inside: &[Token] = cursor.eat_group(Delimiter::Brace)?;
    let place: Place = cursor.previous;
    let mut inner: Cursor<'_> = cursor.enter(inside);
    if inner.at(",") {
        return inner.fail(Diagnostic::error(place, "a count starts with a number").help("write `{0,4}` for up to 4"));
    }
    let least: usize = inner.integer()?;
    let most: Option<usize> = match inner.eat(",") {
        true if inner.rest.is_empty() => None,
        true => Some(inner.integer()?),
        false => Some(least),
    };
    inner.finish()?;
    let problem: Diagnostic = match most {
        Some(0) => Diagnostic::error(place, "this allows the symbol no times")
            .help("remove the symbol; an action comes after `=>`"),
        Some(most) if most < least => Diagnostic::error(place, "this count has its larger number first")
            .help(format!("write `{{{most},{least}}}`")),
        _ if most.unwrap_or(least) > MAX_COUNT => {
            Diagnostic::error(place, format!("this count passes the limit of {MAX_COUNT}"))
                .help("repeat with `+`, and check the length in the action")
        }
        _ => return Some(Repetition::Counted(least, most)),
    };
    inner.fail(problem)
}

/// Reads a symbol without its repetitions, and adds the `flags` that it sets.
fn atom(cursor: &mut Cursor<'_>, depth: usize, flags: &mut Vec<Flag>) -> Option<SymbolKind> {
    if cursor.sees(0, Token::is_literal) {
        return literal(cursor).map(SymbolKind::Literal);
    }
    if let Some(inside) = cursor.eat_group(Delimiter::Parenthesis) {
        return group(&mut cursor.enter(inside), depth + 1).map(SymbolKind::Group);
    }
    if !cursor.sees(0, Token::is_name) {
        return cursor.fail(not_a_symbol(cursor));
    }
    let name: Name = cursor.name("a symbol")?;
    let mut arguments: Vec<Symbol> = Vec::new();
    if !cursor.sees(2, |token| token.is_mark(':')) && cursor.eat("<") {
        while !cursor.eat(">") {
            let is_on: bool = cursor.eat("+");
            if is_on || cursor.eat("-") {
                flags.push(Flag { name: cursor.name("a flag")?, is_on });
            } else {
                arguments.push(symbol(cursor, depth + 1)?);
            }
            if !cursor.at(">") && !cursor.eat(",") {
                return cursor.fail(
                    cursor.expected("`,` or `>`").help("to pass several symbols as one, put them in parentheses"),
                );
            }
        }
    }
    Some(SymbolKind::Name(name, arguments))
}

fn group(cursor: &mut Cursor<'_>, depth: usize) -> Option<Vec<Vec<Symbol>>> {
    let mut choices: Vec<Vec<Symbol>> = Vec::new();
    let mut choice: Vec<Symbol> = Vec::new();
    while !cursor.rest.is_empty() {
        if cursor.eat("|") {
            choices.push(std::mem::take(&mut choice));
        } else if let Some(pattern) = binding(cursor) {
            if pattern.word().is_none() {
                return cursor.fail(only_for_trees(pattern.place()));
            }
            choice.push(Symbol { field: Name::bound_by(&pattern), ..symbol(cursor, depth)? });
        } else if cursor.at(",") || cursor.at("=>") {
            let help: &str = "a group is `(a b | c)`; for an action, write an `#[inline]` rule";
            return cursor.fail(cursor.expected("a symbol or `|`").help(help));
        } else {
            choice.push(symbol(cursor, depth)?);
        }
    }
    choices.push(choice);
    Some(choices)
}

/// The error for an action that uses a name which only a group binds.
pub fn hidden_binding(alternative: &Alternative) -> Option<Diagnostic> {
    let action: &Code = alternative.action.as_ref()?;
    let is_bound = |name: &str| alternative.symbols.iter().flat_map(|(own, _)| own).any(|own| own.mentions(name));
    let mut hidden: Option<&Name> = None;
    for (_, symbol) in &alternative.symbols {
        symbol.walk(&mut |inner| {
            hidden =
                hidden.or(inner.field.as_ref().filter(|name| action.mentions(&name.text) && !is_bound(&name.text)));
        });
    }
    hidden.map(|name| only_for_trees(name.place))
}

fn only_for_trees(place: Place) -> Diagnostic {
    Diagnostic::error(place, "a symbol inside a group cannot be bound for an action")
        .help(r#"bind the whole group, as in `rest:("," item)*`; it leaves out its literals"#)
}

/// The error for a token that starts no symbol, with the spelling that was probably meant.
fn not_a_symbol(cursor: &Cursor<'_>) -> Diagnostic {
    let help: &str = if cursor.at("->") || cursor.at("=") || cursor.sees(0, Token::is_block) {
        "an action follows `=>`, as in `a:expr \"+\" b:expr => a + b,`"
    } else if cursor.at("<") {
        "a symbol is bound as `name:symbol`, without `<` and `>`"
    } else if cursor.at("%") || cursor.at("#") {
        "attributes such as `#[prec(NAME)]` go before the alternative, and an empty alternative is `()`"
    } else if cursor.at("@") && cursor.sees(1, |side| side.is_word("L") || side.is_word("R")) {
        "the positions between symbols are `next_start` and `last_end`"
    } else if cursor.at("@") {
        "`span @` at the start of an alternative binds its span, and `spanned<X>` gives that of one symbol"
    } else if cursor.at("!") {
        "a recovery point is written `error`"
    } else if cursor.sees(0, |token| token.group(Delimiter::Bracket).is_some()) {
        "an optional part is written `(a b)?`"
    } else if cursor.at_separator() {
        "alternatives are separated by `,`, and an empty one is `()` or `=> action`"
    } else {
        "an alternative is `symbols => action,`"
    };
    cursor.expected("a symbol").help(help)
}
