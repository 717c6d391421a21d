use proptest::prelude::*;

use super::*;
use crate::raster::testing::seeded;

/// Stripes of black, white and nothing, whose means often lie just between two colours.
fn striped(side: i64) -> Bitmap {
    let shades = [[0, 0, 0, 255], [255; 4], [255, 0, 0, 0], [0, 0, 255, 255]];
    let pixel = |index: i64| shades[(index % 2 + 2 * (index / side / 9 % 2)) as usize];
    Bitmap::new(Point::new(side, side), (0..side * side).map(pixel).collect())
}

fn drawn(bitmap: &Bitmap, transform: Transform, radius: f64) -> Vec<(Point, Color)> {
    let mut pixels = Vec::new();
    let clip = bitmap.area().transformed(transform).pixels();
    bitmap.draw(transform, [radius; 4], clip, |at, color| pixels.push((at, color)));
    pixels
}

fn placed(factor: f64, [x, y]: [i32; 2]) -> Transform {
    let corner = Vector::new(f64::from(x) - 0.5, f64::from(y) - 0.5);
    Transform::scale(factor, factor).then(Transform::translate(corner))
}

#[test]
fn a_second_copy_does_not_read_the_picture_again() {
    let mut bitmap = Bitmap::new(Point::new(70, 70), vec![[10, 20, 30, 255]; 70 * 70]);
    drawn(&bitmap, placed(0.1, [0, 0]), 0.0);
    bitmap.pixels.fill([255; 4]);
    let second = drawn(&bitmap, placed(0.1, [333, -41]), 0.0);
    assert_eq!(second.len(), 7 * 7);
    assert!(second.iter().all(|&(_, color)| color == Color::rgb(10, 20, 30)));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_copy_is_the_same_whatever_was_drawn_before(
        size in 1..12,
        places in prop::collection::vec([-100_000..100_000, -300..300], 4),
        radius in prop_oneof![Just(0.0), 1.0..30.0],
    ) {
        let shared = striped(60);
        for place in places {
            let transform = placed(f64::from(size) / 60.0, place);
            prop_assert_eq!(drawn(&shared, transform, radius), drawn(&striped(60), transform, radius));
        }
    }
}
