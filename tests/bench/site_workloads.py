"""Inputs shaped like the data of real sites: the same bytes on every run."""

import itertools
import random
import string
from collections.abc import Iterator
from pathlib import Path

from workloads import write

# For each of these, NAME.hl is what hl-compress makes of NAME.txt.
EXPANDED = ("racks", "cray", "cloud")
STATES = ["IDLE", "MIXED", "ALLOCATED", "ALLOCATED", "IDLE+DRAIN", "DOWN*", "IDLE~"]


def answers(hosts: int, rng: random.Random) -> Iterator[str]:
    for start in range(0, hosts, 32):  # pdsh talks to 32 hosts at a time
        variants = [0] * 94 + [1, 2, 3, 4, 5, 6]
        wave = {host: rng.choice(variants) for host in range(start, min(start + 32, hosts))}
        for line in range(10):
            for host in rng.sample(list(wave), len(wave)):
                release = wave[host] if line == 7 else 0
                yield f"node{host:07}: package{line} 6.{line}.{release}-1.el9.x86_64"


def jobs(count: int, rng: random.Random) -> Iterator[str]:
    yield "JobID|User|State|Elapsed|ReqMem|AllocTRES|NodeList"
    for job in range(count):
        first, nodes = rng.randrange(9000), rng.choice([1, 1, 1, 2, 4, 16])
        hosts = f"n{first:04}" if nodes == 1 else f"n[{first:04}-{first + nodes - 1:04}]"
        state = rng.choice(["COMPLETED"] * 7 + ["FAILED", "TIMEOUT", "CANCELLED by 1001"])
        days = rng.choice(["", "", "1-", "2-"])
        elapsed = f"{days}{rng.randrange(24):02}:{rng.randrange(60):02}:{rng.randrange(60):02}"
        memory = rng.choice(["4000M", "64G", "250G", "1T"])
        tres = f"cpu={64 * nodes},gres/gpu={rng.choice([1, 4, 8])},mem={memory},node={nodes}"
        yield f"{4000000 + job}|u{rng.randrange(300)}|{state}|{elapsed}|{memory}|{tres}|{hosts}"


def node(number: int, rng: random.Random) -> str:
    name, gpus = f"n{number:06}", rng.choice([2, 4, 8])
    return f"""NodeName={name} Arch=x86_64 CoresPerSocket=32
   CPUAlloc={rng.randrange(65)} CPUEfctv=64 CPUTot=64 CPULoad={rng.random() * 64:.2f}
   AvailableFeatures=ib,{rng.choice(["a100", "h100"])}
   Gres=gpu:{gpus}(S:0-1)
   NodeAddr={name} NodeHostName={name} Version=24.05.3
   OS=Linux 5.14.0-427.el9.x86_64 #1 SMP PREEMPT_DYNAMIC
   RealMemory=512000 AllocMem=0 FreeMem={rng.randrange(512000)} Sockets=2 Boards=1
   State={rng.choice(STATES)} ThreadsPerCore=1 TmpDisk=0 Weight=1 Owner=N/A MCS_label=N/A
   Partitions=batch,debug
   BootTime=2026-0{rng.randrange(1, 10)}-11T08:15:02 SlurmdStartTime=2026-10-11T08:17:40
   CfgTRES=cpu=64,mem=500G,billing=64,gres/gpu={gpus}
   AllocTRES=
   CurrentWatts=0 AveWatts=0
"""


def groups(racks: int) -> Iterator[str]:
    yield "site:"
    for rack in range(racks):
        yield f"  rack{rack}: 'node[{rack * 50:07}-{rack * 50 + 49:07}]'"
    size = max(racks // 20, 1)
    for role in range(20):
        yield f"  role{role}: '@rack[{role * size}-{role * size + size - 1}]'"


def write_names(folder: Path, hosts: int, rng: random.Random) -> None:
    def word() -> str:
        return "".join(rng.choices(string.ascii_lowercase, k=rng.randrange(4, 11)))

    every = range(hosts)
    write(folder / "ib0.txt", (f"n{i:07}-ib0.dc2.example.org" for i in every))
    grid = itertools.product(range(1000, 1000 + hosts // 256), range(8), range(8), (0, 1), (0, 1))
    cray = "x{}c{}s{}b{}n{}.hsn0.example.org"
    write(folder / "cray.txt", (cray.format(*place) for place in grid if rng.random() < 0.99))
    racks = (f"r{i // 36 + 1}n{i % 36 + 1}" for i in every if rng.random() < 0.97)
    write(folder / "racks.txt", racks)
    addresses = (i.to_bytes(3, "big") for i in rng.sample(range(1 << 24), hosts))
    write(folder / "cloud.txt", ("ip-10-{}-{}-{}.ec2.internal".format(*a) for a in addresses))
    families = [word() for _ in range(1000)]
    write(folder / "mixed.txt", (f"{families[i % 1000]}{i // 1000}" for i in every))
    write(folder / "words.txt", (word() for _ in every))


def write_tables(folder: Path, hosts: int, rng: random.Random) -> None:
    write(folder / "answers.txt", answers(hosts // 10, rng))
    write(folder / "jobs.psv", jobs(hosts // 4, rng))
    write(folder / "nodes.kv", (node(number, rng) for number in range(hosts // 20)))
    write(folder / "groups.yaml", groups(hosts // 500))
