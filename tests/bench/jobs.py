"""What is timed. Every command is for sh, in the folder of the inputs."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Rival:
    """A peer, or a floor: a program that only moves the same bytes."""

    name: str
    command: str
    # For a peer, how many times faster we want to be; for a floor, how much slower we may be.
    goal: float | None = None


@dataclass(frozen=True)
class Job:
    name: str
    command: str
    # Succeeds if the file `out` holds the right output.
    check: str
    peers: tuple[Rival, ...]
    floor: Rival | None = None
    # The most MiB at any size, and the gain wanted from a second thread at ten times the size.
    memory_goal: int | None = None
    thread_goal: float | None = None
    has_threads: bool = True
    # Start-up has no size, and is too short to be timed through a shell.
    is_start_up: bool = False


def expands_to(expected: str) -> str:
    return f"hl-expand < out | cmp - {expected}"


def same_as(command: str) -> str:
    return f"{command} | cmp - out"


def slurm(file: str, goal: float | None = None) -> Rival:
    return Rival("libslurm", f"slurm-hostlist < {file}", goal)


def ns_fold(file: str, goal: float | None = None) -> Rival:
    return Rival("ns fold", f"ns fold < {file}", goal)


def sort(file: str, goal: float | None = None) -> Rival:
    return Rival("sort -u", f"sort -u {file}", goal)


def wc(file: str, goal: float | None = None) -> Rival:
    return Rival("wc -l", f"wc -l < {file}", goal)


def expanding(kind: str, floor_goal: float, memory_goal: int | None) -> Job:
    peer = Rival("ns list", f"ns list < {kind}.hl", 10)
    floor = Rival("cat", f"cat {kind}.txt", floor_goal)
    check = f"cmp out {kind}.txt"
    return Job(f"expand {kind}", f"hl-expand < {kind}.hl", check, (peer,), floor, memory_goal)


QUERY = "state:idle cpus:64+ properties:gpu -hostlist:node[0-999]"
JQ_SELECT = (
    """jq -c 'select(.state == "idle" and .cpus >= 64 and (.properties | index("gpu"))"""
    """ and .rank > 999)' nodes.jsonl"""
)
JQ_NAMES = r"""jq -r '"\(.case)/out_\(.iter)_r\(.rank).h5"' steps.jsonl"""
GREP = "grep -vxFf ragged.txt dense.txt"
SEQ = 'seq "$COUNT"'

PLAIN = (
    expanding("dense", 1.25, 16),
    expanding("ragged", 2, None),
    Job(
        "fold dense",
        "hl-compress < dense.txt",
        "cmp out dense.hl",
        (slurm("dense.txt", 25),),
        wc("dense.txt", 1.5),
        16,
    ),
    Job(
        "fold ragged",
        "hl-compress < ragged.txt",
        "cmp out ragged.hl",
        (slurm("ragged.txt", 20),),
        wc("ragged.txt", 3),
        16,
        1.5,
    ),
    Job(
        "fold with suffixes",
        "hl-compress < fqdn.txt",
        expands_to("fqdn.txt"),
        (ns_fold("fqdn.txt", 50),),
        wc("fqdn.txt", 2),
        16,
    ),
    Job(
        "start, expand 64",
        "hl-expand n[1-64]",
        same_as("seq -f n%g 64"),
        (Rival("ns list", "ns list n[1-64]", 1.25),),
        Rival("true", "true", 1.5),
        is_start_up=True,
    ),
    Job(
        "sort shuffled",
        "hl-compress -su < shuffled.txt",
        "cmp out ragged.hl",
        (sort("shuffled.txt", 15),),
        wc("shuffled.txt", 5),
        256,
    ),
    Job(
        "sort Cray names",
        "hl-compress -su --dialect clustershell < xnames.txt",
        "sort xnames.txt > expected && hl-expand < out | sort | cmp - expected",
        (ns_fold("xnames.txt", 100),),
        memory_goal=256,
    ),
    Job(
        "exclude",
        "hl-expand -x @ragged.txt < dense.txt",
        same_as(GREP),
        (Rival("grep -vxFf", GREP, 30),),
    ),
    Job(
        "rangestr",
        'rangestr "1-$COUNT"',
        same_as(SEQ),
        (Rival("seq", SEQ, 2),),
        has_threads=False,
    ),
    Job(
        "cq -m",
        f"cq -m '{QUERY}' nodes.jsonl",
        same_as(JQ_SELECT),
        (Rival("jq", JQ_SELECT, 30), Rival("jaq", JQ_SELECT.replace("jq", "jaq", 1))),
        memory_goal=32,
        thread_goal=1.5,
    ),
    Job(
        "rsl-subst -l",
        "rsl-subst -l jobs.rsl",
        # Globus places spaces and quotes differently.
        """globus-lines < jobs.rsl | tr -d ' "' > expected && tr -d ' "' < out | cmp - expected""",
        (Rival("libglobus-rsl", "globus-lines < jobs.rsl", 25),),
        memory_goal=32,
        thread_goal=1.5,
    ),
    Job(
        "pdi-eval -l",
        "pdi-eval -l '${case}/out_${iter}_r${rank}.h5' < steps.jsonl",
        same_as(JQ_NAMES),
        (Rival("jq", JQ_NAMES, 40), Rival("jaq", JQ_NAMES.replace("jq", "jaq", 1), 40)),
        memory_goal=32,
        thread_goal=1.5,
    ),
)


def site_expanding(kind: str, floor_goal: float, *peers: Rival) -> Job:
    floor = Rival("cat", f"cat {kind}.txt", floor_goal)
    return Job(f"expand {kind}", f"hl-expand < {kind}.hl", f"cmp out {kind}.txt", peers, floor)


def site_folding(kind: str, peer_goal: float, floor: str, floor_goal: float) -> Job:
    file = f"{kind}.txt"
    rivals = (slurm(file, peer_goal),), Rival(floor, f"{floor} < {file}", floor_goal)
    return Job(f"fold {kind}", f"hl-compress < {file}", expands_to(file), *rivals, memory_goal=16)


def has_the_hosts_of(file: str) -> str:
    return f"sort -u {file} > expected && hl-expand < out | sort | cmp - expected"


def site_sorting(kind: str, goal: float) -> Job:
    file = f"{kind}.txt"
    peers = (sort(file, goal),)
    return Job(f"sort {kind}", f"hl-compress -su < {file}", has_the_hosts_of(file), peers)


def compacting(kind: str, goal: float, most_bytes: int) -> Job:
    file = f"{kind}.txt"
    command = f"hl-compress --compact --dialect clustershell < {file}"
    check = f'{has_the_hosts_of(file)} && [ "$(wc -c < out)" -le {most_bytes} ]'
    return Job(f"compact {kind}", command, check, (ns_fold(file, goal),))


SITE_STREAMS = (
    site_expanding("racks", 2, Rival("ns list", "ns list < racks.hl", 150)),
    site_expanding("cray", 3),
    site_expanding("cloud", 3),
    site_folding("ib0", 35, "wc -l", 1.5),
    site_folding("racks", 22, "wc -l", 3),
    site_folding("cray", 12, "cat", 2.5),
    site_folding("cloud", 8, "cat", 3),
    site_folding("mixed", 15, "cat", 4),
    site_folding("words", 15, "cat", 4),
)
SITE_SETS = (
    site_sorting("cloud", 3),
    site_sorting("words", 2.5),
    compacting("racks", 75, 216_738),
    compacting("cray", 50, 110_000),
)

AWK_JOBS = f"mawk -f {Path(__file__).parent}/jobs.awk jobs.psv"
AWK_IDLE = f"mawk -f {Path(__file__).parent}/nodes.awk nodes.kv"
AWK_ROWS = """mawk -F '|' -v OFS='|' 'NR == 1 { print; next }
    { n = split($7, ends, /[^0-9]+/); last = ends[n == 2 ? 2 : 3] }
    ends[2] + 0 <= 17 && last + 0 >= 17 { $7 = "n0017"; print }' jobs.psv"""

SITE_TABLES = (
    Job(
        "gather",
        "hl-compress -b < answers.txt",
        "hl-compress -bl < answers.txt | hl-expand --field 1 --sep : | sort > expected"
        " && sort answers.txt | cmp - expected && [ $(grep -c '^---' out) = 14 ]",
        (Rival("dshbak -c", "dshbak -c < answers.txt", 100),),
        memory_goal=32,
    ),
    Job(
        "groups",
        "hl-compress --groups groups.yaml -e '@role3!@rack[301-399]'",
        same_as("echo 'node[0015000-0015049]'"),
        (),
        Rival("true", "true", 8),
        is_start_up=True,
    ),
    Job(
        "jobs on a node",
        "hl-expand --field nodelist --sep '|' -i n0017 -f jobs.psv",
        same_as(AWK_ROWS),
        (),
        wc("jobs.psv", 5),
    ),
    Job(
        "cq -m, sacct -P",
        "cq -m 'state:failed elapsed:>=1d reqmem:>100G ngpus:4+' jobs.psv",
        same_as(AWK_JOBS),
        (Rival("mawk", AWK_JOBS, 3),),
        memory_goal=32,
    ),
    Job(
        "cq -m, scontrol",
        "cq -m 'state:idle -state:drain freemem:>100G' --print nodename nodes.kv",
        same_as(AWK_IDLE),
        (Rival("mawk", AWK_IDLE, 3),),
        memory_goal=32,
    ),
)


def folding(name: str, file: str) -> Job:
    check = rf"tr -d '\r' < {file} | tr , '\n' > expected && {expands_to('expected')}"
    peers = (ns_fold(file),) if name == "one line, commas" else (slurm(file), ns_fold(file))
    return Job(f"fold {name}", f"hl-compress < {file}", check, peers, wc(file))


def sorting(name: str, file: str) -> Job:
    check = f"sort -u {file} > expected && {expands_to('expected')}"
    return Job(f"sort {name}", f"hl-compress -su < {file}", check, (sort(file),), wc(file))


PYTHON_LINES = """python3 -c '
import hostlist, sys
for line in sys.stdin:
    print(",".join(hostlist.expand_hostlist(line.strip())))' < lists.txt"""
PYTHON_ROWS = """python3 -c '
import hostlist, sys
for line in sys.stdin:
    job, nodes, state = line.split("|")
    sys.stdout.writelines(f"{job}|{n}|{state}" for n in hostlist.expand_hostlist(nodes))
' < sacct.txt"""

OTHERS = (
    Job(
        "fold ragged, from a pipe",
        "cat ragged.txt | hl-compress",
        "cmp out ragged.hl",
        (Rival("libslurm", "cat ragged.txt | slurm-hostlist"),),
        Rival("wc -l", "cat ragged.txt | wc -l"),
    ),
    folding("ragged, CRLF", "crlf.txt"),
    folding("n1 to n1000000", "unpadded.txt"),
    folding("ragged, suffix -eth2", "eth.txt"),
    folding("one line, commas", "commas.txt"),
    sorting("random 18-digit ids", "sparse.txt"),
    Job(
        "expand -l",
        "hl-expand -l < lists.txt",
        same_as(PYTHON_LINES),
        (Rival("python-hostlist", PYTHON_LINES),),
        wc("lists.txt"),
    ),
    Job(
        "expand --field",
        "hl-expand --field 2 --sep '|' < sacct.txt",
        same_as(PYTHON_ROWS),
        (Rival("python-hostlist", PYTHON_ROWS),),
        wc("sacct.txt"),
    ),
    Job(
        "fold --field",
        "hl-compress --field 1 --sep : < pdsh.txt",
        "sort pdsh.txt > expected && hl-expand --field 1 --sep : < out | sort | cmp - expected",
        (),
        wc("pdsh.txt"),
    ),
)

# What most users run today, by the name of our job. Each is timed once.
PYTHON_PEERS = {
    "expand dense": ("nodeset -e < dense.hl", "hostlist -e - < dense.hl"),
    "expand ragged": ("nodeset -e < ragged.hl", "hostlist -e - < ragged.hl"),
    "fold dense": ("nodeset -f < dense.txt", "hostlist -c - < dense.txt"),
    "fold ragged": ("nodeset -f < ragged.txt", "hostlist -c - < ragged.txt"),
}
