//! Typed trees, recovery and completion in a grammar that has parts and flags.

lr_macros::grammar! {
    part Expressions;
    flag In;
    tokens { skip r"\s+", Name = r"[a-z]" }
    expr {
        #[when(In)] Member = left:expr "in" right:atom,
        atom<+In>,
    }
    #[node(Atom)]
    atom { Variable = name:Name, Object = "{" (values:expr)* "}", Call = "(" arguments:sep<expr<+In>, ","> ")" }
}

lr_macros::grammar! {
    #[syntax(ast)]
    grammar Loops;
    use Expressions;
    pub program { statements:statement* }
    statement {
        For = "for" target:expr<-In> "in" source:expr<+In> body:block,
        #[not_first("{")] Value = value:expr<+In> ";",
        block,
    }
    block { "{" statements:statement* "}" }
}

#[test]
fn the_instances_of_a_rule_share_its_type() {
    let syntax = Loops::program().syntax("for (a in b) in c in d { e; } { f; }");
    assert_eq!(syntax.errors(), []);
    let [ast::Statement::For(first), ast::Statement::Block(_)] = syntax.root().statements().collect::<Vec<_>>()[..]
    else {
        panic!()
    };
    let (ast::Expr::Atom(ast::Atom::Call(call)), ast::Expr::Member(member)) = (first.target(), first.source()) else {
        panic!()
    };
    assert_eq!(call.arguments().map(|it| it.text()).collect::<Vec<_>>(), ["a in b"]);
    assert_eq!((member.left().text(), member.right().text()), ("c", "d"));
    assert!(matches!(first.body().statements().next(), Some(ast::Statement::Value(it)) if it.value().text() == "e"));
}

#[test]
fn a_half_typed_line_leaves_the_rest_and_every_field() {
    let source = "for a in b {\n  for c in (\n  d;\n}\n{ e; }\n";
    let syntax = Loops::program().syntax(source);
    assert_eq!((syntax.errors().len(), syntax.root().statements().count()), (1, 2));
    let mut rules: Vec<_> = Loops::program().expected_at(source, source.len()).rules().collect();
    rules.sort();
    assert_eq!(rules, ["atom", "block", "expr", "statement"]);
}
