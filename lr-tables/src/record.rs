//! Turns a record into bytes and back, field by field.
//!
//! A number is four bytes, little-endian. A string of bytes is its length and then itself. Past the end of the bytes,
//! every field reads as zero or empty.

use crate::ids::TerminalIdx;

/// How many hooks of one token the driver has a direct path for.
pub const LEAVES: usize = 3;

/// Where `write` puts bytes.
pub type Sink<'s> = &'s mut dyn FnMut(&[u8]);

// `record!` tells the kinds of field apart by these names.
pub type Bytes<'a> = &'a [u8];
pub type Text<'a> = &'a str;
pub type MaybeTerminal = Option<TerminalIdx>;
pub type Leaves = [MaybeTerminal; LEAVES];

/// Reads fields from the front of some bytes.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub const fn number(&mut self) -> usize {
        let Some((number, rest)) = self.0.split_first_chunk() else { return 0 };
        self.0 = rest;
        u32::from_le_bytes(*number) as usize
    }

    pub const fn bytes(&mut self) -> &'a [u8] {
        let length: usize = self.number();
        let (bytes, rest) = self.0.split_at(length);
        self.0 = rest;
        bytes
    }

    pub const fn text(&mut self) -> &'a str {
        match str::from_utf8(self.bytes()) {
            Ok(text) => text,
            Err(_) => panic!("a name in the tables is not UTF-8"),
        }
    }

    pub const fn maybe_terminal(&mut self) -> MaybeTerminal {
        match self.number() {
            0 => None,
            number => Some(TerminalIdx(number - 1)),
        }
    }
}

pub fn write_number(number: usize, sink: Sink<'_>) {
    sink(&(number as u32).to_le_bytes());
}

pub fn write_bytes(bytes: &[u8], sink: Sink<'_>) {
    write_number(bytes.len(), sink);
    sink(bytes);
}

pub fn write_maybe_terminal(terminal: MaybeTerminal, sink: Sink<'_>) {
    write_number(terminal.map_or(0, |terminal| terminal.0 + 1), sink);
}

/// Reads a field of this kind. A trait would do, if a `const fn` could call one.
macro_rules! read_field {
    (usize, $reader:ident) => {
        $reader.number()
    };
    (bool, $reader:ident) => {
        $reader.number() != 0
    };
    (TerminalIdx, $reader:ident) => {
        TerminalIdx($reader.number())
    };
    (MaybeTerminal, $reader:ident) => {
        $reader.maybe_terminal()
    };
    (Leaves, $reader:ident) => {
        [$reader.maybe_terminal(), $reader.maybe_terminal(), $reader.maybe_terminal()]
    };
    (Bytes, $reader:ident) => {
        $reader.bytes()
    };
    (Text, $reader:ident) => {
        $reader.text()
    };
    ($record:ident, $reader:ident) => {
        $record::read_from($reader)
    };
}

/// Writes a field of this kind.
macro_rules! write_field {
    (usize, $value:expr, $sink:ident) => {
        $crate::record::write_number($value, $sink)
    };
    (bool, $value:expr, $sink:ident) => {
        $crate::record::write_number($value.into(), $sink)
    };
    (TerminalIdx, $value:expr, $sink:ident) => {
        $crate::record::write_number($value.0, $sink)
    };
    (MaybeTerminal, $value:expr, $sink:ident) => {
        $crate::record::write_maybe_terminal($value, $sink)
    };
    (Leaves, $value:expr, $sink:ident) => {
        for leaf in $value {
            $crate::record::write_maybe_terminal(leaf, $sink)
        }
    };
    (Bytes, $value:expr, $sink:ident) => {
        $crate::record::write_bytes($value, $sink)
    };
    (Text, $value:expr, $sink:ident) => {
        $crate::record::write_bytes($value.as_bytes(), $sink)
    };
    ($record:ident, $value:expr, $sink:ident) => {
        $value.write($sink)
    };
}

/// Defines a struct with its `read` and `write`, so that its fields are listed once.
macro_rules! record {
    (
        $(#[$doc:meta])*
        pub struct $name:ident<'a> { $($(#[$field_doc:meta])* pub $field:ident: $kind:ident $(<$life:lifetime>)?,)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub struct $name<'a> { $($(#[$field_doc])* pub $field: $kind $(<$life>)?,)* }

        impl<'a> $name<'a> {
            /// The record that [`write`](Self::write) made `bytes` of.
            #[must_use]
            pub const fn read(bytes: &'a [u8]) -> Self {
                Self::read_from(&mut $crate::record::Reader(bytes))
            }

            pub(crate) const fn read_from(reader: &mut $crate::record::Reader<'a>) -> Self {
                Self { $($field: $crate::record::read_field!($kind, reader),)* }
            }

            /// Gives `sink` its bytes, piece by piece.
            pub fn write(&self, sink: &mut dyn FnMut(&[u8])) {
                $($crate::record::write_field!($kind, self.$field, sink);)*
            }
        }
    };
}

pub(crate) use {read_field, record, write_field};
