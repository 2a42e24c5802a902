//! Lets miette draw a [`LocatedError`].

use super::located::LocatedError;
use super::message::NOT_CLOSED;
use alloc::boxed::Box;
use alloc::string::ToString;
use core::fmt;
use miette::{Diagnostic, LabeledSpan, SourceCode};

impl<E: fmt::Debug + fmt::Display> Diagnostic for LocatedError<E> {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.excerpt())
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let (error, place) = (self.error(), self.error().shown_span());
        let opening = error.shown_opening().map(|span| LabeledSpan::at(span.start..span.end, NOT_CLOSED));
        let place = LabeledSpan::new_primary_with_span(Some(error.to_string()), place.start..place.end);
        Some(Box::new([place].into_iter().chain(opening)))
    }
}
