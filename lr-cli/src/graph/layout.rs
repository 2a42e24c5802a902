//! A left-to-right layered layout, after Sugiyama, Tagawa and Toda (1981).
//!
//! A node's column is its distance from the start. Edges pass a column in a lane between its nodes. Those with one target
//! share their lanes, which keeps an LR automaton's many edges back to a few states readable.

use std::collections::{BTreeMap, VecDeque};

/// The room between the boxes of a column, and around the picture.
const GAP: f64 = 16.0;
/// How many times each column is moved towards its neighbours.
const SWEEPS: usize = 24;

/// A node or a lane.
#[derive(Clone, Debug, Default)]
pub struct Slot {
    /// From 0 at the left.
    pub column: usize,
    /// Its middle.
    pub y: f64,
    height: f64,
    links: Vec<usize>,
}

/// Where everything goes, but for the widths of the columns.
pub struct Layout {
    /// The nodes, and then the lanes.
    pub slots: Vec<Slot>,
    /// For each edge, the lanes that it passes. Unless it leads to a later column, they include those of both its ends.
    pub routes: Vec<Vec<usize>>,
    /// How many columns there are.
    pub columns: usize,
    /// Of the whole picture.
    pub height: f64,
}

impl Layout {
    /// Places nodes of these heights. The first `starts` go in the first column.
    pub fn new(heights: &[f64], edges: &[(usize, usize)], starts: usize) -> Self {
        let depths: Vec<usize> = depths(heights.len(), edges, starts);
        let slots = depths.iter().zip(heights).map(|(&column, &height)| Slot { column, height, ..Slot::default() });
        let columns: usize = depths.iter().max().map_or(0, |last| last + 1);
        let mut layout = Self { slots: slots.collect(), routes: Vec::new(), columns, height: 0.0 };
        layout.route(edges);
        layout.arrange();
        layout
    }

    /// No edge skips a column forwards, so only those that lead back need lanes.
    fn route(&mut self, edges: &[(usize, usize)]) {
        let mut lanes: BTreeMap<(usize, usize), usize> = BTreeMap::new();
        for &(from, to) in edges {
            let mut route: Vec<usize> = Vec::new();
            for column in (self.slots[to].column..=self.slots[from].column).rev() {
                route.push(*lanes.entry((to, column)).or_insert_with(|| {
                    self.slots.push(Slot { column, ..Slot::default() });
                    self.slots.len() - 1
                }));
            }
            let mut previous: usize = from;
            for &next in route.iter().chain([&to]) {
                if !self.slots[previous].links.contains(&next) {
                    self.slots[previous].links.push(next);
                    self.slots[next].links.push(previous);
                }
                previous = next;
            }
            self.routes.push(route);
        }
    }

    fn arrange(&mut self) {
        let mut columns: Vec<Vec<usize>> = vec![Vec::new(); self.columns];
        for (index, slot) in self.slots.iter().enumerate() {
            columns[slot.column].push(index);
        }
        for column in &columns {
            self.pack(column.iter().map(|&slot| (0.0, slot)).collect());
        }
        for _ in 0..SWEEPS {
            for column in &columns {
                self.pack(column.iter().map(|&slot| (self.barycentre(slot), slot)).collect());
            }
            columns.reverse();
        }
        let top: f64 = self.slots.iter().map(|slot| slot.y - slot.height / 2.0).fold(f64::MAX, f64::min);
        for slot in &mut self.slots {
            slot.y = (slot.y - top + GAP).round();
            self.height = self.height.max(slot.y + slot.height / 2.0 + GAP);
        }
    }

    fn barycentre(&self, slot: usize) -> f64 {
        let links: &[usize] = &self.slots[slot].links;
        links.iter().map(|&other| self.slots[other].y).sum::<f64>() / links.len().max(1) as f64
    }

    /// Puts each slot of a column as near its wish as the others allow, by pooling adjacent violators.
    fn pack(&mut self, mut wishes: Vec<(f64, usize)>) {
        wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut pools: Vec<(f64, usize)> = Vec::new();
        let mut used: f64 = 0.0;
        for &(wish, index) in &wishes {
            let slot: &mut Slot = &mut self.slots[index];
            slot.y = used + slot.height / 2.0;
            used += slot.height + GAP;
            let (mut sum, mut count): (f64, usize) = (wish - slot.y, 1);
            while let Some((more, others)) = pools.pop_if(|pool| pool.0 / pool.1 as f64 > sum / count as f64) {
                (sum, count) = (sum + more, count + others);
            }
            pools.push((sum, count));
        }
        let shifts = pools.iter().flat_map(|&(sum, count)| std::iter::repeat_n(sum / count as f64, count));
        for (&(_, index), shift) in wishes.iter().zip(shifts) {
            self.slots[index].y += shift;
        }
    }
}

/// Each node's distance from the starts, which must reach them all.
fn depths(nodes: usize, edges: &[(usize, usize)], starts: usize) -> Vec<usize> {
    let mut targets: Vec<Vec<usize>> = vec![Vec::new(); nodes];
    edges.iter().for_each(|&(from, to)| targets[from].push(to));
    let mut depths: Vec<Option<usize>> = vec![None; nodes];
    let mut work: VecDeque<(usize, usize)> = (0..starts).map(|start| (start, 0)).collect();
    while let Some((node, depth)) = work.pop_front() {
        if depths[node].is_none() {
            depths[node] = Some(depth);
            work.extend(targets[node].iter().map(|&to| (to, depth + 1)));
        }
    }
    depths.into_iter().map(Option::unwrap_or_default).collect()
}
