//! This reader, folded and whole, against the `toml` crate.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::*;
use crate::raster::testing::seeded;

const SOUND: &[&str] = &[
    "[[line]]\nfrom = [0, 0]\nto = [5, 3]\n",
    "[[line]] # [[circle]]\r\nfrom = [1, -0]\r\nto = [2.5, 8e1]\r\nstyle = 's'\r\n",
    "  [[ circle ]]\ncenter = [4, 4]\nradius = 0x1_f\n\n",
    "[[\"line\"]]\nfrom.x = +2\nfrom . 'y' = 1979-05-27 07:32:00Z\n",
    "[[line]]\n[line.sub]\na = true\n[[line.more]]\n[[line.more]]\nb = inf\n",
    "[[text]]\ntext = \"\"\"\n[[line]]\né [canvas] \\u00e9\n\"\"\"\n",
    "[[text]]\ntext = '''\n[[circle]]\n\"\"\"\n'''\n",
    "[[polyline]]\npoints =\t[\n[0, 0], # ]\n[4, 4.25], [1, 2, 3], [1e10, 0],\n]\n",
    "[[group]]\nshape = [{ a = 1, b.c = [{}, { d = [[1, 2]] }] }, {\n e = '',\n}]\n",
    "[[rect]]\na = -12\nb = [-0, 999999999]\nc = \"# é]\"\n\n",
    "[[rect]]\na = 7\nab = [10, -2]\nb = \"x [\"\n[[line]]\n[rect.sub]\na = 1\n",
    "# [[line]] \"\n",
];

const TABLE_LINES: &[&str] = &[
    "[a]\n",
    "[a.b]\n",
    "[a.b.c]\n",
    "[[a]]\n",
    "[[a.b]]\n",
    "[b]\n",
    "a = 1\n",
    "b = {}\n",
    "a.b = 1\n",
    "b.c = 1\n",
    "b.c.d = 1\n",
    "b.d = []\n",
    "c = [{}]\n",
    "a.b.c = 2\n",
];

const FRAGMENTS: &[&str] = &[
    "a = {", "c = [", "a = ", "b", "=", "]", "}", ",", ".", "\n", "\r", " ", "#", "\"", "'", "'''",
    "\\q", "01", "1", "-", "_", "e", "\u{7f}", "é",
];

fn read(text: &str, fold_after: usize) -> Result<toml::Value, Fault> {
    let file = TextFile::alone(None, text.to_owned());
    let table = Parser::new(&file, 0, fold_after).document()?;
    Ok(plain(&Value { span: file.span(0..0), data: Data::Table(table) }))
}

fn plain(value: &Value) -> toml::Value {
    if let Some(table) = value.table() {
        let entries = table.0.iter().map(|entry| (entry.key.to_string(), plain(&entry.value)));
        return toml::Value::Table(entries.collect());
    }
    match &value.data {
        Data::Text(text) => text.as_str().into(),
        Data::Integer(integer) => (*integer).into(),
        Data::Float(float) => (*float).into(),
        Data::Flag(flag) => (*flag).into(),
        Data::Date(date) => toml::Value::Datetime(date.parse().unwrap()),
        _ => toml::Value::Array(value.list().unwrap().iter().map(plain).collect()),
    }
}

fn assert_agrees(text: &str) -> Result<(), TestCaseError> {
    let whole = read(text, usize::MAX);
    let expected = text.parse().ok().map(toml::Value::Table);
    prop_assert_eq!(whole.as_ref().ok(), expected.as_ref(), "{}", text);
    prop_assert_eq!(read(text, 0), whole, "{}", text);
    Ok(())
}

#[test]
fn a_long_list_keeps_only_the_places_of_its_tables() {
    let inline = format!("line = [{}]", "{ from = [0, 0], to = [5, 3] },".repeat(10_000));
    for text in [inline, SOUND[0].repeat(10_000)] {
        let root = parse(&TextFile::alone(None, text)).unwrap();
        let tables = root.get("line").unwrap().list().unwrap();
        let folded = tables.iter().filter(|table| matches!(table.data, Data::Folded(_)));
        assert!(folded.count() > 7_500);
        assert_eq!(plain(&tables[9_999]), plain(&tables[0]));
    }
}

#[test]
fn the_quick_path_gives_the_places_that_the_parser_does() {
    let parsed = |text: String| format!("{:?}", parse(&TextFile::alone(None, text)));
    for line in ["to = [-12, 345]", "radius = 70", "color = \"#fff\"", "text = \"\"", "[[line]]"] {
        // A trailing space makes the quick path give up.
        assert_eq!(parsed(format!("{line}\n")), parsed(format!("{line} \n")));
    }
}

#[test]
fn a_key_is_unique_in_a_large_table_too() {
    let keys: String = (0..100).map(|index| format!("k{index} = 1\n")).collect();
    assert!(read(&keys, 0).is_ok());
    for again in ["k3 = 2", "k99 = 2"] {
        assert!(read(&(keys.clone() + again), 0).unwrap_err().message.contains("given twice"));
    }
}

#[test]
fn endless_nesting_is_refused() {
    for text in
        ["a = ".to_owned() + &"[".repeat(99_999), "a.".repeat(99_999), "a.b = {".repeat(999)]
    {
        assert!(read(&text, 0).unwrap_err().message.contains("too deeply"));
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn sound_documents_have_the_same_values(
        parts in prop::collection::vec(select(SOUND), 0..12),
    ) {
        prop_assert!(read(&parts.concat(), 0).is_ok());
        assert_agrees(&parts.concat())?;
    }

    #[test]
    fn tables_follow_the_same_rules(
        parts in prop::collection::vec(select(TABLE_LINES), 0..6),
    ) {
        assert_agrees(&parts.concat())?;
    }

    #[test]
    fn damage_is_judged_alike(
        sound in select(SOUND),
        damage in prop::collection::vec((any::<Index>(), select([TABLE_LINES, FRAGMENTS].concat())), 1..3),
    ) {
        let mut text = sound.to_owned();
        for (at, fragment) in damage {
            text.insert_str(text.floor_char_boundary(at.index(text.len() + 1)), fragment);
        }
        assert_agrees(&text)?;
    }
}
