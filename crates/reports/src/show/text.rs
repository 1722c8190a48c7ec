//! Escapes and wraps text, so that a key or a file name cannot control a terminal or a browser.

/// Whether `c` would steer a terminal, reorder the text around it, or be refused by XML.
pub fn is_hidden(c: char) -> bool {
    let is_layout = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    c.is_control() || is_layout || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// `text` with its hidden characters spelled out.
pub fn visible(text: &str) -> String {
    let spell = |c: char| if is_hidden(c) { c.escape_default().to_string() } else { c.into() };
    text.chars().map(spell).collect()
}

/// `text` as the content of an HTML or SVG element, or of an attribute in double quotes.
pub fn markup(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    entities.iter().fold(visible(text), |text, (c, entity)| text.replace(*c, entity))
}

/// `text` broken between words, into lines of up to `width` characters.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for word in text.split(' ') {
        if !line.is_empty() && line.chars().count() + word.chars().count() > width {
            lines.push(std::mem::take(&mut line).trim_end().to_owned());
        }
        line.extend([word, " "]);
    }
    lines.push(line.trim_end().to_owned());
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_holds_no_tag_and_nothing_hidden() {
        assert_eq!(
            markup("<a b=\"é\">&lt;\x1b\n\u{202e}"),
            r"&lt;a b=&quot;é&quot;&gt;&amp;lt;\u{1b}\n\u{202e}"
        );
    }
}
