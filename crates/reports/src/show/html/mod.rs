//! Renders a document as HTML, with no script and nothing to load.

use super::{
    document::{Block, Document},
    figure::{Figure, Width},
    grid::Grid,
    text::markup,
};
use crate::{Message, Spelling, message::Part};

/// Even if markup slipped through unescaped, the browser would run and fetch nothing.
const CONTENT_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

const STYLE: &str = include_str!("style.css");

/// The figures are drawn for a white background, whatever a notebook's theme.
const FRAGMENT_FRAME: &str = "max-width: 680px; padding: 16px; color: #1a1a1a; background: #fff;";

impl Document {
    /// A complete HTML file, which ends with the `command` that made it.
    pub fn to_html_file(&self, spelling: Spelling, command: &str) -> String {
        let title = match self.blocks.first() {
            Some(Block::Headline(answer)) => markup(&answer.spelled(spelling)),
            _ => "linprobe".to_owned(),
        };
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{CONTENT_POLICY}">
<title>{title}</title>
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
            frame = include_str!("frame.css"),
            body = self.html_body(spelling),
            command = markup(command),
            version = env!("CARGO_PKG_VERSION"),
        )
    }

    /// One element to embed in another page, such as a notebook. Its style affects nothing else.
    pub fn to_html_element(&self, spelling: Spelling) -> String {
        format!(
            "<div class=\"linprobe\">\n<style>\n.linprobe {{\n{FRAGMENT_FRAME}\n{STYLE}}}\n</style>\n{}</div>\n",
            self.html_body(spelling)
        )
    }

    fn html_body(&self, spelling: Spelling) -> String {
        let inline = |message: &Message| inline(message, spelling);
        let render = |block: &Block| match block {
            Block::Headline(answer) => format!("<h1>{}</h1>\n", inline(answer)),
            Block::Paragraph(lines) => {
                format!("<p>{}</p>\n", Vec::from_iter(lines.iter().map(inline)).join("<br/>"))
            }
            Block::Table { title, rows, remark } => table(title, rows, &inline(remark)),
            Block::Figure(figure) => picture(figure),
            Block::Verbatim(text) => {
                let lines = Vec::from_iter(text.lines().map(markup));
                format!("<pre><code>{}</code></pre>\n", lines.join("\n"))
            }
        };
        self.blocks.iter().map(render).collect()
    }
}

fn inline(message: &Message, spelling: Spelling) -> String {
    let code = |text: String| format!("<code>{}</code>", markup(&text));
    let render = |part: &Part| match part {
        Part::Text(text) => markup(text),
        Part::Parameter(parameter) => code(parameter.spelled(spelling)),
        Part::Call(call) => code(call.spelled(spelling)),
    };
    message.parts().iter().map(render).collect()
}

/// A scaled-down drawing would be unreadable on a phone, so there are two and the style sheet
/// picks one. A figure with nothing to draw shows only its caption.
fn picture(figure: &Figure) -> String {
    let caption = markup(&figure.caption);
    if figure.is_blank() {
        return format!("<p class=\"remark\">{caption}</p>\n");
    }
    let [wide, narrow] = [Width::Page, Width::Phone].map(|width| figure.to_svg(width));
    format!("<figure>\n{wide}{narrow}<figcaption>{caption}</figcaption>\n</figure>\n")
}

/// The `remark` is already HTML.
fn table(title: &str, grid: &Grid, remark: &str) -> String {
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
    let remark = match remark {
        "" => String::new(),
        _ => format!("<p class=\"remark\">{remark}</p>\n"),
    };
    format!(
        "<section>\n<h2>{}</h2>\n<div class=\"table\"><table>\n\
         <thead>{head}</thead>\n<tbody>{body}</tbody>\n</table></div>\n{remark}</section>\n",
        markup(title)
    )
}
