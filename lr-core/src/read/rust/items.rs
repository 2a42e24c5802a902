//! The items of a grammar, and the small ones: `type Error`, `flag` and `precedence`.

use super::ast::{Ast, Level, Name, Role, Rule, TokenName};
use super::attribute::{self, Attributes};
use super::code::Code;
use super::cursor::Cursor;
use super::lints::Lints;
use super::token::Token;
use super::unfinished::at_item;
use super::{cfg, header, layout, parts, rules, tokens};
use crate::grammar::Associativity;
use crate::support::{Diagnostic, Place};
use proc_macro2::Delimiter;

pub fn grammar(cursor: &mut Cursor<'_>) -> Ast {
    let start: Place = cursor.place();
    let mut ast = Ast::default();
    while !cursor.rest.is_empty() {
        let before: usize = cursor.rest.len();
        if item(cursor, &mut ast).is_none() {
            ast.incomplete = true;
            if cursor.rest.len() < before && cursor.at("#") && at_item(cursor.rest) {
                continue;
            }
            cursor.skip_past(|token| token.is_mark(';') || token.is_block());
            cursor.eat(";");
        }
    }
    if ast.header.is_none() && !ast.incomplete {
        cursor.report(Diagnostic::error(start, "a grammar starts with its name, as in `pub grammar Calc;`"));
    }
    cursor.diagnostics.extend(parts::check_options(&ast));
    ast
}

fn item(cursor: &mut Cursor<'_>, ast: &mut Ast) -> Option<()> {
    let mut attributes: Attributes<'_> = Attributes::read(cursor);
    header::options(&mut attributes, cursor, ast);
    let mut passed: Vec<Code> = attributes.for_compiler();
    let visibility: Code = visibility(cursor);
    let name: Name = cursor.name("a rule, `tokens`, `precedence` or `type Error`")?;
    let before_word: bool = cursor.sees(0, Token::is_name);
    let before_block: bool = cursor.sees(0, Token::is_block);
    match &*name.text {
        "grammar" | "part"
            if before_word || ast.header.is_none() && !before_block && !cursor.at(":") && !cursor.at("<") =>
        {
            let is_part: bool = &*name.text == "part";
            if ast.header.is_some() {
                return cursor.fail(Diagnostic::error(name.place, "a `grammar!` has one header"));
            }
            let end: Place = cursor.rest.last().map_or(name.place, |last| last.place);
            ast.lints.add(&passed, if is_part { end } else { Lints::EVERYWHERE });
            ast.fork = attributes.flag("fork", cursor);
            ast.header = Some(header::header(cursor, std::mem::take(&mut passed), visibility, is_part)?);
        }
        "use" if before_word || cursor.at("::") || cursor.sees(0, |token| token.is_fragment && !token.is_block()) => {
            ast.uses.push(parts::path(cursor, name.place)?);
            cfg::note(ast, cfg::take(&mut attributes, cursor), cursor.previous);
        }
        "type" if before_word => error_type(cursor, ast)?,
        "flag" if before_word && !cursor.sees(1, Token::is_block) => {
            flags(cursor, &mut ast.flags)?;
            cfg::note(ast, cfg::take(&mut attributes, cursor), cursor.previous);
        }
        "tokens" if before_word || before_block => tokens::block(cursor, &mut attributes, name.place, ast)?,
        "precedence" if before_block => precedence(cursor, name.place, ast),
        "layout" if cursor.peek().and_then(|it| it.group(Delimiter::Brace)).is_some_and(layout::is_entries) => {
            let problem: Diagnostic = Diagnostic::error(name.place, "`layout` goes inside the `tokens` block");
            return cursor.fail(problem.help("move it there"));
        }
        _ => {
            let predicates: Vec<(Code, Place)> = cfg::take(&mut attributes, cursor);
            let rule: Rule = rule(cursor, &mut attributes, visibility, name, ast)?;
            cfg::note(ast, predicates, cursor.previous);
            ast.rules.push(Rule { attributes: passed.clone(), ..rule });
        }
    }
    ast.lints.add(&passed, cursor.previous);
    attributes.finish(cursor);
    if cursor.eat(";") || cursor.eat(",") {
        let problem: Diagnostic = Diagnostic::error(cursor.previous, "nothing goes between items");
        cursor.report(problem.help("remove this: a rule is `name: Type { alternative, … }`"));
    }
    Some(())
}

/// Reads a rule, whose first word is `name` or else a keyword.
fn rule(
    cursor: &mut Cursor<'_>,
    attributes: &mut Attributes<'_>,
    before: Code,
    name: Name,
    ast: &mut Ast,
) -> Option<Rule> {
    let role: Role = match &*name.text {
        "extend" if cursor.sees(0, Token::is_name) => Role::Extends,
        "replace" if cursor.sees(0, Token::is_name) => Role::Replaces,
        _ => return Some(rules::rule(cursor, attributes, before, name, ast)),
    };
    let visibility: Code = if before.0.is_empty() { visibility(cursor) } else { before };
    let name: Name = cursor.name("a rule's name")?;
    let rule = Rule { role, ..rules::rule(cursor, attributes, visibility, name, ast) };
    let heads = [rule.is_public().then(|| rule.visibility.place()), rule.ty.as_ref().map(Code::place), rule.inline];
    if let Some(place) = heads.into_iter().flatten().chain(rule.label.as_ref().map(|label| label.place)).next()
        && role == Role::Extends
    {
        let problem = Diagnostic::error(place, "`extend` adds alternatives, and changes nothing else of a rule");
        cursor.report(problem.help("remove this, or write `replace` and all the alternatives"));
    }
    Some(rule)
}

fn visibility(cursor: &mut Cursor<'_>) -> Code {
    let public: bool = cursor.at_word("pub");
    let limited: bool = public && cursor.sees(1, |token| token.group(Delimiter::Parenthesis).is_some());
    cursor.code(usize::from(public) + usize::from(limited))
}

fn error_type(cursor: &mut Cursor<'_>, ast: &mut Ast) -> Option<()> {
    if !cursor.eat_word("Error") {
        return cursor.fail(cursor.expected("`Error`").help("define other types outside `grammar!`"));
    }
    cursor.expect("=")?;
    let ty: Code = cursor.ty("a type", &|token| token.is_mark(','))?;
    if let Some(first) = ast.error.replace(ty.clone()) {
        let problem: Diagnostic = Diagnostic::error(ty.place(), "`type Error` is defined twice");
        cursor.report(problem.label(first.place(), "first defined"));
    }
    if cursor.expect(";").is_none() {
        cursor.eat(",");
    }
    Some(())
}

/// `flag In, Yield;`
fn flags(cursor: &mut Cursor<'_>, flags: &mut Vec<Name>) -> Option<()> {
    loop {
        flags.push(cursor.name("a flag's name")?);
        if !cursor.eat(",") || cursor.at(";") {
            cursor.expect(";");
            return Some(());
        }
    }
}

fn precedence(cursor: &mut Cursor<'_>, keyword: Place, ast: &mut Ast) {
    if !ast.levels.is_empty() {
        let problem: Diagnostic = Diagnostic::error(keyword, "a grammar has one `precedence` block");
        cursor.report(problem.help("join the two, loosest first"));
    }
    let inside: &[Token] = cursor.eat_group(Delimiter::Brace).unwrap_or_default();
    let mut inner: Cursor<'_> = cursor.enter(inside);
    while !inner.rest.is_empty() {
        let mut attributes: Attributes<'_> = Attributes::read(&mut inner);
        let mut names: Vec<TokenName> = Vec::new();
        let found: Option<Associativity> = associativity(&inner);
        match found {
            Some(_) => _ = inner.skip(1),
            None => _ = inner.missing::<()>("`left`, `right`, `nonassoc` or `level`"),
        }
        if found.and_then(|_| level(&mut inner, &mut names)).is_none() {
            ast.incomplete = true;
            inner.skip_past(|token| token.is_mark(';'));
        }
        ast.lints.add(&attributes.for_compiler(), inner.previous);
        cfg::note(ast, cfg::take(&mut attributes, &mut inner), inner.previous);
        attributes.finish(&mut inner);
        let anchor: Option<(Name, TokenName)> = anchor(&mut names);
        ast.levels.extend(found.map(|associativity| Level { associativity, names, anchor }));
    }
}

/// Takes the `with "+"` or the like off the end of a line's `names`.
fn anchor(names: &mut Vec<TokenName>) -> Option<(Name, TokenName)> {
    let [_, .., TokenName::Name(word), token] = &names[..] else { return None };
    let anchor: (Name, TokenName) = (word.clone(), token.clone());
    matches!(&*word.text, "with" | "below" | "above").then(|| {
        names.truncate(names.len() - 2);
        anchor
    })
}

fn associativity(cursor: &Cursor<'_>) -> Option<Associativity> {
    Some(match cursor.peek()?.word()? {
        "left" => Associativity::Left,
        "right" => Associativity::Right,
        "nonassoc" => Associativity::Nonassoc,
        "level" => Associativity::Level,
        _ => return None,
    })
}

fn level(cursor: &mut Cursor<'_>, names: &mut Vec<TokenName>) -> Option<()> {
    loop {
        names.push(attribute::token_name(cursor)?);
        if cursor.rest.is_empty() || cursor.eat(";") {
            return Some(());
        } else if associativity(cursor).is_some() {
            cursor.missing::<()>("`;`");
            return Some(());
        } else if cursor.at(",") {
            return cursor.fail(cursor.expected("a token or `;`").help(r#"write a level as `left "+" "-";`"#));
        }
    }
}
