//! The types of `#[syntax]`. tests/typed tries them on random grammars.

use crate::{assert_same_errors, assert_sound, jumble, shape};
use lr_runtime::{ErrorKind, Node, NodeKind, OwnedSyntax, Span};
use std::fmt::Write;

lr_macros::grammar! {
    #[syntax(ast)]
    grammar Tiny;
    tokens { skip r"\s+", Name = r"[a-z]+", Number = r"[0-9]+" }
    precedence {
        left "+" "-";
        left "*";
    }

    pub program { statements:statement* }
    statement {
        Assign = name:Name "=" value:expr ";",
        If = "if" test:expr yes:block ("else" no:block)?,
        Stop = "stop",
        block,
    }
    block { "{" statements:statement* "}" }
    pub expr {
        Binary = left:expr op:("+" | "-" | "*") right:expr,
        Call = callee:Name "(" arguments:sep<expr, ","> ")",
        Literal = value:Number,
    }
}

/// The same types as a user would write them, for their derived `Debug`.
#[expect(dead_code)]
mod derived {
    use super::ast;
    type Node<'t> = lr_runtime::Node<'t, 't>;

    #[derive(Debug)]
    pub struct Program<'t> {
        pub statements: Vec<Statement<'t>>,
    }
    #[derive(Debug)]
    pub enum Statement<'t> {
        Assign(Assign<'t>),
        If(If<'t>),
        Stop(Stop),
        Block(Block<'t>),
    }
    #[derive(Debug)]
    pub struct Assign<'t> {
        name: Node<'t>,
        value: Expr<'t>,
    }
    #[derive(Debug)]
    pub struct If<'t> {
        test: Expr<'t>,
        yes: Block<'t>,
        no: Option<Block<'t>>,
    }
    #[derive(Debug)]
    pub struct Stop;
    #[derive(Debug)]
    pub struct Block<'t> {
        statements: Vec<Statement<'t>>,
    }
    #[derive(Debug)]
    pub enum Expr<'t> {
        Binary(Box<Binary<'t>>),
        Call(Call<'t>),
        Literal(Literal<'t>),
    }
    #[derive(Debug)]
    pub struct Binary<'t> {
        left: Expr<'t>,
        op: Node<'t>,
        right: Expr<'t>,
    }
    #[derive(Debug)]
    pub struct Call<'t> {
        callee: Node<'t>,
        arguments: Vec<Expr<'t>>,
    }
    #[derive(Debug)]
    pub struct Literal<'t> {
        value: Node<'t>,
    }

    pub fn statement(statement: ast::Statement) -> Statement {
        match statement {
            ast::Statement::Assign(it) => Statement::Assign(Assign { name: it.name(), value: expr(it.value()) }),
            ast::Statement::If(it) => {
                Statement::If(If { test: expr(it.test()), yes: block(it.yes()), no: it.no().map(block) })
            }
            ast::Statement::Stop(_) => Statement::Stop(Stop),
            ast::Statement::Block(it) => Statement::Block(block(it)),
        }
    }

    fn block(block: ast::Block) -> Block {
        Block { statements: block.statements().map(statement).collect() }
    }

    fn expr(view: ast::Expr) -> Expr {
        match view {
            ast::Expr::Binary(it) => {
                Expr::Binary(Box::new(Binary { left: expr(it.left()), op: it.op(), right: expr(it.right()) }))
            }
            ast::Expr::Call(it) => {
                Expr::Call(Call { callee: it.callee(), arguments: it.arguments().map(expr).collect() })
            }
            ast::Expr::Literal(it) => Expr::Literal(Literal { value: it.value() }),
        }
    }
}

#[test]
fn any_input_prints_as_derived_types_do_and_has_the_errors_of_recover() {
    let words = ["a=1;", "if 1{", "}", "}else{", "{", "stop ", "f(", "1", ",", ")", "+", "*", "=", ";", "a ", "%"];
    let mut random = fastrand::Rng::with_seed(29);
    for _ in 0..150 {
        let text = jumble(&mut random, &words, 10);
        let syntax = Tiny::program().syntax(&text);
        assert_sound(syntax.tree(), &*text);
        assert_same_errors(syntax.errors(), &Tiny::program().recover(&text).errors);
        let (root, statements) = (syntax.root(), syntax.root().statements().map(derived::statement).collect());
        let derived = derived::Program { statements };
        assert_eq!(format!("{root:?}"), format!("{derived:?}"));
        assert_eq!(format!("{:#?}", [root]), format!("{:#?}", [derived]));
    }
}

#[test]
fn a_view_is_its_node() {
    let syntax = Tiny::expr().syntax(" f(1, 2*3) ");
    let ast::Expr::Call(call) = syntax.root() else { panic!("{syntax:?}") };
    assert_eq!((call.text(), call.span(), call.node().name()), ("f(1, 2*3)", Span::from(1..10), "Call"));
    assert_eq!(call.arguments().map(ast::Expr::text).collect::<Vec<_>>(), ["1", "2*3"]);
    assert!(call.arguments().map(ast::Expr::node).eq(call.node().fields("arguments")));
    let around = syntax.tree().node_at(7).unwrap().ancestors();
    assert_eq!(around.clone().filter_map(ast::Expr::cast).count(), 2);
    assert_eq!(around.clone().find_map(ast::Binary::cast).unwrap().op().text(), "*");
    assert_eq!(around.filter_map(ast::Statement::cast).count(), 0);
}

#[test]
fn a_token_is_inserted_though_an_action_would_need_its_value() {
    lr_macros::grammar! {
        #[syntax(ast)]
        grammar G;
        tokens { Number: u8 = text @ r"[0-9]" => text.len() as u8 }
        pub pair: u8 { "(" left:Number "," right:Number ")" => left + right }
    }
    assert_eq!(G::pair().parse("(1,2)"), Ok(2));
    assert_eq!(G::pair().recover("(1,)").value, None);
    let syntax = G::pair().syntax("(1,)");
    assert_eq!((syntax.root().left().text(), syntax.root().right().kind()), ("1", NodeKind::Missing));
    assert_eq!(syntax.errors()[0].to_string(), "expected Number, found `)`; inserted Number");
}

#[test]
fn an_input_that_cannot_be_repaired_gets_the_smallest_tree() {
    lr_macros::grammar! {
        #[syntax(strict)]
        #[recover(no_repair)]
        grammar Strict;
        pub pair { left:item "," right:item }
        pub item { Nested = "(" inner:pair ")", Leaf = "x", "[" lost:error "]" }
        pub hopeless { lost:error }
    }
    let syntax = Strict::pair().syntax("x,(x");
    assert_eq!(format!("{:?}", syntax.root()), "Pair { left: Leaf(Leaf), right: Leaf(Leaf) }");
    assert_eq!(shape(syntax.tree().clone()), "(pair left:(Leaf +x) +, right:(Leaf +x) !x !, !( !x)");
    assert!(matches!(Strict::item().syntax(")").root(), strict::Item::Leaf(_)));
    assert!(matches!(Strict::item().syntax("[x,]").root(), strict::Item::Error(it) if it.lost().text() == "x"));
    assert_eq!(Strict::hopeless().syntax("%").root().lost().kind(), NodeKind::Damaged);

    let syntax = Tiny::expr().max_depth(4).syntax("f(f(f(1)))");
    assert_eq!(syntax.errors().last().unwrap().kind(), ErrorKind::TooDeep);
    assert!(matches!(syntax.root(), ast::Expr::Literal(it) if it.value().kind() == NodeKind::Missing));
}

#[test]
fn tiers_and_instances_share_types() {
    lr_macros::grammar! {
        #[syntax(ast)]
        grammar G;
        tokens { skip " ", Name = r"[a-z]" }
        pub top { first:boxed<sum<"all">> second:boxed<word> third:boxed<Name> last:maybe<word> }
        #[node(Expr)]
        sum<Mode> { tier<"+", atom>, #[when(Mode = "all")] Not = "!" operand:sum<"plain"> }
        #[node(Expr)]
        tier<Op, Next> { Binary = left:tier<Op, Next> op:Op right:Next, Next }
        #[node(Expr)]
        atom { word, Group = "(" inner:sum<"all"> ")" }
        word { Name }
        boxed<X> { "[" inner:X "]" }
        maybe<X> { Some = value:X, None = () }
    }
    let syntax = G::top().syntax("[!a+(b)] [c] [d]");
    let (first, second, third): (ast::BoxedExpr, ast::BoxedWord, ast::Boxed) =
        (syntax.root().first(), syntax.root().second(), syntax.root().third());
    let expected = r#"Not(Not { operand: Binary(Binary { left: Word(Word), op: "+" 3..4, right: Group(Group { inner: Word(Word) }) }) })"#;
    assert_eq!(format!("{:?}", first.inner()), expected);
    assert_eq!((second.node().name(), third.inner().name()), ("boxed<Word>", "Name"));
    assert!(ast::BoxedExpr::cast(second.node()).is_none());
    assert!(matches!(syntax.root().last(), ast::MaybeWord::None(ast::NoneWord { .. })));
}

#[test]
fn an_entry_rule_may_be_named_like_its_alternative() {
    lr_macros::grammar! {
        #[syntax(ast)]
        grammar G;
        #[node(Expr)]
        pub Sum { Sum = left:Sum "+" right:_1, _1 }
        _1 { "1" }
    }
    assert_eq!(format!("{:?}", G::Sum().syntax("1").root()), "_1(_1)");
    assert_eq!(format!("{:?}", G::Sum().syntax("1+1").root()), "Sum(Sum { left: _1(_1), right: _1 })");
}

#[test]
fn inline_rules_groups_and_long_alternatives() {
    lr_macros::grammar! {
        #[syntax(ast)]
        grammar G;
        pub top: usize { r#type:("<" either ">") rest:(ops:op terms:a)* pair => rest.len() + r#type }
        #[inline]
        either: usize { _x:a => 10, b => 0 }
        #[inline]
        op { "+", "not" "in" }
        #[inline]
        pair { ":" key:a? }
        a { "a" }
        b { "b" }
        pub long {
            all:("0"? a? "1"? "2"? "3"? "4"? "5"? "6"? "7"? "8"? "9" a) "a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"?
                last:b
        }
    }
    assert_eq!(G::top().parse("<b>+anotina:"), Ok(2));
    let syntax = G::top().syntax("<b>+anotina:a");
    let (either, key): (ast::Either, Option<ast::A>) = (syntax.root().r#type(), syntax.root().key());
    assert!(matches!(either, ast::Either::B(_)) && key.is_some());
    assert_eq!(syntax.root().ops().map(Node::text).collect::<Vec<_>>(), ["+", "not"]);
    assert_eq!(syntax.root().terms().count(), 2);
    for (text, count) in [("9ab", 1), ("0a2489aacib", 2)] {
        let syntax = G::long().syntax(text);
        assert_eq!((syntax.root().all().count(), syntax.root().last().span().end), (count, text.len()), "{syntax:?}");
    }
}

#[test]
fn layout_modes_guards_soft_tokens_forks_and_cfg() {
    lr_macros::grammar! {
        #[syntax(ast)]
        grammar G;
        tokens {
            skip r"[ \n]+",
            soft "if",
            Name = r"[a-z]+",
            #[enter(Text)] "'",
            mode Text { Letters = r"[^']+", #[leave] "'" }
            layout {
                newline Newline;
                indent Indent Dedent;
                brackets "(" ")";
            }
        }
        pub file { statements:statement* }
        statement { Line = values:expr+ end:Newline, If = "if" test:expr ":" Newline Indent body:statement+ Dedent }
        expr {
            #[fork] Variable = name:Name,
            Call = callee:Name no_space "(" arguments:expr* ")",
            Lambda = "(" parameters:parameter* ")" "=>",
            Tuple = "(" items:expr+ ")",
            Text = "'" letters:Letters? "'",
            #[cfg(any())] Absent = "?",
        }
        parameter { #[fork] Name }
    }
    let kinds = |line: ast::Line| -> String {
        let kind = |value| match value {
            ast::Expr::Variable(_) => 'v',
            ast::Expr::Call(_) => 'c',
            ast::Expr::Lambda(_) => 'l',
            ast::Expr::Tuple(_) => 't',
            ast::Expr::Text(_) => 's',
        };
        line.values().map(kind).collect()
    };
    let syntax = G::file().syntax("if a:\n  f(x) if (x) (x) => 'b'\n");
    let Some(ast::Statement::If(first)) = syntax.root().statements().next() else { panic!("{syntax:?}") };
    assert_eq!(first.body().filter_map(|it| ast::Line::cast(it.node())).map(kinds).collect::<Vec<_>>(), ["cvtls"]);
    let mut random = fastrand::Rng::with_seed(29);
    for _ in 0..150 {
        let text = jumble(&mut random, &["a", "if ", ":", "(", ")", "=>", "'", "\n", "\n  ", " ", "%", "if a:\n "], 12);
        let syntax = G::file().syntax(&text);
        assert_sound(syntax.tree(), &*text);
        assert_same_errors(syntax.errors(), &G::file().recover(&text).errors);
        // `Debug` reads every field, and so reaches every node.
        let printed = format!("{:?}", syntax.root());
        let lines = syntax.tree().root().descendants().filter_map(ast::Line::cast);
        assert_eq!(printed.matches("Line {").count(), lines.count(), "{text:?}");
    }
}

/// Its names are those of the prelude and of the runtime, and it finds the runtime by a path of its own.
mod awkward {
    use lr_runtime as runtime;

    lr_macros::grammar! {
        #[syntax(r#mod)]
        #[runtime(self::runtime)]
        pub(super) grammar Bytes<N>(_unused: N);
        #[bytes]
        tokens { High = r"[\x80-\xff]" }
        pub node { option:option iterator:span* }
        option { Some = r#fn:High, None = "-" }
        span { clone:"+" }
    }
}

#[test]
fn bytes_and_awkward_names() {
    let owned: OwnedSyntax<awkward::r#mod::Node<'static>, [u8]> =
        awkward::Bytes::node(1).syntax(&Vec::from(b"\xff++")).into_owned();
    let check = move || {
        assert!(matches!(owned.root().option(), awkward::r#mod::Option::Some(it) if it.r#fn().text() == b"\xff"));
        assert_eq!((owned.root().iterator().count(), owned.errors().len()), (2, 0));
    };
    std::thread::spawn(check).join().unwrap();
}

#[test]
fn a_million_levels_need_little_stack() {
    const DEPTH: usize = 1_000_000;
    lr_macros::grammar! {
        #[syntax(ast)]
        grammar G;
        pub left { inner:left? "x" }
        pub right { Step = "x" inner:right, End = "." }
    }
    struct Braces(usize);
    impl Write for Braces {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            self.0 += usize::from(text.ends_with('}'));
            Ok(())
        }
    }
    let work = || {
        let text = "x".repeat(DEPTH) + ".";
        let (left, right) = (G::left().syntax(&text[..DEPTH]), G::right().syntax(&text).into_owned());
        assert!(left.errors().is_empty() && right.errors().is_empty());
        let mut braces = Braces(0);
        write!(braces, "{:?}{:?}", left.root(), right.root()).unwrap();
        assert_eq!(braces.0, 2 * DEPTH);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}
