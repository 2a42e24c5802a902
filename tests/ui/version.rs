//! A runtime of another version: here one that is told that the macro is of version 0.0.0.

mod other {
    pub use lr_runtime::Parser;

    pub mod __private {
        pub use lr_runtime::__private::*;

        pub const fn require_version(_: &str) {
            lr_runtime::__private::require_version("0.0.0");
        }
    }
}

lr_macros::grammar! {
    #[runtime(crate::other)]
    grammar Mismatched;
    pub one { "1" }
}

fn main() {}
