//! The syntax of Python 3.11, with most of the names and the order of chapter 10 of its Language Reference.
//!
//! That grammar is a PEG, which backs up. This one is LR(1) except at the two places marked `#[fork]`. Targets are read
//! as expressions and lists of arguments in any order, and `checks` then says what is wrong with them.

use crate::builder::{Builder, List, load};
use crate::tokens;
use crate::tree::*;

lr_macros::grammar! {
    /// Parses Python, and builds its tree with `tree`.
    pub grammar Python(tree: &Builder<'input>);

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

    // Starting rules

    pub file: Block<'input> { all:statements? => all.map_or(&[], List::finish) }

    /// The `{` of a field in an f-string, and its expression.
    pub fstring: Expr<'input> { "{" (yield_expr | named_expression | tuple<star_named_expression> | node<generator>) }

    // General statements

    #[label("a statement")]
    statements: List<'input, Stmt<'input>> {
        first:node<compound_stmt> => tree.list(first),
        simple_stmts,
        all:statements next:node<compound_stmt> => tree.push(all, next),
        all:statements line:simple_stmts => line.finish().iter().fold(all, |all, next| tree.push(all, next)),
    }

    #[inline]
    #[label("a simple statement")]
    simple_stmts: List<'input, Stmt<'input>> { joined<node<simple_stmt>, ";"> ";"? Newline }

    // Simple statements

    #[inline]
    simple_stmt: StmtKind<'input> {
        targets:many<assignee> value:assigned => StmtKind::Assign { targets, value },
        target:star_expressions op:augassign value:assigned => tree.augmented(target, op, value),
        span @ target:star_expressions ":" annotation:expression value:("=" assigned)?
            => tree.annotated(span, target, annotation, value),
        value:assigned => StmtKind::Expr(value),
        "return" value:star_expressions? => StmtKind::Return(value),
        "raise" => StmtKind::Raise { exception: None, cause: None },
        "raise" it:expression cause:("from" expression)? => StmtKind::Raise { exception: Some(it), cause },
        "pass" => StmtKind::Pass,
        "break" => StmtKind::Break,
        "continue" => StmtKind::Continue,
        "global" names:list<name, ","> => StmtKind::Global(names),
        "nonlocal" names:list<name, ","> => StmtKind::Nonlocal(names),
        "del" targets:commas<del_target> => StmtKind::Delete(targets),
        "assert" test:expression message:("," expression)? => StmtKind::Assert { test, message },
        "import" names:list<node<dotted_as_name>, ","> => StmtKind::Import(names),
        "from" (level, module):relative_module "import" names:import_from_targets
            => StmtKind::ImportFrom(tree.keep(ImportFrom { level, module, names })),
    }

    #[inline]
    assignee: Expr<'input> { target:star_expressions "=" => tree.target(target, Context::Store) }
    #[inline]
    assigned: Expr<'input> { yield_expr, star_expressions }

    augassign: BinOp {
        "+=" => BinOp::Add,
        "-=" => BinOp::Sub,
        "*=" => BinOp::Mul,
        "@=" => BinOp::MatMul,
        "/=" => BinOp::Div,
        "%=" => BinOp::Mod,
        "//=" => BinOp::FloorDiv,
        "**=" => BinOp::Pow,
        "&=" => BinOp::BitAnd,
        "|=" => BinOp::BitOr,
        "^=" => BinOp::BitXor,
        "<<=" => BinOp::Shl,
        ">>=" => BinOp::Shr,
    }

    // Import statements

    relative_module: (usize, &'input [Name<'input>]) {
        module:dotted_name => (0, module),
        dots or_empty<dotted_name>,
    }

    dots: usize { before:dots? more:("." | "...") => before.unwrap_or(0) + more.len() }

    import_from_targets: &'input [&'input Node<Alias<'input>>] {
        "(" commas<node<import_from_as_name>> ")",
        list<node<import_from_as_name>, ",">,
        "*" => &[],
    }

    #[inline]
    import_from_as_name: Alias<'input> { name:name rename:("as" name)? => Alias { path: tree.keep([name]), rename } }

    #[inline]
    dotted_as_name: Alias<'input> { path:dotted_name rename:("as" name)? => Alias { path, rename } }

    dotted_name: &'input [Name<'input>] { list<name, "."> }

    // Compound statements

    #[inline]
    compound_stmt: StmtKind<'input> {
        decorators:any<decorator> class:class_def => StmtKind::Class { decorators, class },
        decorators:any<decorator> function:function_def => StmtKind::Function { decorators, function },
        "if" branches:list<node<branch>, "elif"> otherwise:or_empty<else_block> => StmtKind::If { branches, otherwise },
        "while" branch:node<branch> otherwise:or_empty<else_block> => StmtKind::While { branch, otherwise },
        is_async:has<"async"> "for" target:star_targets "in" iterable:star_expressions ":" body:block
            otherwise:or_empty<else_block>
            => StmtKind::For(tree.keep(For { is_async, target, iterable, body, otherwise })),
        is_async:has<"async"> "with" items:("(" commas<with_item> ")" | list<with_item, ",">) ":" body:block
            => StmtKind::With { is_async, items, body },
        "try" ":" body:block finally:finally_block
            => StmtKind::Try(tree.keep(Try { body, handlers: &[], otherwise: &[], finally })),
        "try" ":" body:block handlers:(many<node<except_block>> | many<node<except_star_block>>)
            otherwise:or_empty<else_block> finally:or_empty<finally_block>
            => StmtKind::Try(tree.keep(Try { body, handlers, otherwise, finally })),
        "match" subject:subject_expr ":" Newline Indent cases:many<node<case_block>> Dedent
            => StmtKind::Match { subject, cases },
    }

    block: Block<'input> {
        Newline Indent all:statements Dedent => all.finish(),
        line:simple_stmts => line.finish(),
    }

    decorator: Expr<'input> { "@" named_expression Newline }

    class_def: &'input Class<'input> {
        "class" name:name arguments:or_empty<arguments> ":" body:block => tree.keep(Class { name, arguments, body }),
    }

    function_def: &'input Function<'input> {
        is_async:has<"async"> "def" name:name "(" parameters:params<param> ")" returns:("->" expression)? ":" body:block
            => tree.keep(Function { is_async, name, parameters, returns, body }),
    }

    #[inline]
    params<Param>: &'input [Parameter<'input>] { all:or_empty<commas<node<Param>>> => tree.parameters(all) }

    #[inline]
    #[label("a parameter")]
    param: ParameterKind<'input> {
        name:name annotation:(":" expression)? default:("=" expression)?
            => ParameterKind::Plain { name, annotation, default },
        "*" name:name annotation:(":" star_expression)? => ParameterKind::Rest(name, annotation),
        "**" name:name annotation:(":" expression)? => ParameterKind::Keywords(name, annotation),
        "/" => ParameterKind::Slash,
        "*" => ParameterKind::Star,
    }

    #[inline]
    branch: Branch<'input> { test:named_expression ":" body:block => Branch { test, body } }

    else_block: Block<'input> { "else" ":" block }

    with_item: &'input Node<WithItem<'input>> {
        span @ manager:expression "as" target:star_target
            => tree.node(span, WithItem { manager, target: Some(tree.target(target, Context::Store)) }),
        // `with (a, b` starts a list of items or a tuple, and only what follows the `)` tells which. If both fit, as in
        // `with (a, b):`, the items win.
        #[fork(reduce)] span @ manager:expression => tree.node(span, WithItem { manager, target: None }),
    }

    #[inline]
    except_block: Handler<'input> {
        "except" class:expression name:("as" name)? ":" body:block
            => Handler { is_star: false, class: Some(class), name, body },
        "except" ":" body:block => Handler { is_star: false, class: None, name: None, body },
    }

    #[inline]
    except_star_block: Handler<'input> {
        "except" "*" class:expression name:("as" name)? ":" body:block
            => Handler { is_star: true, class: Some(class), name, body },
    }

    finally_block: Block<'input> { "finally" ":" block }

    // The match statement

    subject_expr: Expr<'input> { tuple<star_named_expression>, named_expression }

    #[inline]
    case_block: Case<'input> {
        "case" pattern:patterns guard:("if" named_expression)? ":" body:block => Case { pattern, guard, body },
    }

    patterns: Pattern<'input> {
        span @ all:with_comma<maybe_star_pattern> => tree.node(span, PatternKind::Sequence(all)),
        pattern,
    }

    #[label("a pattern")]
    pattern: Pattern<'input> {
        span @ inner:or_pattern "as" name:capture_target => tree.node(span, PatternKind::As(inner, name)),
        or_pattern,
    }

    or_pattern: Pattern<'input> {
        span @ all:several<closed_pattern, "|"> => tree.node(span, PatternKind::Or(all.finish())),
        closed_pattern,
    }

    closed_pattern: Pattern<'input> { "(" pattern ")", node<ungrouped_pattern> }

    #[inline]
    ungrouped_pattern: PatternKind<'input> {
        value:(literal_expr | attr) => PatternKind::Value(value),
        name:identifier => if name == "_" { PatternKind::Wildcard } else { PatternKind::Capture(name) },
        "[" all:or_empty<commas<maybe_star_pattern>> "]" => PatternKind::Sequence(all),
        "(" all:or_empty<with_comma<maybe_star_pattern>> ")" => PatternKind::Sequence(all),
        "{" items:or_empty<commas<key_value_pattern>> "}" => PatternKind::Mapping { items, rest: None },
        "{" items:or_empty<(list<key_value_pattern, ","> ",")> "**" rest:capture_target ","? "}"
            => PatternKind::Mapping { items, rest: Some(rest) },
        class:name_or_attr "(" arguments:or_empty<commas<((name "=")? pattern)>> ")"
            => PatternKind::Class(class, tree.class_patterns(arguments)),
    }

    literal_expr: Expr<'input> {
        signed<(Integer | Float)>,
        signed<Imaginary>,
        span @ real:signed<(Integer | Float)> sign:("+" | "-") imaginary:Imaginary
            => tree.node(span, ExprKind::Binary(real, if sign == "+" { BinOp::Add } else { BinOp::Sub }, imaginary)),
        node<strings>,
        node<singleton>,
    }

    signed<Number>: Expr<'input> {
        Number,
        span @ "-" number:Number => tree.node(span, ExprKind::Unary(UnaryOp::Minus, number)),
    }

    capture_target: Name<'input> { name:name => tree.capture_target(name) }

    attr: Expr<'input> {
        span @ owner:name_or_attr "." name:name => tree.node(span, ExprKind::Attribute(owner, name, load())),
    }

    name_or_attr: Expr<'input> { attr, node<variable> }

    maybe_star_pattern: Pattern<'input> {
        span @ "*" name:name => tree.node(span, PatternKind::Star((name.kind != "_").then_some(name))),
        pattern,
    }

    key_value_pattern: (Expr<'input>, Pattern<'input>) { (literal_expr | attr) ":" pattern }

    // Expressions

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

    // No rule uses these. They name groups of tokens that messages would otherwise list one by one.

    #[label("an operator")]
    _operator { binary_op => (), compare_op => (), "and", "or", ".", "(", "[" }
    #[label("an operator")]
    _operator_or_if { _operator, "if" }
    #[label("an assignment")]
    _assignment { augassign => (), "=", ":" }
    #[label("the end of the statement")]
    _end { ";", Newline }

    // Shorthands

    node<Kind>: &'input Node<Kind> { span @ kind:Kind => tree.node(span, kind) }
    starred<X>: Expr<'input> { span @ "*" value:X => tree.node(span, ExprKind::Starred(value, load())) }
    tuple<X>: Expr<'input> { span @ items:with_comma<X> => tree.node(span, ExprKind::Tuple(items, load())) }

    #[inline]
    has<X>: bool { found:X? => found.is_some() }
    #[inline]
    or_empty<Items>: Items { all:Items? => all.unwrap_or_default() }

    // Lists, which unlike those of `*` and `sep` are built in the arena. `commas` may end with a comma, and
    // `with_comma` must have one somewhere.

    #[inline]
    any<X>: &'input [X] { or_empty<many<X>> }
    #[inline]
    many<X>: &'input [X] { all:repeated<X> => all.finish() }
    #[inline]
    list<X, S>: &'input [X] { all:joined<X, S> => all.finish() }
    #[inline]
    commas<X>: &'input [X] { list<X, ","> ","? }
    #[inline]
    with_comma<X>: &'input [X] { only:X "," => tree.keep([only]), all:several<X, ","> ","? => all.finish() }

    repeated<X>: List<'input, X> { first:X => tree.list(first), all:repeated<X> next:X => tree.push(all, next) }
    joined<X, S>: List<'input, X> { first:X => tree.list(first), all:joined<X, S> S next:X => tree.push(all, next) }
    several<X, S>: List<'input, X> {
        first:X S next:X => tree.push(tree.list(first), next),
        all:several<X, S> S next:X => tree.push(all, next),
    }
}
