//! The promises that hold for every shape, whatever its keys.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::raster::testing::seeded;

/// Keys for every shape at once, as defaults: each shape takes those that apply to it.
fn defaults() -> impl Strategy<Value = String> {
    let key = |name: &'static str, values: &'static [&'static str]| {
        prop::option::of(select(values))
            .prop_map(move |value| value.map(|value| format!("defaults.{name} = {value}\n")))
    };
    let keys = vec![
        key("color", &["'red'", "'#00f8'"]),
        key("fill", &["'green'", "'#0f08'"]),
        key(
            "algorithm",
            &[
                "'wu'",
                "'wu'",
                "'smooth'",
                "'smooth'",
                "'smooth'",
                "'midpoint'",
                "'direct'",
                "'andres'",
            ],
        ),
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
        key("rotate", &["90", "180", "270", "33"]),
        key("arrow_head", &["'open'", "'dot'", "'diamond'"]),
        key("snap", &["false"]),
    ];
    keys.prop_map(|lines| lines.into_iter().flatten().collect())
}

fn shape(number: BoxedStrategy<i32>) -> impl Strategy<Value = String> {
    let points = prop::collection::vec(prop::array::uniform2(number), 4);
    let kinds = &[
        "line", "rect", "circle", "ellipse", "arc", "text", "path", "polyline", "polygon", "curve",
    ][..];
    (select(kinds), points, -400..400, -400..400).prop_map(|(kind, points, start, end)| {
        let (first, second) = (points[0], points[1]);
        let [rx, ry] = second.map(i32::abs);
        let [a, b, c, d] =
            [0, 1, 2, 3].map(|index| format!("{} {}", points[index][0] / 8, points[index][1] / 8));
        let keys = match kind {
            "line" | "rect" => format!("from = {first:?}, to = {second:?}"),
            "circle" => format!("center = {first:?}, radius = {rx}"),
            "ellipse" => format!("center = {first:?}, radii = [{rx}, {ry}]"),
            "arc" => format!("center = {first:?}, radius = {rx}, start = {start}, end = {end}"),
            "text" => format!("at = {first:?}, text = \"Wg\\né∫\""),
            "path" => format!(
                "d = 'M{a} L{b} A9 7 {start} 1 0 {c} {} M{d} q20 9 0 20 h5'",
                ["", "Z"][(end & 1) as usize]
            ),
            _ => format!("points = {:?}", &points[(start & 1) as usize..]),
        };
        format!("{kind} = [{{ {keys} }}]")
    })
}

/// A shape with any keys, in any group, at any scale. `None` if that passes the limits.
fn any_scene(number: BoxedStrategy<i32>) -> impl Strategy<Value = (String, Option<Scene>)> {
    let groups = &[
        "",
        "",
        "",
        "rotate = 30,",
        "scale = [2, -0.5],",
        "scale = 1.5, translate = [0.3, 2],",
    ][..];
    let canvases = (select(&["up", "down"][..]), select(&[1.0, 1.0, 1.0, 2.0, 0.7][..]));
    let defaults = prop_oneof![4 => defaults(), 1 => Just(String::new())];
    (shape(number), defaults, select(groups), canvases).prop_map(
        |(shape, defaults, group, (y_axis, scale))| {
            let canvas = format!(
                "width = 70, height = 60, origin = [40, 35], y_axis = '{y_axis}', scale = {scale}"
            );
            let source =
                format!("group = [{{ {group} {shape} }}]\n{defaults}canvas = {{ {canvas} }}");
            let scene = Scene::parse(&source).inspect_err(|error| {
                assert!(error.to_string().contains("out of range"), "{error}")
            });
            (source, scene.ok())
        },
    )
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

#[test]
fn the_pixels_do_not_depend_on_the_number_of_threads() {
    // The markers and labels are copied from caches that each thread fills for itself, so each
    // thread meets another of their copies first.
    let source = r#"
        version = 2
        canvas = { width = 1500, height = 1401, y_axis = "up" }
        defaults = { algorithm = "wu", width = 7, dash = [30, 9], fill = "gold", color = "navy" }
        ellipse = [{ center = [700, 700], radii = [600, 690] }]
        curve = [{ points = [[0, 0], [2000, 900], [-500, 900], [1400, 1400]], arrow = "both" }]
        path = [{ d = "M9 9 C2000 0 -500 1400 1400 1300", algorithm = "smooth" }]
        text = [{ at = [700, 700], text = "g", size = 900, anchor = "center" }]
        line = [{ from = [3, 0], to = [803, 1600], algorithm = "dda", width = 1, dash = [] }]

        [[group]]
        for = "i in range(200)"
        translate = ["7.25 * i", "6.75 * i"]
        algorithm = "smooth"
        dash = []
        width = 1.5
        circle = [{ center = [0, 0], radius = "9 + i % 3" }]
        polygon = [{ points = [[20, 0], [50, 0], [35, 30]], fill = "teal" }]
        text = [{ at = [60, 0], text = "Marker {{ i }}", size = "12 + i % 2" }]
    "#;
    let scene = Scene::parse(source).unwrap();
    let [one, two, seven] = [1, 2, 7].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| scene.render())
    });
    assert!(scene.painting().bands().count() > 3 && one == two && one == seven);
    let mut whole = one.clone();
    scene.painting().paint(&mut whole, scene.viewport.area(), scene.figures.iter());
    assert!(whole == one);

    // With a new thread for each figure, no cache holds anything from another figure.
    let mut uncached = Scene::parse("canvas = { width = 1500, height = 1401 }").unwrap().render();
    for figure in &scene.figures {
        let paint = || {
            scene.painting().paint_over(&mut uncached, scene.viewport.area(), [figure].into_iter())
        };
        std::thread::scope(|threads| threads.spawn(paint).join().unwrap());
    }
    assert!(uncached == one);
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn clipped_equals_cropped_and_no_pixel_is_touched_twice(
        (source, scene) in any_scene(prop_oneof![near(), anywhere()].boxed()),
        [x, y, width, height] in prop::array::uniform4(0..30_i64),
    ) {
        let Some(scene) = scene else { return Ok(()) };
        let part = bounds(-x, -y, width - x, height - y);
        let whole = layers(&scene, bounds(-32, -32, 32, 32)).into_iter().map(|(color, plot)| (color, plot.cropped(part)));
        let cropped = Vec::from_iter(whole.filter(|(_, plot)| !plot.pixels.is_empty()));
        prop_assert!(layers(&scene, part) == cropped, "{:?} of {}", part, source);
    }

    /// `render` has shorter ways for plain shapes.
    #[test]
    fn the_image_is_the_fill_and_then_the_stroke((source, scene) in any_scene(near())) {
        let scene = scene.unwrap();
        let (viewport, mut expected) = (scene.viewport, vec![[255; 3]; scene.render().pixels().len()]);
        for (color, layer) in layers(&scene, viewport.clip()) {
            for (at, coverage) in layer.pixels {
                let row = viewport.origin.y + if viewport.y_is_up { -at.y } else { at.y };
                let pixel = &mut expected[(row * i64::from(viewport.width) + at.x + viewport.origin.x) as usize];
                *pixel = color.over(*pixel, coverage);
            }
        }
        prop_assert!(scene.render().pixels() == expected, "{}", source);
    }

    /// Painting skips what lies outside a shape's reach, so a cut there would never be noticed.
    #[test]
    fn no_ink_reaches_the_edge_of_a_shapes_reach((source, scene) in any_scene(near())) {
        let scene = scene.unwrap();
        let reach = scene.figures[0].reach(scene.viewport.magnification.as_ref()).unwrap();
        let is_tight = scene.figures[0].drawn().all(|drawn| drawn.pen().is_hairline() && !drawn.algorithm.is_smooth());
        for (_, layer) in layers(&scene, reach).into_iter().filter(|_| !is_tight) {
            prop_assert!(reach.grown(-1).encloses(extent(&layer)), "{}", source);
        }
    }
}
