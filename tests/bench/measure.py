"""Times whole processes with hyperfine, and reads their peak memory."""

import json
import os
import signal
import statistics
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path

from jobs import Job, Rival

# Many short rounds, since the machine's speed changes from second to second.
ROUNDS = 12
SECONDS_PER_ROUND = 0.08
MOST_RUNS_PER_ROUND = 16
# A command that takes longer than this runs in every fourth round.
LONG = 0.3
# A peer that takes longer than this is run once, and stopped after PATIENCE.
SLOW = 2.0
PATIENCE = 30


@dataclass
class Result:
    """Median times in seconds, at one size."""

    job: Job
    ours: float
    one_thread: float | None
    memory_mib: float
    floor: float | None = None
    # Our time on the inputs of a smaller bench, taken in the same rounds.
    smaller: float | None = None
    # The peers that finished.
    peers: list[tuple[Rival, float]] = field(default_factory=list)

    def fastest_peer(self) -> tuple[Rival, float] | None:
        return min(self.peers, key=lambda peer: peer[1], default=None)


@dataclass
class Bench:
    """A folder of inputs, and the PATH on which tools and peers are found."""

    folder: Path
    path: str

    def environment(self) -> dict[str, str]:
        count = (self.folder / "count.txt").read_text().strip()
        return {"PATH": self.path, "LC_ALL": "C", "COUNT": count, "HOME": str(self.folder)}

    def run(self, *command: str) -> str:
        environment = self.environment()
        return subprocess.check_output(command, cwd=self.folder, env=environment, text=True)

    def time_once(self, command: str) -> float | None:
        """None if the command fails or runs out of time."""
        start = time.perf_counter()
        with subprocess.Popen(
            ["sh", "-c", f"{command} > out 2> /dev/null"],
            cwd=self.folder,
            env=self.environment(),
            start_new_session=True,
        ) as process:
            try:
                status = process.wait(PATIENCE)
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                return None
        return time.perf_counter() - start if status == 0 else None

    def hyperfine(self, command: str, runs: int, is_start_up: bool) -> list[float]:
        options = ["--style=none", f"--runs={runs}", "--export-json=times.json"]
        if is_start_up:
            options += ["--shell=none", "--warmup=20", command]
        else:
            # The first runs after a peer find the caches cold.
            options += ["--prepare=rm -f out", f"--warmup={runs // 4}", f"{command} > out"]
        self.run("sh", "-c", 'hyperfine "$@" 2> /dev/null', "sh", *options)
        times = json.loads((self.folder / "times.json").read_text())["results"][0]["times"]
        return [float(seconds) for seconds in times]

    def medians(self, commands: list[str], is_start_up: bool) -> dict[str, float]:
        """The commands take turns, so that a noisy spell hits them all alike."""
        first = {c: seconds for c in commands if (seconds := self.time_once(c)) is not None}
        quick = {command: seconds for command, seconds in first.items() if seconds < SLOW}
        times: dict[str, list[float]] = {command: [] for command in quick}
        for number in range(ROUNDS):
            for command, seconds in quick.items():
                if seconds > LONG and number % 4:
                    continue
                runs = min(int(SECONDS_PER_ROUND / seconds) + 1, MOST_RUNS_PER_ROUND)
                times[command] += self.hyperfine(command, runs, is_start_up)
        return first | {command: statistics.median(all) for command, all in times.items()}

    def check(self, job: Job) -> float:
        """Raises unless our output is right; returns the peak memory in MiB."""
        self.run("time", "--format=%M", "--output=memory", "sh", "-c", f"{job.command} > out")
        self.run("sh", "-c", job.check)
        return int((self.folder / "memory").read_text()) / 1024

    def measure(self, job: Job, smaller: "Bench | None" = None) -> Result:
        """Times a job beside its rivals, or else beside itself on a smaller bench."""
        memory = self.check(job)
        single = one_thread(job.command) if job.has_threads and not job.is_start_up else ""
        floor = job.floor.command if job.floor and not smaller else ""
        peers = () if smaller else job.peers
        there = f"cd {smaller.folder}; read COUNT < count.txt" if smaller else ""
        small = f"{{ {there}; {job.command}; }}" if smaller else ""
        commands = [job.command, single, floor, small, *(peer.command for peer in peers)]
        times = self.medians([command for command in commands if command], job.is_start_up)
        finished = [(peer, times[peer.command]) for peer in peers if peer.command in times]
        ours, alone = times[job.command], times.get(single)
        return Result(job, ours, alone, memory, times.get(floor), times.get(small), finished)


def one_thread(command: str) -> str:
    """The same command, with -j 1 after the name of our tool."""
    before, pipe, ours = command.rpartition(" | ")
    tool, arguments = (ours + " ").split(" ", 1)
    return f"{before}{pipe}{tool} -j 1 {arguments}"
