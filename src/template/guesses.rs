//! Names that people bring from other tools, and what to write instead.

use crate::shapes;

/// For an unknown key inside a table.
pub fn for_key(key: &str) -> Option<String> {
    if let Some(kind) = shapes::find_kind(key) {
        return Some(format!(
            "only a group holds other shapes. To TOML, a list below a [header] is a part of that \
             table; move it above the first header, or write [[{kind}]] above each {kind}"
        ));
    }
    let help = match key.to_ascii_lowercase().replace('-', "_").as_str() {
        "opacity" | "alpha" => "give the colour an alpha, as in \"#dc143c80\"",
        "label" | "caption" => {
            "a box or a connector has `text`; beside another shape, add a [[text]]"
        }
        "stroke" | "outline" => "the outline's colour is `color`",
        "stroke_width" | "line_width" | "thickness" => "the outline's width is `width`",
        "shape" => {
            "a box has a `form`, as in `form = \"cylinder\"`; \
             a list of shapes goes in a group, or above the first header"
        }
        "font_size" => "a text's size is `size`",
        "transform" => "put the shape in a [[group]] with `scale`, `rotate` and `translate`",
        "type" | "mark" => "a series has a `form`, as in `form = \"bar\"`",
        "yerr" | "xerr" | "error_bars" => "a series has `error`, or `low` and `high`",
        "axis" | "xlabel" | "ylabel" => "a chart has `axes`, as in `axes.y.title = \"ms\"`",
        _ => return None,
    };
    Some(help.to_owned())
}

/// For an unknown name at the top level.
pub fn for_table(name: &str) -> Option<&'static str> {
    match name.to_ascii_lowercase().as_str() {
        "rectangle" | "square" => Some("did you mean `rect`?"),
        "arrow" => Some("use a [[line]] with `arrow = \"end\"`"),
        "pie" | "slice" => {
            Some("use a [[chart]] whose series has `form = \"pie\"`, or an [[arc]] with a `fill`")
        }
        "picture" | "photo" => Some("did you mean `image`?"),
        "series" | "rule" | "axes" => Some("this is a part of a chart; put it below a [[chart]]"),
        "plot" => Some("did you mean `chart`?"),
        "bezier" => Some("did you mean `curve`?"),
        "node" | "nodes" => Some("did you mean `box`?"),
        "edge" | "edges" => Some("did you mean `connector`?"),
        "label" => Some("did you mean `text`?"),
        _ => None,
    }
}
