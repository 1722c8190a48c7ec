"""Prints LICENSE-THIRD-PARTY: the licence texts of the crates linked into the command or the wheel.

With the argument `web`, it prints those of the web page's engine instead.
It names no versions, so it changes only when a crate or a licence does.
"""

import json
import re
import subprocess
import sys
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

PREAMBLE = """\
Third-party notices

{product} code from the crates below.
Not every crate is used on every platform. Where a crate offers a choice of licences, a permissive
one applies.

There is also code from Rust's standard library, copyright the Rust Project contributors, which is
used under the Apache License 2.0 (see LICENSE-APACHE). So is any crate below that offers that
licence and was published without a licence file.

scripts/notices.py generates this file.
"""
NOTICE_NAME = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
APACHE_TERMS = re.compile(r"Apache License\s+Version 2.0,.*?END OF TERMS AND CONDITIONS", re.DOTALL)
TARGETS = [
    "x86_64-unknown-linux-gnu",
    "aarch64-unknown-linux-gnu",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-gnu",
    "x86_64-pc-windows-msvc",
]


@dataclass(frozen=True, order=True)
class Crate:
    name: str
    licence: str
    folder: Path
    repository: str | None


def cargo(folder: str, *arguments: str) -> str:
    path = Path(__file__).parents[1] / folder
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=path, encoding="utf-8")


def linked_crates(folder: str, targets: list[str]) -> list[Crate]:
    flags = ["--edges=normal,no-proc-macro", "--prefix=none"]
    tree = cargo(folder, "tree", *flags, *(f"--target={target}" for target in targets))
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    return sorted(
        Crate(
            package["name"],
            package["license"],
            Path(package["manifest_path"]).parent,
            package["repository"],
        )
        for package in json.loads(cargo(folder, "metadata", "--format-version=1"))["packages"]
        if package["source"] and (package["name"], f"v{package['version']}") in linked
    )


def licence_texts(crate: Crate) -> Iterator[str]:
    """Looks one folder down too, for a LICENSES folder or for a bundled C library."""
    for path in sorted([*crate.folder.glob("*"), *crate.folder.glob("*/*")]):
        parts = path.relative_to(crate.folder).parts
        if path.is_file() and path.suffix != ".rs" and any(map(NOTICE_NAME.match, parts)):
            lines = path.read_text(encoding="utf-8").splitlines()
            text = "\n".join(line.rstrip() for line in lines).strip("\n")
            # The GPL is only ever an alternative that we do not choose; deny.toml ensures that.
            if not text.lstrip().startswith("GNU GENERAL PUBLIC LICENSE"):
                yield APACHE_TERMS.sub("[Apache License 2.0: see LICENSE-APACHE]", text)


def texts_of_siblings(crate: Crate, crates: list[Crate]) -> list[str]:
    """A repository's licence file may be published with only one of its crates."""
    same = [it for it in crates if (it.repository, it.licence) == (crate.repository, crate.licence)]
    texts = [text for it in same if it.repository for text in licence_texts(it)]
    if not texts:
        sys.exit(f"error: {crate.name} ({crate.licence}) has no licence file in {crate.folder}")
    return texts


def main() -> None:
    if sys.argv[1:] == ["web"]:
        product = "This page contains"
        crates = linked_crates("web/engine", ["wasm32-unknown-unknown"])
    else:
        # The Python package contains the command, so its dependencies cover both.
        product = "The linprobe command and Python package contain"
        crates = linked_crates("python", TARGETS)
    # Texts that differ only in white space are printed once.
    users: dict[str, tuple[str, set[str]]] = {}
    for crate in crates:
        texts = list(licence_texts(crate))
        if not texts and not re.fullmatch(r"(\S+ OR )*Apache-2\.0( OR \S+)*", crate.licence):
            texts = texts_of_siblings(crate, crates)
        for text in texts:
            users.setdefault("".join(text.split()), (text, set()))[1].add(crate.name)

    licences = dict.fromkeys(f"{crate.name}: {crate.licence}" for crate in crates)
    sections = [PREAMBLE.format(product=product), *licences]
    for text, names in users.values():
        heading = textwrap.fill(f"From {', '.join(sorted(names))}:", 100, break_on_hyphens=False)
        sections.append(f"\n{'=' * 100}\n{heading}\n\n{text}")
    sys.stdout.buffer.write("\n".join([*sections, ""]).encode())


if __name__ == "__main__":
    main()
