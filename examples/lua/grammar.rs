//! The syntax of Lua 5.4, with the names and the order of section 9 of its Reference Manual.

use super::text::{BadEscape, long_string, short_string};
use super::tree::{Attrib, BinOp, Block, Branch, Exp, ExpKind, Field, Function, Name, Stat, StatKind, UnOp, node};
use bumpalo::Bump;

lr_macros::grammar! {
    /// Parses Lua into a tree in `arena`.
    pub grammar Lua(arena: &'input Bump);
    type Error = BadEscape;

    #[bytes]
    tokens {
        skip r"\s+",
        // A file may start with a byte-order mark, and with a line for the shell.
        #[input_start] skip r"\xEF\xBB\xBF(#.*)?|#.*",
        let opening = r"\[(?<level>=*)\[",
        #[until(r"\]\k<level>\]")] skip r"--(?&opening)",
        // Any other comment runs to the end of its line.
        skip r"--(\[=*|(\[=*[^=\[\r\n]|[^\[\r\n])[^\r\n]*)?",

        soft "const" "close",

        #[label("a name")] #[missing(b"_")] Name = r"[A-Za-z_][A-Za-z0-9_]*",

        #[label("a number")] #[missing(b"0")] #[priority(1)]
        Numeral = r"(?xi)    ( [0-9]+    \.? [0-9]*    | \. [0-9]+    ) ( e [+-]? [0-9]+ )?
                        | 0x ( [0-9a-f]+ \.? [0-9a-f]* | \. [0-9a-f]+ ) ( p [+-]? [0-9]+ )?",

        // No rule takes this. It keeps `3x` and `1..2` from being read as several tokens.
        #[label("a malformed number")]
        _Malformed = r"(?xi) ( \.? [0-9] | \.? [0-9] [0-9.]* e [+-] | 0x [0-9a-f.]* p [+-] ) [\w.]*",

        #[label("a string")] #[missing(b"")]
        ShortString: &'input [u8] = text @ r#"(?xs) " ( [^"\\\r\n] | \\ (. | \r\n | \n\r | z\s*) )* "
                                                  | ' ( [^'\\\r\n] | \\ (. | \r\n | \n\r | z\s*) )* '"#
            => short_string(arena, text)?,

        #[label("a string")] #[until(r"\]\k<level>\]")]
        LongString: &'input [u8] = text @ r"(?&opening)" => long_string(arena, text),
    }

    precedence {
        left "or";
        left "and";
        left "<" ">" "<=" ">=" "~=" "==";
        left "|";
        left "~";
        left "&";
        left "<<" ">>";
        right "..";
        left "+" "-";
        left "*" "/" "//" "%";
        right UNARY;
        right "^";
    }

    pub chunk: Block<'input> { block }

    block: Block<'input> {
        mut stats:stat* last:retstat? => {
            stats.extend(last);
            arena.alloc_slice_copy(&stats)
        }
    }

    #[label("a statement")]
    stat: Stat<'input> { span @ kind:stat_kind => node(arena, span, kind) }

    #[inline]
    stat_kind: StatKind<'input> {
        ";" => StatKind::Empty,
        targets:list<var> "=" values:list<exp> => StatKind::Assign { targets, values },
        // A `(` continues what stands before it, even from the next line.
        #[prefer(shift, "(")] call:functioncall => StatKind::Call(call),
        "::" label:name "::" => StatKind::Label(label),
        "break" => StatKind::Break,
        "goto" label:name => StatKind::Goto(label),
        "do" body:block "end" => StatKind::Do(body),
        "while" condition:exp "do" body:block "end" => StatKind::While { condition, body },
        "repeat" body:block "until" until:exp => StatKind::Repeat { body, until },
        "if" branches:sep1<branch, "elseif"> otherwise:("else" block)? "end"
            => StatKind::If { branches: arena.alloc_slice_copy(&branches), otherwise },
        "for" name:name "=" start:exp "," limit:exp step:("," exp)? "do" body:block "end"
            => StatKind::NumericFor { name, start, limit, step, body },
        "for" names:list<name> "in" values:list<exp> "do" body:block "end"
            => StatKind::GenericFor { names, values, body },
        "function" path:sep1<name, "."> method:(":" name)? function:funcbody
            => StatKind::Function { path: arena.alloc_slice_copy(&path), method, function },
        "local" "function" name:name function:funcbody => StatKind::LocalFunction { name, function },
        "local" names:list<(name attrib?)> values:("=" list<exp>)?
            => StatKind::Local { names, values: values.unwrap_or_default() },
    }

    branch: Branch<'input> { exp "then" block }

    attrib: Attrib {
        "<" "const" ">" => Attrib::Const,
        "<" "close" ">" => Attrib::Close,
    }

    #[label("a statement")]
    retstat: Stat<'input> {
        span @ "return" values:list<exp>? ";"? => node(arena, span, StatKind::Return(values.unwrap_or_default())),
    }

    var: Exp<'input> {
        span @ name:Name => node(arena, span, ExpKind::Name(name)),
        span @ table:prefixexp "[" key:exp "]" => node(arena, span, ExpKind::Index(table, key)),
        span @ table:prefixexp "." key:name => node(arena, span, ExpKind::Member(table, key)),
    }

    #[label("an expression")]
    exp: Exp<'input> {
        span @ "nil" => node(arena, span, ExpKind::Nil),
        span @ "false" => node(arena, span, ExpKind::Bool(false)),
        span @ "true" => node(arena, span, ExpKind::Bool(true)),
        span @ text:Numeral => node(arena, span, ExpKind::Numeral(text)),
        string,
        span @ "..." => node(arena, span, ExpKind::Vararg),
        span @ "function" function:funcbody => node(arena, span, ExpKind::Function(function)),
        #[prefer(shift, "(")] prefixexp,
        tableconstructor,
        span @ left:exp op:binop right:exp => node(arena, span, ExpKind::Binary(left, op, right)),
        #[prec(UNARY)] span @ op:unop operand:exp => node(arena, span, ExpKind::Unary(op, operand)),
    }

    #[inline]
    prefixexp: Exp<'input> {
        var,
        functioncall,
        span @ "(" inner:exp ")" => node(arena, span, ExpKind::Paren(inner)),
    }

    functioncall: Exp<'input> {
        span @ callee:prefixexp method:(":" name)? args:args
            => node(arena, span, ExpKind::Call { callee, method, args }),
    }

    #[label("arguments")]
    args: &'input [Exp<'input>] {
        "(" args:list<exp>? ")" => args.unwrap_or_default(),
        only:(tableconstructor | string) => arena.alloc([only]),
    }

    funcbody: &'input Function<'input> {
        "(" (parameters, is_vararg):parlist ")" body:block "end"
            => arena.alloc(Function { parameters, is_vararg, body }),
    }

    #[inline]
    parlist: (&'input [Name<'input>], bool) {
        names:list<name> dots:("," "...")? => (names, dots.is_some()),
        dots:"..."? => (&[], dots.is_some()),
    }

    tableconstructor: Exp<'input> {
        span @ "{" fields:sep_trailing<field, ("," | ";")> "}"
            => node(arena, span, ExpKind::Table(arena.alloc_slice_copy(&fields))),
    }

    #[label("a field")]
    field: Field<'input> {
        "[" key:exp "]" "=" value:exp => Field::Keyed(key, value),
        key:name "=" value:exp => Field::Named(key, value),
        value:exp => Field::Positional(value),
    }

    #[inline]
    #[label("an operator")]
    binop: BinOp {
        "+" => BinOp::Add,
        "-" => BinOp::Sub,
        "*" => BinOp::Mul,
        "/" => BinOp::Div,
        "^" => BinOp::Pow,
        "%" => BinOp::Mod,
        "//" => BinOp::FloorDiv,
        "&" => BinOp::BitAnd,
        "~" => BinOp::BitXor,
        "|" => BinOp::BitOr,
        ">>" => BinOp::Shr,
        "<<" => BinOp::Shl,
        "<" => BinOp::Lt,
        "<=" => BinOp::Le,
        ">" => BinOp::Gt,
        ">=" => BinOp::Ge,
        "==" => BinOp::Eq,
        "~=" => BinOp::Ne,
        "and" => BinOp::And,
        "or" => BinOp::Or,
        ".." => BinOp::Concat,
    }

    unop: UnOp { "-" => UnOp::Neg, "not" => UnOp::Not, "#" => UnOp::Len, "~" => UnOp::BitNot }

    name: Name<'input> { span @ text:Name => node(arena, span, text) }

    string: Exp<'input> { span @ value:(ShortString | LongString) => node(arena, span, ExpKind::String(value)) }

    // The manual's varlist, namelist, attnamelist and explist. Most have one item, and then `rest` allocates nothing.
    #[inline]
    list<X>: &'input [X] {
        first:X rest:("," X)*
            => arena.alloc_slice_fill_with(1 + rest.len(), |at| if at == 0 { first } else { rest[at - 1] }),
    }
}
