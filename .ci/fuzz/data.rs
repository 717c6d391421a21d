//! Any bytes as a data file give rows whose cells can all be read, or an error that prints.

#![no_main]

use rastrum::{Files, Template};

const OPTIONS: [&str; 8] = [
    "",
    "",
    "",
    "header = false",
    "header = 2",
    "decimal = ','",
    "dates = 'dmy'",
    "encoding = 'shift_jis'",
];
/// Each is tried on every cell and every column, since the first fault ends an image.
const OF_A_CELL: [&str; 4] =
    ["cell + 1", "cell | date('%c %j %s')", "cell > '2026-01-01'", "cell is missing"];
const OF_A_COLUMN: [&str; 3] =
    ["sort(attribute=key)", "groupby(key)", "selectattr(key, 'eq', cell) | length"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [form, chosen, bytes @ ..] = bytes else { return };
    let file =
        format!("t.{}", ["csv", "csv", "json", "jsonl", "txt", "dat"][usize::from(form % 6)]);
    let options = OPTIONS[usize::from(form / 6) % OPTIONS.len()];
    let (of_a_cell, of_a_column) =
        (OF_A_CELL[usize::from(chosen % 4)], OF_A_COLUMN[usize::from(chosen / 4 % 3)]);
    let scene = format!(
        r#"
        version = 2
        data.rows = {{ file = "{file}", {options} }}
        canvas = {{ width = 1, height = 1 }}
        [[group]]
        for = "row in rows[:4]"
        group = [
          {{ for = "key, cell in row", vars.a = "{{{{ {of_a_cell} }}}}" }},
          {{ for = "key, cell in row", vars.a = "{{{{ rows | {of_a_column} }}}}" }},
        ]"#
    );
    let template = Template::parse(scene).files(Files::none().with(file, bytes));
    if let Err(error) = template.scenes().and_then(|scenes| scenes.collect::<Result<Vec<_>, _>>()) {
        assert!(error.to_string().chars().all(|shown| shown == '\n' || !shown.is_control()));
    }
});
