//! Pictures with too many cells for SVG.

use base64::Engine;
use plotters::style::RGBColor;

use super::plot;

pub(super) struct Raster {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

impl Raster {
    pub(super) fn new(width: usize, height: usize, RGBColor(red, green, blue): RGBColor) -> Self {
        Self { width, pixels: vec![[red, green, blue]; width * height] }
    }

    /// Fills a rectangle, which is cut off at the picture's edges.
    pub(super) fn fill(&mut self, corner: [usize; 2], size: [usize; 2], colour: RGBColor) {
        let ([left, top], [width, height], RGBColor(red, green, blue)) = (corner, size, colour);
        for line in self.pixels.chunks_mut(self.width).skip(top).take(height) {
            line.iter_mut().skip(left).take(width).for_each(|pixel| *pixel = [red, green, blue]);
        }
    }

    pub(super) fn data_address(&self) -> String {
        let size = (self.width as u32, (self.pixels.len() / self.width) as u32);
        let png = plot::png(self.pixels.as_flattened(), size);
        format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(png))
    }
}
