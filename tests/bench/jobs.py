"""What is timed. Every command is for sh, in the folder of the inputs."""

from dataclasses import dataclass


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
    # At ten times the size: the most MiB, and the gain wanted from a second thread.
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

GOALS = (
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
        (Rival("jq", JQ_SELECT, 25),),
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
        (Rival("jq", JQ_NAMES, 40),),
        memory_goal=32,
        thread_goal=1.5,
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
AWK_NODES = (
    r"""awk -v RS= '/Features=[^\n]*gpu/ && /State=IDLE / {print substr($1, 10)}' scontrol.txt"""
)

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
    folding("1000 mixed families", "mixed.txt"),
    folding("names without numbers", "words.txt"),
    folding("one line, commas", "commas.txt"),
    sorting("random 18-digit ids", "sparse.txt"),
    sorting("names without numbers", "words.txt"),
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
        (Rival("dshbak -c", "dshbak -c < pdsh.txt"),),
        wc("pdsh.txt"),
    ),
    Job(
        "cq -m, scontrol text",
        "cq --preset requires -m 'gpu state:idle -state:drain' --print hostname scontrol.txt",
        same_as(AWK_NODES),
        (Rival("awk", AWK_NODES),),
        wc("scontrol.txt"),
    ),
)

# What most users run today, by the name of our job. Each is timed once.
PYTHON_PEERS = {
    "expand dense": ("nodeset -e < dense.hl", "hostlist -e - < dense.hl"),
    "expand ragged": ("nodeset -e < ragged.hl", "hostlist -e - < ragged.hl"),
    "fold dense": ("nodeset -f < dense.txt", "hostlist -c - < dense.txt"),
    "fold ragged": ("nodeset -f < ragged.txt", "hostlist -c - < ragged.txt"),
}
