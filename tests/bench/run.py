#!/usr/bin/env python3
"""Build the tools and their peers, check our output, and time everything.

With no argument this rewrites the figures in README.md and chart.svg beside it. With words, it
only prints the figures of the jobs whose names hold one of them. "limits" is such a word too.
"""

import argparse
import os
import random
import re
import subprocess
import sys
import tempfile
from datetime import UTC, datetime
from pathlib import Path

import report
import site_workloads
import workloads
from jobs import OTHERS, PLAIN, PYTHON_PEERS, SITE_SETS, SITE_STREAMS, SITE_TABLES, Job
from limits import LIMITS, seconds_to_refuse
from measure import Bench, Result

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parents[1]
PEERS = PROJECT / "target" / "peers"
JSON_PEERS = PEERS / "json"
HOSTS = 1_000_000

VERSIONS = {
    "": "rustc --version | cut -d' ' -f1,2",
    "nodeset-rs": f"cargo install --list --root {PEERS} | sed -n 's/^nodeset v\\(.*\\):/\\1/p'",
    "libslurm": "dpkg-query -W -f '${Version}' libslurm-dev",
    "libglobus-rsl": "pkg-config --modversion globus-rsl",
    "jq": f"{JSON_PEERS}/bin/jq --version | cut -d- -f2",
    "jaq": f"{JSON_PEERS}/bin/jaq --version | cut -d' ' -f2",
    "mawk": "dpkg-query -W -f '${Version}' mawk",
    "coreutils": "sort --version | sed -n '1s/.* //p'",
    "grep": "grep --version | sed -n '1s/.* //p'",
    "pdsh": "dpkg-query -W -f '${Version}' pdsh",
    "ClusterShell": f"{PEERS}/bin/pip show ClusterShell | sed -n 's/^Version: //p'",
    "python-hostlist": f"{PEERS}/bin/pip show python-hostlist | sed -n 's/^Version: //p'",
}


def shell(command: str) -> str:
    return subprocess.check_output(["sh", "-ec", command], cwd=PROJECT, text=True).strip()


def build() -> str:
    """Builds and installs all that is timed, and returns the PATH for it."""
    shell("cargo build --release --locked && .ci/install hyperfine mawk time")
    if not (JSON_PEERS / "bin" / "jaq").exists():
        # Debian's jq is older and slower, which would flatter us.
        shell(f"micromamba create -qy -p {JSON_PEERS} -c conda-forge 'jq>=1.8' jaq")
    if not (PEERS / "bin" / "ns").exists():
        shell(f"cargo install nodeset --locked --root {PEERS}")
    shell(f"cc -O2 tests/peers/slurm-hostlist.c -lslurm -o {PEERS}/bin/slurm-hostlist")
    globus = "$(pkg-config --cflags --libs globus-rsl globus-common)"
    shell(f"cc -O2 tests/bench/globus-lines.c {globus} -o {PEERS}/bin/globus-lines")
    ours = [f"{PROJECT}/target/release", f"{PEERS}/bin", f"{JSON_PEERS}/bin"]
    return os.pathsep.join([*ours, "/usr/bin", "/bin"])


def machine() -> str:
    model = shell("sed -n 's/^model name.*: //p' /proc/cpuinfo | head -n 1")
    versions = ", ".join(f"{name} {shell(ask)}".strip() for name, ask in VERSIONS.items())
    today = datetime.now(UTC).date()
    return f"Measured on {today}, on {shell('nproc')} cores of an {model}.\nVersions: {versions}.\n"


def measure(bench: Bench, jobs: list[Job], smaller: Bench | None = None) -> list[Result]:
    results = []
    for job in jobs:
        results.append(bench.measure(job, smaller))
        print(f"{job.name}: {report.duration(results[-1].ours)}", file=sys.stderr)
    return results


def update_readme(parts: dict[str, str]) -> None:
    page = (HERE / "README.md").read_text()
    for name, text in parts.items():
        start, end = f"<!-- begin {name} -->\n", "<!-- end -->"
        page = re.sub(f"{start}.*?{end}", start + text + end, page, count=1, flags=re.DOTALL)
    (HERE / "README.md").write_text(page)


def write_inputs(bench: Bench, hosts: int) -> None:
    """The tables, and the inputs of the jobs without goals, are only written at the usual size."""
    bench.folder.mkdir(parents=True, exist_ok=True)
    if (bench.folder / "complete").exists():
        return
    rng = random.Random(35)
    workloads.write_main(bench.folder, hosts)
    site_workloads.write_names(bench.folder, hosts, rng)
    for kind in site_workloads.EXPANDED:
        bench.run("sh", "-c", f"hl-compress < {kind}.txt > {kind}.hl")
    if hosts == HOSTS:
        site_workloads.write_tables(bench.folder, hosts, rng)
        workloads.write_others(bench.folder, hosts)
    (bench.folder / "complete").touch()


def run(folder: Path, words: list[str]) -> None:
    path = build()
    small, large = Bench(folder / "small", path), Bench(folder / "large", path)
    write_inputs(small, HOSTS)
    write_inputs(large, 10 * HOSTS)

    def chosen(jobs: tuple[Job, ...]) -> list[Job]:
        return [job for job in jobs if not words or any(word in job.name for word in words)]

    site = measure(small, chosen(SITE_STREAMS + SITE_SETS + SITE_TABLES))
    plain = measure(small, chosen(PLAIN))
    growing = [job for job in chosen(SITE_STREAMS + PLAIN) if not job.is_start_up]
    parts = {
        "site": report.speed_table(site),
        "plain": report.speed_table(plain),
        "scale": report.scale_table(measure(large, growing, small)),
        "others": report.speed_table(measure(small, chosen(OTHERS))),
    }
    if not words or "limits" in words:
        refusals = [(limit.name, seconds_to_refuse(small, limit)) for limit in LIMITS]
        parts["limits"] = report.limits_table(refusals)
    if not words:
        compared = [result for result in plain if result.job.name in PYTHON_PEERS]
        rows = [(r, [small.time_once(c) for c in PYTHON_PEERS[r.job.name]]) for r in compared]
        parts |= {"python": report.python_table(rows), "machine": machine()}
        update_readme(parts)
        (HERE / "chart.svg").write_text(report.chart(site + plain))
    print("\n".join(parts.values()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep and reuse inputs there")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(dir="/dev/shm") as scratch:
        run(options.keep or Path(scratch), options.words)


if __name__ == "__main__":
    main()
