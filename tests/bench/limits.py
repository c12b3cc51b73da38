"""How soon each limit is refused, under a cap of 2 GB on memory."""

import time
from dataclasses import dataclass

from measure import Bench

CAP_KIB = 2_000_000_000 // 1024
RUNS = 5


@dataclass(frozen=True)
class Limit:
    name: str
    command: str
    # What the message has to say.
    words: str
    # Writes the input, which the command finds in the file `over`.
    writer: str = "true"


def repeated(head: str, unit: str, size: int) -> str:
    """A command that writes `head`, and then `unit` until that has filled `size` bytes."""
    return f"printf '{head}'; yes '{unit}' | tr -d '\\n' | head -c {size}"


def chain(first: str, line: str, count: int) -> str:
    """A command that writes `first`, then `line` with each number as $n and the last as $m."""
    return f"""echo '{first}'; for n in $(seq {count}); do m=$((n - 1)); echo "{line}"; done"""


MEGABYTE, OVER_A_GIB = 1_000_000, (1 << 30) + 1
TYPES = "types:\n  t0: int"

LIMITS = (
    Limit("a name that never ends", r"tr '\0' n < /dev/zero | hl-compress", "1024"),
    Limit("16 groups", "hl-expand < over", "16", repeated("", "n[1-2]", MEGABYTE)),
    Limit("2^64-1 hosts", "hl-expand -c 'a[0-9999999999]b[0-9999999999]'", "2^64"),
    Limit("nesting in a query", "cq < over", "128", repeated("", "(", MEGABYTE)),
    Limit("nesting in a record", "cq -m a < over", "1024", repeated("", '{"a":', MEGABYTE)),
    Limit("nesting in RSL", "rsl-subst over", "100", repeated("", "&(", MEGABYTE)),
    Limit(
        "expansion in RSL",
        "rsl-subst over",
        "expansion",
        repeated("rsl_substitution=(A a)", "(A $(A)$(A))", 1200),
    ),
    Limit("nesting in an expression", "pdi-eval < over", "64", repeated("", "(", MEGABYTE)),
    Limit("nesting in YAML", "pdi-eval --check over", "128", repeated("", "[", MEGABYTE)),
    Limit(
        "nesting in datatypes",
        "pdi-eval --check over",
        "64",
        chain(TYPES, "  t$n: t$m", 1000),
    ),
    Limit(
        "nodes in a tree", "pdi-eval --check over", "1,000,000", "yes -- '- a' | head -n 2000000"
    ),
    Limit(
        "nodes by aliases",
        "pdi-eval --check over",
        "1,000,000",
        chain("a0: &a0 a", "a$n: &a$n [*a$m, *a$m]", 30),
    ),
    Limit(
        "nodes in a layout",
        "pdi-eval -t over --layout t30",
        "1,000,000",
        chain(TYPES, "  t$n: {type: tuple, elements: [t$m, t$m]}", 30),
    ),
    Limit("1 GiB in a file", "rsl-subst over", "1 GiB", f"yes | head -c {OVER_A_GIB}"),
    Limit("1 GiB in a document from a pipe", "yes | rsl-subst", "1 GiB"),
    Limit("1 GiB in a line", "hl-expand < over", "1 GiB", repeated("n[", "1,2,3,4,", OVER_A_GIB)),
    Limit(
        "1 GiB in a JSON record",
        "cq -m a < over",
        "1 GiB",
        f"""echo '{{"a":['; yes '  {{"name":"n1","cpus":[1,2]}},' | head -c {OVER_A_GIB}""",
    ),
    Limit(
        "1 GiB in a Key=Value record",
        "cq -m a < over",
        "1 GiB",
        f"echo NodeName=n1; yes '   CPUTot=64 State=IDLE' | head -c {OVER_A_GIB}",
    ),
)


def seconds_to_refuse(bench: Bench, limit: Limit) -> list[float]:
    """The time of each run. Raises unless the command ends with status 2 and the right message."""
    bench.run("sh", "-c", f"{{ {limit.writer}; }} > over")
    script = f"ulimit -v {CAP_KIB}; {limit.command} 2>&1; test $? = 2"
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        message = bench.run("sh", "-c", script)
        times.append(time.perf_counter() - start)
        if limit.words not in message:
            raise ValueError(f"{limit.name}: {message}")
    (bench.folder / "over").unlink()
    return times
