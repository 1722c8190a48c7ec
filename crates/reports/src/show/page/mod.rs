//! What `--report` writes: one HTML file with no script, which loads nothing.

use super::{
    figure::{Figure, Width},
    grid::Grid,
    text::markup,
};

/// Should markup ever slip through, the browser still runs and fetches nothing.
const CONTENT_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

const STYLE: &str = include_str!("style.css");

/// The figures are drawn for a white ground, whatever a notebook's theme.
const FRAGMENT_FRAME: &str = "max-width: 680px; padding: 16px; color: #1a1a1a; background: #fff;";

/// The answer, what it rests on, the pictures, the tables and the command, in that order.
/// All that it is given is plain text.
pub struct Page {
    answer: String,
    opening: String,
    pictures: String,
    tables: String,
}

impl Page {
    /// The `answer` is one sentence.
    pub fn new(answer: &str) -> Self {
        let [opening, pictures, tables] = Default::default();
        Self { answer: markup(answer), opening, pictures, tables }
    }

    /// A paragraph under the answer. What stands between backticks is set as code.
    pub fn say(&mut self, text: &str) {
        if !text.is_empty() {
            let set = |(index, part): (usize, &str)| match index % 2 {
                0 => markup(part),
                _ => format!("<code>{}</code>", markup(part)),
            };
            let text: String = text.split('`').enumerate().map(set).collect();
            self.opening += &format!("<p>{text}</p>\n");
        }
    }

    /// A paragraph that holds the user's own text, in which a backtick is only a backtick.
    pub fn quote(&mut self, text: &str) {
        self.opening += &format!("<p>{}</p>\n", markup(text));
    }

    /// Scaling one drawing down would leave a phone with text too small to read, so the page
    /// holds two and its style picks one. Of a blank figure only the caption is shown.
    pub fn picture(&mut self, figure: &Figure) {
        let caption = markup(&figure.caption);
        self.pictures += &if figure.is_blank() {
            format!("<p class=\"remark\">{caption}</p>\n")
        } else {
            let [wide, narrow] = [Width::Page, Width::Phone].map(|width| figure.to_svg(width));
            format!("<figure>\n{wide}{narrow}<figcaption>{caption}</figcaption>\n</figure>\n")
        };
    }

    /// The `remark` goes under the table, and may be empty.
    pub fn table(&mut self, title: &str, grid: &Grid, remark: &str) {
        let columns = grid.rows().iter().map(Vec::len).max().unwrap_or(0);
        let row = |cells: &Vec<String>, tag: &str| {
            let cell = |column: usize| {
                let text = markup(cells.get(column).map_or("", String::as_str));
                let tag = if column == 0 { "th" } else { tag };
                // A browser would break 1e-9 after its minus sign, so only words may wrap.
                let class = if tag == "td" && text.contains(' ') { " class=\"words\"" } else { "" };
                format!("<{tag}{class}>{text}</{tag}>")
            };
            format!("<tr>{}</tr>\n", (0..columns).map(cell).collect::<String>())
        };
        let head = row(&grid.rows()[0], "th");
        let body: String = grid.rows()[1..].iter().map(|cells| row(cells, "td")).collect();
        self.tables += &format!(
            "<section>\n<h2>{}</h2>\n<div class=\"table\"><table>\n\
             <thead>{head}</thead>\n<tbody>{body}</tbody>\n</table></div>\n",
            markup(title)
        );
        if !remark.is_empty() {
            self.tables += &format!("<p class=\"remark\">{}</p>\n", markup(remark));
        }
        self.tables += "</section>\n";
    }

    /// A whole HTML file, which ends with the `command` that made it.
    pub fn document(&self, command: &str) -> String {
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{CONTENT_POLICY}">
<title>{answer}</title>
<style>
{frame}{STYLE}</style>
</head>
<body>
{body}<section>
<h2>Command</h2>
<pre><code>{command}</code></pre>
<footer>Written by linprobe {version}.</footer>
</section>
</body>
</html>
"#,
            answer = self.answer,
            frame = include_str!("frame.css"),
            body = self.body(),
            command = markup(command),
            version = env!("CARGO_PKG_VERSION"),
        )
    }

    /// An element for another's page, such as a notebook, which its style leaves alone.
    pub fn fragment(&self) -> String {
        format!(
            "<div class=\"linprobe\">\n<style>\n.linprobe {{\n{FRAGMENT_FRAME}\n{STYLE}}}\n</style>\n{}</div>\n",
            self.body()
        )
    }

    fn body(&self) -> String {
        let Self { answer, opening, pictures, tables } = self;
        format!("<h1>{answer}</h1>\n{opening}{pictures}{tables}")
    }
}
