//! Textbook notation, and the public interface that reads it.

mod api;
mod notation;
mod suspects;
