//! The promises that hold for every shape, whatever its keys.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::keyword::Keyword;
use crate::raster::testing::seeded;
use crate::scene::Kind;

/// Keys for every shape at once, as defaults: each shape takes those that apply to it.
fn defaults() -> impl Strategy<Value = String> {
    let key = |name: &'static str, values: &'static [&'static str]| {
        prop::option::of(select(values))
            .prop_map(move |value| value.map(|value| format!("defaults.{name} = {value}\n")))
    };
    let keys = vec![
        key("color", &["'red'", "'#00f8'"]),
        key("fill", &["'green'", "'#0f08'"]),
        key("algorithm", &["'wu'", "'wu'", "'midpoint'", "'direct'", "'andres'"]),
        key("width", &["1.5", "2", "3", "8", "25"]),
        key("dash", &["[1]", "[3, 3]", "[7.5, 2, 1, 4]"]),
        key("cap", &["'round'", "'square'"]),
        key("join", &["'round'", "'bevel'"]),
        key("arrow", &["'start'", "'both'"]),
        key("arrow_size", &["1", "30"]),
        key("corner_radius", &["1", "9"]),
        key("fill_rule", &["'evenodd'"]),
        key("size", &["7", "45.5"]),
        key("anchor", &["'center'", "'bottom-right'"]),
        key("rotate", &["90", "180", "270"]),
    ];
    keys.prop_map(|lines| lines.into_iter().flatten().collect())
}

fn shape(number: BoxedStrategy<i32>) -> impl Strategy<Value = String> {
    let points = prop::collection::vec(prop::array::uniform2(number), 4);
    (select(Kind::ALL), points, -400..400, -400..400).prop_map(|(kind, points, start, end)| {
        let (first, second) = (points[0], points[1]);
        let [rx, ry] = second.map(i32::abs);
        let keys = match kind {
            Kind::Line | Kind::Rect => format!("from = {first:?}, to = {second:?}"),
            Kind::Circle => format!("center = {first:?}, radius = {rx}"),
            Kind::Ellipse => format!("center = {first:?}, radii = [{rx}, {ry}]"),
            Kind::Arc => format!("center = {first:?}, radius = {rx}, start = {start}, end = {end}"),
            Kind::Text => format!("at = {first:?}, text = \"Wg\\né∫\""),
            _ => format!("points = {:?}", &points[(start & 1) as usize..]),
        };
        format!("{kind} = [{{ {keys} }}]\n")
    })
}

/// Small numbers make points coincide and edges line up.
fn near() -> BoxedStrategy<i32> {
    prop_oneof![-30..30, -2..3].boxed()
}

fn anywhere() -> BoxedStrategy<i32> {
    const MOST: i32 = 1_000_000_000;
    prop_oneof![4 => near(), 1 => -3000..3000, 1 => -MOST..=MOST, 1 => select(&[-MOST, MOST][..])]
        .boxed()
}

/// The fill and the stroke, in plots that fail on a pixel touched twice or outside the clip box.
fn layers(item: &Item, y_is_up: bool, clip: Bounds) -> [Plot; 2] {
    let filled = |clip, plot: &mut Plot| {
        item.fill.is_visible().then(|| fill::draw(item, clip, plot));
    };
    [Plot::of(clip, filled), Plot::of(clip, |clip, plot| stroke::draw(item, y_is_up, clip, plot))]
}

#[test]
fn the_pixels_do_not_depend_on_the_number_of_threads() {
    let source = r#"
        canvas = { width = 1500, height = 1401, y_axis = "up" }
        defaults = { algorithm = "wu", width = 7, dash = [30, 9], fill = "gold", color = "navy" }
        ellipse = [{ center = [700, 700], radii = [600, 690] }]
        curve = [{ points = [[0, 0], [2000, 900], [-500, 900], [1400, 1400]], arrow = "both" }]
        text = [{ at = [700, 700], text = "g", size = 900, anchor = "center" }]
        line = [{ from = [3, 0], to = [803, 1600], algorithm = "dda", width = 1, dash = [] }]
    "#;
    let scene = Scene::parse(source).unwrap();
    let [one, two, seven] = [1, 2, 7].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| scene.render())
    });
    assert!(one.pixels().len() >= PARALLEL_PIXELS && one == two && one == seven);
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn clipped_equals_cropped_and_no_pixel_is_touched_twice(
        source in (shape(prop_oneof![near(), anywhere()].boxed()), defaults()),
        [x, y, width, height] in prop::array::uniform4(0..30_i64),
        y_is_up: bool,
    ) {
        let item = &scene(&(source.0 + &source.1)).items[0];
        let part = bounds(-x, -y, width - x, height - y);
        let whole = layers(item, y_is_up, bounds(-32, -32, 32, 32));
        prop_assert_eq!(layers(item, y_is_up, part), whole.map(|layer| layer.cropped(part)));
    }

    /// `render` skips what lies outside a shape's reach, and has shorter ways for plain shapes.
    #[test]
    fn the_image_is_the_fill_and_then_the_stroke(
        source in (shape(near()), prop_oneof![4 => defaults(), 1 => Just(String::new())]),
        y_axis in select(&["up", "down"][..]),
    ) {
        let canvas = format!("width = 70, height = 60, origin = [40, 35], y_axis = '{y_axis}'");
        let scene = Scene::parse(format!("{}{}canvas = {{ {canvas} }}", source.0, source.1));
        let scene = scene.unwrap();
        let (item, viewport) = (&scene.items[0], scene.viewport);

        let mut expected = vec![[255; 3]; 70 * 60];
        let layers = layers(item, viewport.y_is_up, viewport.clip());
        for (layer, color) in layers.into_iter().zip([item.fill, item.stroke]) {
            for (at, coverage) in layer.pixels {
                let row = if y_axis == "up" { 35 - at.y } else { 35 + at.y };
                let pixel = &mut expected[(row * 70 + at.x + 40) as usize];
                *pixel = color.over(*pixel, coverage);
            }
        }
        prop_assert!(scene.render().pixels() == expected);
    }
}
