//! Turns a DOT graph into the tables of a plain scene, whose spans point into the DOT file.
//!
//! `looks` maps attributes to keys, with `labels` and `colors`. `shapes` makes each box and connector.

mod arrows;
mod colors;
mod dark;
mod html;
mod labels;
mod lettering;
mod markup;
mod omissions;
mod outlines;
mod records;
mod shapes;
mod translation;

use omissions::Omissions;
use shapes::Converter;
use translation::Translation;

use crate::base::{Budget, Edition, Fault, TextFile, limits};
use crate::diagram::Ranking;
use crate::format::Keys;
use crate::format::dot::{self, Attributes, Graph};
use crate::format::{Data, Entry, Table, Value};

/// Graphviz's lengths are in inches of so many points.
const POINTS_AN_INCH: f64 = 72.0;
/// Between the nodes of a layer, and between layers.
const USUAL_GAP: [f64; 2] = [24.0, 40.0];
/// Graphviz's own `penwidth`.
const LINE_WIDTH: f64 = 1.0;

/// Graphviz's own, which is larger than a thin line would get.
const ARROW_SIZE: i64 = 10;

pub struct Converted {
    pub root: Table,
    pub edition: Edition,
    /// What is not drawn as asked: where that can change the meaning, and where only the look.
    pub warning: Option<Fault>,
    pub note: Option<Fault>,
}

/// `edition` replaces the one that the file gives.
pub fn convert(
    file: &TextFile,
    edition: Option<Edition>,
    overrides: &Keys,
) -> Result<Converted, Fault> {
    let graph = dot::parse(file)?;
    let (mut boxes, mut connectors) = (limits::GRAPH_BOXES, limits::GRAPH_CONNECTORS);
    let within_limits = boxes.take(graph.nodes.len()).and(connectors.take(graph.edges.len()));
    within_limits.map_err(|fault| fault.at(graph.subgraphs[0].span))?;
    let (root, mut omissions) = (&graph.subgraphs[0], Omissions::default());
    if let Some(span) = graph.second {
        omissions.lose("any graph after the first".to_owned(), span);
    }
    let edition = edition.unwrap_or(edition_of(&root.attributes)?);
    let budget = Budget::for_source(file.text.len());
    let converter = Converter::new(&graph, edition, layers(&graph, edition));
    let mut shapes = converter.shapes(budget, &mut omissions)?;

    let mut canvas = Translation::new(&root.attributes, root.span, &mut omissions);
    let direction = canvas.word("rankdir");
    let flow = [("lr", "right"), ("rl", "left"), ("bt", "up")]
        .into_iter()
        .find(|(word, _)| *word == direction);
    if flow.is_none() && !matches!(direction.as_str(), "" | "tb") {
        canvas.omit_value("rankdir");
    }
    canvas.set_text("flow", flow.map_or("down", |(_, flow)| flow), "rankdir");
    let given = ["nodesep", "ranksep"].map(|key| canvas.number(key, [0.02, 10.0]));
    let in_points = |inches: f64| (inches * POINTS_AN_INCH).round();
    let [across, along] = [0, 1].map(|axis| given[axis].map_or(USUAL_GAP[axis], in_points));
    let gap =
        if matches!(direction.as_str(), "lr" | "rl") { [along, across] } else { [across, along] };
    canvas.set_list("gap", gap.map(Data::Float), "nodesep");
    let background = canvas.color("bgcolor");
    canvas.set_color("background", background, "bgcolor");
    dark::lighten_black(&mut shapes, background, overrides);
    if shapes.is_empty() {
        canvas.set("width", Data::Integer(32), "");
        canvas.set("height", Data::Integer(32), "");
    }
    let splines = canvas.word("splines");
    if !matches!(splines.as_str(), "" | "true" | "spline" | "ortho") {
        canvas.omit_value("splines");
    }
    // These go to the graph's label and to its clusters.
    for key in [
        "label",
        "labelloc",
        "labeljust",
        "fontsize",
        "fontcolor",
        "color",
        "fillcolor",
        "pencolor",
        "style",
        "penwidth",
        "rastrum_version",
    ] {
        canvas.mark_used(key);
    }
    let canvas = canvas.finish(&[], None);

    let entry = |key: &str, data: Data| Entry {
        key: key.into(),
        key_span: root.span,
        value: Value { span: root.span, data },
    };
    let mut defaults = vec![entry("width", Data::Float(LINE_WIDTH))];
    defaults.extend((splines == "ortho").then(|| entry("route", Data::Text("elbow".into()))));
    if edition.has_calm_graphs
        && graph.edges.iter().all(|edge| edge.attributes.get("penwidth").is_none())
    {
        defaults.push(entry("arrow_size", Data::Integer(ARROW_SIZE)));
    }
    shapes.sort_by_key(|shape| shape.span);
    let tables = [
        entry("canvas", canvas.data),
        entry("defaults", Data::Table(Table(defaults))),
        entry("shape", Data::List(shapes)),
    ];
    Ok(Converted {
        root: Table(tables.into()),
        edition,
        warning: omissions.warning(),
        note: omissions.note(),
    })
}

fn edition_of(attributes: &Attributes) -> Result<Edition, Fault> {
    let Some(given) = attributes.get("rastrum_version") else { return Ok(Edition::OF_DOT) };
    let help = format!("write rastrum_version={}", Edition::NEWEST);
    let number = given
        .value
        .trim()
        .parse()
        .map_err(|_| Fault::new("`rastrum_version` is not a number", help));
    number.and_then(Edition::of).map_err(|fault| fault.at(given.span))
}

/// The `layer` of each node that `rank` says something about. Those numbers must rise with the
/// flow, so the graph is ranked here to find them.
fn layers(graph: &Graph, edition: Edition) -> Vec<Option<usize>> {
    let count = graph.nodes.len();
    let (mut ranking, mut is_numbered) =
        (Ranking::new(count, edition.has_calm_graphs), vec![false; count]);
    // For the first and the last layer: a node of it, and whether other nodes must keep out.
    let mut extremes = [None::<(usize, bool)>; 2];
    for subgraph in &graph.subgraphs[1..] {
        let (Some(rank), Some(&first)) = (subgraph.attributes.get("rank"), subgraph.nodes.first())
        else {
            continue;
        };
        let extreme = match rank.value.as_str() {
            "same" => None,
            // Graphviz does not move a cluster to the first or the last layer.
            _ if subgraph.is_cluster() => continue,
            "min" | "source" => Some(&mut extremes[0]),
            "max" | "sink" => Some(&mut extremes[1]),
            _ => continue,
        };
        if let Some((known, is_alone)) =
            extreme.map(|extreme| extreme.get_or_insert((first, false)))
        {
            *is_alone |= matches!(rank.value.as_str(), "source" | "sink");
            ranking.share_layer(*known, first);
        }
        for &node in &subgraph.nodes {
            ranking.share_layer(first, node);
            is_numbered[node] = true;
        }
    }
    if !is_numbered.contains(&true) {
        return vec![None; count];
    }
    if let [Some((top, _)), Some((bottom, _))] = extremes
        && ranking.shares_layer(top, bottom)
    {
        extremes[1] = None;
    }
    for (index, extreme) in extremes.into_iter().enumerate() {
        let Some((extreme, is_alone)) = extreme else { continue };
        is_numbered.fill(true);
        for node in 0..count {
            if !ranking.shares_layer(node, extreme) {
                let [upper, lower] = if index == 0 { [extreme, node] } else { [node, extreme] };
                ranking.put_above(upper, lower, is_alone.into());
            }
        }
    }
    for edge in &graph.edges {
        let weight = shapes::weight(&edge.attributes);
        if weight > 0.0 {
            ranking.add_edge(edge.ends[0], edge.ends[1], weight.ceil() as i64);
        }
    }
    ranking
        .solve()
        .into_iter()
        .zip(is_numbered)
        .map(|(rank, is_numbered)| is_numbered.then_some(rank))
        .collect()
}
