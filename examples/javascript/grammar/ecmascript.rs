//! ECMAScript as a whole: scripts, modules, and the comments of Annex B.

use super::*;

lr_macros::grammar! {
    pub(crate) part EcmaScript(tree: &Builder<'input>);
    use modules::Modules;

    tokens {
        // `-->` starts a comment if only space and comments are before it on its line.
        let short_comment = r"/\*([^*\r\n\u{2028}\u{2029}]|\*+[^*/\r\n\u{2028}\u{2029}])*",
        let long_comment = r"(?&short_comment)\**(?&line_break)([^*]|\*+[^*/])*\*+/",
        let closing = r"((?&space)|(?&short_comment)\*+/)*-->(?&in_line)*",
        let new_line = r"((?&space)|(?&line_break))*(?&line_break)|(?&long_comment)",
        skip (_, span) @ r"<!--(?&in_line)*|(?&new_line)(?&closing)" => tree.html_comment(span),
        #[input_start] skip (_, span) @ r"(?&closing)" => tree.html_comment(span),
    }

    pub script: Block<'input> { body:any<item> => tree.program(body) }

    pub function_body: Block<'input> {
        span @ body:script => {
            tree.meet(Need::Function, span);
            tree.meet(Need::OwnThis, span);
            body
        }
    }

    pub module: Block<'input> { body:any<module_item, +Await> => tree.program(body) }
}
