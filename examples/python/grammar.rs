//! The syntax of Python 3.11, with most of the names and the order of chapter 10 of its Language Reference.
//!
//! That grammar is a PEG, which backs up. This one is LR(1) except at the two places marked `#[fork]`. Targets are read
//! as expressions and lists of arguments in any order, and `checks` then says what is wrong with them.
//!
//! This file has the tokens and the entry points. The other rules are in the parts below it.

mod expressions;
mod lists;
mod patterns;
mod statements;

use crate::builder::{Builder, List, load};
use crate::tokens;
use crate::tree::*;

lr_macros::grammar! {
    /// Parses Python, and builds its tree with `tree`.
    pub grammar Python(tree: &Builder<'input>);
    use statements::Statements;

    tokens {
        skip r"[ \t\f\r\n]+",
        skip r"#[^\r\n]*",
        #[input_start] skip "\u{feff}",
        #[joins] #[before(r"(?s).")] skip r"\\(\r\n?|\n)",

        layout {
            newline Newline;
            indent Indent Dedent;
            brackets "(" ")", "[" "]", "{" "}";
        }

        #[label("a name")] #[missing("_")] #[priority(1)] AsciiName = r"[A-Za-z_][A-Za-z0-9_]*",
        #[label("a name")]
        UnicodeName: &'input str = text @ r"[_\p{XID_Start}]\p{XID_Continue}*" => tokens::normalise(tree, text),
        #[label("an operator")] ":=",

        let digits = r"[0-9](_?[0-9])*",
        let exponent = r"[eE][+-]?(?&digits)",
        let integer = r"[1-9](_?[0-9])* | 0(_?0)* | 0[bB](_?[01])+ | 0[oO](_?[0-7])+ | 0[xX](_?[0-9a-fA-F])+",
        let float = r"((?&digits)? \. (?&digits) | (?&digits) \.) (?&exponent)? | (?&digits) (?&exponent)",
        let imaginary = r"((?&float) | (?&digits)) [jJ]",
        #[label("a number")] #[priority(1)]
        Integer: Expr<'input> = (text, span) @ r"(?x)(?&integer)" => tokens::integer(tree, text, span),
        #[label("a number")] #[priority(1)]
        Float: Expr<'input> = (text, span) @ r"(?x)(?&float)" => tree.node(span, ExprKind::Float(tokens::float(text))),
        #[label("a number")] #[priority(1)]
        Imaginary: Expr<'input> = (text, span) @ r"(?x)(?&imaginary)"
            => tree.node(span, ExprKind::Imaginary(tokens::float(&text[..text.len() - 1]))),
        // No rule takes these. They are a number that runs into a word, unless that may be a keyword as in `1if x else 2`.
        // The longer `01.5` is meant to beat `01`, so the warning about that is turned off.
        let malformed = r"((?&integer) | (?&float) | (?&imaginary)) ([0-9A-Za-z_--aefino] | as | fr) | 0o",
        #[label("a malformed number")] #[not_before(r"(?-u:\w)")] _Malformed = r"(?x)(?&malformed)",
        #[label("a malformed number")] #[before(r"(?-u:\w)")] #[until(r"(?-u:\w)+")] #[allow(deprecated)]
        _LongMalformed = r"(?x)(?&malformed)",

        let prefix = r"[uU] | [bBfF]?[rR]? | [rR][bBfF]",
        let single = r"' ([^'\\\r\n] | \\(?s:.) | \\\r\n)*",
        let double = r#"" ([^"\\\r\n] | \\(?s:.) | \\\r\n)*"#,
        #[label("a string")]
        ShortString: Str<'input> = (text, span) @ r#"(?x) (?&prefix) ((?&single) ' | (?&double) ")"#
            => tree.string(text, span, 1),
        let singles = r"'{3} ('{0,2} ([^'\\] | \\(?s:.)))*",
        let doubles = r#""{3} ("{0,2} ([^"\\] | \\(?s:.)))*"#,
        #[label("a string")]
        LongString: Str<'input> = (text, span) @ r#"(?x) (?&prefix) ((?&singles) '{3} | (?&doubles) "{3})"#
            => tree.string(text, span, 3),
        // No rule takes this either. Without it, the first two quotes would be read as an empty string.
        #[label("a string with no closing quotes")]
        _LongUnclosed = r#"(?x) (?&prefix) ((?&singles) '{0,2} | (?&doubles) "{0,2}) \\?"#,
    }

    // Starting rules

    pub file: Block<'input> { all:statements? => all.map_or(&[], List::finish) }

    /// The `{` of a field in an f-string, and its expression.
    pub fstring: Expr<'input> { "{" (yield_expr | named_expression | tuple<star_named_expression> | node<generator>) }

    // No rule uses these. They name groups of tokens that messages would otherwise list one by one.

    #[label("an operator")]
    _operator { binary_op => (), compare_op => (), "and", "or", ".", "(", "[" }
    #[label("an operator")]
    _operator_or_if { _operator, "if" }
    #[label("an assignment")]
    _assignment { augassign => (), "=", ":" }
    #[label("the end of the statement")]
    _end { ";", Newline }
}
