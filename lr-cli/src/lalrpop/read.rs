//! The syntax of a `.lalrpop` file, as of LALRPOP 0.23. Types are taken as loosely as they can be delimited.

use super::ast::{
    Action, Alternative, Attribute, Binding, Condition, Conversion, Extern, File, Header, Kind, Match, MatchEntry,
    Part, Rule, Side, Symbol, Terminal, Text,
};
use super::scan;
use crate::naming::is_identifier;
use lr_core::__private::syntax::rust::MAX_NESTING;
use lr_core::__private::{Diagnostic, Place};
use lr_runtime::{ErrorKind, Span};
use unicode_ident::is_xid_continue;

/// The most entries of the parser's stack. That bounds how deeply types and attributes nest, which the passes recurse over.
const MOST_STACK: usize = 256;

/// The tree of `source`, or its first mistake.
pub fn read(source: &str) -> Result<File, Box<Diagnostic>> {
    let mut comments: Vec<Place> = Vec::new();
    let file: File = Lalrpop::file(&mut comments).max_depth(MOST_STACK).parse(source).map_err(|error| {
        let place: Place = error.action().map_or(at(error.span()), |mistake| mistake.place);
        match error.kind() {
            ErrorKind::TooDeep => {
                Diagnostic::error(place, format!("this is nested too deeply: the limit is {MOST_STACK} open pieces"))
            }
            _ => Diagnostic::error(place, error.to_string()),
        }
    })?;
    Ok(File { comments, ..file })
}

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
struct Mistake {
    place: Place,
    message: String,
}

enum Item {
    Use(Text),
    Extern(Extern),
    Match(Match),
    Rule(Rule),
}

lr_macros::grammar! {
    grammar Lalrpop(comments: &mut Vec<Place>);
    type Error = Mistake;

    tokens {
        skip r"\s+",
        skip (_, span) @ r"//[^\n]*" => comments.push(at(span)),
        #[scan(scan::block_comment)] skip (_, span) @ r"/\*" => comments.push(at(span)),

        let word = r"(r#)?[_\p{XID_Start}]\p{XID_Continue}*",
        let string = r#""([^"\\]|\\(?s:.))*""#,
        #[label("a name")] #[not_before("<")] Name = r"(?&word)",
        #[label("a name")] Escaped = r"`[^`]+`",
        #[label("a name")] #[before("<")] Applied = r"(?&word)",
        #[label("a lifetime")] Lifetime = r"'(?&word)",
        #[label("a string")] Quoted: String = (text, span) @ r"(?&string)" => unescape(text, span)?,
        #[label("a regular expression")] #[scan(scan::raw_string)]
        Regex: String = text @ r##"r#*""## => unquote(text[1..].trim_matches('#')).into(),
        #[label("`#![…]`")]
        ModuleAttribute: Text = (text, span) @ r#"#!\[([^"\]]|(?&string))*\]"# => text_at(text, span),
        #[label("`use`")] #[priority(1)] #[scan(scan::code)] Use: Text = (text, span) @ r"use" => text_at(text, span),
        #[label("`=>`")] #[scan(scan::code)] Code: Text = (text, span) @ r"=>" => after(2, text, span),
        #[label("`=>`")] #[scan(scan::code)] Fallible: Text = (text, span) @ r"=>\?" => after(3, text, span),
        #[label("`=>`")] "=>@L" "=>@R",
    }

    pub file: File {
        module_attributes:ModuleAttribute* uses:(Use ";")* header:header items:item* => {
            let mut file = File { module_attributes, uses, header, ..File::default() };
            for item in items {
                match item {
                    Item::Use(line) => file.uses.push(line),
                    Item::Extern(block) => file.externs.push(block),
                    Item::Match(block) => file.matches.push(block),
                    Item::Rule(rule) => file.rules.push(rule),
                }
            }
            file
        }
    }

    header: Header {
        span @ attributes:attribute* "grammar" generics:("<" list<generic> ">")? parameters:("(" list<parameter> ")")?
            predicates:("where" list<predicate>)? ";" => Header {
            place: at(span),
            attributes,
            generics: generics.unwrap_or_default(),
            parameters: parameters.unwrap_or_default(),
            predicates: predicates.unwrap_or_default(),
        }
    }
    generic: String { word:(Name | Lifetime) => word.into() }
    parameter: (String, String) { name:Name ":" ty:ty => (name.into(), ty) }
    predicate: String { subject:ty ":" bounds:ty? => format!("{subject}: {}", bounds.unwrap_or_default()) }

    item: Item {
        line:Use ";" => Item::Use(line),
        span @ "extern" "{" mut types:associated* rest:(external_tokens associated*)? "}" => {
            let (tokens, more) = rest.unzip();
            types.extend(more.into_iter().flatten());
            Item::Extern(Extern { place: at(span), types, tokens })
        }
        span @ "match" tiers:sep1<("{" list<match_entry> "}"), "else"> => Item::Match(Match { place: at(span), tiers }),
        rule:rule => Item::Rule(rule),
    }

    associated: (Text, String) { "type" name "=" ty ";" }
    external_tokens: (String, Vec<Conversion>) { "enum" ty "{" list<conversion> "}" }
    conversion: Conversion {
        span @ attributes:attribute* terminal:terminal pattern:Code => {
            Conversion { place: at(span), attributes, terminal, pattern }
        }
    }

    match_entry: MatchEntry {
        span @ "_" => MatchEntry { place: at(span), text: None, terminal: None },
        span @ text:literal => MatchEntry { place: at(span), text: Some(text.clone()), terminal: Some(text) },
        span @ text:literal code:Code => {
            let message: String = "expected a terminal, or `{ }` to skip the text".into();
            let mistake = Mistake { place: code.place, message };
            let terminal: Option<Terminal> =
                Lalrpop::mapping(&mut Vec::new()).parse(&code.text).map_err(|_| mistake)?;
            MatchEntry { place: at(span), text: Some(text), terminal }
        }
    }
    pub mapping: Option<Terminal> { terminal:terminal => Some(terminal), "{" "}" => None }
    terminal: Terminal { literal, name:rule_name => Terminal::Bare(name.text) }
    literal: Terminal { text:Quoted => Terminal::Quoted(text), pattern:Regex => Terminal::Regex(pattern) }

    rule: Rule {
        span @ attributes:attribute* visibility:visibility? (name, parameters):rule_head ty:(":" ty)? "="
            alternatives:alternatives => {
            if visibility.is_some() && !is_identifier(name.text.trim_start_matches("r#")) {
                let message: String = "a `pub` rule gives its name to a type, so that must be a name in Rust".into();
                Err(Mistake { place: name.place, message })?;
            }
            let visibility: String = visibility.unwrap_or_default();
            Rule { place: at(span), attributes, visibility, name, parameters, ty, alternatives, ..Rule::default() }
        }
    }
    visibility: String {
        "pub" => "pub".into(),
        "pub" "(" path:ty ")" => format!("pub({path})"),
        "pub" "(" "in" path:ty ")" => format!("pub(in {path})"),
    }
    rule_head: (Text, Vec<String>) {
        name:rule_name => (name, Vec::new()),
        (name, span):spanned<Applied> "<" names:list<rule_name> ">" => {
            (text_at(name, span), names.into_iter().map(|name| name.text).collect())
        }
    }
    alternatives: Vec<Alternative> { only:alternative ";" => vec![only], "{" list<alternative> "}" ";"? }

    alternative: Alternative {
        span @ attributes:attribute* parts:part+ condition:condition? action:action? => {
            Alternative { place: at(span), attributes, parts, conditions: Vec::from_iter(condition), action }
        }
        span @ attributes:attribute* condition:condition? action:action => {
            let conditions: Vec<Condition> = Vec::from_iter(condition);
            Alternative { place: at(span), attributes, parts: Vec::new(), conditions, action: Some(action) }
        }
        span @ attributes:attribute* condition:condition? arrow:("=>@L" | "=>@R") => {
            let side: Side = if arrow == "=>@L" { Side::NextStart } else { Side::LastEnd };
            let part = Part { binding: Binding::None, symbol: Symbol { kind: Kind::Location(side), place: at(span) } };
            let conditions: Vec<Condition> = Vec::from_iter(condition);
            Alternative { place: at(span), attributes, parts: vec![part], conditions, action: None }
        }
    }
    condition: Condition {
        "if" parameter:rule_name operator:("==" | "!=" | "~~" | "!~") (text, span):spanned<Quoted> => Condition {
            parameter,
            is_negated: operator.starts_with('!'),
            is_regex: operator.ends_with('~'),
            operand: text_at(&text, span),
        }
    }
    action: Action {
        code:Code => Action { code, is_fallible: false },
        code:Fallible => Action { code, is_fallible: true },
    }

    part: Part {
        symbol:symbol => Part { binding: Binding::None, symbol },
        "<" symbol:symbol ">" => Part { binding: Binding::Chosen, symbol },
        "<" pattern:pattern ":" symbol:symbol ">" => Part { binding: Binding::Named(pattern), symbol },
    }
    pattern: String {
        name:(Name | "_") => name.into(),
        "mut" name:Name => format!("mut {name}"),
        "(" first:pattern "," rest:list<pattern> ")" => format!("({first}, {})", rest.join(", ")),
    }

    #[label("a symbol")]
    symbol: Symbol {
        span @ kind:atom => shallow(kind, span)?,
        span @ inner:symbol mark:("?" | "*" | "+") => {
            shallow(Kind::Repeat(Box::new(inner), char::from(mark.as_bytes()[0])), span)?
        }
    }
    atom: Kind {
        name:rule_name => Kind::Rule(name.text, Vec::new()),
        name:Applied "<" parts:list<part> ">" => {
            Kind::Rule(name.into(), parts.into_iter().map(|part| part.symbol).collect())
        }
        terminal:literal => Kind::Terminal(terminal),
        "(" parts:part* ")" => Kind::Group(parts),
        "@L" => Kind::Location(Side::NextStart),
        "@R" => Kind::Location(Side::LastEnd),
        "!" => Kind::Error,
    }

    attribute: Attribute { "#" "[" meta "]" }
    meta: Attribute {
        name:name value:("=" Quoted)? => Attribute { name, value, arguments: None },
        name:name "(" arguments:list<meta> ")" => Attribute { name, value: None, arguments: Some(arguments) },
    }

    #[label("a type")]
    ty: String { pieces:type_piece+ => pieces.into_iter().fold(String::new(), append) }
    type_piece: String {
        word:(Name | Applied | Lifetime | "&" | "::" | "mut" | "dyn" | "for") => word.into(),
        mark:("+" | "->") => format!(" {mark} "),
        "<" arguments:list<type_argument> ">" => format!("<{}>", arguments.join(", ")),
        "(" fields:list<ty> ")" => format!("({})", fields.join(", ")),
        "[" item:ty "]" => format!("[{item}]"),
    }
    type_argument: String { ty, name:ty "=" ty:ty => format!("{name} = {ty}") }

    name: Text { span @ name:Name => text_at(name, span) }
    rule_name: Text { name, span @ name:Escaped => text_at(unquote(name), span) }
    list<X>: Vec<X> { sep_trailing<X, ","> }
}

fn at(span: Span) -> Place {
    Place::new(span.start, span.end)
}

/// The symbol of this `kind`, unless it nests too deeply.
fn shallow(kind: Kind, span: Span) -> Result<Symbol, Mistake> {
    let symbol = Symbol { kind, place: at(span) };
    if symbol.depth() > MAX_NESTING {
        let message: String = format!("this symbol passes the limit of {MAX_NESTING} levels of nesting");
        return Err(Mistake { place: symbol.place, message });
    }
    Ok(symbol)
}

fn text_at(text: &str, span: Span) -> Text {
    Text { text: text.into(), place: at(span) }
}

/// What follows the first `length` bytes of a token, and any space.
fn after(length: usize, token: &str, span: Span) -> Text {
    let text: &str = token[length..].trim_start();
    Text { text: text.into(), place: Place::new(span.end - text.len(), span.end) }
}

/// A type with one more piece, and a space where Rust has one.
fn append(ty: String, piece: String) -> String {
    let last_word: &str = &ty[ty.trim_end_matches(|letter| is_xid_continue(letter) || letter == '\'').len()..];
    let is_prefix: bool = last_word.starts_with('\'') || matches!(last_word, "mut" | "dyn");
    let has_space: bool = is_prefix && !piece.starts_with(' ')
        || piece.starts_with(is_xid_continue) && ty.ends_with(|last| is_xid_continue(last) || last == '>');
    ty + if has_space { " " } else { "" } + &piece
}

fn unquote(text: &str) -> &str {
    &text[1..text.len() - 1]
}

/// LALRPOP has no escape that Rust lacks.
fn unescape(text: &str, span: Span) -> Result<String, Mistake> {
    let mistake = Mistake { place: at(span), message: "this string has an unknown escape".into() };
    syn::parse_str::<syn::LitStr>(text).map(|literal| literal.value()).map_err(|_| mistake)
}
