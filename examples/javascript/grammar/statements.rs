//! Statements and declarations: chapter 14 of ECMA-262.

use super::*;

lr_macros::grammar! {
    pub(crate) part Statements(tree: &Builder<'input>);
    use functions::Functions;

    block: Block<'input> { "{" any<item> "}" }

    #[label("a statement")]
    item: Stmt<'input> { statement, scoped_declaration }

    statement: Stmt<'input> {
        node<statement_kind>,
        variable_statement,
        // It is no statement in the specification, but Annex B allows it in some places of one.
        function:function_declaration => tree.named(function),
    }

    statement_kind: StmtKind<'input> {
        body:block => StmtKind::Block(body),
        ";" => StmtKind::Empty,
        #[not_first("{", "function", "class")] value:expression<+In> end => tree.expression_statement(value),
        #[prefer(shift, "else")]
        "if" test:condition then:branch otherwise:("else" branch)? => StmtKind::If { test, then, otherwise },
        #[prefer(shift, ";")] "do" body:body "while" test:condition ";"? => StmtKind::DoWhile(body, test),
        "while" test:condition body:body => StmtKind::While(test, body),
        "for" "(" start:node<for_start>? ";" test:optional_expression ";" step:optional_expression ")" body:body
            => StmtKind::For { start, test, step, body },
        "for" "(" (target, span):spanned<for_target> (word, all):for_source ")" body:body
            => StmtKind::ForEach { word, target: tree.for_target(span, word, target), all, body },
        #[when(Await)]
        "for" word:"await" "(" (target, span):spanned<for_target> "of" all:assignment<+In> ")" body:body
            => StmtKind::ForEach { word, target: tree.for_target(span, word, target), all, body },
        "continue" label:(same_line node<identifier>)? end => StmtKind::Continue(label),
        "break" label:(same_line node<identifier>)? end => StmtKind::Break(label),
        span @ "return" value:(same_line expression<+In>)? end => {
            tree.wait(Need::Function, span, "`return` belongs in a function");
            StmtKind::Return(value)
        }
        span @ "with" object:condition body:body => {
            tree.wait(Need::Sloppy, span, "strict code has no `with`");
            StmtKind::With(object, body)
        }
        "switch" subject:condition "{" cases:any<node<case>> "}" => StmtKind::Switch(subject, tree.cases(cases)),
        label:node<identifier> ":" body:statement => StmtKind::Labelled(label, tree.body(body, true)),
        "throw" same_line value:expression<+In> end => StmtKind::Throw(value),
        "try" body:block catch:node<catch> => StmtKind::Try { body, catch: Some(catch), finally: None },
        "try" body:block catch:node<catch>? "finally" last:block => StmtKind::Try { body, catch, finally: Some(last) },
        "debugger" end => StmtKind::Debugger,
    }

    condition: Expr<'input> { "(" expression<+In> ")" }

    optional_expression: Option<Expr<'input>> { expression<+In>? }

    branch: Stmt<'input> { inner:statement => tree.branch(inner, true) }

    body: Stmt<'input> { inner:statement => tree.branch(inner, false) }

    #[inline]
    for_start: StmtKind<'input> {
        value:expression<-In> => StmtKind::Expr(value),
        variables:(variables<-In> | scoped_variables<-In>) => tree.initialised(variables),
    }

    for_target: ForTarget<'input> {
        target:left_hand_side => ForTarget::Assigned(tree.target(target)),
        variables:(variables<-In> | scoped_variables<-In>) => ForTarget::Declared(variables),
    }

    for_source: (Operator, Expr<'input>) {
        word:"in" all:expression<+In> => (word, all),
        word:"of" all:assignment<+In> => (word, all)
    }

    #[inline]
    case: Case<'input> {
        "case" test:expression<+In> ":" body:any<item> => Case { test: Some(test), body },
        "default" ":" body:any<item> => Case { test: None, body },
    }

    #[inline]
    catch: Catch<'input> { "catch" parameter:("(" declared ")")? body:block => Catch { parameter, body } }

    // Declarations

    #[inline]
    declaration: Stmt<'input> {
        variable_statement,
        scoped_declaration,
        function:function_declaration => tree.named(function)
    }

    /// One that cannot be the body of another statement.
    scoped_declaration: Stmt<'input> {
        class:class_declaration => tree.named(class),
        span @ variables:scoped_variables<+In> end => tree.node(span, tree.initialised(variables)),
    }

    class_declaration: Stmt<'input> { span @ class:class => tree.node(span, StmtKind::Class(class)) }

    variable_statement: Stmt<'input> {
        span @ variables:variables<+In> end => tree.node(span, tree.initialised(variables))
    }

    variables: Variables<'input> { keyword:"var" bindings:declarators => Variables { keyword, bindings } }

    scoped_variables: Variables<'input> {
        keyword:("let" | "const") bindings:declarators => tree.scoped(keyword, bindings),
        keyword:"using" same_line bindings:resources => tree.scoped(keyword, bindings),
        #[when(Await)] "await" "using" same_line bindings:resources => tree.scoped("await using", bindings),
    }

    declarators: &'input [Pattern<'input>] { list<defaulted<declared>, ","> }

    #[inline]
    resources: &'input [Pattern<'input>] { #[not_first("[", "{", "of")] declarators }
}
