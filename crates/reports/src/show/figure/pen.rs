//! The styles of plotted series. The colours are Okabe and Ito's, which colour-blind readers can
//! separate; each comes with its own dashes and symbol, which survive a black-and-white print.

use linprobe_model::Policy;
use serde::Serialize;

use crate::show::search::Search;

/// Symbols, as SVG paths from their centre.
const CIRCLE: &str = "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z";
const SQUARE: &str = "m-3.5-3.5h7v7h-7z";
const TRIANGLE: &str = "m0-5l4.8 8.5h-9.6z";
const DIAMOND: &str = "m0-5l5 5l-5 5l-5-5z";
const WEDGE: &str = "m0 0l-6-10h12z";

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Pen {
    pub(super) colour: &'static str,
    pub(super) fill: &'static str,
    pub(super) thickness: f64,
    pub(super) dashes: &'static str,
    pub(super) symbol: &'static str,
}

impl Pen {
    pub const BLUE: Self = Self::new("#0072b2", "none", CIRCLE);
    pub const RED: Self = Self::new("#d55e00", "7 3", SQUARE);
    pub const GREEN: Self = Self::new("#009e73", "9 3 2 3", TRIANGLE);
    pub const BLACK: Self = Self { fill: "none", ..Self::new("#1a1a1a", "2 2.5", DIAMOND) };

    /// For what the data are compared with.
    pub const GUIDE: Self = Self { thickness: 1.0, ..Self::new("#1a1a1a", "none", CIRCLE) };
    pub const BAND: Self = Self { fill: "#d4d4d4", ..Self::new("#b0b0b0", "none", SQUARE) };
    pub const PILE: Self = Self { fill: "#f3c178", ..Self::new("#e69f00", "none", SQUARE) };

    pub const BUDGET: Self = Self { thickness: 1.5, ..Self::new("#cc79a7", "14 4", WEDGE) };

    /// With a symbol that points down at the limit which this pen's curve must keep under.
    pub const fn pointing(self) -> Self {
        Self { symbol: WEDGE, ..self }
    }

    const fn new(colour: &'static str, dashes: &'static str, symbol: &'static str) -> Self {
        Self { colour, fill: colour, thickness: 2.0, dashes, symbol }
    }

    /// A search looks the same in every figure.
    pub fn of(search: Search) -> Self {
        match search {
            Search::Hit(Policy::Fcfs) => Self::BLUE,
            Search::Hit(Policy::RobinHood) => Self::RED,
            Search::Hit(_) => Self::GREEN,
            Search::Miss => Self::BLACK,
            Search::RobinHoodMiss => Self::GREEN,
        }
    }
}
