//! Prints a Markdown table a row at a time.

const FIRST_WIDTH: usize = 30;
const WIDTH: usize = 16;

pub(crate) fn start(title: &str, headings: &[&str]) {
    println!("\n## {title}\n");
    row(headings);
    println!(
        "|{}|{}",
        "-".repeat(FIRST_WIDTH + 2),
        format!("{}:|", "-".repeat(WIDTH + 1)).repeat(headings.len() - 1)
    );
}

pub(crate) fn row(cells: &[impl AsRef<str>]) {
    let rest: String =
        cells[1..].iter().map(|cell| format!(" {:>WIDTH$} |", cell.as_ref())).collect();
    println!("| {:FIRST_WIDTH$} |{rest}", cells[0].as_ref());
}
