//! A graph as SVG that stands alone or inside a page. Text is monospaced, so its width is known without a font.

use super::layout::{Layout, Slot};
use super::{Edge, Graph, StateBox};
use crate::escape;
use unicode_width::UnicodeWidthStr;

const CHARACTER: f64 = 7.3;
const LINE: f64 = 17.0;
const PADDING: f64 = 10.0;
/// The room between two columns, in which edges bend.
const CHANNEL: f64 = 64.0;
/// The room before a column, in which edges turn round.
const TURN: f64 = 36.0;

/// Where a column's boxes start and end, and where the labels after them end.
#[derive(Clone, Copy, Default)]
struct Column {
    left: f64,
    right: f64,
    end: f64,
}

struct Picture<'a> {
    graph: &'a Graph,
    layout: Layout,
    heights: Vec<f64>,
    columns: Vec<Column>,
}

/// The whole `<svg>` element.
pub fn svg(graph: &Graph) -> String {
    let mut leaving: Vec<Vec<usize>> = vec![Vec::new(); graph.nodes.len()];
    graph.edges.iter().enumerate().for_each(|(index, edge)| leaving[edge.from].push(index));
    let rows = graph.nodes.iter().zip(&leaving).map(|(node, edges)| node.lines().count().max(edges.len()));
    let heights: Vec<f64> = rows.map(|rows| rows as f64 * LINE + PADDING).collect();
    let ends: Vec<(usize, usize)> = graph.edges.iter().map(|edge| (edge.from, edge.to)).collect();
    let layout = Layout::new(&heights, &ends, graph.starts);
    let picture = Picture { columns: columns(graph, &layout), graph, layout, heights };
    let edges: String = leaving.into_iter().map(|edges| picture.edges(edges)).collect();
    let nodes: String = (0..graph.nodes.len()).map(|node| picture.node(node)).collect();
    let width: f64 = picture.columns.last().map_or(0.0, |last| last.end) + TURN;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"graph\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\">\n<desc>{name}</desc>\n<style>\n{style}</style>\n\
         <rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n{edges}{nodes}</svg>\n",
        height = picture.layout.height,
        name = graph.name,
        style = include_str!("graph.css"),
    )
}

fn width(text: &str) -> f64 {
    (text.width() as f64 * CHARACTER).ceil()
}

/// Names the state that an edge leads back to, since a shared lane is hard to follow.
fn signpost(graph: &Graph, edge: &Edge, route: &[usize]) -> String {
    let target: &StateBox = &graph.nodes[edge.to];
    if route.is_empty() || target.title.is_none() { String::new() } else { format!(" →I{}", target.number) }
}

fn columns(graph: &Graph, layout: &Layout) -> Vec<Column> {
    let mut widths: Vec<(f64, f64)> = vec![(0.0, 0.0); layout.columns];
    for (node, slot) in graph.nodes.iter().zip(&layout.slots) {
        widths[slot.column].0 = node.lines().map(width).fold(widths[slot.column].0, f64::max);
    }
    for (edge, route) in graph.edges.iter().zip(&layout.routes) {
        let labels: &mut f64 = &mut widths[layout.slots[edge.from].column].1;
        *labels = labels.max(width(&edge.label) + width(&signpost(graph, edge, route)));
    }
    let mut left: f64 = TURN;
    let place = |(boxes, labels): (f64, f64)| -> Column {
        let right: f64 = left + boxes + 2.0 * PADDING;
        let column = Column { left, right, end: right + labels + PADDING };
        left = column.end + CHANNEL + (layout.height / 16.0).min(4.0 * CHANNEL).round();
        column
    };
    widths.into_iter().map(place).collect()
}

impl Picture<'_> {
    fn at(&self, slot: usize) -> (Column, f64) {
        let Slot { column, y, .. } = self.layout.slots[slot];
        (self.columns[column], y)
    }

    fn node(&self, index: usize) -> String {
        let node: &StateBox = &self.graph.nodes[index];
        let (Column { left, right, .. }, middle): (Column, f64) = self.at(index);
        let height: f64 = self.heights[index];
        let mut text: String = format!(
            "<g class=\"node {}\" data-state=\"{}\"><rect x=\"{left}\" y=\"{}\" width=\"{}\" height=\"{height}\" rx=\"7\"/>",
            node.kind.name(),
            node.number,
            middle - height / 2.0,
            right - left,
        );
        let classes = node.title.iter().map(|_| "title").chain(node.kernel.iter().map(|_| "kernel"));
        for (row, (line, class)) in node.lines().zip(classes.chain(std::iter::repeat("closure"))).enumerate() {
            let y: f64 = middle + (row as f64 - node.lines().count() as f64 / 2.0) * LINE + 12.5;
            text += &format!("<text class=\"{class}\" x=\"{}\" y=\"{y}\">{}</text>", left + PADDING, escape::xml(line));
        }
        text + "</g>\n"
    }

    /// The edges that leave one node, in an order in which they do not cross at once.
    fn edges(&self, mut edges: Vec<usize>) -> String {
        let heading = |edge: usize| self.at(*self.layout.routes[edge].first().unwrap_or(&self.graph.edges[edge].to)).1;
        edges.sort_by(|&a, &b| heading(a).total_cmp(&heading(b)));
        let offset = |port: usize| (port as f64 - (edges.len() - 1) as f64 / 2.0) * LINE;
        edges.iter().enumerate().map(|(port, &edge)| self.edge(edge, offset(port))).collect()
    }

    fn edge(&self, index: usize, offset: f64) -> String {
        let Edge { from, to, label } = &self.graph.edges[index];
        let route: &[usize] = &self.layout.routes[index];
        let (source, middle): (Column, f64) = self.at(*from);
        let (target, goal): (Column, f64) = self.at(*to);
        let (mut x, mut y): (f64, f64) = (source.end, middle + offset);
        let sign: String = signpost(self.graph, &self.graph.edges[index], route);
        let label: String = format!(
            "<text x=\"{}\" y=\"{}\">{}<tspan>{sign}</tspan></text>",
            source.right + 5.0,
            y - 3.5,
            escape::xml(label)
        );
        let mut path: String = format!("M{} {y}H{x}", source.right);
        for (step, &lane) in route.iter().enumerate() {
            let (column, level): (Column, f64) = self.at(lane);
            let bend: f64 = if step == 0 { x + turn(y, level) } else { (x + column.end) / 2.0 };
            path += &format!("C{bend} {y} {bend} {level} {} {level}H{}", column.end, column.left - 8.0);
            (x, y) = (column.left - 8.0, level);
        }
        let tip: f64 = target.left;
        let bend: f64 = if route.is_empty() { (x + tip - 8.0) / 2.0 } else { x - turn(y, goal) };
        format!(
            "<g class=\"edge{}\" data-from=\"{}\" data-to=\"{}\"><path d=\"{path}C{bend} {y} {bend} {goal} {} {goal}\"/>\
             <path class=\"tip\" d=\"M{tip} {goal}l-8 -4v8z\"/>{label}</g>\n",
            if route.is_empty() { "" } else { " back" },
            self.graph.nodes[*from].number,
            self.graph.nodes[*to].number,
            tip - 8.0,
        )
    }
}

/// How far an edge swings out to turn round. Longer turns swing wider, so that they nest.
fn turn(from: f64, to: f64) -> f64 {
    (10.0 + (from - to).abs() / 6.0).min(TURN).round()
}
