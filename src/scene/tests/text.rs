use super::*;

fn label(text: &str, more: &str) -> Plot {
    stroked("text", &format!("at = [0, 0], text = \"{text}\", {more}"))
}

#[test]
fn a_letter_has_the_measures_of_its_outline() {
    // In DejaVu Sans, `I` is the box from (201, 0) to (403, 1493), of 2048 units to the em.
    let (plot, scale) = (label("I", "size = 128"), 128.0 / 2048.0);
    assert!((plot.area() - 202.0 * 1493.0 * scale * scale).abs() < 1.0);
    // The baseline lies the ascent, 1901 units, below the top.
    assert_eq!(extent(&plot), bounds(12, 25, 25, 118));
}

#[test]
fn anchors_move_the_box_and_keep_the_shades() {
    // Full blocks are 1575 units wide, and a line is 1901 + 483 units high: 32 x 24 pixels for
    // two of them at this size.
    for (text, height) in [("██", 24), ("██\\n██", 48)] {
        let placed = |anchor: &str| label(text, &format!("size = 21, anchor = '{anchor}'"));
        let first = placed("top-left");
        let rows = [("top-", 0), ("", -height / 2), ("bottom-", 1 - height)];
        let columns = [("left", 0), ("center", -16), ("right", -31)];
        for ((row, y), (column, x)) in rows.iter().flat_map(|row| columns.map(|c| (*row, c))) {
            let moved = first.pixels.iter().map(|(&at, &shade)| (at + point(x, y), shade));
            assert_eq!(placed(&format!("{row}{column}")).pixels, moved.collect(), "{row}{column}");
        }
    }
}

#[test]
fn each_line_is_aligned_by_the_anchor() {
    let second_line = |anchor| {
        let plot = label("HHHHHH\\nH", &format!("anchor = '{anchor}'"));
        extent(&plot.cropped(bounds(-150, 19, 150, 150)))
    };
    assert!(second_line("top-left").min.x < 3 && second_line("top-right").max.x > -3);
    assert!((second_line("top").min.x + second_line("top").max.x).abs() <= 1);
}

#[test]
fn pairs_are_kerned() {
    let right_side = |text| extent(&label(text, "size = 64")).max.x;
    // `A` and `V` have one advance, and the font draws them 131 units closer: 4 pixels here.
    assert_eq!(right_side("VV") - right_side("AV"), 4);
}

#[test]
fn composed_and_decomposed_accents_look_the_same() {
    assert_eq!(label("é Å й", "size = 20"), label("e\u{301} A\u{30a} и\u{306}", "size = 20"));
    assert_ne!(label("é", "size = 20"), label("e", "size = 20"));
}

#[test]
fn bold_is_heavier_in_every_built_in_script() {
    for text in ["Latin", "Ελληνικά", "Кириллица", "∑ √ ∞ ≤ → ∈"] {
        assert!(label(text, "bold = true").area() > 1.1 * label(text, "bold = false").area());
    }
}

#[test]
fn a_quarter_turn_goes_from_x_toward_y() {
    let turned =
        label("Fig", "rotate = 0").pixels.into_iter().map(|(at, c)| (point(-at.y, at.x), c));
    assert_eq!(label("Fig", "rotate = 90").pixels, turned.collect());
    assert_eq!(label("Fig", "rotate = -90"), label("Fig", "rotate = 270"));
}

#[test]
fn text_stays_upright_when_y_grows_up() {
    let [down, up] = ["down", "up"].map(|way| {
        let canvas = format!("width = 60, height = 50, origin = [5, 5], y_axis = '{way}'");
        let text = "text = [{ at = [0, 0], text = \"Fig\\n1\" }]";
        Scene::parse(format!("canvas = {{ {canvas} }}\n{text}")).unwrap().render()
    });
    assert!(down == up && shades(&up).len() > 10);
}

#[test]
fn the_largest_text_shows_its_visible_part() {
    let keys = format!("at = [-1500, -5000], size = 10000, text = '{}'", "I".repeat(100_000));
    let clip = bounds(-20, -20, 20, 20);
    assert_eq!(painted_in(clip, "text", &keys).area(), 41.0 * 41.0);
}
