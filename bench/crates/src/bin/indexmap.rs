//! Builds an inverted index of a text, drops its rarest words, and answers queries from it.

use std::{env, fs};

use foldhash::fast::FixedState;
use indexmap::{IndexMap, IndexSet};

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_ascii_alphanumeric()).filter(|word| !word.is_empty())
}

fn main() -> std::io::Result<()> {
    let text = fs::read_to_string(env::args().nth(1).expect("the path of a text"))?;
    let mut index = IndexMap::<&str, IndexSet<u32, FixedState>, FixedState>::default();
    for (number, paragraph) in (0..).zip(text.split("\n\n")) {
        for word in words(paragraph) {
            index.entry(word).or_default().insert(number);
        }
    }
    index.retain(|_, paragraphs| paragraphs.len() > 1);
    let mut shared = 0;
    for (number, paragraph) in (0..).zip(text.split("\n\n")) {
        let found = words(paragraph).filter_map(|word| index.get(word));
        shared += found.filter(|paragraphs| paragraphs.contains(&(number + 1))).count();
    }
    println!("{} {shared}", index.len());
    Ok(())
}
