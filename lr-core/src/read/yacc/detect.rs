//! Tells from a file's tokens which tool it is for.

use super::dialect::Dialect;
use super::literal;
use super::scan::{Kind, Token};
use crate::support::Place;

const ONLY_GRMTOOLS: &str = "%grmtools %actiontype %epp %avoid-insert %expect-unused %implicit-tokens %parse-generics";

/// The directives that grmtools shares with Yacc.
const ALSO_GRMTOOLS: &str = "%token %left %right %nonassoc %start %prec %empty %expect %expect-rr";

const ONLY_BISON: &str = "%define %code %precedence %nterm %require %skeleton %language %glr-parser %printer %param";

const OCAML_TYPES: [&str; 6] = ["unit", "int", "float", "string", "bool", "char"];

/// The dialect that `tokens` show.
pub fn detect(tokens: &[Token<'_>]) -> Dialect {
    let of = |kind: Kind| tokens.iter().filter(move |token| token.kind == kind);
    let has_directive = |names: &str| -> bool { of(Kind::Directive).any(|token| token.is_directive(names)) };
    let has_rust_parameter: bool =
        tokens.windows(2).any(|pair| pair[0].is_directive("%parse-param") && pair[1].kind == Kind::Remark);
    let has_rule_type: bool = of(Kind::Remark).any(|token| token.text.starts_with("->"));
    // Bison refuses `'INT'` and `'\'`, and they are the custom in grmtools, which has no prologue and no tags.
    let has_quoted_name: bool = of(Kind::Character).any(|token| {
        let inside: &str = literal::inside(token.text);
        inside.len() > 1 && inside.starts_with(|c: char| c.is_ascii_alphabetic()) || inside.starts_with("\\' ")
    });
    let fits_grmtools: bool = of(Kind::Prologue).chain(of(Kind::Tag)).next().is_none()
        && of(Kind::Directive).all(|token| token.is_directive(ALSO_GRMTOOLS));
    let is_package = |line: &str| -> bool { line.starts_with("package ") && !line.contains(';') };
    let is_go: bool = prologue(tokens).any(is_package) && !prologue(tokens).any(is_c);
    if let Some(place) = ocaml_sign(tokens)
        && !is_go
    {
        Dialect::Ocaml(place)
    } else if has_directive(ONLY_GRMTOOLS) || has_rust_parameter || has_rule_type || has_quoted_name && fits_grmtools {
        Dialect::Grmtools
    } else if is_go {
        Dialect::Go
    } else if has_directive(ONLY_BISON) {
        Dialect::Bison
    } else {
        Dialect::Yacc
    }
}

/// The lines of every `%{ … %}`, without their indentation.
fn prologue<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = &'a str> {
    let prologues = tokens.iter().filter(|token| token.kind == Kind::Prologue);
    prologues.flat_map(|token| token.text["%{".len()..].lines()).map(str::trim_start)
}

/// Whether `line` of a prologue can only be C.
fn is_c(line: &str) -> bool {
    let directive: &str = line.strip_prefix('#').unwrap_or_default().trim_start();
    line.starts_with("typedef ") || directive.starts_with("include") || directive.starts_with("define")
}

/// The place that shows a file to be for ocamlyacc.
///
/// Bison accepts most such files, and reads `s: | A` otherwise. So the file must have all that ocamlyacc asks for, which is a
/// start symbol with a type and actions that are expressions; and also something that would not compile as C.
fn ocaml_sign(tokens: &[Token<'_>]) -> Option<Place> {
    let actions = || tokens.iter().filter(|token| token.kind == Kind::Code).map(|it| literal::inside(it.text).trim());
    let fits: bool = has_typed_start(tokens)
        && !tokens.iter().any(|token| token.is_directive("%union") || token.is_directive(ONLY_BISON))
        && !prologue(tokens).any(is_c)
        && !actions().any(|code| code.contains("$$") || code.contains("$<"))
        && actions().any(|code| !code.is_empty() && !code.ends_with([';', '/']));
    let is_sign = |token: &&Token<'_>| -> bool {
        match token.kind {
            // With no `%union`, a tag of C names a member of one.
            Kind::Tag => {
                let tag: &str = literal::inside(token.text).trim();
                OCAML_TYPES.contains(&tag) || tag.contains(['.', ' ', '['])
            }
            Kind::Prologue => {
                prologue(&[**token]).any(|line| ["open ", "let ", "type "].iter().any(|word| line.starts_with(word)))
            }
            Kind::Code => token.text.contains('`') || literal::inside(token.text).trim_start().starts_with('['),
            Kind::Other => token.text == "(",
            _ => false,
        }
    };
    let sign: &Token<'_> = if fits { tokens.iter().find(is_sign)? } else { return None };
    Some(Place::new(sign.place.start, sign.place.start + 1))
}

/// Whether a `%start` names a symbol that it or a `%type` gives a type.
fn has_typed_start(tokens: &[Token<'_>]) -> bool {
    let arguments = |directive: &'static str| {
        let declarations = tokens.chunk_by(|_, next| !matches!(next.kind, Kind::Directive | Kind::Separator));
        declarations.filter(move |all| all[0].is_directive(directive)).flat_map(|all| &all[1..])
    };
    let Some(start) = arguments("%start").next() else { return false };
    start.kind == Kind::Tag || arguments("%type").any(|typed| typed.text == start.text)
}
