//! What the cells of data files mean, seen through `expand`.

use crate::project::*;

/// Runs one expression on `rows`, which are read from `file` with these further keys of `[data]`.
fn run(file: &str, bytes: impl AsRef<[u8]>, keys: &str, expression: &str) -> Run {
    let scene = format!(
        "version = 2\ndata.rows = {{ file = '{file}', {keys} }}\n\
         text = [{{ at = [0, 0], text = '''<{{{{ {expression} }}}}>''' }}]"
    );
    Project::new().with(file, bytes).with("s.toml", scene).run("expand s.toml")
}

#[track_caller]
fn gives(table: &str, expression: &str, expected: &str) -> Run {
    run("t.csv", table, "", expression).exits(0).prints(&format!("<{expected}>"))
}

/// One column, called `v`.
fn column_of(cells: &[&str]) -> String {
    cells
        .iter()
        .enumerate()
        .fold("n,v\n".to_owned(), |table, (n, cell)| format!("{table}{n},\"{cell}\"\n"))
}

const ALL: &str = "rows | map('values') | map('join', '|') | join(' / ') | replace('\\t', ' ')";
const VALUES: &str = "rows | map(attribute='v')";

#[test]
fn the_examples_of_the_manual_are_right() {
    let page = std::fs::read_to_string(format!("{ROOT}/docs/data.md")).unwrap();
    let (table, rest) = page.split_once("```csv\n").unwrap().1.split_once("```").unwrap();
    let examples = rest.lines().skip_while(|line| !line.starts_with("|--")).skip(1);
    let mut count = 0;
    for line in examples.take_while(|line| line.starts_with('|')) {
        let line = line.replace("\\|", "|");
        let quoted = Vec::from_iter(line.split('`').skip(1).step_by(2));
        let (expressions, results) = quoted.split_at(quoted.len() / 2);
        for (expression, result) in expressions.iter().zip(results) {
            gives(table, expression, result);
            count += 1;
        }
    }
    assert!(count > 5);
}

#[test]
fn the_table_is_found() {
    for (table, rows) in [
        (",value\nA,1\nB,2", "1 / 2"),
        ("\"\",\"x\"\n\"1\",10.5", "10.5"),
        ("\"x\",\"y\"\n\"1\",2,3\n\"2\",4,5", "2|3 / 4|5"),
        ("name,city,\nAl,Paris,late\nCy,Oslo,3", "Al|Paris / Cy|Oslo"),
        ("# exported 2024-01-02, by Ann\nname,value\nA,1", "A|1"),
        ("# exported, by Ann\nname,city\nA,Oslo", "A|Oslo"),
        ("Sales by region, 2024\nname,value\nA,1", "A|1"),
        (
            "\"Data Source\",\"X\",\n\n\"Name\",\"Code\",\"2020\",\"2021\",\n\"A\",\"a\",\"1\",\"2\",",
            "A|a|1|2",
        ),
        ("name,value\nA,unknown\nB,2\nC,3", "A|unknown / B|2 / C|3"),
        ("name,value\n\nA,1\n\nB,2\n", "A|1 / B|2"),
        ("# of users,name\n12,A", "12|A"),
        ("color,name\n#ff0000,red\n#00f", "#ff0000|red / #00f|"),
        ("name\nAl\nSmith, John\nBo", "Al / Smith, John / Bo"),
        ("price\n$1,200\n$3,400", "$1,200 / $3,400"),
        (
            "a\tb\n\"open\t1\nx\t12\"\n\"Hi\" she said\t3",
            "\\\"open|1 / x|12\\\" / \\\"Hi\\\" she said|3",
        ),
        ("a, b, c\nAnn, \"Paris, TX\", 1", "Ann|Paris, TX|1"),
        ("\"a\",\"b\"\n\"Al\",\"1\",\n\"Bo\",\"2\",", "Al|1 / Bo|2"),
        ("name, score\nAl,absent\nBo,3\nCy,4", "Al|absent / Bo|3 / Cy|4"),
        ("Country, 2020\nFR,NA\nDE,3", "FR|NA / DE|3"),
        ("name,score\nAl,1\n\nBo,dnf\nCy,4\nDi,5", "Al|1 / Bo|dnf / Cy|4 / Di|5"),
        ("name,score\n\nAl,absent\nBo,3\nCy,4", "Al|absent / Bo|3 / Cy|4"),
        ("id\tnote\n1\t\"a\tb\nc\"\n2\td", "1|a b\\nc / 2|d"),
        ("title,year\nAlien,1979\nDune: Part Two", "Alien|1979 / Dune: Part Two|"),
        ("task,owner\nA,x\n\nBuy milk", "A|x / Buy milk|"),
        ("tag\nzero\n# one", "zero / # one"),
        ("a|b\n1|2", "1|2"),
        ("tags\na|b\nc|d", "a|b / c|d"),
        ("a,b,b\n1,2,3", "1|2|3"),
    ] {
        assert_eq!(gives(table, ALL, rows).err, "", "{table}");
    }
}

#[test]
fn a_line_that_is_no_row_is_named_and_is_no_warning() {
    gives("name,value\nA,1\nB,2\n\nSource: ONS", ALL, "A|1 / B|2").says("note: ").says("t.csv:5:1");
    gives("name,value\nA,1\n# checked by Ann\nB,2", ALL, "A|1 / B|2").says("t.csv:3:1");
    gives("a;b\nA;1\n____;\n.. = not available;\n© Office;", ALL, "A|1")
        .says("likewise 2 more lines");
    gives("Staff\nname,city\nAl,Oslo", ALL, "Al|Oslo").says("`header = 1` or `header = 2`");
    let scene = "version = 2\ndata.rows = 't.csv'\noutput.for = 'row in rows'\ncanvas = { width = 9, height = 9 }";
    let project =
        Project::new().with("t.csv", "a,b\nA,1\nB,2\n\nSource: ONS").with("s.toml", scene);
    assert_eq!(project.run("render s.toml --strict").exits(0).err.matches("footnote").count(), 1);
}

#[test]
fn cells_that_are_spelt_differently_are_different_keys() {
    for cells in [["182891173641581480", "182891173641581481"], ["1.1", "1.10"], ["007", "7"]] {
        let expression = format!(
            "[rows | groupby('v') | length, {VALUES} | unique | length, rows | selectattr('v', 'eq', rows[1].v) | length]"
        );
        gives(&column_of(&cells), &expression, "[2, 2, 1]");
    }
    let ids = column_of(&["9007199254740992", "9007199254740993"]);
    gives(&ids, "rows | selectattr('v', 'eq', 9007199254740993) | join(' ', 'n')", "1");
    gives(&ids, "rows | selectattr('v', 'eq', 9007199254740992) | join(' ', 'n')", "0");
    gives(&column_of(&["10", "10.0"]), "rows[0].v == rows[1].v", "true");
    gives(&column_of(&["Oslo", "oslo"]), "rows | groupby('v') | length", "1");
}

#[test]
fn every_way_to_order_a_column_agrees() {
    for rising in [
        ["9%", "10%", "100%"],
        ["9 kg", "10 kg", "100 kg"],
        ["1 day", "3 days", "10 days"],
        ["1999-00", "2000-01", "2001-02"],
        ["-$5", "$900", "$1,200"],
        ["900 €", "1.200 €", "11.000 €"],
        ["182891173641581479", "182891173641581480", "182891173641581481"],
        ["28/02/2026", "03/04/2026", "01/01/2027"],
        ["2/28/2026", "3/4/2026 9:05 AM", "3/4/2026 1:00 PM"],
        ["30 Dec 2025", "March 3, 2026", "1 Apr 2026"],
        ["2026-01-01T10:00+02:00", "2026-01-01T09:00Z", "2026-01-01T04:30-05:00"],
    ] {
        let [low, middle, high] = rising;
        let all = format!(
            "[{VALUES} | sort, {VALUES} | min, {VALUES} | max, rows[0].v > rows[1].v, rows[0].v < rows[2].v]"
        );
        let expected = format!("[[{low}, {middle}, {high}], {low}, {high}, true, true]");
        gives(&column_of(&[middle, low, high]), &all, &expected);
        let json = format!(r#"[{{"v": "{middle}"}}, {{"v": "{low}"}}, {{"v": "{high}"}}]"#);
        run("t.json", json, "", &all).exits(0).prints(&expected);
    }
    gives(
        &column_of(&["10 kg"]),
        "[rows[0].v > '9 kg', rows[0].v * 2, rows[0].v + '!', rows[0].v[:2]]",
        "[true, 20, 10 kg!, 10]",
    );
}

#[test]
fn missing_values_are_last_either_way() {
    let table = column_of(&["NA", "2", "", "10", "-"]);
    gives(&table, &format!("{VALUES} | sort | join(' ')"), "2 10 NA  -");
    gives(&table, &format!("{VALUES} | sort(reverse=true) | join(' ')"), "10 2 NA  -");
    gives(
        &table,
        &format!("[{VALUES} | max, rows | selectattr('v', 'missing') | length]"),
        "[10, 3]",
    );
    gives(&column_of(&["NA", "DE", "FR"]), "rows[0].v is missing", "false");
}

#[test]
fn dates_are_calculated_with_and_printed() {
    let table = column_of(&["28 Feb 2024", "2024-03-01T12:00"]);
    gives(
        &table,
        "[rows[1].v - rows[0].v, rows[0].v + 2, rows[0].v == '2024-02-28']",
        "[2.5, 2024-03-01, true]",
    );
    gives(&table, "rows[0].v | date('%a %-d %B %Y, day %j')", "Wed 28 February 2024, day 059");
    gives(&table, "remap('2024-02-29', [rows[0].v, rows[1].v], [0, 100])", "40");
    gives(&table, "1000000000 | date('%F %T %Z')", "2001-09-09 01:46:40 UTC");
    run("t.csv", "v\n46000", "", "rows[0].v | date('%F')").refuses("'1899-12-30'");
    gives("v\n46000", "('1899-12-30' + rows[0].v) | date('%F')", "2025-12-09");
    run("t.toml", "a = 2026-03-01\nb = 2026-01-01T00:00:00Z", "", "rows.a - rows.b").prints("<59>");
}

#[test]
fn a_unit_can_still_be_taken_off_by_hand() {
    gives(&column_of(&["$1,200"]), "rows[0].v | replace('$', '') | float(0)", "1200");
    gives(&column_of(&["1.200 €"]), "rows[0].v | replace('€', '') | trim | float", "1200");
    gives(&column_of(&["-5%"]), "rows[0].v | replace('-', '') | replace('%', '') | float", "5");
    run("t.json", r#"[{"a": "5px", "b": ""}]"#, "", "rows[0].a + rows[0].b + rows[0].a")
        .prints("<5px5px>");
    run("t.json", r#"["9 kg", "100 kg"]"#, "", "rows | max").prints("<100 kg>");
}

/// The help must hold `advice`, and with that as the keys of `[data]` the result must be right.
#[test]
fn every_help_that_names_a_key_works() {
    for (file, bytes, expression, advice, expected) in [
        ("t.csv", &b"v,w\n\"1,234\",x"[..], "rows[0].v + 0", "decimal = \".\"", "1234"),
        ("t.csv", b"v,w\n\"1,234\",x", "rows[0].v + 0", "decimal = \",\"", "1.234"),
        ("t.csv", b"v\n03/04/2026", "rows[0].v | date('%b')", "dates = \"dmy\"", "Apr"),
        ("t.csv", b"v\n03/04/2026", "rows[0].v > '2026-03-20'", "dates = \"mdy\"", "false"),
        ("t.csv", b"name\nSmith, John\nDoe, Jane", "rows[0].name", "header = 1", "Smith, John"),
        ("t.csv", b"Staff\nname, city\nAl, Oslo", "rows[0].city", "header = 2", "Oslo"),
        ("t.csv", b"A,5\nB,2", "rows[0][1]", "header = false", "5"),
        (
            "Cargo.lock",
            b"version = 4\n[[package]]\nname = 'a'",
            "rows.version",
            "format = \"toml\"",
            "4",
        ),
    ] {
        run(file, bytes, "", expression).refuses(advice);
        run(file, bytes, advice, expression).exits(0).prints(&format!("<{expected}>"));
    }
    let moscow = b"v\n\xcc\xee\xf1\xea\xe2\xe0";
    run("t.csv", moscow, "", "rows[0].v").refuses("`encoding`");
    run("t.csv", moscow, "encoding = 'windows-1251'", "rows[0].v").prints("<Москва>");
    run("t.dat", "a b\n1 2", "separator = ' '", "rows[0].b").prints("<2>");
}

/// Each has a faulty expression, a piece of its help, the expression with that piece, and the result.
#[test]
fn every_help_that_suggests_an_expression_works() {
    let table = "v,w,day,mixed,b,b\nNA,x,2026-01-11,9 kg,1,2\n4,5,2026-01-12,900 g,3,4";
    for (faulty, advice, followed, expected) in [
        ("rows[0].v + 1", "| default(0)", "(rows[0].v ...) + 1", "1"),
        ("rows[0].v + 1", "is not missing", "rows[0].v + 1 if rows[0].v ...", ""),
        ("rows | sum('v')", "| reject('missing')", "rows | map(attribute='v') ... | sum", "4"),
        ("rows[0].w + 1", "| float(0)", "(rows[0].w ...) + 1", "1"),
        ("rows | sum('w')", "| select('number')", "rows | map(attribute='w') ... | sum", "5"),
        ("rows[0].w + 1", "~", "rows[0].w ... 1", "x1"),
        ("rows[0].day * 2", "- '2026-01-01'", "(rows[0].day ...) * 2", "20"),
        (
            "rows[0].mixed > rows[1].mixed",
            "| string",
            "(rows[0].mixed ...) < (rows[1].mixed ...)",
            "true",
        ),
        ("rows[0].b", "[1]", "rows[0]...", "x"),
        ("rows[0].day | date('%!')", "date('%-d %b %Y')", "rows[0].day | ...", "11 Jan 2026"),
        ("'1,200' | float(0)", "| replace(',', '')", "'1,200' ... | float", "1200"),
        ("'x' | float", "| float(0)", "'x' ...", "0"),
        ("'12' - 1", "| float", "('12' ...) - 1", "11"),
        ("none + 1", "| default(0)", "(none ...) + 1", "1"),
        ("[] | max", "| default(0)", "[] | max ...", "0"),
        ("[] | mean", "| default(0)", "[] | mean ...", "0"),
        ("[1, 2][0.5]", "| int", "[1, 2][0.5 ...]", "1"),
        ("1 / 0", " if b else 0", "1 / 0 if 0 else 0", "0"),
        ("2 ^ 3", " ** ", "2...3", "8"),
        ("2.5 | format('%.1f')", "'%.1f' | format(", "...2.5)", "2.5"),
        ("3 | list", "range(", "...3) | list", "[0, 1, 2]"),
    ] {
        run("t.csv", table, "", faulty).refuses(advice);
        gives(table, &followed.replace("...", advice), expected);
    }
    run("t.csv", table, "", "rows | sort(attribute='mixed')")
        .refuses("row 2 has `9 kg`, and row 3 has `900 g`");
}

#[test]
fn a_key_that_is_left_unwritten_keeps_the_included_or_the_usual_value() {
    let theme = "version = 2\ndefaults = { color = 'teal', line_algorithm = 'dda', circle_algorithm = 'wu' }\n\
                 components.dot = { vars.r = 7, circle = [{ center = [0, 0], radius = 'r' }] }";
    let scene = "version = 2\ninclude = 'theme.toml'\nvars.alert = false\n\
                 defaults = { color = \"{{ 'red' if alert }}\", algorithm = 'andres' }\n\
                 group = [{ use = 'dot', vars.r = '{{ 9 if alert }}' }]";
    let project = Project::new().with("theme.toml", theme).with("s.toml", scene);
    let run = project.run("expand s.toml").prints("#008080").prints("radius = 7").prints("\"dda\"");
    assert!(!run.out.contains("wu"), "{}", run.out);
    project.run("expand s.toml --set alert=true").prints("#ff0000").prints("radius = 9");
}

/// Reading every row at every turn would pass the limit of steps or of turns.
#[test]
fn loops_do_not_read_every_row_again() {
    let rows = (0..20_000).fold("g,y\n".to_owned(), |rows, n| format!("{rows}g{},{n}\n", n % 1000));
    let scene = r#"
        version = 2
        data.rows = "t.csv"
        canvas = { width = 9, height = 9 }
        [[group]]
        for = "row in rows"
        if = "row.y == rows | map(attribute='y') | max and rows | selectattr('g', 'eq', row.g) | length == 20"
        text = [{ at = [0, 0], text = "greatest {{ row.y }}" }]
        [[group]]
        for = "key in rows | map(attribute='g') | unique"
        vars.total = "{{ rows | selectattr('g', 'eq', key) | sum('y') }}"
        text = [{ for = "row in rows if row.g == key and row.y == 1007", at = [0, 0], text = "{{ key }} {{ total }}" }]
    "#;
    let project = Project::new().with("t.csv", rows).with("s.toml", scene);
    project.run("expand s.toml").exits(0).prints("greatest 19999").prints("g7 190140");
}
