//! What packed LR tables are, and how to read them. Nothing here is promised: use `lr-core` or `lr-runtime`.
#![no_std]
#![forbid(unsafe_code)]
