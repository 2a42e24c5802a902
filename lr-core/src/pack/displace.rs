//! Row displacement (Tarjan and Yao, "Storing a Sparse Table", 1979): sparse rows overlap in one array.

/// Finds each row a base such that no two cells `base + column` collide and no two rows share a base.
/// Columns are sorted, and no row is empty.
pub fn displace(rows: &[Vec<u32>]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_cached_key(|&row| std::cmp::Reverse(rows[row].len()));
    let mut bases: Vec<usize> = vec![0; rows.len()];
    let (mut cells, mut taken_bases): (Vec<u64>, Vec<u64>) = (Vec::new(), Vec::new());
    // Where the search starts. A row much like one that found no room early on will not either.
    let (mut from, mut length, mut used): (usize, usize, usize) = (0, usize::MAX, 0);
    for row in order {
        let columns: &[u32] = &rows[row];
        let last: usize = columns[columns.len() - 1] as usize;
        cells.resize(cells.len().max(used + last / 64 + 4), 0);
        taken_bases.resize(cells.len(), 0);
        if columns.len() <= length / 4 * 3 || columns.len() < length.min(8) {
            (from, length) = (0, columns.len());
        }
        let base: usize = first_fit(&cells, &taken_bases, columns, from);
        from = from.max((base / 64).saturating_sub(LOOK_BACK));
        used = used.max((base + last) / 64 + 1);
        taken_bases[base / 64] |= 1 << (base % 64);
        let cells: &mut [u64] = &mut cells;
        for &column in columns {
            cells[(base + column as usize) / 64] |= 1 << ((base + column as usize) % 64);
        }
        bases[row] = base;
    }
    bases
}

/// How many words before the last row's base the next row of about its size looks. This keeps the search linear.
const LOOK_BACK: usize = 256;

/// Tries 64 bases at a time, from word `word` on. The arrays end in enough free words.
fn first_fit(cells: &[u64], taken_bases: &[u64], columns: &[u32], mut word: usize) -> usize {
    loop {
        let (mut free, mut rest): (u64, &[u32]) = (!taken_bases[word], columns);
        while let (1.., [column, tail @ ..]) = (free, rest) {
            let at: usize = word + *column as usize / 64;
            free &= !(((cells[at + 1] as u128) << 64 | cells[at] as u128) >> (*column % 64)) as u64;
            rest = tail;
        }
        if free != 0 {
            return word * 64 + free.trailing_zeros() as usize;
        }
        word += 1;
    }
}
