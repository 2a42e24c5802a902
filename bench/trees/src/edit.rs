//! Tells tree-sitter of a keystroke.

use tree_sitter::{InputEdit, Point};

/// The edit that puts one byte into `text` at `offset`.
pub fn edit(text: &str, offset: usize) -> InputEdit {
    let line_start: usize = text[..offset].rfind('\n').map_or(0, |at| at + 1);
    let point = Point::new(text[..offset].matches('\n').count(), offset - line_start);
    InputEdit {
        start_byte: offset,
        old_end_byte: offset,
        new_end_byte: offset + 1,
        start_position: point,
        old_end_position: point,
        new_end_position: Point::new(point.row, point.column + 1),
    }
}
