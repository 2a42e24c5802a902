//! Simple and compound statements.

// The actions are compiled with the grammar, in the module above. This shows an editor the same names.
#[allow(unused_imports)]
use super::*;

lr_macros::grammar! {
    pub part Statements(tree: &Builder<'input>);
    use patterns::Patterns;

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
}
