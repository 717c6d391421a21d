//! An entry of `font`: one file, or the files of a typeface.

use smol_str::SmolStr;

use super::Value;
use crate::base::{Fault, unknown};

#[derive(Clone, Debug, PartialEq)]
pub struct Family {
    pub regular: SmolStr,
    pub bold: Option<SmolStr>,
    pub italic: Option<SmolStr>,
}

impl Family {
    pub const KEYS: [&str; 3] = ["regular", "bold", "italic"];

    pub fn read(value: &Value) -> Result<Self, Fault> {
        let Some(table) = value.table() else {
            return Ok(Self { regular: value.require_text()?.clone(), bold: None, italic: None });
        };
        let mut files = [None, None, None];
        for entry in &table.0 {
            let index = Self::KEYS.iter().position(|key| key.eq_ignore_ascii_case(&entry.key));
            let index =
                index.ok_or_else(|| unknown("key", &entry.key, &Self::KEYS).at(entry.key_span))?;
            files[index] = Some(entry.value.require_text()?.clone());
        }
        let [Some(regular), bold, italic] = files else {
            let help = "write { regular = \"a.ttf\", bold = \"a-bold.ttf\" }";
            return Err(Fault::new("`regular` is missing", help).at(value.span));
        };
        Ok(Self { regular, bold, italic })
    }

    pub fn is_one_file(&self) -> bool {
        self.bold.is_none() && self.italic.is_none()
    }

    /// Each with its key.
    pub fn files(&self) -> impl Iterator<Item = (&'static str, &SmolStr)> {
        let files = [Some(&self.regular), self.bold.as_ref(), self.italic.as_ref()];
        Self::KEYS.into_iter().zip(files).filter_map(|(key, file)| Some((key, file?)))
    }
}
