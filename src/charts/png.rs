//! A picture in SVG, drawn as PNG.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree, fontdb};

use crate::error::{Error, Result};

/// Pixels for each unit of the picture, as in the page's PNG.
const SCALE: f32 = 4.0;
/// A picture of very many panels is drawn smaller, so as to stay within this.
const MOST_PIXELS: f32 = 6e7;
/// The first that is installed stands for `sans-serif`. All but the last have Helvetica's widths.
const FAMILIES: [&str; 6] = [
    "Helvetica",
    "Arial",
    "Liberation Sans",
    "Arimo",
    "Nimbus Sans",
    "DejaVu Sans",
];

pub fn draw(svg: &str) -> Result<Vec<u8>> {
    let mut fonts = fontdb::Database::new();
    fonts.load_system_fonts();
    let is_installed = |family: &&str| {
        fonts
            .faces()
            .any(|face| face.families.iter().any(|name| name.0 == *family))
    };
    // Without a font, the text would be left out in silence.
    let family = FAMILIES.into_iter().find(is_installed).ok_or_else(|| {
        Error::refusal(format!(
            "a PNG needs one of these fonts, and none is installed: {}",
            FAMILIES.join(", ")
        ))
    })?;
    fonts.set_sans_serif_family(family);
    let fonts = FontdbResolver::new(move || fonts);
    let resolvers = Resolvers {
        font: &fonts,
        ..Resolvers::default()
    };
    let tree = Tree::from_str(svg, &Options::default(), &resolvers)
        .map_err(|error| Error::refusal(error.to_string()))?;
    let [width, height] = [tree.size().width(), tree.size().height()];
    let scale = SCALE.min((MOST_PIXELS / (width * height)).sqrt());
    let pixels = Pixmap::new(
        (width * scale).ceil() as u32,
        (height * scale).ceil() as u32,
    );
    let mut pixels = pixels.expect("it is neither empty nor too large");
    resvg::render(
        &tree,
        Transform::from_scale(scale, scale),
        &mut pixels.as_mut(),
    );
    Ok(pixels.encode_png().expect("memory can be written"))
}
