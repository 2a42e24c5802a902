//! The grammar of `grammar!`. It has no actions, since the formatter reads its lossless tree.
//!
//! As in the macro's own reader, no word is reserved, and Rust is only delimited. tests/cli/syntax.rs holds the two together.

lr_macros::grammar! {
    /// What goes between the braces of a `grammar!`.
    pub grammar Syntax;

    tokens {
        skip r"[\s\u{200e}\u{200f}]+",
        // Only a line feed ends a comment, but carriage returns before that are left out.
        let remark = r"[^/\r\n]|[^/\n][^\n]*[^\r\n]",
        skip Comment = r"//((?&remark)|//([^\n]*[^\r\n])?)?",
        #[nested("*/")] skip BlockComment = "/*",
        Doc = r"///(?&remark)?",
        #[nested("*/")] #[before(r"\*[^*/]")] BlockDoc = "/*",

        let word = r"[_\p{XID_Start}]\p{XID_Continue}*",
        let text = r#""([^"\\]|\\(?s:.))*""#,
        let character = r"b?'([^'\\]|\\.[^'\n]*)'",
        let number = r"[0-9]\p{XID_Continue}*(\.[0-9]\p{XID_Continue}*)?",
        #[label("a name")] Name = r"(r#)?(?&word)",
        #[label("a lifetime")] Lifetime = r"'(r#)?(?&word)",
        #[label("a literal")] Text = r"(?&text)",
        let raw = r#"r(?<hashes>#*)""#,
        let raw_end = r#""\k<hashes>(?&word)?"#,
        #[label("a pattern")] #[until(r"(?&raw_end)")] Pattern = r"(?&raw)",
        #[label("a Rust literal")] Literal = r"(?&number)|(?&text)(?&word)|([bc](?&text)|(?&character))(?&word)?",
        #[label("a Rust literal")] #[until(r"(?&raw_end)")] RawBytes = r"[bc](?&raw)",

        soft "::" "<<" "<=" "||",
        soft "grammar" "part" "use" "extend" "replace" "flag" "type" "Error" "tokens" "precedence" "pub" "where" "left"
            "right" "nonassoc" "level",
        soft "mode" "layout" "let" "skip" "soft" "newline" "implied" "indent" "brackets" "blocks" "after" "before",
        soft "as" "async" "break" "const" "else" "for" "if" "in" "loop" "match" "move" "mut" "return" "unsafe" "while",
    }

    pub file { item* }

    item { attribute* visibility? (header | import | error_type | flags | tokens_block | precedence_block | rule) }

    visibility { "pub" ("(" tree* ")")? }

    attribute { "#" "[" trees? "]", Doc, BlockDoc }

    // The header

    header { ("grammar" | "part") Name generics? parameters? ("where" predicate ("," predicate)* ","? | "where")? ";" }

    generics { "<" sep_trailing<generic, ","> ">" }

    generic { (Lifetime | "const"? Name) (":" ty<("|" | literal | braces)>)? ("=" ty<("|" | literal | braces)>)? }

    parameters { "(" sep_trailing<parameter, ","> ")" }

    parameter { "mut"? Name ":" listed_type }

    predicate { (listed_type) }

    error_type { "type" "Error" "=" listed_type ";" }

    import { "use" path ";" }

    path { "::"? sep1<Name, "::"> }

    flags { "flag" sep1<Name, ","> ","? ";" }

    #[inline]
    listed_type { ty<("=" | "|" | literal | braces)> }

    // Tokens and precedence

    tokens_block {
        "tokens" braced<entries<(token | fragment), (block_token | mode | layout)>>,
        "tokens" "for" ty<("=" | "|" | "," | literal)> braced<entries<external, block_external>>,
    }

    mode { attribute* "mode" Name (":" Name)? braced<entries<(token | fragment), block_token>> }

    fragment { attribute* "let" Name "=" Pattern }

    token {
        attribute* "soft"? (Text+ | token_name),
        attribute* "skip" ((Text | Pattern)+ | token_name),
        attribute* "skip" binding_text (Text | Pattern),
        attribute* token_head "=" binding_text? (Text | Pattern),
        attribute* acting_head "=>" action,
    }

    block_token { attribute* acting_head "=>" block_action }

    #[inline]
    acting_head { ("skip" | token_head "=") binding_text? (Text | Pattern) }

    #[inline]
    token_head { "soft"? token_name (":" ty<("|" | braces)>)?, "skip" token_name }

    #[inline]
    binding_text { (token_name | pattern) "@" }

    token_name { name, "mode", "layout", "let", "skip", "soft" }

    external { attribute* external_head ("=>" action)? }

    block_external { attribute* external_head "=>" block_action }

    #[inline]
    external_head { (Text | name) (":" ty<("|" | braces)>)? "=" arm }

    layout { attribute* "layout" braced<sep_trailing<layout_entry, ";">> }

    layout_entry {
        attribute* "soft"? "newline" made (("after" | "before") (Name | Text)+)?,
        attribute* "implied" made ("before" (Name | Text)+)?,
        attribute* "indent" made made,
        attribute* ("brackets" | "blocks") sep1<((Name | Text) (Name | Text)), ","> ","?,
    }

    made { attribute* (Name | Text) }

    precedence_block { "precedence" braced<sep_trailing<level, ";">> }

    level { attribute* ("left" | "right" | "nonassoc" | "level") (Name | Text)+ }

    // Rules

    rule {
        (("extend" | "replace") visibility? Name | rule_name) rule_parameters? (":" ty<",">)?
            braced<entries<alternative, block_alternative>>
    }

    rule_name {
        Name,
        ("grammar" | "part" | "use" | "extend" | "replace" | "flag" | "type"),
        #[prefer(shift)] "tokens",
        #[prefer(shift)] "precedence"
    }

    rule_parameters { "<" (Name ","?)* ">" }

    alternative { attribute* (name "=")? (name "@")? (bound | symbol)+, attribute* symbols "=>" action }

    block_alternative { attribute* symbols "=>" block_action }

    #[inline]
    symbols { (name "=")? (name "@")? (bound | symbol)* }

    bound { "mut" name ":" symbol, (Name | "as" | "else" | "in" | pattern) ":" symbol }

    symbol { (Text | name arguments? | group) ("?" | "*" | "+" | count)* }

    count { "{" Literal ("," Literal?)? "}" }

    arguments { "<" sep_trailing<(symbol | setting), ","> ">" }

    setting { ("+" | "-") Name }

    // Only the `:` after it tells a pattern from a group.
    group { "(" (field | symbol | "|")* ")" }

    field { name ":" symbol }

    pattern { "(" tree* ")" }

    name { Name, "as", "else", "in", #[fork(shift)] "mut" }

    braced<X> { "{" X "}" }

    /// A comma is optional after a `B`, which ends in a block.
    #[inline]
    entries<A, B> { (A "," | B ","?)* A? }

    // Rust. A group around one rule gives it a node of its own.

    /// `X` is what else it may hold outside angle brackets.
    ty<X> { (type_part | X)+ }

    type_part { Name, Lifetime, "->", type_mark, angles, parens, brackets }

    type_mark { "!", "#", "$", "%", "&", "*", "+", "-", ".", "/", ":", "::", "?", "@", "^", "~" }

    angles { "<" in_angles* ">", "<<" in_angles* ">" in_angles* ">" }

    in_angles { type_part, ",", "=", "|", literal, braces }

    arm { (expression | block_like) }

    /// An action that needs its comma.
    action { (expression | block_like goes_on piece*) }

    block_action { #[fork(shift)] (block_like) }

    expression {
        (lead | operand | ("async" | "break" | "move" | "return" | "#" | mark) lead? | cast) (piece | braces)*
    }

    block_like {
        (("if" | "match" | "while") lead? | "loop" | "for" | "unsafe" | "const" | Lifetime) piece* braces,
        braces,
        block_like ("else" | goes_on piece*)? braces,
    }

    goes_on { #[prefer(shift)] (mark | comparison | "else" "if" | "in") lead?, "?", cast }

    piece { operand, Lifetime, Doc, "?", #[prefer(shift)] (mark | comparison | "#" | keyword) lead?, cast }

    operand { Name, literal, parens, brackets }

    /// Where an operand comes next, `<` opens a path and `|` a closure.
    lead { #[prefer(shift)] closure+ angles?, angles }

    closure {
        "|" (name | Lifetime | literal | parens | brackets | braces | type_mark | "," | "<" | ">" | "->")* "|",
        #[prefer(reduce)] "||"
    }

    /// In a type, `<` opens its arguments.
    cast { #[prefer(shift)] ("as" | "->") ("&" | "*" | "mut" | "::" | Lifetime | Name | angles)* }

    keyword { "async", "break", "else", "if", "in", "match", "move", "mut", "return", "while" }

    comparison { #[prefer(shift)] ("<" | "<<" | "<=" | "|" | "||") }

    mark { "!", "$", "%", "&", "*", "+", "-", ".", "/", ":", "::", "=", ">", "@", "^", "~" }

    literal { #[fork] Text, Pattern, Literal, RawBytes }

    parens { #[fork] "(" tree* ")" }

    brackets { "[" tree* "]" }

    braces { "{" tree* "}" }

    /// Any Rust.
    pub trees { tree+ }

    tree {
        #[fork] (name | literal | Lifetime | Doc | BlockDoc | parens | brackets | braces),
        #[fork] (mark | "<" | "|" | "#" | "?" | "," | ";" | "=>" | "->"),
    }
}
