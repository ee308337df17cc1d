//! The colours of all pictures and charts.

use plotters::style::RGBColor;

use crate::families::description::{Colour, GROUP_COLOURS};

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
pub const PALETTE: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(60, 60, 60),
];
/// Those that have no meaning of their own in a picture, and two more from Paul Tol's schemes.
const GROUPS: [RGBColor; GROUP_COLOURS] =
    [PALETTE[0], PALETTE[2], PALETTE[3], PALETTE[5], RGBColor(153, 153, 51), RGBColor(102, 51, 170)];
/// Samples of the viridis scale, from the first step to the last.
const SEQUENCE: [[f64; 3]; 5] =
    [[68.0, 1.0, 84.0], [59.0, 82.0, 139.0], [33.0, 145.0, 140.0], [94.0, 201.0, 98.0], [235.0, 205.0, 20.0]];

/// As `#rrggbb`.
pub fn hex(colour: Colour) -> String {
    let RGBColor(red, green, blue) = rgb(colour);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn rgb(colour: Colour) -> RGBColor {
    match colour {
        Colour::Main => PALETTE[0],
        Colour::Alert => PALETTE[1],
        Colour::Contingent => PALETTE[4],
        Colour::Fixed => PALETTE[6],
        Colour::Group(index) => GROUPS[index % GROUPS.len()],
        Colour::Step { index, count } => {
            let place = (4.0 * index as f64 / (count.max(2) - 1) as f64).min(4.0);
            let (below, above) = (SEQUENCE[place as usize], SEQUENCE[place.ceil() as usize]);
            let [red, green, blue] = [0, 1, 2].map(|part| below[part] + place.fract() * (above[part] - below[part]));
            RGBColor(red as u8, green as u8, blue as u8)
        }
    }
}
