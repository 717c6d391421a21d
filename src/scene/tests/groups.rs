use super::*;

fn image(shapes: &str) -> Image {
    scene(shapes).render()
}

#[test]
fn a_group_scales_then_turns_then_moves() {
    for algorithm in ["bresenham", "wu", "smooth"] {
        for (inner, outer) in [
            (
                "kind = 'line', from = [1, 2], to = [9, 5]",
                "kind = 'line', from = [6, 22], to = [0, 38], width = 2",
            ),
            (
                "kind = 'circle', center = [4, 0], radius = 3",
                "kind = 'circle', center = [10, 28], radius = 6, width = 2",
            ),
            (
                "kind = 'ellipse', center = [0, 0], radii = [9, 4], fill = 'red'",
                "kind = 'ellipse', center = [10, 20], radii = [8, 18], fill = 'red'",
            ),
            (
                "kind = 'rect', from = [0, 0], to = [9, 4], fill = 'red'",
                "kind = 'rect', from = [2, 20], to = [10, 38], fill = 'red'",
            ),
            (
                "kind = 'arc', center = [0, 0], radius = 9, start = 0, end = 80, arrow = 'end', arrow_size = 4",
                "kind = 'arc', center = [10, 20], radius = 18, start = 90, end = 170, arrow = 'end', arrow_size = 8, width = 2",
            ),
        ] {
            let draw = |shape: String| {
                image(&format!("defaults.algorithm = '{algorithm}'\nshape = [{{ {shape} }}]"))
            };
            let grouped = draw(format!(
                "kind = 'group', scale = 2, rotate = 90, translate = [10, 20], shape = [{{ {inner} }}]"
            ));
            let mut pairs =
                grouped.as_bytes().iter().zip(draw(outer.to_owned()).as_bytes().to_vec());
            assert!(
                pairs.all(|(a, b)| a.abs_diff(b) <= 2) && shades(&grouped).len() > 1,
                "{inner}, {algorithm}"
            );
        }
    }
}

#[test]
fn points_are_rounded_once_after_all_their_groups() {
    let nested = "[[group]]\ntranslate = [0.4, 0]\n[[group.group]]\ntranslate = [0.4, 0]\n[[group.group.line]]\nfrom = [0.4, 0]\nto = [0.4, 0]";
    assert_eq!(image(nested), image("line = [{ from = [1, 0], to = [1, 0] }]"));
}

#[test]
fn style_passes_down_from_the_nearest() {
    let red = |outer: &str, inner: &str, own: &str| {
        let line = format!("line = [{{ from = [0, 0], to = [0, 0], {own} }}]");
        let source = format!(
            "defaults.color = '#010000'\nstyles.s.color = '#040000'\ngroup = [{{ {outer} group = [{{ {inner} {line} }}] }}]"
        );
        image(&source).pixel(150, 150).unwrap().to_rgba()[0]
    };
    let (outer, inner) = ("color = '#020000',", "color = '#030000',");
    let found = [
        red("", "", ""),
        red(outer, "", ""),
        red(outer, inner, ""),
        red(outer, inner, "style = 's'"),
        red(outer, "style = 's',", ""),
    ];
    assert_eq!(found, [1, 2, 3, 4, 4]);
}

#[test]
fn a_groups_turn_is_not_also_its_texts() {
    let text = "at = [0, 0], text = 'Fig'";
    assert_eq!(
        image(&format!("group = [{{ rotate = 90, text = [{{ {text} }}] }}]")),
        image(&format!("text = [{{ {text}, rotate = 90 }}]"))
    );
}

#[test]
fn a_stretched_group_stretches_a_smooth_stroke() {
    let ring = "algorithm = 'smooth', circle = [{ center = [0, 0], radius = 10, width = 2 }]";
    let plot = painted("group", &format!("scale = [4, 1], {ring}"));
    assert!((plot.area() / (4.0 * std::f64::consts::TAU * 10.0 * 2.0) - 1.0).abs() < 0.01);
    assert_eq!(painted("group", &format!("scale = [4, 0], {ring}")).points(), []);
}

#[test]
fn a_path_of_straight_edges_has_the_pixels_of_their_algorithm() {
    let path = |d: &str| stroked("path", &format!("d = '{d}', algorithm = 'midpoint'"));
    assert_eq!(
        path("M0 0 L14.2 1 L10 9 Z"),
        stroked("polygon", "points = [[0, 0], [14, 1], [10, 9]], algorithm = 'midpoint'")
    );
    let parts = [path("M0 0 L14 1"), path("M0 5 Q9 20 20 5")].map(|plot| plot.pixels);
    assert_eq!(path("M0 0 L14 1 M0 5 Q9 20 20 5").pixels, parts.into_iter().flatten().collect());
}
