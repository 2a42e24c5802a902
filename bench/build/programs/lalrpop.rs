//! The calculator, with LALRPOP.

lalrpop_util::lalrpop_mod!(calc);

fn main() {
    let text: String = std::env::args().nth(1).unwrap_or_default();
    println!("{}", calc::ExprParser::new().parse(&text).unwrap_or(-1));
}
