"""The benchmark's inputs: the same bytes on every run."""

import itertools
import json
import random
from collections.abc import Iterable, Iterator
from pathlib import Path


def write(path: Path, lines: Iterable[str], end: str = "\n") -> None:
    with path.open("w", newline="") as file:
        file.writelines(line + end for line in lines)


def ragged_ids(rng: random.Random, count: int) -> list[int]:
    """Ascending ids, of which 30% are missing."""
    return list(itertools.islice((i for i in itertools.count() if rng.random() < 0.7), count))


def as_hostlist(ids: list[int]) -> str:
    groups = itertools.groupby(enumerate(ids), lambda pair: pair[1] - pair[0])
    runs = ([i for _, i in run] for _, run in groups)
    items = (f"{run[0]:08}-{run[-1]:08}" if len(run) > 1 else f"{run[0]:08}" for run in runs)
    return f"node[{','.join(items)}]"


def node_records(rng: random.Random, count: int) -> Iterator[str]:
    for rank in range(count):
        record = {
            "hostname": f"node{rank}",
            "rank": rank,
            "state": rng.choice(["idle", "alloc", "alloc", "drain"]),
            "cpus": rng.choice([32, 64, 128]),
            "properties": rng.sample(["gpu", "ssd", "bigmem", "ib", "a100", "debug"], 3),
            "reason": "none",
        }
        yield json.dumps(record, separators=(",", ":"))


def job_descriptions(rng: random.Random, count: int) -> Iterator[str]:
    for i in range(count):
        yield (
            f'&(rsl_substitution=(TOP "/home/u{i % 97}")(DATA $(TOP)/data))'
            f'(executable=$(TOP)/bin/sim)(arguments=$(DATA)/in{i} "-n {rng.randrange(999)}")'
            f"(environment=(RUN {i})(HOME $(TOP)))(count={1 + i % 64})"
        )


def write_main(folder: Path, hosts: int) -> None:
    """The inputs of the jobs that have goals."""
    rng = random.Random(29)
    write(folder / "dense.txt", (f"node{i:08}" for i in range(hosts)))
    write(folder / "dense.hl", [f"node[{0:08}-{hosts - 1:08}]"])

    ids = ragged_ids(rng, hosts)
    write(folder / "ragged.txt", (f"node{i:08}" for i in ids))
    write(folder / "ragged.hl", [as_hostlist(ids)])
    rng.shuffle(ids)
    write(folder / "shuffled.txt", (f"node{i:08}" for i in ids))

    grid = itertools.product(range(1000, 1000 + hosts // 256), range(8), range(8), (0, 1), (0, 1))
    xnames = ["x{}c{}s{}b{}n{}".format(*place) for place in grid if rng.random() < 0.99]
    rng.shuffle(xnames)
    write(folder / "xnames.txt", xnames)

    families = itertools.product(("cpu", "gpu", "io"), range(hosts // 3))
    write(folder / "fqdn.txt", (f"{kind}{i:05}-ib.cluster.example.org" for kind, i in families))

    write(folder / "nodes.jsonl", node_records(rng, hosts // 5))
    write(folder / "jobs.rsl", job_descriptions(rng, hosts // 20))
    steps = (f'{{"iter":{i // 64},"rank":{i % 64},"case":"run{i % 7}"}}' for i in range(hosts))
    write(folder / "steps.jsonl", steps)
    write(folder / "count.txt", [str(10 * hosts)])


def write_others(folder: Path, hosts: int) -> None:
    """Inputs of the kinds that samples tend to miss."""
    rng = random.Random(31)
    every = range(hosts)
    write(folder / "crlf.txt", (f"node{i:08}" for i in ragged_ids(rng, hosts)), "\r\n")
    write(folder / "unpadded.txt", (f"n{i + 1}" for i in every))
    write(folder / "eth.txt", (f"node{i:07}-eth2" for i in ragged_ids(rng, hosts)))
    write(folder / "commas.txt", [",".join(f"node{i:08}" for i in ragged_ids(rng, hosts))])
    write(folder / "sparse.txt", (f"n{rng.randrange(10**17, 10**18)}" for _ in every))

    lists = [f"n[{(first := rng.randrange(9000)):04}-{first + 2:04}],gpu{i % 9}" for i in every]
    write(folder / "lists.txt", lists)
    write(folder / "sacct.txt", (f"{i}|{nodes}|COMPLETED" for i, nodes in enumerate(lists)))
    write(folder / "pdsh.txt", (f"n{i}: 6.1.{int(rng.random() < 0.01)}" for i in every))
