use lr_javascript::{Bump, Dialect, parse};

fn main() {
    let source: String = std::env::args().skip(1).collect();
    let dialect = Dialect::of("input.tsx".as_ref()).unwrap();
    assert!(parse(&Bump::new(), &source, dialect).1.is_empty());
}
