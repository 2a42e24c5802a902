//! Tables, headings and paragraphs as text, Markdown or LaTeX. Callers pass plain text, and it is escaped here.
//!
//! Every block ends with an empty line. JSON has no blocks: a command builds its own value, and these write text for it.

use crate::escape;
use crate::render::has_colour;
use std::io::{self, Write};
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// The width at which a cell of a text table goes on in the next line.
const CELL_WIDTH: usize = 80;
/// About how many characters fit across a page of LaTeX's `article`.
const PAGE_WIDTH: usize = 76;
/// About how many lines fit down that page. A `tabular` cannot break, so a longer table becomes several.
const PAGE_HEIGHT: usize = 40;
/// The space between LaTeX's columns, in characters.
const GUTTER: usize = 3;
/// The most columns that are squeezed onto one page by wrapping their cells.
const MOST_SQUEEZED: usize = 5;

/// How a result is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Markdown,
    Latex,
    Json,
}

impl Format {
    /// `text`, in a form that this format shows as it is.
    pub fn escape(self, text: &str) -> String {
        match self {
            Self::Markdown => escape::markdown(text),
            Self::Latex => escape::latex(text),
            Self::Text | Self::Json => escape::visible(text),
        }
    }

    /// Writes a heading.
    pub fn heading(self, out: &mut dyn Write, text: &str) -> io::Result<()> {
        let text: String = self.escape(text);
        match self {
            Self::Markdown => writeln!(out, "### {text}\n"),
            Self::Latex => writeln!(out, "\\subsection*{{{text}}}\n"),
            Self::Text | Self::Json if has_colour(&io::stdout()) => writeln!(out, "\x1b[1m{text}\x1b[0m\n"),
            Self::Text | Self::Json => writeln!(out, "{text}\n"),
        }
    }

    /// Writes a paragraph.
    pub fn paragraph(self, out: &mut dyn Write, text: &str) -> io::Result<()> {
        match self {
            Self::Markdown => writeln!(out, "{}\n", escape::markdown_line(text)),
            Self::Latex => writeln!(out, "\\noindent {}\\par\\medskip\n", self.escape(text)),
            Self::Text | Self::Json => writeln!(out, "{}\n", self.escape(text)),
        }
    }
}

/// A table of plain text. A short row ends in empty cells.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    /// One for each column.
    pub headers: Vec<String>,
    /// The cells.
    pub rows: Vec<Vec<String>>,
}

impl Grid {
    /// A table with no rows yet.
    pub fn new(headers: &[&str]) -> Self {
        Self { headers: headers.iter().map(|&header| header.into()).collect(), rows: Vec::new() }
    }

    /// Writes the table.
    pub fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        self.write_grouped(out, format, &[])
    }

    /// Writes the table with titles over its columns. Each group is a title and its columns; together they cover all.
    pub fn write_grouped(
        &self,
        out: &mut dyn Write,
        format: Format,
        groups: &[(&str, Range<usize>)],
    ) -> io::Result<()> {
        match format {
            Format::Markdown => self.write_markdown(out),
            Format::Latex => self.write_latex(out, groups),
            Format::Text | Format::Json => self.write_text(out, groups),
        }
    }

    /// The headers and then the rows, all of one length, with `convert` applied to each cell.
    fn lines(&self, convert: fn(&str) -> String) -> Vec<Vec<String>> {
        let line = |row: &Vec<String>| -> Vec<String> {
            (0..self.headers.len()).map(|column| convert(row.get(column).map_or("", String::as_str))).collect()
        };
        [&self.headers].into_iter().chain(&self.rows).map(line).collect()
    }

    fn write_text(&self, out: &mut dyn Write, groups: &[(&str, Range<usize>)]) -> io::Result<()> {
        let fold = |row: &[String]| transpose(&Vec::from_iter(row.iter().map(|cell| wrap(cell, CELL_WIDTH))));
        let lines: Vec<Vec<String>> = self.lines(escape::visible).iter().flat_map(|row| fold(row)).collect();
        let mut widths: Vec<usize> = widths(&lines);
        let span =
            |widths: &[usize]| -> usize { widths.iter().map(|width| width + 2).sum::<usize>().saturating_sub(2) };
        for (title, columns) in groups {
            widths[columns.end - 1] += title.width().saturating_sub(span(&widths[columns.clone()]));
        }
        let join = |cells: &[String]| -> String {
            let mut line = String::new();
            for (column, cell) in cells.iter().enumerate() {
                let starts_group: bool = column > 0 && groups.iter().any(|(_, columns)| columns.start == column);
                line.extend([if starts_group { "|  " } else { "" }, &pad(cell, widths[column] + 2)]);
            }
            line.trim_end().into()
        };
        if !groups.is_empty() {
            let titles = groups.iter().map(|(title, columns)| pad(title, span(&widths[columns.clone()])));
            writeln!(out, "{}", titles.collect::<Vec<String>>().join("  |  ").trim_end())?;
        }
        writeln!(out, "{}", join(&lines[0]))?;
        writeln!(out, "{}", join(&widths.iter().map(|&width| "-".repeat(width)).collect::<Vec<String>>()))?;
        lines[1..].iter().try_for_each(|line| writeln!(out, "{}", join(line)))?;
        writeln!(out)
    }

    fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut lines: Vec<Vec<String>> = self.lines(escape::markdown);
        let widths: Vec<usize> = widths(&lines).iter().map(|&width| width.clamp(3, CELL_WIDTH)).collect();
        lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
        for line in &lines {
            let cells: Vec<String> = line.iter().zip(&widths).map(|(cell, &width)| pad(cell, width)).collect();
            writeln!(out, "| {} |", cells.join(" | "))?;
        }
        writeln!(out)
    }

    /// A few columns wrap to fit the page. Many are cut into bands, each of which repeats the first column.
    fn write_latex(&self, out: &mut dyn Write, groups: &[(&str, Range<usize>)]) -> io::Result<()> {
        let lines: Vec<Vec<String>> = self.lines(str::to_owned);
        let widths: Vec<usize> = widths(&lines);
        for band in bands(&widths) {
            let fits = |limit: &usize| -> bool {
                band.iter().map(|&column| widths[column].min(*limit) + GUTTER).sum::<usize>() <= PAGE_WIDTH
            };
            let limit: usize = (1..PAGE_WIDTH).rfind(fits).unwrap_or(1);
            let rows = lines.iter().map(|line| band.iter().map(|&column| wrap(&line[column], limit)).collect());
            let rows: Vec<Vec<String>> = rows.flat_map(|cells: Vec<Vec<String>>| transpose(&cells)).collect();
            let mut shape = String::new();
            let mut titles: Vec<String> = Vec::new();
            for (title, columns) in groups {
                let count: usize = band.iter().filter(|column| columns.contains(column)).count();
                if count > 0 {
                    shape += &format!("{}|", "l".repeat(count));
                    titles.push(format!("\\multicolumn{{{count}}}{{c|}}{{{}}}", escape::latex(title)));
                }
            }
            if groups.is_empty() {
                shape = "l".repeat(band.len());
            }
            write_tabulars(out, &shape, &titles, &rows)?;
        }
        Ok(())
    }
}

/// Writes `rows`, of which the first is the header, a page at a time.
fn write_tabulars(out: &mut dyn Write, shape: &str, titles: &[String], rows: &[Vec<String>]) -> io::Result<()> {
    let join = |row: &[String]| row.iter().map(|cell| escape::latex(cell)).collect::<Vec<String>>().join(" & ");
    for start in (1..rows.len().max(2)).step_by(PAGE_HEIGHT) {
        writeln!(out, "\\noindent\\begin{{tabular}}{{{shape}}}\n\\hline")?;
        if !titles.is_empty() {
            writeln!(out, "{} \\\\", titles.join(" & "))?;
        }
        writeln!(out, "{} \\\\\n\\hline", join(&rows[0]))?;
        rows.iter().skip(start).take(PAGE_HEIGHT).try_for_each(|row| writeln!(out, "{} \\\\", join(row)))?;
        writeln!(out, "\\hline\n\\end{{tabular}}\\par\\medskip\n")?;
    }
    Ok(())
}

/// The columns of each part of a table that is too wide for a page.
fn bands(widths: &[usize]) -> Vec<Vec<usize>> {
    let mut bands: Vec<Vec<usize>> = Vec::new();
    let mut band: Vec<usize> = Vec::new();
    for column in 0..widths.len() {
        let width: usize = band.iter().chain([&column]).map(|&column| widths[column] + GUTTER).sum();
        if widths.len() > MOST_SQUEEZED && band.len() > 1 && width > PAGE_WIDTH {
            bands.push(std::mem::replace(&mut band, vec![0]));
        }
        band.push(column);
    }
    bands.push(band);
    bands
}

fn widths(lines: &[Vec<String>]) -> Vec<usize> {
    (0..lines[0].len()).map(|column| lines.iter().map(|line| line[column].width()).max().unwrap_or(0)).collect()
}

fn pad(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// From the lines of each cell to the cells of each line.
pub fn transpose(cells: &[Vec<String>]) -> Vec<Vec<String>> {
    let height: usize = cells.iter().map(Vec::len).max().unwrap_or(1);
    (0..height).map(|line| cells.iter().map(|cell| cell.get(line).cloned().unwrap_or_default()).collect()).collect()
}

/// Breaks `text` at spaces. A word that is wider than `limit` stays whole.
fn wrap(text: &str, limit: usize) -> Vec<String> {
    if text.len() <= limit {
        return vec![text.into()];
    }
    let mut lines: Vec<String> = Vec::new();
    let mut line = String::new();
    let mut width: usize = 0;
    for word in text.split_inclusive(' ') {
        if width > 0 && width + word.trim_end().width() > limit {
            lines.push(line.trim_end().into());
            (line, width) = (String::new(), 0);
        }
        line += word;
        width += word.width();
    }
    lines.push(line);
    lines
}
