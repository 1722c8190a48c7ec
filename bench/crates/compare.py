"""Builds three well-known crates with hashbrown and with linprobe-map, tests them, and times a job.

Each crate is downloaded into target/, where its dependency on hashbrown is replaced. The job is the
Rust file of the same name in src/bin. The argument `jobs` or `tests` runs only that half.
"""

import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
JOBS = HERE / "src" / "bin"
WORK = HERE.parents[1] / "target" / "bench-crates"
VERSIONS = {"indexmap": "2.15.0", "lru": "0.19.3", "petgraph": "0.8.3"}
MAPS = {
    "linprobe": f'package = "linprobe-map"\npath = "{HERE.parents[1]}/crates/map"',
    "hashbrown": 'version = "0.17"',
}
# All that must change in the crates' own code, as regular expressions and their replacements.
EDITS = {
    "indexmap": [
        (r"insert_unique\((.*), \|_\| unreachable!\(\)\)", r"insert_within_capacity(\1).unwrap()"),
        (r"TryReserveError::from_hashbrown", "TryReserveError::from_alloc"),
        (r"(?s)    fn from_hashbrown.*?\n    }\n", ""),
    ],
    "lru": [
        ("hashbrown::DefaultHashBuilder", "hashbrown::hash_map::RandomState"),
        ("DefaultHashBuilder::", "RandomState::"),
    ],
    "petgraph": [],
}
ROUNDS = 5


def cargo(folder: Path, *arguments: str) -> str:
    return subprocess.check_output(["cargo", "--quiet", *arguments], cwd=folder, text=True)


def make_program(folder: Path, source: Path, dependency: str) -> None:
    """It has cargo's default release profile, without symbols."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    (folder / "Cargo.toml").write_text(
        f'[package]\nname = "job"\nedition = "2024"\n[[bin]]\nname = "job"\npath = "{source}"\n'
        "[features]\nmany = []\n[profile.release]\nstrip = true\n[workspace]\n"
        f'[dependencies]\nfastrand = "2"\nfoldhash = "0.2"\n{dependency}\n'
    )
    cargo(folder, "fetch")


def download(crate: str) -> Path:
    make_program(WORK / "download", JOBS / f"{crate}.rs", f'{crate} = "={VERSIONS[crate]}"')
    packages = json.loads(cargo(WORK / "download", "metadata", "--format-version=1"))["packages"]
    return Path(next(it["manifest_path"] for it in packages if it["name"] == crate)).parent


def copy_with_map(crate: str, side: str) -> Path:
    copy = WORK / side / f"{crate}-source"
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(download(crate), copy)
    manifest = (copy / "Cargo.toml").read_text() + "\n[workspace]\n"
    version = r'(?<=\[dependencies.hashbrown\]\n)version = ".*"'
    manifest = re.sub(version, MAPS[side], manifest)
    if side == "linprobe":
        manifest = re.sub(r'\s+"(default-hasher|inline-more|hashbrown/nightly)",', "", manifest)
        for path in copy.glob("src/**/*.rs"):
            text = path.read_text()
            for old, new in EDITS[crate]:
                text = re.sub(old, new, text)
            path.write_text(text)
    (copy / "Cargo.toml").write_text(manifest)
    return copy


def run_tests(copy: Path) -> str:
    command = ["cargo", "test", "--quiet", "--lib", "--tests", "--no-fail-fast"]
    variables = {**os.environ, "CARGO_TARGET_DIR": str(WORK / "tests")}
    printed = subprocess.run(command, cwd=copy, env=variables, stdout=subprocess.PIPE, text=True)
    results = re.findall(r"(\d+) passed; (\d+) failed", printed.stdout)
    passed, failed = (sum(map(int, column)) for column in zip(*results, strict=True))
    if failed:
        print(printed.stdout, file=sys.stderr)
    return f"{passed} of {passed + failed}"


def build(folder: Path, *flags: str) -> tuple[float, int]:
    """Returns the seconds that it took, and the size of the program."""
    start = time.perf_counter()
    cargo(folder, "build", "--release", "--target-dir=target", *flags)
    return time.perf_counter() - start, (folder / "target/release/job").stat().st_size


def run_job(folder: Path, text: Path) -> tuple[float, int, bytes]:
    """Returns the seconds, the peak resident bytes and the output."""
    start = time.perf_counter()
    job = subprocess.Popen([folder / "target/release/job", text], stdout=subprocess.PIPE)
    _, status, usage = os.wait4(job.pid, 0)
    assert status == 0 and job.stdout
    return time.perf_counter() - start, 1024 * usage.ru_maxrss, job.stdout.read()


def cell(ours: float, theirs: float, unit: float, digits: int) -> str:
    return f"**{ours / theirs:.2f}** ({ours / unit:,.{digits}f} / {theirs / unit:,.{digits}f})"


def compare(crate: str, text: Path) -> float:
    builds, folders = [], [WORK / side / crate for side in MAPS]
    for side, folder in zip(MAPS, folders, strict=True):
        copy = copy_with_map(crate, side)
        make_program(folder, JOBS / f"{crate}.rs", f'{crate}.path = "{copy}"')
        builds.append(build(folder))
    rounds = [[run_job(folder, text) for folder in folders] for _ in range(ROUNDS)]
    assert len({run[2] for both in rounds for run in both}) == 1, "the outputs differ"
    ours, theirs = (min(runs) for runs in zip(*rounds, strict=True))
    cells = [
        cell(ours[0], theirs[0], 1, 2),
        cell(ours[1], theirs[1], 1e6, 0),
        cell(builds[0][1], builds[1][1], 1e3, 0),
        cell(builds[0][0], builds[1][0], 1, 1),
    ]
    print(f"| {crate} {VERSIONS[crate]} | {' | '.join(cells)} |", flush=True)
    return float(ours[0] / theirs[0])


def code_for_each_type(side: str) -> tuple[float, float]:
    """Returns the bytes and the seconds of compiling that one more type of map adds."""
    folder = WORK / side / "types"
    make_program(folder, JOBS / "types.rs", f"[dependencies.hashbrown]\n{MAPS[side]}")
    build(folder, "--features=many")
    cargo(folder, "clean", "--release", "--target-dir=target", "--package=job")
    one, many = build(folder), build(folder, "--features=many")
    return (many[1] - one[1]) / 16, (many[0] - one[0]) / 16


def report_tests() -> None:
    print("| Crate | Its tests that pass with linprobe-map | With hashbrown |\n|---|---:|---:|")
    for crate in VERSIONS:
        results = [run_tests(copy_with_map(crate, side)) for side in MAPS]
        print(f"| {crate} | {' | '.join(results)} |", flush=True)


def report_jobs() -> None:
    text = Path(os.environ.get("PACKAGES", WORK / "Packages")).resolve()
    if not text.exists():
        with text.open("wb") as file:
            subprocess.check_call(["apt-cache", "dumpavail"], stdout=file)
    print("| Crate | Time, s | Peak memory, MB | Binary, kB | Compiling, s |")
    print("|---|---:|---:|---:|---:|")
    ratios = [compare(crate, text) for crate in VERSIONS]
    print(f"\nThe geometric mean of the times: {statistics.geometric_mean(ratios):.2f}")
    ours, theirs = map(code_for_each_type, MAPS)
    print(f"Bytes of code for each type of map: {cell(ours[0], theirs[0], 1, 0)}")
    print(f"Seconds of compiling for each: {cell(ours[1], theirs[1], 1, 3)}")


def main() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    os.environ["RUSTFLAGS"] = "-Awarnings"
    reports = {"jobs": report_jobs, "tests": report_tests}
    for name in sys.argv[1:] or reports:
        reports[name]()


if __name__ == "__main__":
    main()
