//! Scale, transparency, and a canvas that fits its drawing.

use super::*;

const SHAPES: [&str; 7] = [
    "kind = 'line', from = [3, 4], to = [50, 31], width = 3, dash = [6, 4], arrow = 'end'",
    "kind = 'rect', from = [5, 5], to = [40, 30], corner_radius = 6, width = 2, color = 'navy', fill = '#fc08'",
    "kind = 'polygon', points = [[5, 5], [50, 9], [20, 35]], fill = 'teal'",
    "kind = 'circle', center = [25, 20], radius = 14",
    "kind = 'arc', center = [25, 20], radius = 15, start = 20, end = 250, fill = '#f008'",
    "kind = 'path', d = 'M5 30 Q25 0 50 30', width = 4, cap = 'round'",
    "kind = 'text', at = [5, 9], text = 'Fig 1'",
];

fn draw(canvas: &str, algorithm: &str, shapes: &[&str]) -> Image {
    let shapes = shapes.join(" }, { ");
    Scene::parse(format!(
        "canvas = {{ {canvas} }}\ndefaults.algorithm = '{algorithm}'\nshape = [{{ {shapes} }}]"
    ))
    .unwrap()
    .render()
}

fn darkness(image: &Image, x: u32, y: u32) -> f64 {
    1.0 - f64::from(image.pixel(x, y).unwrap().to_rgb()[1]) / 255.0
}

/// The amount of ink and its centre, in pixels of the scene.
fn ink(image: &Image, scale: f64) -> [f64; 3] {
    let mut sums = [0.0; 3];
    for (x, y) in (0..image.width()).flat_map(|x| (0..image.height()).map(move |y| (x, y))) {
        let weights = [1.0, f64::from(x) + 0.5, f64::from(y) + 0.5];
        sums.iter_mut()
            .zip(weights)
            .for_each(|(sum, weight)| *sum += weight * darkness(image, x, y));
    }
    [sums[0] / (scale * scale), sums[1] / sums[0] / scale, sums[2] / sums[0] / scale]
}

#[test]
fn a_scaled_canvas_has_the_same_picture() {
    for (shape, algorithm) in
        SHAPES.iter().flat_map(|shape| ["smooth", "wu", "bresenham"].map(|a| (shape, a)))
    {
        for (scale, axis) in [(2.0, "down"), (1.5, "up"), (5.0, "up")] {
            let canvas =
                |scale| format!("width = 60, height = 40, y_axis = '{axis}', scale = {scale}");
            let [one, many] =
                [1.0, scale].map(|scale| ink(&draw(&canvas(scale), algorithm, &[shape]), scale));
            // A one-pixel circle has a tenth less ink than a ring one pixel wide.
            // At 1.5 an edge is snapped again, by up to a third of a pixel.
            let slack = match (algorithm, scale) {
                ("smooth", 1.5) => 0.05,
                ("smooth", _) => 0.02,
                _ => 0.14,
            };
            let is_same = (many[0] / one[0] - 1.0).abs() < slack
                && (many[1] - one[1]).hypot(many[2] - one[2]) < 7.0 * slack;
            assert!(is_same, "{one:?} and {many:?}: {shape}, {algorithm}, {scale}");
        }
    }
}

#[test]
fn a_crisp_pixel_becomes_a_square() {
    let shapes = [
        "kind = 'rect', from = [1, 1], to = [10, 4], fill = 'red'",
        "kind = 'rect', from = [3, 3], to = [14, 8]",
        "kind = 'line', from = [0, 10], to = [15, 10], dash = [2, 1], width = 2",
    ];
    for (algorithm, axis) in
        [("smooth", "down"), ("smooth", "up"), ("bresenham", "up"), ("wu", "down")]
    {
        let [one, three] = [1, 3].map(|scale| {
            draw(
                &format!("width = 16, height = 13, y_axis = '{axis}', scale = {scale}"),
                algorithm,
                &shapes,
            )
        });
        assert!(
            (0..48 * 39).all(|i| three.pixel(i % 48, i / 48) == one.pixel(i % 48 / 3, i / 48 / 3)),
            "{algorithm}, {axis}"
        );
    }
}

#[test]
fn a_small_scale_keeps_a_hard_line_unbroken() {
    let image = draw(
        "width = 400, height = 200, scale = 0.1",
        "bresenham",
        &["kind = 'line', from = [0, 20], to = [399, 170]"],
    );
    assert!((1..39).all(|x| (0..20).any(|y| darkness(&image, x, y) == 1.0)));
}

#[test]
fn laid_over_a_colour_it_looks_like_the_scene_drawn_on_that_colour() {
    for (algorithm, background) in
        [("smooth", Color::NONE), ("wu", Color::rgba(0, 200, 0, 90)), ("bresenham", Color::NONE)]
    {
        let on = |color: Color| {
            draw(&format!("width = 60, height = 40, background = '{color}'"), algorithm, &SHAPES)
        };
        let [red, green, blue] = background.over([250, 40, 120], 255);
        let (clear, opaque) = (on(background), on(Color::rgb(red, green, blue)));
        assert!(clear.alpha().is_some() && opaque.alpha().is_none());
        for (x, y) in (0..60).flat_map(|x| (0..40).map(move |y| (x, y))) {
            let (laid, drawn) = (
                clear.pixel(x, y).unwrap().over([250, 40, 120], 255),
                opaque.pixel(x, y).unwrap().to_rgb(),
            );
            assert!(
                (0..3).all(|channel| laid[channel].abs_diff(drawn[channel]) <= 2),
                "({x}, {y}), {algorithm}"
            );
        }
    }
}

#[test]
fn a_fitted_canvas_leaves_its_padding_on_every_side() {
    for (shape, axis) in SHAPES.iter().zip(["up", "down"].iter().cycle()) {
        let image = draw(
            &format!("padding = 7, background = 'none', y_axis = '{axis}'"),
            "smooth",
            &[shape],
        );
        let (width, height) = (i64::from(image.width()), i64::from(image.height()));
        let inked = grid(bounds(0, 0, width - 1, height - 1))
            .filter(|at| image.pixel(at.x as u32, at.y as u32).unwrap().is_visible());
        assert_eq!(
            inked.map(Bounds::at).reduce(Bounds::union),
            Some(bounds(7, 7, width - 8, height - 8)),
            "{shape}"
        );
    }
    let size = |canvas| {
        let image = draw(canvas, "bresenham", &["kind = 'line', from = [5, 5], to = [14, 9]"]);
        (image.width(), image.height())
    };
    assert_eq!(
        ["", "width = 99", "height = 3, origin = [0, 0]", "scale = 2"].map(size),
        [(42, 37), (99, 37), (31, 3), (84, 74)]
    );
}
