//! Parsing in pieces against parsing whole.

use proptest::prelude::*;

use super::*;
use crate::error::Place;
use crate::keyword::Keyword;
use crate::raster::testing::seeded;
use crate::scene::{Kind, Viewport};

const CANVAS: &str = "[canvas]\nwidth = 9\nheight = 9\n";

const SOUND: &[&str] = &[
    "[[line]]\nfrom = [0, 0]\nto = [5, 3]\n",
    "[[line]] # [[circle]]\r\nfrom = [1, 0]\r\nto = [2, 8]\r\nstyle = 's'\r\n",
    "  [[ circle ]]\ncenter = [4, 4]\nradius = 3\n\n",
    "[[\"line\"]]\nfrom = [2, 2]\nto = [7, 7]\n",
    "[[LINE]]\nfrom = [3, 2]\nto = [7, 7]\nname = '[[line]]'\n",
    "[[text]]\nat = [0, 0]\ntext = \"\"\"\n[[line]]\né [canvas]\n\"\"\"\n",
    "[[text]]\nat = [0, 0]\ntext = '''\n[[circle]]\n\"\"\"\n'''\n",
    "[[polyline]]\npoints =\t[\n[0, 0], # ]\n[4, 4],\n]\n",
    "# [[line]] \"\n",
];

const FAULTY: &[&str] = &[
    CANVAS,
    "[defaults]\ncolor = 'red'\n",
    "[styles.s]\nwidth = 2\n",
    "[styles.t]\nwdith = 2\n",
    "[line]\nfrom = [0, 0]\n",
    "[line.sub]\na = 1\n",
    "[line.from]\n",
    "[[circle.sub]]\n",
    "[\"circle\".radius.x]\n",
    "[[lines]]\n",
    "[[canvas]]\n",
    "[[line]]\n",
    "[[circle]]\ncenter = [1, 1]\nraduis = 2\n",
    "[[polygon]]\npoints = [\n[[line]]\n]\n",
    "line = [{ from = [0, 0], to = [1, 1] }]\n",
    "version = 2\n",
    "from = [0, 0]\n",
    "to = [1,\n",
    "to =\n",
    "to = {\n",
    "name = \"open\n",
    "name = '''\n",
    "name = \"\\q\"\n",
    "[[line]\n",
    "[[line]] x\n",
    "]\n",
    "[\n",
    "radius",
    "\r",
];

fn outcome(
    source: &str,
    piece_bytes: Option<usize>,
) -> Result<(Viewport, Vec<(Kind, Option<Place>)>), Error> {
    parse_text(source, None, piece_bytes).map(|scene| {
        (scene.viewport, scene.items.iter().map(|item| (item.kind, item.place)).collect())
    })
}

#[test]
fn a_large_scene_is_cut_into_many_small_runs() {
    let source = CANVAS.to_owned() + &SOUND[0].repeat(10_000);
    let (frame, runs) = pieces::cut(&source, 1000);
    assert_eq!(frame.text, CANVAS.to_owned() + SOUND[0]);
    assert!(runs.len() > 300 && runs.iter().all(|run| run.text.len() < 1100));
    assert!(runs.len() > PIECES_AT_ONCE && outcome(&source, Some(1000)) == outcome(&source, None));
}

#[test]
fn every_key_that_a_shape_takes_has_a_field() {
    for &kind in Kind::ALL {
        let fields: Vec<_> = fields::of_shape(kind).iter().map(|field| field.name()).collect();
        assert_eq!(fields, kind.keys().collect::<Vec<_>>());
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn pieces_give_the_same_scene(
        mut parts in prop::collection::vec(prop::sample::select(SOUND), 0..30),
        places: [prop::sample::Index; 2],
        piece_bytes in prop_oneof![1..8_usize, 8..200_usize],
    ) {
        for (place, settings) in places.iter().zip([CANVAS, "[styles.s]\ncolor = 'red'\n"]) {
            parts.insert(place.index(parts.len() + 1), settings);
        }
        let source = parts.concat();
        let whole = outcome(&source, None);
        prop_assert!(whole.is_ok(), "{:?}", whole);
        prop_assert_eq!(outcome(&source, Some(piece_bytes)), whole);
    }

    #[test]
    fn pieces_give_the_same_errors(
        parts in prop::collection::vec(
            prop_oneof![5 => prop::sample::select(SOUND), 1 => prop::sample::select(FAULTY)],
            0..70,
        ),
        piece_bytes in prop_oneof![1..8_usize, 8..200_usize],
    ) {
        let source = parts.concat() + CANVAS;
        prop_assert_eq!(outcome(&source, Some(piece_bytes)), outcome(&source, None), "{}", source);
    }
}
