"""Results as Markdown tables and as a chart."""

import math
import statistics
from collections.abc import Iterable
from html import escape

from measure import PATIENCE, Result

MOST_GROWTH = 14


def table(heading: list[str], rows: Iterable[list[str]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.1f} s"
    return f"{1000 * seconds:.{1 if seconds < 0.1 else 0}f} ms"


def times(ratio: float) -> str:
    return f"{ratio:.{2 if ratio < 10 else 0}f}x"


def against(shown: str, goal: float | None, is_met: bool) -> str:
    """A figure with its goal, in bold if it misses."""
    if goal is None:
        return shown
    return f"{shown} ({goal:g})" if is_met else f"**{shown} ({goal:g}), missed**"


def at_least(ratio: float, goal: float | None) -> str:
    return against(times(ratio), goal, ratio >= (goal or 0))


def at_most(ratio: float, goal: float | None) -> str:
    return against(times(ratio), goal, ratio <= (goal or 0))


def thread_gain(result: Result, goal: float | None) -> str:
    return at_least(result.one_thread / result.ours, goal) if result.one_thread else ""


def memory(result: Result) -> str:
    goal = result.job.memory_goal
    return against(f"{result.memory_mib:.1f}", goal, result.memory_mib <= (goal or 0))


def speed_row(result: Result) -> list[str]:
    cells = [result.job.name, duration(result.ours), "", "", "", ""]
    cells[2] = "; ".join(f"{peer.name}, {duration(seconds)}" for peer, seconds in result.peers)
    cells[3] = "; ".join(at_least(t / result.ours, peer.goal) for peer, t in result.peers)
    if result.job.peers and not result.peers:
        cells[2] = f"{result.job.peers[0].name}: no answer in {PATIENCE} s"
    if (floor := result.job.floor) and result.floor:
        ratio = at_most(result.ours / result.floor, floor.goal)
        cells[4:6] = f"{floor.name}, {duration(result.floor)}", ratio
    return [*cells, thread_gain(result, None), memory(result)]


def speed_table(results: list[Result]) -> str:
    heading = ["job", "time", "peer", "faster by", "floor", "slower by", "2nd thread"]
    return table([*heading, "MiB"], map(speed_row, results))


def limits_table(refusals: list[tuple[str, list[float]]]) -> str:
    def shown(seconds: float) -> str:
        return duration(seconds) if seconds <= 1 else f"**{duration(seconds)}, missed**"

    rows = ([name, shown(statistics.median(runs)), shown(max(runs))] for name, runs in refusals)
    return table(["limit", "refused after", "slowest run"], rows)


def scale_row(large: Result) -> list[str]:
    return [
        large.job.name,
        duration(large.ours),
        at_most(large.ours / large.smaller, MOST_GROWTH) if large.smaller else "",
        duration(large.one_thread) if large.one_thread else "",
        thread_gain(large, large.job.thread_goal),
        memory(large),
    ]


def scale_table(results: list[Result]) -> str:
    heading = ["job", "time", "growth", "with `-j 1`", "2nd thread", "MiB"]
    return table(heading, map(scale_row, results))


def python_table(rows: list[tuple[Result, list[float | None]]]) -> str:
    def cell(result: Result, seconds: float | None) -> str:
        if seconds is None:
            return f"refused, or over {PATIENCE} s"
        return f"{duration(seconds)} ({times(seconds / result.ours)})"

    lines = ([r.job.name, duration(r.ours), *(cell(r, s) for s in peers)] for r, peers in rows)
    return table(["job", "time", "ClusterShell", "python-hostlist"], lines)


def chart(results: list[Result]) -> str:
    """Two bars for each job. The colours and the grey text can be read on white and on black."""
    left, width, row = 130, 440, 32
    ours, theirs, grey = "#2f81f7", "#d18616", "#7d8590"
    pairs = [(result, best) for result in results if (best := result.fastest_peer())]
    bottom = 30 + row * len(pairs)

    def x(seconds: float) -> float:
        # Five decades, from 0.1 ms to 10 s.
        return left + width * (math.log10(seconds) + 4) / 5

    def text(at: float, y: float, words: str, style: str = "") -> str:
        return f'<text x="{at:.0f}" y="{y:.0f}" {style}>{escape(words)}</text>'

    def bar(y: float, seconds: float, colour: str, label: str) -> str:
        shape = f'x="{left}" y="{y}" width="{x(seconds) - left:.0f}" height="12" fill="{colour}"'
        return f"<rect {shape}/>" + text(x(seconds) + 5, y + 10, label, 'font-size="11"')

    title = "Time of hpc-filters (blue) and the fastest peer (orange), on a log scale"
    parts = [text(left, 16, title)]
    for label, seconds in (("1 ms", 0.001), ("10 ms", 0.01), ("100 ms", 0.1), ("1 s", 1)):
        parts.append(f'<path d="M{x(seconds):.0f} 26V{bottom}" stroke="{grey}" opacity=".25"/>')
        parts.append(text(x(seconds), bottom + 14, label, 'text-anchor="middle"'))
    for index, (result, (peer, seconds)) in enumerate(pairs):
        y = 30 + row * index
        gain = f"{duration(result.ours)}, {times(seconds / result.ours)} as fast"
        parts.append(text(left - 8, y + 17, result.job.name, 'text-anchor="end"'))
        parts.append(bar(y, result.ours, ours, gain))
        parts.append(bar(y + 14, seconds, theirs, f"{duration(seconds)}, {peer.name}"))
    size = f'width="720" height="{bottom + 22}" viewBox="0 0 720 {bottom + 22}"'
    font = f'font-family="sans-serif" font-size="13" fill="{grey}"'
    return "\n".join(
        [f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>', *parts, "</svg>\n"]
    )
