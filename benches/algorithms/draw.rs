//! One-pixel lines and circles by every algorithm, beside `imageproc`: `cargo bench` in this folder.
//!
//! Both sides clear a canvas and draw the same shapes on one thread. Some shapes cross its edge.

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, Throughput};
use image::{Rgb, RgbImage};
use imageproc::{drawing, pixelops};
use rastrum::{Canvas, CircleAlgorithm, Color, LineAlgorithm, Scene, Shape};

const SIDE: u32 = 1024;
const SHAPES: usize = 10_000;
const INK: Color = Color::rgb(31, 119, 180);
const PEER_INK: Rgb<u8> = Rgb([31, 119, 180]);

/// For each shape, four numbers below `SIDE`. They are the same on every run.
fn seeds() -> Vec<[i32; 4]> {
    let mut state = 1_u64;
    let mut next = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((state >> 33) % u64::from(SIDE)) as i32
    };
    (0..SHAPES).map(|_| std::array::from_fn(|_| next())).collect()
}

struct Race<'a, T> {
    group: BenchmarkGroup<'a, WallTime>,
    shapes: Vec<T>,
}

impl<'a, T: Copy> Race<'a, T> {
    fn new(criterion: &'a mut Criterion, name: &str, shape: fn([i32; 4]) -> T) -> Self {
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::Elements(SHAPES as u64)).sample_size(20);
        Self { group, shapes: seeds().into_iter().map(shape).collect() }
    }

    fn rastrum(&mut self, name: impl ToString, shape: impl Fn(T) -> Shape) {
        let mut scene = Scene::new(Canvas::new(SIDE, SIDE)).unwrap();
        self.shapes.iter().for_each(|&one| scene.add(shape(one)).unwrap());
        self.group.bench_function(name.to_string(), |bencher| bencher.iter(|| scene.render()));
    }

    fn peer(&mut self, name: &str, draw: impl Fn(&mut RgbImage, T)) {
        let render = || {
            let white = vec![255; 3 * (SIDE * SIDE) as usize];
            let mut image = RgbImage::from_raw(SIDE, SIDE, white).unwrap();
            self.shapes.iter().for_each(|&one| draw(&mut image, one));
            image
        };
        self.group.bench_function(name, |bencher| bencher.iter(render));
    }
}

fn lines(criterion: &mut Criterion) {
    let line = |[x, y, u, v]: [i32; 4]| ([x, y], [x + u / 2 - 256, y + v / 2 - 256]);
    let mut race = Race::new(criterion, "line", line);
    race.peer("imageproc", |image, (from, to)| {
        let [from, to] = [from, to].map(|[x, y]| (x as f32, y as f32));
        drawing::draw_line_segment_mut(image, from, to, PEER_INK);
    });
    race.peer("imageproc-antialiased", |image, (from, to)| {
        let (from, to, blend) = (from.into(), to.into(), pixelops::interpolate);
        drawing::draw_antialiased_line_segment_mut(image, from, to, PEER_INK, blend);
    });
    for &algorithm in LineAlgorithm::ALL {
        race.rastrum(algorithm, |(from, to)| Shape::line(from, to).color(INK).algorithm(algorithm));
    }
}

fn circle([x, y, size, _]: [i32; 4]) -> ([i32; 2], i32) {
    ([x, y], 2 + size / 12)
}

fn circles(criterion: &mut Criterion) {
    let mut race = Race::new(criterion, "circle", circle);
    race.peer("imageproc", |image, (center, radius)| {
        drawing::draw_hollow_circle_mut(image, center.into(), radius, PEER_INK);
    });
    for &algorithm in CircleAlgorithm::ALL {
        race.rastrum(algorithm, |(at, r)| Shape::circle(at, r).color(INK).algorithm(algorithm));
    }
}

fn discs(criterion: &mut Criterion) {
    let mut race = Race::new(criterion, "disc", circle);
    race.peer("imageproc", |image, (center, radius)| {
        drawing::draw_filled_circle_mut(image, center.into(), radius, PEER_INK);
    });
    race.rastrum("bresenham", |(center, radius)| Shape::circle(center, radius).fill(INK));
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for race in [lines, circles, discs] {
        race(&mut criterion);
    }
    criterion.final_summary();
}
