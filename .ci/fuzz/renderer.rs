//! Any shape or diagram is drawn without a panic, and a part of the canvas drawn alone is a crop of
//! the whole.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use rastrum::*;

const SIDE: u32 = 32;
const PART: u32 = 12;

/// Mostly near the canvas, and sometimes at or far toward the limits.
fn number(dice: &mut Unstructured<'_>) -> Result<f64> {
    Ok(match dice.int_in_range(0..=7)? {
        0 => dice.int_in_range(-1_000_000_000..=1_000_000_000)?.into(),
        1 => *dice.choose(&[-1e9, 1e9, 1e4, 360.0, 90.0, 1e-9])?,
        2 => f64::from(dice.arbitrary::<i16>()?) / 8.0,
        _ => dice.int_in_range(-8..=40)?.into(),
    })
}

fn point(dice: &mut Unstructured<'_>) -> Result<[f64; 2]> {
    Ok([number(dice)?, number(dice)?])
}

fn points(dice: &mut Unstructured<'_>) -> Result<Vec<[f64; 2]>> {
    (0..dice.int_in_range(2..=6)?).map(|_| point(dice)).collect()
}

fn path_data(dice: &mut Unstructured<'_>) -> Result<String> {
    let mut data = String::from("M0 0");
    for _ in 0..dice.int_in_range(1..=5)? {
        let [[a, b], [c, d]] = [point(dice)?, point(dice)?];
        data += &match dice.int_in_range(0..=5)? {
            0 => format!("M{a} {b}"),
            1 => format!("L{a} {b}"),
            2 => format!("Q{a} {b} {c} {d}"),
            3 => format!("C{a} {b} {c} {d} {b} {c}"),
            4 => format!("A{a} {b} {c} 1 0 {c} {d}"),
            _ => "Z".to_owned(),
        };
    }
    Ok(data)
}

fn shape(dice: &mut Unstructured<'_>, depth: usize) -> Result<Shape> {
    let mut shape = match dice.int_in_range(0..=10)? {
        0 => Shape::line(point(dice)?, point(dice)?),
        1 => Shape::rect(point(dice)?, point(dice)?),
        2 => Shape::circle(point(dice)?, number(dice)?),
        3 => Shape::ellipse(point(dice)?, point(dice)?),
        4 => Shape::arc(point(dice)?, number(dice)?, number(dice)?, number(dice)?),
        5 => Shape::polyline(points(dice)?),
        6 => Shape::polygon(points(dice)?),
        7 => Shape::curve(points(dice)?),
        8 => Shape::path(path_data(dice)?),
        9 if depth < 3 => Shape::group([shape(dice, depth + 1)?]),
        _ => Shape::text(point(dice)?, dice.arbitrary::<&str>()?),
    };
    for _ in 0..dice.int_in_range(0..=6)? {
        let color = |alpha| Color::rgba(200, 30, 90, alpha);
        shape = match dice.int_in_range(0..=19)? {
            0 => shape.color(color(dice.arbitrary()?)),
            1 => shape.fill(color(dice.arbitrary()?)),
            2 => shape.algorithm(*dice.choose(LineAlgorithm::ALL)?),
            3 => shape.algorithm(*dice.choose(CircleAlgorithm::ALL)?),
            4 => shape.width(number(dice)?),
            5 => shape.dash(point(dice)?),
            6 => shape.cap(*dice.choose(&[Cap::Round, Cap::Square])?),
            7 => shape.join(*dice.choose(&[Join::Round, Join::Bevel])?),
            8 => shape.arrow(*dice.choose(&[Arrow::Start, Arrow::End, Arrow::Both])?),
            9 => shape.arrow_size(number(dice)?),
            10 => shape.corner_radius(number(dice)?),
            11 => shape.fill_rule(FillRule::EvenOdd),
            12 => shape.size(number(dice)?),
            13 => shape.anchor(*dice.choose(&[Anchor::Center, Anchor::BottomRight])?),
            14 => shape.arrow_head(*dice.choose(&[
                ArrowHead::Open,
                ArrowHead::Dot,
                ArrowHead::Diamond,
            ])?),
            15 => shape.snap(false),
            16 => shape.scale(point(dice)?),
            17 => shape.translate(point(dice)?),
            18 => shape.max_width(number(dice)?),
            _ => shape.rotate(number(dice)?),
        };
    }
    Ok(shape)
}

fn try_shape(dice: &mut Unstructured<'_>) -> Result<()> {
    let y_axis = *dice.choose(&[YAxis::Down, YAxis::Up])?;
    let [left, top] = [dice.int_in_range(0..=SIDE - PART)?, dice.int_in_range(0..=SIDE - PART)?];
    let ([x, y], shape) = (point(dice)?.map(f64::round), shape(dice, 0)?);
    let draw = |side: u32, origin: [f64; 2]| {
        let mut scene = Scene::new(Canvas::new(side, side).origin(origin).y_axis(y_axis)).ok()?;
        scene.add(shape.clone()).ok().map(|()| scene.render())
    };
    let moved = [x - f64::from(left), y - f64::from(top)];
    if let Some((whole, part)) = draw(SIDE, [x, y]).zip(draw(PART, moved)) {
        for (u, v) in (0..PART * PART).map(|index| (index % PART, index / PART)) {
            let (alone, cropped) = (part.pixel(u, v), whole.pixel(left + u, top + v));
            assert_eq!(alone, cropped, "({u}, {v}) from {moved:?}, {y_axis}: {shape:?}");
        }
    }
    Ok(())
}

/// Some of these keys, each with one of its values. `#` stands for a number.
fn some_keys(dice: &mut Unstructured<'_>, keys: &[(&str, &[&str])]) -> Result<String> {
    let mut text = String::new();
    for (key, values) in keys {
        if dice.ratio(1, 4)? {
            text += &format!(", {key} = ");
            for (index, part) in dice.choose(values)?.split('#').enumerate() {
                if index > 0 {
                    text += &number(dice)?.to_string();
                }
                text += part;
            }
        }
    }
    Ok(text)
}

const LOOK: [(&str, &[&str]); 6] = [
    ("text", &["'a'", "'some longer words'", "''"]),
    ("width", &["#", "0.05", "9"]),
    ("dash", &["[3, 2]", "[0, #]"]),
    ("corner_radius", &["#", "0"]),
    ("algorithm", &["'wu'", "'bresenham'"]),
    ("join", &["'round'", "'bevel'"]),
];

fn a_box(dice: &mut Unstructured<'_>, index: usize) -> Result<String> {
    let place = match dice.int_in_range(0..=4)? {
        0 => format!("at = {:?}", point(dice)?),
        1 if index > 0 => format!("around = ['{}']", dice.choose_index(index)?),
        _ => format!("cell = [{}, {}]", index % 3, index / 3),
    };
    let forms = ["'ellipse'", "'circle'", "'diamond'", "'cylinder'", "'none'"];
    let own =
        [("form", &forms[..]), ("padding", &["#", "0"]), ("min_width", &["#"]), ("rotate", &["#"])];
    Ok(format!(
        "kind = 'box', name = '{index}', {place}{}{}",
        some_keys(dice, &own)?,
        some_keys(dice, &LOOK)?
    ))
}

fn a_connector(dice: &mut Unstructured<'_>, boxes: usize) -> Result<String> {
    let mut end = || -> Result<String> {
        if dice.ratio(1, 5)? {
            return Ok(format!("{:?}", point(dice)?));
        }
        let side = dice.choose(&["", "", "", ".top", ".left", ".right", ".bottom"])?;
        Ok(format!("'{}{side}'", dice.choose_index(boxes)?))
    };
    let (from, to) = (end()?, end()?);
    let route = dice.choose(&["'straight'", "'elbow'", "'curve'", "'curve', bend = -90"])?;
    let own = [
        ("via", &["[[#, #]]", "[[#, #], [#, #]]"][..]),
        ("arrow", &["'both'", "'none'"]),
        ("arrow_head", &["'open'", "'dot'", "'diamond'"]),
        ("cap", &["'round'", "'square'"]),
    ];
    let keys = some_keys(dice, &own)? + &some_keys(dice, &LOOK)?;
    Ok(format!("kind = 'connector', from = {from}, to = {to}, route = {route}{keys}"))
}

fn try_diagram(dice: &mut Unstructured<'_>) -> Result<()> {
    let y_axis = dice.choose(&["up", "down"])?;
    let mut text =
        format!("canvas = {{ width = 160, height = 120, y_axis = '{y_axis}' }}\nshape = [\n");
    let boxes = dice.int_in_range(1..=5)?;
    for index in 0..boxes + dice.int_in_range(0..=5)? {
        let shape = if index < boxes { a_box(dice, index)? } else { a_connector(dice, boxes)? };
        let scales = ["0", "[1, 0]", "#", "[#, #]", "1e-7", "[-1, 1]"];
        let moves = [("scale", &scales[..]), ("rotate", &["#"]), ("translate", &["[#, #]"])];
        text += &format!(
            "{{ kind = 'group'{}, shape = [{{ {shape} }}] }},\n",
            some_keys(dice, &moves)?
        );
    }
    if let Ok(scene) = Scene::parse(text + "]") {
        assert_eq!(scene.render().width(), 160);
        assert!(scene.warnings().iter().all(|warning| warning.line().is_some()));
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let dice = &mut Unstructured::new(bytes);
    let _ = if dice.arbitrary().unwrap_or(false) { try_diagram(dice) } else { try_shape(dice) };
});
