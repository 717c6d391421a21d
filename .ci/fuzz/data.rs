//! Any bytes as a data file give rows whose cells can all be read, or an error that prints.

#![no_main]
#![allow(clippy::disallowed_methods)]

use rastrum::Template;

const SCENE: &str = r#"
version = 2
canvas = { width = 1, height = 1 }
[[group]]
for = "row in rows"
group = [{ for = "key, cell in row", vars = { text = "{{ cell | string }}", sum = "{{ cell + 1 }}" } }]
"#;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((form, bytes)) = bytes.split_first() else { return };
    let extension = ["csv", "json", "jsonl", "txt"][usize::from(form % 4)];
    let folder = std::env::temp_dir();
    let file = folder.join(format!("rastrum-fuzz-{}.{extension}", std::process::id()));
    std::fs::write(&file, bytes).expect("the temporary folder can be written");
    let template = Template::parse(format!("data.rows = {file:?}{SCENE}")).root(folder);
    if let Err(error) = template.scenes().and_then(|scenes| scenes.collect::<Result<Vec<_>, _>>()) {
        assert!(error.to_string().chars().all(|shown| shown == '\n' || !shown.is_control()));
    }
});
