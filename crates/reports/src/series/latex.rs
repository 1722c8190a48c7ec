//! Writes a generating function as a LaTeX formula (`align*` of amsmath), and the list as a table.

use std::io::{self, Write};

use super::{
    expansion::{Expansion, Term},
    listing::{Entry, Listing},
    signature::signature,
};

/// The characters of a polynomial that fit a line of an article, beside the function's name.
const LINE_WIDTH: usize = 48;

pub trait Latex {
    fn write_latex(&self, out: &mut dyn Write) -> io::Result<()>;
}

impl Latex for Expansion {
    fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "% The terms with {}.", self.range("<="))?;
        writeln!(out, r"\begin{{align*}}")?;
        writeln!(out, "{}", signature(&symbol(&self.name), &self.variables))?;
        let mut sign = "=";
        for term in &self.terms {
            writeln!(out, r"  &{sign} {} \\", product(term, self.bucket_size.unwrap_or(1)))?;
            sign = r"\quad +";
        }
        let rest = if self.terms.is_empty() { r"= 0 + \cdots" } else { r"\quad + \cdots" };
        writeln!(out, "  &{rest}")?;
        writeln!(out, r"\end{{align*}}")
    }
}

impl Latex for Listing {
    fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, r"\begin{{tabular}}{{ll}}")?;
        for Entry { name, variables, description } in &self.functions {
            writeln!(out, r"${}$ & {description} \\", signature(&symbol(name), variables))?;
        }
        writeln!(out, r"\end{{tabular}}")
    }
}

/// A name as the paper sets it.
fn symbol(name: &str) -> String {
    let (family, index) = name.split_once('_').unwrap_or((name, ""));
    let letters = match family {
        "Lambda" | "Omega" => format!(r"\{family}"),
        _ if family.len() > 1 => format!(r"\mathit{{{family}}}"),
        _ => family.to_owned(),
    };
    if index.is_empty() { letters } else { format!("{letters}_{{{index}}}") }
}

fn product(term: &Term, bucket_size: u64) -> String {
    let slots = u128::from(bucket_size) * u128::from(term.buckets);
    let keys = match term.keys {
        n @ (0 | 1) => power("z", n.into()),
        n => format!(r"\frac{{z^{{{n}}}}}{{{n}!}}"),
    };
    multiply(&[&polynomial(term), &power("w", slots), &keys])
}

fn polynomial(term: &Term) -> String {
    let monomials: Vec<String> =
        term.nonzero_counts().map(|(k, count)| multiply(&[count, &power("q", k.into())])).collect();
    if let [only] = monomials.as_slice() {
        return only.clone();
    }
    let (mut sum, mut line) = (String::new(), 0);
    for monomial in monomials {
        if line > 0 && line + monomial.len() > LINE_WIDTH {
            sum += " \\\\\n  &\\qquad";
            line = 0;
        }
        if !sum.is_empty() {
            sum += " + ";
        }
        sum += &monomial;
        line += monomial.len() + " + ".len();
    }
    format!(r"\bigl({sum}\bigr)")
}

fn power(variable: &str, exponent: u128) -> String {
    match exponent {
        0 => "1".to_owned(),
        1 => variable.to_owned(),
        _ => format!("{variable}^{{{exponent}}}"),
    }
}

fn multiply(factors: &[&str]) -> String {
    let shown: Vec<&str> = factors.iter().copied().filter(|&factor| factor != "1").collect();
    if shown.is_empty() { "1".to_owned() } else { shown.join(" ") }
}
