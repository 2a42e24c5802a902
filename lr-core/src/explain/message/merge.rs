//! Makes one error of those at one alternative that a single change would end.

use crate::explain::Conflict;

/// Joins the ambiguities of one alternative that have no fix: its lists can clash in several ways, all of which go when it
/// is rewritten. The longest example is kept, since it shows the most. Joins too those whose best fix is the same edit.
pub fn merge(conflicts: Vec<Conflict>) -> Vec<Conflict> {
    let length = |conflict: &Conflict| -> Option<usize> {
        conflict.ambiguity.as_ref().filter(|_| conflict.fixes.is_empty()).map(|(_, symbols)| symbols.len())
    };
    let mut merged: Vec<Conflict> = Vec::new();
    for mut next in conflicts {
        let is_alike = |last: &&mut Conflict| -> bool {
            let shares_fix: bool = next.fixes.first().is_some_and(|best| last.fixes.first() == Some(best));
            shares_fix || length(last).is_some() && length(&next).is_some()
        };
        let mut here = merged.iter_mut().rev().take_while(|last| last.diagnostic.place == next.diagnostic.place);
        let Some(last) = here.find(is_alike) else {
            merged.push(next);
            continue;
        };
        if length(&next) > length(last) {
            std::mem::swap(last, &mut next);
        }
        for partial in last.fixes.extract_if(.., |fix| !next.fixes.contains(fix)) {
            last.diagnostic.helps.retain(|help| *help != partial);
        }
        last.cells.extend(next.cells);
        last.productions.extend(next.productions);
        last.productions.sort_unstable();
        last.productions.dedup();
    }
    merged
}
