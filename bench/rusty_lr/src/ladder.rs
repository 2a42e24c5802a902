//! Statements over a dozen layers of operators.

use common::{LadderTok as T, fold::*};

rusty_lr::lr1! {
    %tokentype T;
    %start Stmts;
    %token Num T::Num(_); %token Id T::Id(_); %token OrOr T::OrOr; %token AndAnd T::AndAnd;
    %token Pipe T::Pipe; %token Caret T::Caret; %token Amp T::Amp; %token EqEq T::EqEq;
    %token NotEq T::NotEq; %token Lt T::Lt; %token Gt T::Gt; %token Shl T::Shl; %token Shr T::Shr;
    %token Plus T::Plus; %token Minus T::Minus; %token Star T::Star; %token Slash T::Slash;
    %token Bang T::Bang; %token Assign T::Assign; %token Dot T::Dot; %token Comma T::Comma;
    %token Semi T::Semi; %token LParen T::LParen; %token RParen T::RParen; %token LBracket T::LBracket;
    %token RBracket T::RBracket; %token LBrace T::LBrace; %token RBrace T::RBrace; %token Let T::Let;
    %token Return T::Return; %token If T::If; %token Else T::Else; %token While T::While;

    Stmts(i64)
        : a=Stmts b=Stmt { mix(1, a, b) }
        | Stmt
        ;

    Stmt(i64)
        : a=Expr Semi { mix(2, a, 0) }
        | Let a=Id Assign b=Expr Semi { let T::Id(a) = a else { unreachable!() }; mix(3, num(a), b) }
        | Return a=Expr Semi { mix(4, a, 0) }
        | If LParen a=Expr RParen b=Block { mix(5, a, b) }
        | If LParen a=Expr RParen b=Block Else c=Block { mix(6, mix(5, a, b), c) }
        | While LParen a=Expr RParen b=Block { mix(7, a, b) }
        ;

    Block(i64)
        : LBrace RBrace { 0 }
        | LBrace a=Stmts RBrace { mix(8, a, 0) }
        ;

    Expr(i64)
        : a=Or Assign b=Expr { mix(9, a, b) }
        | Or
        ;

    Or(i64)
        : a=Or OrOr b=And { mix(20, a, b) }
        | And
        ;

    And(i64)
        : a=And AndAnd b=BitOr { mix(21, a, b) }
        | BitOr
        ;

    BitOr(i64)
        : a=BitOr Pipe b=BitXor { mix(22, a, b) }
        | BitXor
        ;

    BitXor(i64)
        : a=BitXor Caret b=BitAnd { mix(23, a, b) }
        | BitAnd
        ;

    BitAnd(i64)
        : a=BitAnd Amp b=Equality { mix(24, a, b) }
        | Equality
        ;

    Equality(i64)
        : a=Equality EqEq b=Relation { mix(25, a, b) }
        | a=Equality NotEq b=Relation { mix(26, a, b) }
        | Relation
        ;

    Relation(i64)
        : a=Relation Lt b=Shift { mix(27, a, b) }
        | a=Relation Gt b=Shift { mix(28, a, b) }
        | Shift
        ;

    Shift(i64)
        : a=Shift Shl b=Sum { mix(29, a, b) }
        | a=Shift Shr b=Sum { mix(30, a, b) }
        | Sum
        ;

    Sum(i64)
        : a=Sum Plus b=Product { mix(31, a, b) }
        | a=Sum Minus b=Product { mix(32, a, b) }
        | Product
        ;

    Product(i64)
        : a=Product Star b=Unary { mix(33, a, b) }
        | a=Product Slash b=Unary { mix(34, a, b) }
        | Unary
        ;

    Unary(i64)
        : Minus a=Unary { mix(10, a, 0) }
        | Bang a=Unary { mix(11, a, 0) }
        | Postfix
        ;

    Postfix(i64)
        : a=Postfix LParen RParen { mix(12, a, 0) }
        | a=Postfix LParen b=Args RParen { mix(13, a, b) }
        | a=Postfix LBracket b=Expr RBracket { mix(14, a, b) }
        | a=Postfix Dot b=Id { let T::Id(b) = b else { unreachable!() }; mix(15, a, num(b)) }
        | Primary
        ;

    Args(i64)
        : a=Args Comma b=Expr { mix(16, a, b) }
        | Expr
        ;

    Primary(i64)
        : a=Num { let T::Num(a) = a else { unreachable!() }; leaf(1, a) }
        | a=Id { let T::Id(a) = a else { unreachable!() }; leaf(2, a) }
        | LParen a=Expr RParen { a }
        ;
}

/// The checksum, or `None` on a syntax error.
pub fn parse(tokens: impl Iterator<Item = T>) -> Option<i64> {
    let mut context: StmtsContext = StmtsContext::with_default_userdata();
    for token in tokens {
        context.feed(token).ok()?;
    }
    Some(context.accept().ok()?.0)
}
