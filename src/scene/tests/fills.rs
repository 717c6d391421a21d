use super::*;
use crate::base::Vector;
use crate::raster::circle::CircleAlgorithm;
use crate::raster::line::LineAlgorithm;

const SLICES: [(f64, f64); 4] = [(0.0, 88.0), (88.0, 91.0), (91.0, 225.0), (225.0, 360.0)];

fn pie(keys: &str) -> Image {
    let slice =
        |(start, end)| format!("{{ center = [0, 0], start = {start}, end = {end}, {keys} }}");
    scene(&format!("arc = [{}]", SLICES.map(slice).join(", "))).render()
}

fn disc(keys: &str) -> Image {
    scene(&format!("circle = [{{ center = [0, 0], {keys} }}]")).render()
}

#[test]
fn a_fill_alone_has_the_pixels_of_a_fill_with_its_outline() {
    let same = |kind: &str, keys: String| {
        let draw = |more| scene(&format!("{kind} = [{{ {keys}, fill = 'red'{more} }}]")).render();
        assert!(draw("") == draw(", color = 'red'"), "{kind}: {keys}");
    };
    for (algorithm, r) in
        CircleAlgorithm::stepping().iter().flat_map(|a| [0, 1, 3, 4].map(|r| (a, r)))
    {
        same("circle", format!("center = [0, 0], radius = {r}, algorithm = '{algorithm}'"));
        same("ellipse", format!("center = [0, 0], radii = [9, {r}], algorithm = '{algorithm}'"));
    }
    for algorithm in LineAlgorithm::stepping() {
        same("polygon", format!("points = [[0, 0], [14, 1], [5, 9]], algorithm = '{algorithm}'"));
        same(
            "rect",
            format!("from = [0, 0], to = [20, 9], corner_radius = 4, algorithm = '{algorithm}'"),
        );
    }
}

#[test]
fn a_translucent_disc_has_one_shade() {
    for algorithm in ["bresenham", "midpoint", "direct", "andres"] {
        let keys = format!("radius = 41, fill = '#00000080', algorithm = '{algorithm}'");
        assert_eq!(shades(&disc(&keys)), [[127; 3], [255; 3]].into());
    }
}

#[test]
fn the_stroke_is_painted_over_the_fill() {
    let image = disc("radius = 9, fill = '#ff000080', color = '#0000ff80'");
    assert_eq!(shades(&image), [[255; 3], [255, 127, 127], [127, 63, 191]].into());
}

#[test]
fn pie_slices_tile_their_disc() {
    for algorithm in ["bresenham", "midpoint", "direct", "andres"] {
        for radius in [0, 1, 7, 100] {
            let keys = format!("radius = {radius}, fill = '#00000080', algorithm = '{algorithm}'");
            assert!(pie(&keys) == disc(&keys), "{keys}");
        }
    }
}

#[test]
fn smooth_slices_show_no_seam() {
    let image = pie("radius = 100, fill = 'black', algorithm = 'wu'");
    for at in grid(WINDOW).filter(|&at| Vector::from(at).length() < 99.0) {
        let [shade, ..] = image.pixel((at.x + 150) as u32, (at.y + 150) as u32).unwrap().to_rgb();
        assert!(shade <= 1, "{at} is {shade}");
    }
    let keys = "center = [0, 0], radius = 100, fill = '#0008', algorithm = 'wu'";
    let area =
        |(start, end)| painted("arc", &format!("{keys}, start = {start}, end = {end}")).area();
    let whole = std::f64::consts::PI * 100.5 * 100.5;
    assert!((SLICES.map(area).iter().sum::<f64>() - whole).abs() < 10.0);
}

#[test]
fn a_slices_outline_is_closed_around_its_fill() {
    for (radius, start) in (1..30).flat_map(|r| (0..360).step_by(7).map(move |start| (r, start))) {
        let sweep = [2, 45, 200, 358][start % 4];
        let angles = format!("start = {start}, end = {}", start + sweep);
        let keys =
            format!("center = [0, 0], radius = {radius}, {angles}, fill = 'red', color = 'red'");
        let (outline, area) = (stroked("arc", &keys), Bounds::at(Point::ZERO).grown(radius + 1));
        // Flood from a corner, with no diagonal steps.
        let (mut reached, mut open) = (BTreeSet::new(), vec![area.min]);
        while let Some(at) = open.pop() {
            if area.contains(at) && !outline.pixels.contains_key(&at) && reached.insert(at) {
                open.extend([(1, 0), (-1, 0), (0, 1), (0, -1)].map(|(x, y)| at + point(x, y)));
            }
        }
        let whole = painted("arc", &keys).points();
        assert_eq!(whole.iter().find(|at| reached.contains(at)), None, "{keys}");
        // Only the narrow notch of a nearly whole disc can be both enclosed and empty.
        let holes = grid(area).count() - reached.len() - whole.len();
        assert!(holes <= if sweep == 358 { radius as usize } else { 0 }, "{keys}");
    }
}

#[test]
fn a_slice_of_no_angle_is_empty() {
    for algorithm in CircleAlgorithm::stepping() {
        let keys = "center = [0, 0], radius = 9, start = 40, end = 40, fill = 'red'";
        assert_eq!(painted("arc", &format!("{keys}, algorithm = '{algorithm}'")).points(), []);
    }
}

#[test]
fn a_rectangle_includes_both_corners_in_any_order() {
    for corners in ["from = [1, 2], to = [5, 4]", "from = [5, 2], to = [1, 4]"] {
        let filled = painted("rect", &format!("{corners}, fill = 'red'"));
        assert_eq!(filled.points(), Vec::from_iter(grid(bounds(1, 2, 5, 4))));
        painted("rect", corners).assert_looks_like("##### #...# #####");
    }
    painted("rect", "from = [0, 0], to = [7, 4], corner_radius = 99")
        .assert_looks_like(".######. #......# #......# #......# .######.");
}

#[test]
fn the_fill_rule_decides_the_middle_of_a_star() {
    let star = "points = [[0, -50], [30, 40], [-48, -15], [48, -15], [-30, 40]], fill = 'red'";
    let middle = |rule| painted("polygon", &format!("{star}, fill_rule = '{rule}'")).coverage(0, 0);
    assert_eq!(["nonzero", "evenodd"].map(middle), [255, 0]);
}

#[test]
fn wu_smooths_every_shape_and_nothing_else_does() {
    for (kind, keys) in [
        ("line", "from = [0, 0], to = [30, 11]"),
        ("polyline", "points = [[0, 0], [30, 11], [5, 20]]"),
        ("polygon", "points = [[0, 0], [30, 11], [5, 20]]"),
        ("curve", "points = [[0, 0], [30, 11], [5, 20]]"),
        ("rect", "from = [0, 0], to = [30, 20], corner_radius = 8"),
        ("circle", "center = [0, 0], radius = 20"),
        ("ellipse", "center = [0, 0], radii = [20, 9]"),
        ("arc", "center = [0, 0], radius = 20, start = 10, end = 100"),
    ] {
        let styles = ["width = 1", "width = 4"].into_iter();
        for style in styles.chain(
            crate::shapes::find_kind(kind)
                .unwrap()
                .fields()
                .iter()
                .any(|field| field.name() == "fill")
                .then_some("fill = 'red'"),
        ) {
            let is_smooth = |algorithm| {
                let plot = painted(kind, &format!("{keys}, {style}, algorithm = '{algorithm}'"));
                plot.pixels.values().any(|&coverage| coverage < 255)
            };
            assert_eq!(["wu", "direct"].map(is_smooth), [true, false], "{kind}, {style}");
        }
    }
}

#[test]
fn an_invisible_fill_is_still_a_fill_and_only_none_is_not() {
    let has_outline = |fill: &str| shades(&disc(&format!("radius = 9, fill = {fill}"))).len() > 1;
    let fills = [
        "'rgba(255,0,0,0)'",
        "'rgba(0,0,0,0)'",
        "'#0000'",
        "[0, 0, 0, 0]",
        "'none'",
        "'transparent'",
    ];
    assert_eq!(fills.map(has_outline), [false, false, false, false, true, true]);
}

#[test]
fn a_filled_midpoint_ellipse_has_no_holes_and_stays_within_its_outline() {
    use crate::raster::circle::CircleAlgorithm::MidpointEllipse;
    use crate::render::Canvas;
    use crate::shapes::Shape;
    for Point { x: a, y: b } in grid(bounds(0, 0, 24, 24)) {
        let rows = |shape: Shape| {
            let mut scene = Scene::new(Canvas::new(51, 51).origin([25, 25])).unwrap();
            scene.add(shape.algorithm(MidpointEllipse)).unwrap();
            let image = scene.render();
            let is_inked = |x: u32, y: u32| image.pixel(x, y) != Some(Color::WHITE);
            Vec::from_iter((0..51).map(|y| Vec::from_iter((0..51).filter(|&x| is_inked(x, y)))))
        };
        let ellipse = Shape::ellipse([0, 0], [a as f64, b as f64]);
        let spanned = |row: Vec<u32>| {
            Vec::from_iter(row.first().into_iter().flat_map(|&first| first..=row[row.len() - 1]))
        };
        let expected = Vec::from_iter(rows(ellipse.clone()).into_iter().map(spanned));
        for filled in [ellipse.clone().color(Color::BLACK), ellipse] {
            assert!(rows(filled.fill(Color::BLACK)) == expected, "{a} by {b}");
        }
    }
}
