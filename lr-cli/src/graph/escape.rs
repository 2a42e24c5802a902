//! Keeps a symbol's name as text in each format.

use crate::escape::visible;

/// For XML or HTML, in an element or a quoted attribute.
pub fn xml(text: &str) -> String {
    let text: String = visible(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// For a quoted label of DOT, in which Graphviz reads entities too.
pub fn dot(text: &str) -> String {
    visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// For a quoted label of Mermaid, which would read HTML, Markdown, `$$` and `fa:` there.
pub fn mermaid(text: &str) -> String {
    let escape = |c: char| if c.is_ascii_punctuation() { format!("#{};", c as u32) } else { c.into() };
    visible(text).chars().map(escape).collect()
}
