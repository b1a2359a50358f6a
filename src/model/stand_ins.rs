//! Distinct glyphs and colours for tiles that were given none.

use rustc_hash::FxHashSet;

use super::Color;

/// Hands out glyphs and colours that are not in use yet.
pub(crate) struct StandIns {
    glyphs: FxHashSet<char>,
    colors: FxHashSet<Color>,
    spare_glyphs: Box<dyn Iterator<Item = char>>,
    next_color: u32,
}

impl StandIns {
    pub(crate) fn avoiding(
        glyphs: impl IntoIterator<Item = char>,
        colors: impl IntoIterator<Item = Color>,
    ) -> Self {
        let ascii = "#.o+x*=%@~:&$".chars().chain('A'..='Z').chain('a'..='z').chain('0'..='9');
        let beyond = ('\u{c0}'..='\u{2af}').chain('\u{4e00}'..='\u{9fff}').chain('\u{20000}'..);
        Self {
            glyphs: glyphs.into_iter().collect(),
            colors: colors.into_iter().collect(),
            spare_glyphs: Box::new(ascii.chain(beyond)),
            next_color: 0,
        }
    }

    /// The first letter of `name` if that is free.
    pub(crate) fn glyph(&mut self, name: &str) -> char {
        let initial = name.chars().next().filter(char::is_ascii_alphanumeric);
        let mut candidates = initial.into_iter().chain(&mut self.spare_glyphs);
        candidates.find(|&glyph| self.glyphs.insert(glyph)).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    pub(crate) fn color(&mut self) -> Color {
        const FIRST: [u32; 10] = [
            0x2b3a55, 0xe8dcc0, 0x4f9d69, 0xc8553d, 0x4d8fd1, 0xf2b134, 0x8e5ea2, 0x5fc9c0,
            0x8a5a35, 0xe58fb0,
        ];
        loop {
            // An odd multiplier visits every 24-bit colour, in far-apart steps.
            let scattered = self.next_color.wrapping_mul(0x9e_3779);
            let packed = FIRST.get(self.next_color as usize).copied().unwrap_or(scattered);
            self.next_color += 1;
            let [_, red, green, blue] = packed.to_be_bytes();
            if self.colors.insert(Color::rgb(red, green, blue)) {
                return Color::rgb(red, green, blue);
            }
        }
    }
}
