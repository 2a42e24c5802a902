//! Writes the grammar.

fn main() -> std::io::Result<()> {
    generate::real(&generate::POSTGRESQL)
}
