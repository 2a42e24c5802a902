//! Tells from a file's tokens which tool it is for.

use super::dialect::Dialect;
use super::literal;
use super::scan::{Kind, Token};
use crate::support::Place;

const ONLY_GRMTOOLS: &str = "%grmtools %actiontype %epp %avoid-insert %expect-unused %implicit-tokens %parse-generics";

/// The directives that grmtools shares with Yacc.
const ALSO_GRMTOOLS: &str = "%token %left %right %nonassoc %start %prec %empty %expect %expect-rr";

const ONLY_BISON: &str = "%define %code %precedence %nterm %require %skeleton %language %glr-parser %printer %param";

/// The dialect that `tokens` show, which were scanned as [`Dialect::Yacc`].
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
    let is_package = |line: &str| -> bool { line.trim_start().starts_with("package ") && !line.contains(';') };
    if let Some(place) = ocaml_sign(tokens) {
        Dialect::Ocaml(place)
    } else if has_directive(ONLY_GRMTOOLS) || has_rust_parameter || has_rule_type || has_quoted_name && fits_grmtools {
        Dialect::Grmtools
    } else if of(Kind::Prologue).any(|token| token.text["%{".len()..].lines().any(is_package)) {
        Dialect::Go
    } else if has_directive(ONLY_BISON) {
        Dialect::Bison
    } else {
        Dialect::Yacc
    }
}

/// An ocamlyacc file must name and type its start symbol. Its actions are expressions, with no `$$` to assign to.
fn ocaml_sign(tokens: &[Token<'_>]) -> Option<Place> {
    let of = |kind: Kind| tokens.iter().filter(move |token| token.kind == kind);
    let fits: bool = tokens.iter().any(|token| token.is_directive("%start"))
        && of(Kind::Tag).next().is_some()
        && !tokens.iter().any(|token| token.is_directive("%union") || token.is_directive(ONLY_BISON))
        && !of(Kind::Code).any(|token| token.text.contains("$$") || token.text.contains("$<"));
    let is_sign = |token: &&Token<'_>| -> bool {
        match token.kind {
            Kind::Tag => token.text == "<unit>",
            Kind::Prologue => token.text["%{".len()..].lines().any(|line| line.trim_start().starts_with("open ")),
            Kind::Code => !token.text.contains([';', '/']) && !literal::inside(token.text).trim().is_empty(),
            _ => false,
        }
    };
    let sign: &Token<'_> = tokens.iter().find(is_sign).filter(|_| fits)?;
    Some(Place::new(sign.place.start, sign.place.start + 1))
}
