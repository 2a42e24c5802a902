//! The tokens and names of ECMAScript: chapter 12 of ECMA-262.

use super::*;

lr_macros::grammar! {
    pub(crate) part Lexical(tree: &Builder<'input>);
    use lists::Lists;

    // `Typed` is on all through TypeScript.
    flag In, Yield, Await, Typed;

    tokens {
        let space = r"[\t\x0B\x0C\u{FEFF}\p{Zs}]",
        let line_break = r"[\r\n\u{2028}\u{2029}]",
        let in_line = r"[^\r\n\u{2028}\u{2029}]",
        let block_comment = r"/\*([^*]|\*+[^*/])*\*+/",
        skip Space = r"((?&space)|(?&line_break))+",
        skip Comment = r"//(?&in_line)*|(?&block_comment)",
        #[input_start] skip r"#!(?&in_line)*",

        layout { implied Semicolon before "}"; }

        let escape = r"\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})",
        let name_start = r"[\p{ID_Start}$_]",
        let name_part = r"[\p{ID_Continue}$\u{200C}\u{200D}]",
        let name = r"((?&name_start)|(?&escape))((?&name_part)|(?&escape))*",
        #[label("a name")] #[missing("_")] #[priority(1)] PlainName = r"(?&name_start)(?&name_part)*",
        #[label("a name")] EscapedName: &'input str = (text, span) @ r"(?&name)" => tree.escaped_name(text, span),
        #[label("a private name")]
        PrivateName: &'input str = (text, span) @ r"#(?&name)" => tree.private_name(text, span),
        soft "as" "assert" "from" "meta" "target",

        let digits = r"[0-9](_?[0-9])*",
        let decimal = r"0 | [1-9](_?[0-9])*",
        let integer = r"(?&decimal) | 0[bB][01](_?[01])* | 0[oO][0-7](_?[0-7])* | 0[xX][0-9a-fA-F](_?[0-9a-fA-F])*",
        let fraction = r"((?&decimal) | 0[0-7]*[89][0-9]*) (\. (?&digits)?)? | \. (?&digits)",
        #[label("a number")] #[not_before(r"[0-9A-Za-z$_\\]")]
        Number: Literal<'input> = (text, span) @ r"(?x) (?&integer) n? | 0[0-7]+ | (?&fraction) ([eE][+-]? (?&digits))?"
            => tree.number(text, span),

        let quoted = r"\\(\r\n|(?s:.))",
        #[label("a string")]
        Text: &'input str = (text, span) @ r#""([^"\\\r\n]|(?&quoted))*"|'([^'\\\r\n]|(?&quoted))*'"#
            => tree.string(text, span),

        // The parser says where a `/` starts one of these.
        let pattern_start = r"[^*/\\\[\r\n\u{2028}\u{2029}] | \\(?&in_line) | (?&class)",
        let class = r"\[ ([^\]\\\r\n\u{2028}\u{2029}] | \\(?&in_line))* \]",
        #[label("a regular expression")]
        soft Pattern: Literal<'input> = (text, span) @ r"(?x) / (?&pattern_start) ((?&pattern_start) | \*)* / [0-9A-Za-z$_]*"
            => tree.regular_expression(text, span),

        // A `}` goes on with a template if the innermost open brace is that of a `${`.
        let characters = r"([^`\\$]|\$*\\(?s:.)|\$+[^`\\${])*\$*",
        #[label("a template")] WholeTemplate = r"`(?&characters)`",
        #[label("a template")] #[enter(Substitution)] TemplateHead = r"`(?&characters)\$\{",
        #[enter(Main)] "{",
        #[leave] "}",
        mode Substitution: Main {
            #[label("`}`")] TemplateMiddle = r"\}(?&characters)\$\{",
            #[label("`}`")] #[leave] TemplateTail = r"\}(?&characters)`",
        }

        #[not_before(r"[0-9]")] "?.",
    }

    #[inline]
    end { ";", Semicolon }

    /// A name that can be a variable's or a label's.
    #[label("a name")]
    identifier: &'input str {
        span @ text:(PlainName | EscapedName | contextual_keyword) => tree.identifier(span, text),
        // At the start of a statement, `let [` is a declaration.
        #[when(not(Typed))] #[prefer(shift)] span @ "let" => tree.identifier(span, "let"),
        #[when(not(Yield))] span @ "yield" => tree.identifier(span, "yield"),
        #[when(not(Await))] span @ "await" => tree.identifier(span, "await"),
    }

    #[label("a name")]
    identifier_name: &'input str {
        PlainName,
        EscapedName,
        contextual_keyword,
        word:("await" | "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger" | "default" | "delete"
            | "do" | "else" | "enum" | "export" | "extends" | "false" | "finally" | "for" | "function" | "if" | "import"
            | "in" | "instanceof" | "let" | "new" | "null" | "return" | "super" | "switch" | "this" | "throw" | "true" | "try"
            | "typeof" | "var" | "void" | "while" | "with" | "yield") => word,
    }

    contextual_keyword: &'input str { word:("async" | "get" | "of" | "set" | "static" | "using") => word }
}
