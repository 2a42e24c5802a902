fn main() {
    let source: String = std::env::args().skip(1).collect();
    let arena = oxc_allocator::Allocator::default();
    assert!(oxc_parser::Parser::new(&arena, &source, oxc_span::SourceType::tsx()).parse().diagnostics.is_empty());
}
