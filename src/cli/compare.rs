//! `rastrum compare`

use std::path::{Path, PathBuf};

use clap::Args;

use super::batch::Workers;
use super::console::{self, Format};
use super::options::{distinct, keyword};
use super::sources::{self, Source};
use crate::compare::{Comparison, Contest, Pair};
use crate::diff;
use crate::error::{Error, Fault};
use crate::framebuffer::Image;
use crate::raster::circle::CircleAlgorithm;
use crate::raster::line::LineAlgorithm;
use crate::report::compare::{Compared, report};
use crate::report::{Folder, Marks, Outcome, Picture, View};
use crate::scene::Algorithm;

#[derive(Args)]
pub struct Arguments {
    /// Scenes, folders to search for .toml files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The line algorithms to compare; with neither this nor --circle, all algorithms
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = keyword::<LineAlgorithm>())]
    line: Vec<LineAlgorithm>,

    /// The circle algorithms to compare
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = keyword::<CircleAlgorithm>())]
    circle: Vec<CircleAlgorithm>,

    /// Exit with 1 if a pair of algorithms differs in more than N pixels of a scene
    #[arg(long, value_name = "N")]
    max_diff: Option<u64>,

    /// Also measure drawing speed, one scene at a time; this figure varies from run to run
    #[arg(long, conflicts_with = "jobs")]
    time: bool,

    /// Write index.html, results.json, junit.xml, summary.md and the images to this folder
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,

    /// How to print the results
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,

    #[command(flatten)]
    workers: Workers,
}

impl Arguments {
    pub fn run(&self) -> Result<Outcome, Error> {
        let contests = self.contests();
        if self.max_diff.is_some() && contests.iter().all(|contest| contest.algorithms.len() < 2) {
            let help = "name two or more algorithms, as in --line dda,bresenham";
            return Err(Fault::new("--max-diff has no pair of algorithms to test", help).into());
        }
        let folder = self.report.as_deref().map(Folder::claim).transpose()?;
        let workers = if self.time { &Workers { jobs: Some(1) } } else { &self.workers };
        let compared = workers.map(&sources::find(&self.paths), |source| Compared {
            scene: source.path.clone(),
            result: compare(source, &contests, folder.as_ref()),
        })?;
        console::publish(&report(compared, self.max_diff), self.format, folder.as_ref())
    }

    fn contests(&self) -> Vec<Contest> {
        let is_chosen = !self.line.is_empty() || !self.circle.is_empty();
        let (lines, circles) = match is_chosen {
            true => (&self.line[..], &self.circle[..]),
            false => (LineAlgorithm::ALL, CircleAlgorithm::ALL),
        };
        let families: [Vec<Algorithm>; 2] = [
            distinct(lines).map(Into::into).collect(),
            distinct(circles).map(Into::into).collect(),
        ];
        let families = families.into_iter().filter(|algorithms| !algorithms.is_empty());
        families.map(|algorithms| Contest { algorithms, is_chosen, is_timed: self.time }).collect()
    }
}

fn compare(
    source: &Source,
    contests: &[Contest],
    folder: Option<&Folder>,
) -> Result<(Comparison, Vec<View>), Error> {
    let scene = source.load()?;
    let (mut comparison, mut all_views) = (Comparison::default(), Vec::new());
    for contest in contests {
        let known_pairs = comparison.pairs.len();
        let images = comparison.run(&scene, contest)?;
        if let Some(folder) = folder {
            all_views.extend(views(
                folder,
                &source.path,
                &images,
                &comparison.pairs[known_pairs..],
            )?);
        }
    }
    all_views.sort_by_key(|view| view.difference.is_none());
    Ok((comparison, all_views))
}

/// A view of each pair, or of the one image where there is no pair.
fn views(
    folder: &Folder,
    scene: &Path,
    images: &[(Algorithm, Image)],
    pairs: &[Pair],
) -> Result<Vec<View>, Error> {
    let save = |(algorithm, image): &(Algorithm, Image)| {
        folder.save(scene, &format!("{algorithm} {}s", algorithm.primitive()), &image.to_png())
    };
    let pictures: Vec<Picture> = images.iter().map(save).collect::<Result<_, _>>()?;
    if pictures.len() == 1 {
        return Ok(vec![View { pictures, difference: None }]);
    }
    let of_pair = |pair: &Pair| {
        let is_of_pair = |index: &usize| pair.algorithms.contains(&images[*index].0);
        let both: Vec<_> = (0..images.len()).filter(is_of_pair).collect();
        let marks = pair.difference.map(|difference| {
            let marked = diff::picture(&(&images[both[0]].1).into(), &(&images[both[1]].1).into());
            let label = format!("diff {} {}", pair.algorithms[0], pictures[both[1]].label);
            Ok(Marks::new(folder.save(scene, &label, &marked.to_png())?.file, difference))
        });
        let pictures = both.iter().map(|&index| pictures[index].clone()).collect();
        marks.transpose().map(|difference| View { pictures, difference })
    };
    pairs.iter().map(of_pair).collect()
}
