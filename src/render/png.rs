//! Any of our SVG pictures as PNG.

use std::io;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree, fontdb};

/// A picture is scaled to a width in this range, in pixels.
const WIDTHS: [f32; 2] = [1520.0, 6000.0];
/// DejaVu Sans has the scripts before this character. The system's fonts take long to list, and serve the others.
const FIRST_FOREIGN: char = '\u{590}';

/// The font is built in, so that a server without fonts still gets labels.
pub fn from_svg(svg: &str) -> io::Result<Vec<u8>> {
    let is_foreign = svg.chars().any(|character| character >= FIRST_FOREIGN && character != '\u{2026}');
    let fonts = FontdbResolver::new(move || {
        let mut fonts = fontdb::Database::new();
        fonts.load_font_data(dejavu::sans::regular().to_vec());
        if is_foreign {
            fonts.load_system_fonts();
        }
        fonts.set_sans_serif_family("DejaVu Sans");
        fonts
    });
    let resolvers = Resolvers { font: &fonts, ..Resolvers::default() };
    let tree = Tree::from_str(svg, &Options::default(), &resolvers).map_err(io::Error::other)?;
    let (width, height) = (tree.size().width(), tree.size().height());
    let scale = width.clamp(WIDTHS[0], WIDTHS[1]) / width;
    let mut pixels = Pixmap::new((scale * width) as u32, (scale * height) as u32)
        .ok_or_else(|| io::Error::other("the picture is too large for PNG"))?;
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixels.as_mut());
    pixels.encode_png().map_err(io::Error::other)
}
