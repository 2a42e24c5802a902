//! Expressions, targets and names.

// The actions are compiled with the grammar, in the module above. This shows an editor the same names.
#[allow(unused_imports)]
use super::*;

lr_macros::grammar! {
    pub part Expressions(tree: &Builder<'input>);
    use lists::Lists;

    precedence {
        left "|";
        left "^";
        left "&";
        left "<<" ">>";
        left "+" "-";
        left "*" "/" "//" "%" "@";
        right UNARY;
        right "**";
    }

    #[label("an expression")]
    expression: Expr<'input> {
        span @ then:disjunction "if" test:disjunction "else" otherwise:expression
            => tree.node(span, ExprKind::Conditional { then, test, otherwise }),
        disjunction,
        span @ "lambda" parameters:params<lambda_param> ":" body:expression
            => tree.node(span, ExprKind::Lambda(parameters, body)),
    }

    #[label("an expression")]
    yield_expr: Expr<'input> {
        span @ "yield" "from" value:expression => tree.node(span, ExprKind::YieldFrom(value)),
        span @ "yield" value:star_expressions? => tree.node(span, ExprKind::Yield(value)),
    }

    star_expressions: Expr<'input> { tuple<star_expression>, star_expression }

    #[label("an expression")]
    star_expression: Expr<'input> { starred<bitwise_or>, expression }

    star_named_expression: Expr<'input> { starred<bitwise_or>, named_expression }

    named_expression: Expr<'input> {
        span @ name:name ":=" value:expression => tree.node(span, ExprKind::Named(name, value)),
        expression,
    }

    disjunction: Expr<'input> {
        span @ all:several<conjunction, "or"> => tree.node(span, ExprKind::Or(all.finish())),
        conjunction,
    }

    conjunction: Expr<'input> {
        span @ all:several<inversion, "and"> => tree.node(span, ExprKind::And(all.finish())),
        inversion,
    }

    #[label("an expression")]
    inversion: Expr<'input> {
        span @ "not" operand:inversion => tree.node(span, ExprKind::Unary(UnaryOp::Not, operand)),
        comparison,
    }

    comparison: Expr<'input> {
        span @ first:bitwise_or rest:many<(compare_op bitwise_or)> => tree.node(span, ExprKind::Compare(first, rest)),
        bitwise_or,
    }

    compare_op: CompareOp {
        "==" => CompareOp::Eq,
        "<" => CompareOp::Lt,
        ">" => CompareOp::Gt,
        "!=" => CompareOp::Ne,
        "<=" => CompareOp::Le,
        ">=" => CompareOp::Ge,
        "in" => CompareOp::In,
        "not" "in" => CompareOp::NotIn,
        "is" => CompareOp::Is,
        "is" "not" => CompareOp::IsNot,
    }

    // The reference has a rule for each level from here to `power`. The `precedence` block stands for them.
    #[label("an expression")]
    bitwise_or: Expr<'input> {
        span @ left:bitwise_or op:binary_op right:bitwise_or => tree.node(span, ExprKind::Binary(left, op, right)),
        #[prec(UNARY)] span @ op:unary_op operand:bitwise_or => tree.node(span, ExprKind::Unary(op, operand)),
        span @ "await" value:primary => tree.node(span, ExprKind::Await(value)),
        primary,
    }

    #[inline]
    binary_op: BinOp {
        "+" => BinOp::Add,
        "-" => BinOp::Sub,
        "*" => BinOp::Mul,
        "@" => BinOp::MatMul,
        "/" => BinOp::Div,
        "%" => BinOp::Mod,
        "//" => BinOp::FloorDiv,
        "**" => BinOp::Pow,
        "&" => BinOp::BitAnd,
        "|" => BinOp::BitOr,
        "^" => BinOp::BitXor,
        "<<" => BinOp::Shl,
        ">>" => BinOp::Shr,
    }

    unary_op: UnaryOp { "+" => UnaryOp::Plus, "-" => UnaryOp::Minus, "~" => UnaryOp::Invert }

    // Primary elements

    primary: Expr<'input> {
        span @ owner:primary "." name:name => tree.node(span, ExprKind::Attribute(owner, name, load())),
        span @ callee:primary only:genexp
            => tree.node(span, ExprKind::Call(callee, tree.keep([Argument::Positional(only)]))),
        span @ callee:primary arguments:arguments => tree.node(span, ExprKind::Call(callee, arguments)),
        span @ owner:primary "[" index:slices "]" => tree.node(span, ExprKind::Subscript(owner, index, load())),
        atom,
    }

    slices: Expr<'input> {
        slice,
        span @ only:starred<expression> => tree.node(span, ExprKind::Tuple(tree.keep([only]), load())),
        tuple<(slice | starred<expression>)>,
    }

    slice: Expr<'input> {
        span @ lower:expression? ":" upper:expression? step:(":" expression?)?
            => tree.node(span, ExprKind::Slice { lower, upper, step: step.flatten() }),
        named_expression,
    }

    atom: Expr<'input> {
        node<variable>,
        node<singleton>,
        node<strings>,
        (Integer | Float | Imaginary),
        "(" (yield_expr | named_expression) ")",
        genexp,
        node<display>,
        span @ "..." => tree.node(span, ExprKind::Constant(Constant::Ellipsis)),
    }

    #[inline]
    variable: ExprKind<'input> { text:identifier => ExprKind::Name(text, load()) }

    #[inline]
    singleton: ExprKind<'input> {
        "True" => ExprKind::Constant(Constant::True),
        "False" => ExprKind::Constant(Constant::False),
        "None" => ExprKind::Constant(Constant::None),
    }

    #[inline]
    lambda_param: ParameterKind<'input> {
        name:name default:("=" expression)? => ParameterKind::Plain { name, annotation: None, default },
        "*" name:name => ParameterKind::Rest(name, None),
        "**" name:name => ParameterKind::Keywords(name, None),
        "/" => ParameterKind::Slash,
        "*" => ParameterKind::Star,
    }

    // Literals and comprehensions

    #[inline]
    strings: ExprKind<'input> { all:many<(ShortString | LongString)> => ExprKind::Strings(tree.strings(all)) }

    #[inline]
    display: ExprKind<'input> {
        "[" items:or_empty<commas<star_named_expression>> "]" => ExprKind::List(items, load()),
        "(" items:or_empty<with_comma<star_named_expression>> ")" => ExprKind::Tuple(items, load()),
        "{" items:commas<star_named_expression> "}" => ExprKind::Set(items),
        "{" items:or_empty<commas<double_starred_kvpair>> "}" => ExprKind::Dict(items),
        "[" item:named_expression clauses:for_if_clauses "]" => ExprKind::ListComp(item, clauses),
        "{" item:named_expression clauses:for_if_clauses "}" => ExprKind::SetComp(item, clauses),
        "{" pair:(expression ":" expression) clauses:for_if_clauses "}" => ExprKind::DictComp(tree.keep(pair), clauses),
    }

    double_starred_kvpair: (Option<Expr<'input>>, Expr<'input>) {
        "**" value:bitwise_or => (None, value),
        key:expression ":" value:expression => (Some(key), value),
    }

    #[label("`for`")]
    for_if_clauses: &'input [&'input Node<Clause<'input>>] { many<node<for_if_clause>> }

    #[inline]
    for_if_clause: Clause<'input> {
        is_async:has<"async"> "for" target:star_targets "in" iterable:disjunction conditions:any<("if" disjunction)>
            => Clause { is_async, target, iterable, conditions },
    }

    genexp: Expr<'input> { node<("(" generator ")")> }

    #[inline]
    generator: ExprKind<'input> { item:named_expression clauses:for_if_clauses => ExprKind::Generator(item, clauses) }

    // Function call arguments

    #[inline]
    arguments: &'input [Argument<'input>] { "(" all:or_empty<commas<argument>> ")" => tree.arguments(all) }

    #[label("an argument")]
    argument: Argument<'input> {
        value:(starred<expression> | named_expression) => Argument::Positional(value),
        span @ name:name "=" value:expression => Argument::Keyword(tree.node(span, (Some(name), value))),
        span @ "**" value:expression => Argument::Keyword(tree.node(span, (None, value))),
    }

    // Assignment targets

    star_targets: Expr<'input> { target:(star_target | tuple<star_target>) => tree.target(target, Context::Store) }

    #[label("a target")]
    star_target: Expr<'input> { starred<primary>, primary }

    // The same tokens can follow `await`, so the label must suit that too.
    #[label("an operand")]
    del_target: Expr<'input> { target:primary => tree.target(target, Context::Delete) }

    // Names

    name: Name<'input> { node<identifier> }

    #[label("a name")]
    identifier: &'input str {
        AsciiName,
        UnicodeName,
        "case",
        // `match (a, b)` starts a call or a match statement, and only what follows the `)` tells which.
        #[fork] "match",
    }
}
