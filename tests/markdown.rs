//! The code blocks of a Markdown page. Tests in several packages include it.

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

/// Each fenced block of `page`: the text before it, its language, and its code.
pub fn fences(page: &str) -> Vec<(&str, String, String)> {
    let mut events = Parser::new(page).into_offset_iter();
    let mut found = Vec::new();
    while let Some((event, range)) = events.next() {
        if let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) = event {
            let code =
                events.by_ref().map_while(|(event, _)| if let Event::Text(text) = event { Some(text) } else { None });
            found.push((&page[..range.start], language.to_string(), code.map(|text| text.to_string()).collect()));
        }
    }
    found
}
