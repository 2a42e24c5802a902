//! Which tool a file is for. The tools share a syntax, but give some of it different meanings.

use crate::support::Place;

/// A tool whose files are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// The file has nothing that only one tool reads.
    Yacc,
    /// Bison.
    Bison,
    /// goyacc.
    Go,
    /// grmtools.
    Grmtools,
    /// ocamlyacc or Menhir, with the place that shows it.
    Ocaml(Place),
}
