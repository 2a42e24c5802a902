//! All that a parser with no actions says of one input. The test and the scratch program both include it.

use lr_runtime::__private::Names;
use lr_runtime::{Expected, Tree};

pub fn answer<S: AsRef<[u8]> + ?Sized>(tree: &Tree<'_, S, Names<'_>>, completions: [Expected<Names<'_>>; 2]) -> String {
    let leaves: Vec<usize> = tree.root().leaves().map(|leaf| leaf.span().start).collect();
    let errors: Vec<_> =
        tree.errors().iter().map(|it| (it, it.to_string(), it.opened_at(), it.is_incomplete())).collect();
    let completions = completions.map(|expected| (expected.rules().collect::<Vec<&str>>(), expected));
    format!("{tree}{leaves:?}\n{errors:?}\n{completions:?}")
}

/// Where completion is asked for.
pub fn cut(text: &str) -> usize {
    (0..=text.len() * 2 / 3).rfind(|&at| text.is_char_boundary(at)).unwrap()
}

/// Each use of `$parser` makes a new one. `$input` is `$text`, or its bytes.
macro_rules! answer {
    ($parser:expr, $text:expr, $input:expr) => {{
        let cut = cut($text);
        answer(&$parser.tree($input), [$parser.expected_after(&$input[..cut]), $parser.expected_at($input, cut)])
    }};
}
