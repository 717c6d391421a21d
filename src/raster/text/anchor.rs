//! The nine places on a box by which it can be put somewhere.

use crate::base::{Point, Vector, keywords};

keywords! {
    /// The place on the box of a text or a picture that is put at its position.
    #[derive(Default)]
    pub enum Anchor as "anchor" {
        /// The top left corner.
        #[default]
        TopLeft = "top-left",
        /// The middle of the top side.
        Top = "top" | "top-center" | "top-centre",
        /// The top right corner.
        TopRight = "top-right",
        /// The middle of the left side.
        Left = "left" | "center-left" | "centre-left" | "middle-left",
        /// The centre.
        Center = "center" | "centre" | "middle",
        /// The middle of the right side.
        Right = "right" | "center-right" | "centre-right" | "middle-right",
        /// The bottom left corner.
        BottomLeft = "bottom-left",
        /// The middle of the bottom side.
        Bottom = "bottom" | "bottom-center" | "bottom-centre",
        /// The bottom right corner.
        BottomRight = "bottom-right",
    }
}

impl Anchor {
    /// From the middle of a box toward it: -1, 0 or 1 along each axis, with y down.
    pub(crate) fn leaning(self) -> Vector {
        Vector::new(f64::from(self as u8 % 3) - 1.0, f64::from(self as u8 / 3) - 1.0)
    }

    /// The top left pixel of a box of `size` whose anchor pixel is the origin.
    pub(crate) fn corner(self, size: Point) -> Point {
        let (column, row) = (self as usize % 3, self as usize / 3);
        Point::new([0, -size.x / 2, 1 - size.x][column], [0, -size.y / 2, 1 - size.y][row])
    }
}
