//! Writing many names as one.

/// `a/{b c}/{d e}` stands for `a/b/d`, `a/b/e`, `a/c/d` and `a/c/e`.
pub fn expand(pattern: &str) -> Vec<String> {
    let Some((head, rest)) = pattern.split_once('{') else { return vec![pattern.to_owned()] };
    let (choices, tail) = rest.split_once('}').unwrap();
    choices.split_whitespace().flat_map(|choice| expand(&format!("{head}{choice}{tail}"))).collect()
}
