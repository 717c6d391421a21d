//! A box for each node, a frame for each cluster, and a connector for each edge.

use std::collections::{HashMap, HashSet};

use smol_str::{SmolStr, format_smolstr};

use super::labels::{self, Names};
use super::lettering::Tabular;
use super::omissions::Omissions;
use super::outlines::{form_of, set_peripheries, set_title_anchor};
use super::translation::{LABELS, Translation};
use super::{arrows, records};
use crate::base::{Budget, Color, Edition, Fault, Span};
use crate::format::dot::{Attributes, Edge, Graph};
use crate::format::{Data, Value};

const RANKS: [&str; 6] = ["", "same", "min", "source", "max", "sink"];
const USUAL_FILL: Color = Color::rgb(0xd3, 0xd3, 0xd3);

pub struct Converter<'a> {
    graph: &'a Graph,
    edition: Edition,
    layers: Vec<Option<usize>>,
    /// For each subgraph that is a cluster with nodes of its own: its frame's name, and what that is around.
    frames: Vec<Option<(SmolStr, Vec<SmolStr>)>>,
    /// The subgraph of each cluster that has a frame, by its name.
    framed: HashMap<&'a str, usize>,
    /// The nodes and frames that lie in no frame.
    outermost: Vec<SmolStr>,
    names: HashSet<SmolStr>,
}

/// `constraint=false` is a weight of 0. Graphviz's own weight of 0 still has a say in the layers.
pub fn weight(attributes: &Attributes) -> f64 {
    let is_false =
        |word: &str| ["false", "no", "0"].iter().any(|known| known.eq_ignore_ascii_case(word));
    if attributes.get("constraint").is_some_and(|given| is_false(&given.value)) {
        return 0.0;
    }
    let given = attributes.get("weight").and_then(|given| given.value.parse::<f64>().ok());
    given.filter(|weight| !weight.is_nan()).map_or(1.0, |weight| weight.clamp(1.0, 1000.0))
}

impl<'a> Converter<'a> {
    pub fn new(graph: &'a Graph, edition: Edition, layers: Vec<Option<usize>>) -> Self {
        let subgraphs = &graph.subgraphs;
        // The innermost cluster around each subgraph, itself included; 0 is the graph.
        let mut cluster_of = vec![0; subgraphs.len()];
        // A node is in the first cluster that names it, and in the innermost within that.
        let mut homes = vec![0; graph.nodes.len()];
        for (index, subgraph) in subgraphs.iter().enumerate().skip(1) {
            cluster_of[index] = cluster_of[subgraph.parent];
            if subgraph.is_cluster() {
                for &node in subgraph
                    .nodes
                    .iter()
                    .filter(|&&node| homes[node] == cluster_of[index])
                    .collect::<Vec<_>>()
                {
                    homes[node] = index;
                }
                cluster_of[index] = index;
            }
        }
        let mut names = HashSet::from_iter(graph.nodes.iter().map(|node| node.name.clone()));
        let mut held = vec![Vec::new(); subgraphs.len()];
        for (node, &home) in graph.nodes.iter().zip(&homes) {
            held[home].push(node.name.clone());
        }
        let (mut frames, mut framed) = (vec![None; subgraphs.len()], HashMap::new());
        for (index, subgraph) in subgraphs.iter().enumerate().skip(1).rev() {
            let around = std::mem::take(&mut held[index]);
            if !around.is_empty() {
                let mut name = subgraph.name.clone();
                while !names.insert(name.clone()) {
                    name = format_smolstr!("{name} {index}");
                }
                held[cluster_of[subgraph.parent]].push(name.clone());
                framed.insert(subgraph.name.as_str(), index);
                frames[index] = Some((name, around));
            }
        }
        Self { graph, edition, layers, frames, framed, outermost: held.swap_remove(0), names }
    }

    pub fn shapes(
        &self,
        mut budget: Budget,
        omissions: &mut Omissions,
    ) -> Result<Vec<Value>, Fault> {
        self.charge_labels(&mut budget)?;
        let mut shapes = Vec::from_iter(self.caption(omissions));
        for (index, subgraph) in self.graph.subgraphs.iter().enumerate() {
            if index > 0 && subgraph.is_cluster() && self.frames[index].is_none() {
                omissions.lose("a cluster with no nodes of its own".to_owned(), subgraph.span);
            }
            let rank = subgraph
                .attributes
                .get("rank")
                .filter(|rank| !RANKS.contains(&rank.value.as_str()));
            if let Some(rank) = rank {
                omissions.restyle(format!("rank={}", rank.value), rank.span);
            }
            shapes.extend(self.frame(index, omissions));
        }
        let mut ports = Vec::new();
        for index in 0..self.graph.nodes.len() {
            let (node, own_ports) = self.node(index, omissions);
            shapes.push(node);
            ports.push(HashSet::from_iter(own_ports));
        }
        for edge in &self.graph.edges {
            shapes.push(self.edge(edge, &ports, omissions));
        }
        Ok(shapes)
    }

    /// Defaults and escapes can multiply a file's letters, so they are counted before any is copied.
    fn charge_labels(&self, budget: &mut Budget) -> Result<(), Fault> {
        let mut charge = |attributes: &Attributes, names: &Names<'_>, span: Span| {
            for key in LABELS {
                let label = attributes.get(key);
                let written =
                    label.map_or(if key == "label" { "\\N" } else { "" }, |label| &label.value);
                // A bar or a tag can become a cell or a span, which takes as much as a shape.
                let parts =
                    written.bytes().filter(|byte| matches!(byte, b'|' | b'<' | b'\\')).count();
                let taken = budget
                    .take_letters(labels::most_bytes(written, names))
                    .and_then(|()| budget.take_memory(1000 * parts as u64));
                taken.map_err(|fault| fault.at(label.map_or(span, |label| label.span)))?;
            }
            Ok::<(), Fault>(())
        };
        for subgraph in &self.graph.subgraphs {
            charge(&subgraph.attributes, &[('G', &subgraph.name)], subgraph.span)?;
        }
        for node in &self.graph.nodes {
            charge(&node.attributes, &[('N', &node.name), self.graph_name()], node.span)?;
        }
        for edge in &self.graph.edges {
            let [tail, head] = edge.ends.map(|node| self.graph.nodes[node].name.as_str());
            let whole = format!("{tail}->{head}");
            charge(
                &edge.attributes,
                &[('E', &whole), ('T', tail), ('H', head), self.graph_name()],
                edge.span,
            )?;
        }
        Ok(())
    }

    fn graph_name(&self) -> (char, &str) {
        ('G', &self.graph.subgraphs[0].name)
    }

    /// The graph's label is the title of an unseen frame around everything.
    fn caption(&self, omissions: &mut Omissions) -> Option<Value> {
        let root = &self.graph.subgraphs[0];
        root.attributes.get("label").filter(|label| !label.value.is_empty())?;
        let mut keys = Translation::new(&root.attributes, root.span, omissions);
        keys.set_text("kind", "box", "");
        keys.set_text("form", "none", "");
        if !self.outermost.is_empty() {
            keys.set_list("around", self.outermost.iter().cloned().map(Data::Text), "");
            keys.set_list("padding", [0, 8].map(Data::Integer), "");
        }
        let size = keys.number("fontsize", [1.0, 1000.0]).unwrap_or(14.0);
        keys.set("size", Data::Float(size), "fontsize");
        let color = keys.color("fontcolor");
        keys.set_color("text_color", color, "fontcolor");
        keys.aligned_label(&["label"], &[self.graph_name()]);
        set_title_anchor(&mut keys, "bottom", "");
        Some(keys.finish(&[], Some(&root.attributes)))
    }

    fn frame(&self, index: usize, omissions: &mut Omissions) -> Option<Value> {
        let ((name, around), cluster) =
            (self.frames[index].as_ref()?, &self.graph.subgraphs[index]);
        let mut keys = Translation::new(&cluster.attributes, cluster.span, omissions);
        keys.set_text("kind", "box", "");
        keys.set_text("name", name.clone(), "");
        keys.set_list("around", around.iter().cloned().map(Data::Text), "");
        keys.set("width", Data::Integer(1), "");
        keys.aligned_label(&["label"], &[('G', &cluster.name)]);
        set_title_anchor(&mut keys, "top", "-left");
        let [color, pen, fill] = ["color", "pencolor", "fillcolor"].map(|key| keys.color(key));
        keys.set_color("color", pen.or(color), "color");
        let styles = keys.pen_and_font();
        let root = &self.graph.subgraphs[0].attributes;
        let has_own_background = cluster.attributes.get("bgcolor").map(|own| own.span)
            != root.get("bgcolor").map(|outer| outer.span);
        let background = keys.color("bgcolor").filter(|_| has_own_background);
        let is_filled = styles.iter().any(|style| style == "filled");
        keys.set_color(
            "fill",
            if is_filled { fill.or(color).or(background).or(Some(USUAL_FILL)) } else { background },
            "fillcolor",
        );
        keys.mark_used("rank");
        set_peripheries(&mut keys, 1.0);
        Some(keys.finish(&styles, Some(root)))
    }

    /// With the ports of its table.
    fn node(&self, index: usize, omissions: &mut Omissions) -> (Value, Vec<SmolStr>) {
        let node = &self.graph.nodes[index];
        let mut keys = Translation::new(&node.attributes, node.span, omissions);
        keys.set_text("kind", "box", "");
        keys.set_text("name", node.name.clone(), "");
        let shape = keys.word("shape");
        let mut form = form_of(&shape, &mut keys);
        let names = [('N', node.name.as_str()), self.graph_name()];
        let mut table = None;
        if shape == "point" {
            keys.mark_used("label");
            keys.set("padding", Data::Integer(5), "shape");
        } else {
            let direction = self.graph.subgraphs[0]
                .attributes
                .get("rankdir")
                .map(|given| given.value.to_ascii_lowercase());
            let is_across = !matches!(direction.as_deref(), Some("lr" | "rl"));
            table = keys.node_label(&names, shape.ends_with("record").then_some(is_across));
        }
        keys.label("side_text", &["xlabel"], &names);
        let [mut color, mut fill] = ["color", "fillcolor"].map(|key| keys.color(key));
        let Tabular { ports, border, color: of_table, fill: table_fill, is_rounded } =
            table.unwrap_or_default();
        if form == "none" && border > 0.0 {
            (form, color) = ("rect", of_table.or(color));
            keys.set("width", Data::Float(border), "label");
        }
        keys.set_text("form", form, "shape");
        keys.set_color("color", color, "color");
        let styles = keys.pen_and_font();
        set_peripheries(
            &mut keys,
            if shape.starts_with("double") {
                2.0
            } else if shape.starts_with("triple") {
                3.0
            } else {
                1.0
            },
        );
        fill = table_fill.or(fill);
        if shape == "point" || table_fill.is_some() || styles.iter().any(|style| style == "filled")
        {
            let usual = if shape == "point" { Color::BLACK } else { USUAL_FILL };
            keys.set_color(
                "fill",
                fill.or(color).or(Some(usual)),
                if fill.is_some() { "fillcolor" } else { "color" },
            );
        }
        if form == "rect" {
            let is_rounded =
                is_rounded || shape == "mrecord" || styles.iter().any(|style| style == "rounded");
            keys.set("corner_radius", Data::Integer(if is_rounded { 10 } else { 2 }), "style");
        }
        if let Some(layer) = self.layers[index] {
            keys.set("layer", Data::Integer(layer as i64), "");
        }
        (keys.finish(&styles, None), ports)
    }

    fn edge(&self, edge: &Edge, ports: &[HashSet<SmolStr>], omissions: &mut Omissions) -> Value {
        let [tail, head] = edge.ends.map(|node| &self.graph.nodes[node].name);
        let mut keys = Translation::new(&edge.attributes, edge.span, omissions);
        keys.set_text("kind", "connector", "");
        let [from, to] = edge.ends;
        for (key, ends, port, frame) in
            [("from", [from, to], "tailport", "ltail"), ("to", [to, from], "headport", "lhead")]
        {
            let end = self.end(ends, port, frame, &ports[ends[0]], &mut keys);
            keys.set_text(key, end, "");
        }
        let whole = format!("{tail}{}{head}", if self.graph.is_directed { "->" } else { "--" });
        let names = [('E', whole.as_str()), ('T', tail), ('H', head), self.graph_name()];
        keys.aligned_label(&["label", "xlabel"], &names);
        keys.label("from_text", &["taillabel"], &names);
        keys.label("to_text", &["headlabel"], &names);
        let color = keys.color("color");
        keys.set_color("color", color, "color");
        let styles = keys.pen_and_font();
        arrows::set(&mut keys, self.graph.is_directed, self.edition.has_calm_graphs);
        keys.mark_used("constraint");
        // This notes a weight that is no number.
        keys.number("weight", [0.0, f64::MAX]);
        if weight(&edge.attributes) != 1.0 {
            keys.set("weight", Data::Float(weight(&edge.attributes)), "weight");
        }
        keys.finish(&styles, None)
    }

    /// The name of a node with its cell and its side, or of the frame that stands for it.
    fn end(
        &self,
        [own, other]: [usize; 2],
        port: &'static str,
        frame: &'static str,
        ports: &HashSet<SmolStr>,
        keys: &mut Translation<'_>,
    ) -> SmolStr {
        let compass = keys.get(port).map_or("", |given| given.value.trim());
        if let Some(given) = keys.get(frame) {
            let parts_the_ends = |&&index: &&usize| {
                let nodes = &self.graph.subgraphs[index].nodes;
                nodes.contains(&own) && !nodes.contains(&other)
            };
            let cluster = self.framed.get(given.value.as_str()).filter(parts_the_ends);
            if let Some((name, _)) = cluster.and_then(|&index| self.frames[index].as_ref()) {
                return name.clone();
            }
            keys.omit_value(frame);
        }
        let node = &self.graph.nodes[own].name;
        let (first, last) = compass.split_once(':').unwrap_or((compass, compass));
        let wanted = records::cell_name(first);
        // Graphviz ignores the case of a port in an HTML table.
        let in_any_case = || ports.iter().filter(|port| port.eq_ignore_ascii_case(&wanted)).min();
        let cell = ports.get(&wanted).or_else(in_any_case);
        let side = match last.to_ascii_lowercase().as_str() {
            _ if cell.is_some() && !compass.contains(':') => "",
            "n" => ".top",
            "e" => ".right",
            "s" => ".bottom",
            "w" => ".left",
            "" | "c" | "_" => "",
            "ne" | "se" | "sw" | "nw" => {
                keys.omit_value(port);
                ""
            }
            // The port of a whole table, or one of a node that has no cells.
            _ if ports.is_empty() => {
                keys.omit_value(port);
                ""
            }
            _ => {
                keys.lose_value(port);
                ""
            }
        };
        let name = format_smolstr!(
            "{node}{}{side}",
            cell.map(|cell| format!(".{cell}")).unwrap_or_default()
        );
        // Another node's name would win over this one's cell or side.
        let mut stems = name
            .match_indices('.')
            .map(|(dot, _)| dot)
            .chain([name.len()])
            .filter(|&end| end > node.len());
        if stems.any(|end| self.names.contains(&name[..end])) {
            keys.lose_value(port);
            return node.clone();
        }
        name
    }
}
