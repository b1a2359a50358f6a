//! A map in a terminal with 24-bit colour.

use crate::{Map, Picture, TileInfo};

const RESET: &str = "\x1b[0m";

/// Draws `map` with ANSI colours for a terminal that is `columns` wide.
///
/// Each cell is its glyph on its tile's mean colour, two columns wide if that fits, so that it
/// looks square. A map of nothing but colours is drawn in blocks.
pub fn terminal(map: &Map, columns: usize) -> String {
    let is_roomy = 2 * map.topology().width() <= columns;
    let is_color = |info: &TileInfo| info.name().starts_with('#') && info.name().len() > 1;
    let has_glyphs = !map.model().tiles().all(|(_, info)| is_color(info));
    if !has_glyphs && !is_roomy {
        return half_blocks(map);
    }
    let draw = |info: &TileInfo| {
        let [red, green, blue] = mean_color(info.picture());
        let ink = if 3 * red + 6 * green + blue > 1200 { "20;20;20" } else { "225;225;225" };
        let glyph = if has_glyphs { info.glyph() } else { ' ' };
        let filler = is_roomy.then(|| continuation(glyph)).map_or(String::new(), String::from);
        format!("\x1b[48;2;{red};{green};{blue};38;2;{ink}m{glyph}{filler}")
    };
    let cells: Vec<String> = map.model().tiles().map(|(_, info)| draw(info)).collect();
    map.rows()
        .flat_map(|row| row.iter().map(|tile| cells[tile.index()].as_str()).chain([RESET, "\n"]))
        .collect()
}

/// What to put east of `glyph` so that drawn lines stay joined.
fn continuation(glyph: char) -> char {
    match glyph {
        '─' | '┌' | '└' | '├' | '┬' | '┴' | '┼' | '╭' | '╰' | '╶' | '╫' => {
            '─'
        }
        '═' | '╔' | '╚' | '╠' | '╦' | '╩' | '╬' | '╪' => '═',
        '█' | '▓' | '▒' | '░' => glyph,
        _ => ' ',
    }
}

/// Two rows of cells in each line.
fn half_blocks(map: &Map) -> String {
    let paint = |layer, x, y| {
        let color = map.at(x, y).map(|info| mean_color(info.picture()));
        color.map_or("\x1b[49m".to_owned(), |[red, green, blue]| {
            format!("\x1b[{layer};2;{red};{green};{blue}m")
        })
    };
    let line = |y| {
        let cells =
            (0..map.topology().width()).map(move |x| paint(38, x, y) + &paint(48, x, y + 1) + "▀");
        cells.chain([format!("{RESET}\n")])
    };
    (0..map.topology().height()).step_by(2).flat_map(line).collect()
}

fn mean_color(picture: &Picture) -> [usize; 3] {
    let total = |channel: usize| {
        picture.pixels().iter().map(|color| usize::from(color.channels()[channel])).sum::<usize>()
    };
    [0, 1, 2].map(|channel| total(channel) / picture.pixels().len())
}
