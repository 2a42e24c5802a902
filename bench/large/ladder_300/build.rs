//! Writes the grammar.

fn main() -> std::io::Result<()> {
    generate::padded(300)
}
