//! A graph in the languages of the tools that lay it out themselves.

use super::{Graph, Kind};
use crate::escape;

/// For Graphviz.
pub fn dot(graph: &Graph) -> String {
    let mut text: String = format!("digraph \"{}\" {{\n  rankdir=LR;\n", escape::dot(&graph.name));
    text += "  node [shape=box, style=rounded, fontname=monospace];\n  edge [fontname=monospace];\n";
    for node in &graph.nodes {
        // One quoted string a line, since Graphviz limits the length of each.
        let lines: Vec<String> = node.lines().map(|line| format!("\"{}\\l\"", escape::dot(line))).collect();
        let style: &str = match node.kind {
            Kind::Plain => "",
            Kind::Accepting => ", peripheries=2",
            Kind::Conflicted => ", color=red",
        };
        text += &format!("  n{} [label={}{style}];\n", node.number, lines.join(" + "));
    }
    for edge in &graph.edges {
        let (from, to): (usize, usize) = (graph.nodes[edge.from].number, graph.nodes[edge.to].number);
        text += &format!("  n{from} -> n{to} [label=\"{}\"];\n", escape::dot(&edge.label));
    }
    text + "}\n"
}

/// For Mermaid.
pub fn mermaid(graph: &Graph) -> String {
    let mut text: String = format!("flowchart LR\n  %% {}\n", graph.name);
    for node in &graph.nodes {
        let lines: Vec<String> = node.lines().map(escape::mermaid).collect();
        text += &format!("  n{}(\"{}\"):::{}\n", node.number, lines.join("<br/>"), node.kind.name());
    }
    for edge in &graph.edges {
        let (from, to): (usize, usize) = (graph.nodes[edge.from].number, graph.nodes[edge.to].number);
        text += &format!("  n{from} -->|\"{}\"| n{to}\n", escape::mermaid(&edge.label));
    }
    text + "  classDef plain stroke-width:1px\n  classDef accepting stroke-width:3px\n  classDef conflicted stroke:red\n"
}
