"""Draws the README's picture from the tables that the benchmarks printed, in the page given."""

import sys
from pathlib import Path

WIDTH, ROW, LEFT, UNIT = 400, 24, 165, 130


def cell(page: str, heading: str, row: str, column: int) -> float:
    """The number in the first such row after `heading`, counting columns from 1 after its name."""
    lines = page.partition(heading)[2].splitlines()
    found = next(line for line in lines if line.startswith(f"| {row} |"))
    return float(found.split("|")[column + 1].replace("*", "").replace(",", "").split()[0])


def of_map(page: str) -> dict[str, float]:
    rows = {
        "memory": "bytes-presized",
        "hit": "hit",
        "miss": "miss",
        "insert, pre-sized": "insert-presized",
        "insert, growing": "insert-growing",
        "remove": "remove",
        "churn": "churn",
    }
    return {name: cell(page, "### pairs", row, 3) for name, row in rows.items()}


def of_file(page: str) -> dict[str, float]:
    def ratio(heading: str, own: str, column: int) -> float:
        return cell(page, heading, own, column) / cell(page, heading, "cdb", column)

    page, url = page.partition("### The word list")[2], page.partition("## At a URL")[2]
    return {
        "size": ratio("| Store | Bytes", "linprobe", 1),
        "warm hit": ratio("| Store | Warm", "linprobe, `open`", 1),
        "warm hit, mapped": ratio("| Store | Warm", "linprobe, `map`", 1),
        "warm miss": ratio("| Store | Warm", "linprobe, `open`", 2),
        "cold hit": ratio("| Store | Warm", "linprobe, `open`", 3),
        "build": ratio("| Store | Bytes", "linprobe", 2),
        "requests per hit": cell(url, "| Store", "linprobe", 2) / cell(url, "| Store", "cdb", 2),
        "requests per miss": cell(url, "| Store", "linprobe", 3) / cell(url, "| Store", "cdb", 3),
    }


def panel(x: int, title: str, peer: str, ratios: dict[str, float]) -> str:
    bottom = 44 + ROW * len(ratios)
    parts = [f'<text x="16" y="24" font-weight="bold">{title}</text>']
    for index, (name, ratio) in enumerate(ratios.items()):
        y, colour = 44 + ROW * index, "#0072b2" if ratio < 1 else "#d55e00"
        parts += [
            f'<text x="16" y="{y + 13}">{name}</text>',
            f'<text x="{LEFT - 6}" y="{y + 13}" text-anchor="end">{ratio:.2f}</text>',
            f'<rect x="{LEFT}" y="{y}" width="{ratio * UNIT:.0f}" height="17" fill="{colour}"/>',
        ]
    parts += [
        f'<path d="M{LEFT + UNIT} 38V{bottom}" stroke="#1a1a1a" stroke-dasharray="4 3"/>',
        f'<text x="{LEFT + UNIT}" y="{bottom + 16}" text-anchor="middle">{peer} = 1</text>',
    ]
    return f'<g transform="translate({x})">{"".join(parts)}</g>'


def main() -> None:
    page = Path(sys.argv[1]).read_text(encoding="utf-8")
    print(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{2 * WIDTH}" height="268" role="img"',
        'font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#1a1a1a">',
        "<title>Our costs as a share of each peer's; less is better</title>",
        '<rect width="100%" height="100%" fill="white"/>',
        panel(0, "The map, with 100,000 u64 pairs: less is better", "hashbrown", of_map(page)),
        panel(WIDTH, "The file of 663,473 words: less is better", "cdb", of_file(page)),
        "</svg>",
        sep="\n",
    )


if __name__ == "__main__":
    main()
