//! Reachability and cycles in a directed graph, given as the successors of each node.

use super::BitSet;

/// Grows each set by the sets of all nodes that `edges` reach from it.
pub fn propagate(sets: &mut [BitSet], edges: &[Vec<u32>]) {
    digraph(sets, edges, &mut |_, _| {});
}

/// For each node, the node that stands for its strongly connected component; and all nodes, each after those that it
/// reaches in other components.
pub fn components(edges: &[Vec<u32>]) -> (Vec<usize>, Vec<usize>) {
    let mut roots: Vec<usize> = vec![0; edges.len()];
    let mut order: Vec<usize> = Vec::new();
    digraph(&mut vec![BitSet::default(); edges.len()], edges, &mut |node, root| {
        roots[node] = root;
        order.push(node);
    });
    (roots, order)
}

/// The Digraph algorithm of DeRemer and Pennello (1982), with its own stack in place of recursion. Tells `finished` of
/// each node and the root of its component.
fn digraph(sets: &mut [BitSet], edges: &[Vec<u32>], finished: &mut dyn FnMut(usize, usize)) {
    const DONE: usize = usize::MAX;
    // For each node, the least depth in `component` that it is known to reach, counted from 1. It is 0 until visited.
    let mut low: Vec<usize> = vec![0; sets.len()];
    let low: &mut [usize] = &mut low;
    let mut component: Vec<usize> = Vec::new();
    // A node, its depth in `component`, and how many of its edges are done.
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..sets.len() {
        if low[root] != 0 {
            continue;
        }
        component.push(root);
        low[root] = 1;
        path.push((root, 1, 0));
        'path: while let Some((node, depth, mut done)) = path.pop() {
            let out: &[u32] = &edges[node];
            let mut set: BitSet = std::mem::take(&mut sets[node]);
            while done < out.len() {
                let next: usize = out[done] as usize;
                if low[next] == 0 {
                    sets[node] = set;
                    component.push(next);
                    low[next] = component.len();
                    path.extend([(node, depth, done), (next, component.len(), 0)]);
                    continue 'path;
                }
                if low[next] < low[node] {
                    low[node] = low[next];
                }
                set.union(&sets[next]);
                done += 1;
            }
            if low[node] == depth {
                for member in component.drain(depth - 1..).rev() {
                    finished(member, node);
                    low[member] = DONE;
                    if member != node {
                        sets[member] = set.clone();
                    }
                }
            }
            sets[node] = set;
        }
    }
}
