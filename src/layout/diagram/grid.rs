//! The columns and rows of boxes in cells.

use crate::base::{Rect, Transform, Vector};

/// Beside a frame, this share of the gap stays clear.
const CLEAR_SHARE: f64 = 0.75;

/// The boxes of groups that are placed alike share one.
pub struct Grid {
    pub to_view: Transform,
    pub axes: [Tracks; 2],
}

/// The first and the last column and row that a box or a frame takes.
#[derive(Clone, Copy)]
pub struct Cells {
    pub grid: usize,
    pub first: [usize; 2],
    pub last: [usize; 2],
}

/// The columns, or the rows.
#[derive(Default)]
pub struct Tracks {
    numbers: Vec<f64>,
    tracks: Vec<Track>,
}

#[derive(Clone, Default)]
struct Track {
    half: f64,
    /// How far frames reach past it, before and after.
    margins: [f64; 2],
    /// What labels and elbows need after it, clear of frames.
    need: f64,
    center: f64,
}

impl Cells {
    pub fn union(self, other: Self) -> Option<Self> {
        let first = [0, 1].map(|axis| self.first[axis].min(other.first[axis]));
        let last = [0, 1].map(|axis| self.last[axis].max(other.last[axis]));
        (self.grid == other.grid).then_some(Self { first, last, ..self })
    }

    /// The track after which the middle gap between them lies, if they are apart along `axis`.
    pub fn gap_to(self, other: Self, axis: usize) -> Option<usize> {
        let (before, after) =
            (self.last[axis].min(other.last[axis]), self.first[axis].max(other.first[axis]));
        (before < after).then(|| (before + after - 1) / 2)
    }
}

impl Tracks {
    pub fn new(mut numbers: Vec<f64>) -> Self {
        numbers.sort_by(f64::total_cmp);
        numbers.dedup();
        Self { tracks: vec![Track::default(); numbers.len()], numbers }
    }

    /// Makes room for a box, and gives its track.
    pub fn hold(&mut self, number: f64, half: f64) -> usize {
        let index = self.numbers.partition_point(|&other| other < number);
        self.tracks[index].half = self.tracks[index].half.max(half.ceil());
        index
    }

    pub fn center(&self, track: usize) -> f64 {
        self.tracks[track].center
    }

    /// Makes room for a frame from `low` to `high` about these tracks.
    pub fn hold_frame(&mut self, [first, last]: [usize; 2], [low, high]: [f64; 2]) {
        let before = self.tracks[first].center - self.tracks[first].half - low;
        let after = high - self.tracks[last].center - self.tracks[last].half;
        for (track, side, margin) in [(first, 0, before), (last, 1, after)] {
            let known = &mut self.tracks[track].margins[side];
            *known = known.max(margin.ceil());
        }
    }

    fn edge(&self, track: usize, side: usize) -> f64 {
        let Track { center, half, margins, .. } = self.tracks[track];
        center + (half + margins[side]) * [-1.0, 1.0][side]
    }

    /// The clear width of the gap after a track.
    pub fn clear(&self, track: usize) -> f64 {
        self.edge(track + 1, 0) - self.edge(track, 1)
    }

    /// Tells whether the gap after a track has to grow for it.
    pub fn demand(&mut self, track: usize, width: f64) -> bool {
        self.tracks[track].need = self.tracks[track].need.max(width.ceil());
        width > self.clear(track)
    }

    /// The track before the gap nearest to `at`, and whether `at` lies in that gap.
    pub fn gap_near(&self, at: f64) -> Option<(usize, bool)> {
        let after = self
            .tracks
            .partition_point(|track| track.center < at)
            .min(self.tracks.len() - 1)
            .max(1);
        (after < self.tracks.len())
            .then(|| (after - 1, (self.edge(after - 1, 1)..=self.edge(after, 0)).contains(&at)))
    }

    /// Starts at 0, or lies in the middle of `room` if it fits there.
    pub fn arrange(&mut self, gap: f64, room: Option<[f64; 2]>) {
        let mut at = self.tracks[0].margins[0];
        for index in 0..self.tracks.len() {
            let Track { half, margins, need, .. } = self.tracks[index];
            self.tracks[index].center = at + half;
            let frames =
                margins[1] + self.tracks.get(index + 1).map_or(0.0, |next| next.margins[0]);
            at += 2.0 * half + gap.max(frames + need.max(gap * CLEAR_SHARE)).ceil();
        }
        let length = self.edge(self.tracks.len() - 1, 1);
        let shift =
            room.map_or(0.0, |[low, high]| (low + (high - low - length).max(2.0) / 2.0).round());
        self.tracks.iter_mut().for_each(|track| track.center += shift);
    }

    /// The middle of the gap on one side of a track.
    fn lane(&self, track: usize, side: usize, outside: f64) -> f64 {
        match (side, track + 1 < self.tracks.len()) {
            (0, _) if track > 0 => self.lane(track - 1, 1, outside),
            (0, _) => self.edge(0, 0) - outside,
            (_, true) => (self.edge(track, 1) + self.clear(track) / 2.0).round(),
            (_, false) => self.edge(track, 1) + outside,
        }
    }
}

impl Grid {
    /// Whether a point of the view lies among its boxes, or near them.
    pub fn surrounds(&self, at: Vector) -> bool {
        let all = Cells {
            grid: 0,
            first: [0, 0],
            last: [0, 1].map(|axis| self.axes[axis].tracks.len() - 1),
        };
        self.lanes(all, 100.0).contains(at)
    }

    pub fn lanes(&self, cells: Cells, outside: f64) -> Rect {
        let corner = |tracks: [usize; 2], side| {
            Vector::new(
                self.axes[0].lane(tracks[0], side, outside),
                self.axes[1].lane(tracks[1], side, outside),
            )
        };
        Rect { min: corner(cells.first, 0), max: corner(cells.last, 1) }.transformed(self.to_view)
    }
}
