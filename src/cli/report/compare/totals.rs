//! The figures of one or more scenes, as tables and sentences.

use super::pixels_per_second;
use crate::base::{counted, grouped, printable};
use crate::cli::report::{Block, TextTable};
use crate::inspect::compare::{Comparison, Measures};
use crate::inspect::golden::Culprit;
use crate::raster::Algorithm;

const MOST_SHAPES: usize = 5;
const MOST_SKIPPED: usize = 100;

/// The sums over some scenes.
#[derive(Default)]
pub struct Totals {
    pub algorithms: Vec<Measures>,
    pub pairs: Vec<([Algorithm; 2], u64)>,
    /// Each shape with its largest difference, and the pair that has it.
    shapes: Vec<(u64, String, [Algorithm; 2])>,
    /// The first few, and how many more there are.
    skipped: (Vec<String>, usize),
}

impl Totals {
    pub fn add(&mut self, scene: &str, comparison: &Comparison) {
        for figures in &comparison.algorithms {
            match self.algorithms.iter_mut().find(|sum| sum.algorithm == figures.algorithm) {
                Some(sum) => sum.absorb(figures),
                None => self.algorithms.push(figures.clone()),
            }
        }
        for pair in &comparison.pairs {
            match self.pairs.iter_mut().find(|sum| sum.0 == pair.algorithms) {
                Some(sum) => sum.1 += pair.differing_pixels(),
                None => self.pairs.push((pair.algorithms, pair.differing_pixels())),
            }
            let listed = |shape: &Culprit| (shape.pixels, shape.describe(scene), pair.algorithms);
            self.shapes.extend(pair.shapes.iter().map(listed));
        }
        self.shapes.sort_by_key(|shape| std::cmp::Reverse(shape.0));
        let mut seen = std::collections::HashSet::new();
        self.shapes.retain(|shape| seen.insert(shape.1.clone()));
        self.shapes.truncate(MOST_SHAPES);
        for (algorithm, error) in &comparison.skipped {
            let (scene, why) = (printable(scene), error.diagnostics()[0].message());
            if self.skipped.0.len() < MOST_SKIPPED {
                self.skipped.0.push(format!("Left {algorithm} out of {scene}: {why}."));
            } else {
                self.skipped.1 += 1;
            }
        }
    }

    pub fn blocks(&self) -> Vec<Block> {
        let mut blocks: Vec<_> = self.skipped.0.iter().cloned().map(Block::Text).collect();
        if self.skipped.1 > 0 {
            blocks.push(Block::Text(format!("And so {}.", counted(self.skipped.1, "more time"))));
        }
        for primitive in ["line", "circle"] {
            let of_family = |figures: &&Measures| figures.algorithm.primitive() == primitive;
            let family: Vec<_> = self.algorithms.iter().filter(of_family).collect();
            if family.iter().any(|figures| figures.pixels > 0) {
                blocks.push(Block::Table(figures_table(primitive, &family)));
                blocks.extend(
                    self.agreement(&family.iter().map(|f| f.algorithm).collect::<Vec<_>>()),
                );
            } else if !family.is_empty() {
                blocks.push(Block::Text(format!("No {primitive}s show on the canvas.")));
            }
        }
        if !self.shapes.is_empty() {
            let row = |(pixels, shape, [a, b]): &(u64, String, [Algorithm; 2])| {
                vec![shape.clone(), grouped(*pixels as i64), format!("{a} and {b}")]
            };
            let header =
                ["shapes that differ most", "pixels", "between"].map(String::from).to_vec();
            blocks.push(Block::Table(TextTable {
                header,
                rows: self.shapes.iter().map(row).collect(),
            }));
        }
        blocks
    }

    fn between(&self, a: Algorithm, b: Algorithm) -> Option<u64> {
        self.pairs.iter().find(|sum| sum.0 == [a, b] || sum.0 == [b, a]).map(|sum| sum.1)
    }

    /// The groups that agree in words, and the differing pixels of every pair if any differ.
    fn agreement(&self, family: &[Algorithm]) -> Vec<Block> {
        let mut groups: Vec<Vec<Algorithm>> = Vec::new();
        for &algorithm in family {
            let agrees =
                |group: &&mut Vec<_>| group.iter().all(|&b| self.between(algorithm, b) == Some(0));
            match groups.iter_mut().find(agrees) {
                Some(group) => group.push(algorithm),
                None => groups.push(vec![algorithm]),
            }
        }
        let sentence = |group: &Vec<Algorithm>| {
            let (last, others) = group.split_last().filter(|(_, others)| !others.is_empty())?;
            let others = others.iter().map(Algorithm::to_string).collect::<Vec<_>>().join(", ");
            let primitive = last.primitive();
            Some(Block::Text(format!(
                "The {primitive}s of {others} and {last} agree on every pixel."
            )))
        };
        let mut blocks: Vec<_> = groups.iter().filter_map(sentence).collect();
        if groups.len() > 1 {
            let cell = |a, b| self.between(a, b).map_or("-".to_owned(), |n| grouped(n as i64));
            let row = |&a: &Algorithm| {
                [a.to_string()].into_iter().chain(family[1..].iter().map(|&b| cell(a, b))).collect()
            };
            let names = family[1..].iter().map(Algorithm::to_string);
            let header = ["differing pixels".to_owned()].into_iter().chain(names).collect();
            let rows = family[..family.len() - 1].iter().map(row).collect();
            blocks.push(Block::Table(TextTable { header, rows }));
        }
        blocks
    }
}

fn figures_table(primitive: &str, family: &[&Measures]) -> TextTable {
    let mut header = vec![format!("{primitive} algorithm")];
    header.extend(["pixels", "max error", "mean error"].map(String::from));
    header.extend((primitive == "line").then(|| "lines that change reversed".to_owned()));
    header.extend(family[0].time.map(|_| "Mpixel/s".to_owned()));
    let row = |&figures: &&Measures| {
        let Measures { algorithm, pixels, accuracy, .. } = figures;
        let error =
            |error: Option<f64>| error.map_or("-".to_owned(), |error| format!("{error:.4}"));
        let [changed, lines] =
            [accuracy.lines_changed_when_reversed, accuracy.lines].map(|n| grouped(n as i64));
        let mut row = vec![algorithm.to_string(), grouped(*pixels as i64)];
        row.extend([accuracy.max_error(), accuracy.mean_error()].map(error));
        row.extend((primitive == "line").then(|| format!("{changed} of {lines}")));
        row.extend(pixels_per_second(figures).map(|speed| format!("{:.1}", speed / 1e6)));
        row
    };
    TextTable { header, rows: family.iter().map(row).collect() }
}
