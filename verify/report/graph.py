"""What rests on what, laid out in layers: each result stands below all that it uses."""

from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from itertools import accumulate, pairwise
from statistics import fmean

from verify.report.model import Paper, Record, Result

ROW, HEIGHT, GAP = 64, 26, 12  # in pixels
NARROW, LETTER, WIDE = 4.2, 7.2, 13.5  # no glyph of each kind is wider
SWEEPS = 12
Uses = dict[Result, dict[Result, bool]]


@dataclass(eq=False)
class Node:
    """A result, or a place where an edge passes through a layer."""

    layer: int
    result: Result | None = None
    name: str = ""
    x: float = 0
    neighbours: list["Node"] = field(default_factory=list)

    @property
    def width(self) -> float:
        return round(sum(map(_width, self.name)) + 28) if self.result else 0

    @property
    def y(self) -> int:
        return self.layer * ROW + HEIGHT // 2 + 2


def _width(character: str) -> float:
    if character in " .,·ijlt":
        return NARROW
    return LETTER if character.isascii() and character not in "mw" and not character.isupper() else WIDE


def essential(paper: Paper) -> Uses:
    """The edges to draw: what the paper's numbered results use, directly or through remarks, less each edge that a
    longer path implies."""
    uses: Uses = {}
    waiting = list(paper.counted)
    for result in waiting:
        uses[result] = {}
        for used, is_checked in result.uses.items() if result.paper is paper else ():
            waiting += [used] * (used not in waiting)
            if not _reaches(uses, used, result):  # two results can each use a claim of the other
                uses[result][used] = is_checked
    for result, own in uses.items():
        for used in list(own):
            is_checked = own.pop(used)
            if not _reaches(uses, result, used, checked_only=is_checked):
                own[used] = is_checked
    linked = {used for own in uses.values() for used in own}
    return {result: own for result, own in uses.items() if own or result in linked}


def layout(paper: Paper) -> Record | None:
    if not (uses := essential(paper)):
        return None
    nodes = {
        result: Node(layer, result, result.name if result.paper is paper else f"{result.paper.name} · {result.name}")
        for result, layer in _layers(uses).items()
    }
    routes = [(_route(nodes[used], nodes[user]), own[used]) for user, own in uses.items() for used in own]
    passed = [node for route, _ in routes for node in route]
    everything = list(dict.fromkeys([*(nodes[result] for result in uses), *passed]))
    _place([[node for node in everything if node.layer == n] for n in range(max(_layers(uses).values()) + 1)])
    left = min(node.x - node.width / 2 for node in everything) - 2
    for node in everything:
        node.x = round(node.x - left, 1)
    return {
        "nodes": [nodes[result] for result in uses],
        "edges": [{"ends": (r[0].result, r[-1].result), "path": _path(r), "checked": checked} for r, checked in routes],
        "width": round(max(node.x + node.width / 2 for node in everything) + 2),
        "height": max(node.y for node in everything) + HEIGHT // 2 + 2,
    }


def _reaches(uses: Uses, start: Result, end: Result, checked_only: bool = False) -> bool:
    reached = [start]
    for result in reached:
        own = uses.get(result, {})
        reached += [used for used in own if used not in reached and (own[used] or not checked_only)]
    return end in reached


def _layers(uses: Uses) -> dict[Result, int]:
    order, layers = list(TopologicalSorter(uses).static_order()), dict[Result, int]()
    for result in order:
        layers[result] = max((layers[used] + 1 for used in uses[result]), default=0)
    for result in reversed(order):  # sink toward its users, where that shortens the edges
        if len(users := [layers[user] for user in uses if result in uses[user]]) > len(uses[result]):
            layers[result] = min(users) - 1
    return layers


def _route(start: Node, end: Node) -> list[Node]:
    route = [start, *map(Node, range(start.layer + 1, end.layer)), end]
    for upper, lower in pairwise(route):
        upper.neighbours.append(lower)
        lower.neighbours.append(upper)
    return route


def _place(layers: list[list[Node]]) -> None:
    """The barycentre method: sweeps down and up order each layer by its neighbours, and later ones straighten edges."""
    for sweep in range(4 * SWEEPS):
        side, is_ordering = (1 if sweep % 2 else -1), sweep <= SWEEPS
        for layer in filter(None, layers[::-side]):
            near = {n: [m.x for m in n.neighbours if m.layer == n.layer + side or not is_ordering] for n in layer}
            wanted = {node: fmean(near[node] or [node.x]) for node in layer}
            if is_ordering:
                layer.sort(key=wanted.__getitem__)
            _spread(layer, [wanted[node] for node in layer])


def _spread(layer: list[Node], wanted: list[float]) -> None:
    """As near the wanted places as their order and widths allow: midway between pushing right and pushing left."""
    packed = list(accumulate(((a.width + b.width) / 2 + GAP for a, b in pairwise(layer)), initial=0))
    shifts = [x - offset for x, offset in zip(wanted, packed)]
    for i, node in enumerate(layer):
        node.x = packed[i] + (max(shifts[: i + 1]) + min(shifts[i:])) / 2


def _path(route: list[Node]) -> str:
    half, bend = HEIGHT // 2, (ROW - HEIGHT) // 2
    curves = (
        f"V{a.y + half} C{a.x} {a.y + half + bend} {b.x} {b.y - half - bend} {b.x} {b.y - half}"
        for a, b in pairwise(route)
    )
    return f"M{route[0].x} {route[0].y} {' '.join(curves)}"
