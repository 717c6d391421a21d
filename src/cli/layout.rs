//! `rastrum layout`

use clap::Args;

use super::expand;
use super::report::layout;
use crate::base::Error;

#[derive(Args)]
#[group(id = "layout")]
pub struct Arguments {
    #[command(flatten)]
    scene: expand::Arguments,

    /// Give the places in the image that `render --scale` draws
    #[arg(long, value_name = "N")]
    scale: Option<f64>,
}

impl Arguments {
    pub fn text(&self) -> Result<String, Error> {
        let (_, scene) = self.scene.first_image(|scene, _| {
            self.scale.map_or(Ok(()), |scale| scene.override_scale(scale))
        })?;
        Ok(format!("{}\n", layout::json(&scene)))
    }
}
