"""How far along a route its rider may still turn round and go back the same way."""

from core.planning.network.route import Route
from core.planning.network.turn_graph import Network
from core.region.arcs import opposite_of, street_of
from core.solvers.arrays import Adjacency


def retraceable_m(route: Route, network: Network) -> float:
    """Up to the first street or turn that the traffic rules or the rider's limits bar on the way back."""
    homeward: set[int] = set()  # the network's arcs from which the way back goes on; turn bans copy an arc
    arcs: list[int] = route.arc.tolist()
    for step, arc in enumerate(arcs):
        if step and arc == arcs[step - 1]:  # a street that the start or a place to pass cuts in two
            continue
        back = opposite_of(arc)
        copies = {each for each in _targets(network.by_street, street_of(arc)) if network.arc[each] == back}
        if step and back != arcs[step - 1]:
            copies = {each for each in copies if not homeward.isdisjoint(_targets(network.turns, each))}
        if not (homeward := copies):
            return float(route.at_m[step])
    return route.length_m


def _targets(links: Adjacency, source: int) -> list[int]:
    targets: list[int] = links.target[links.first[source] : links.first[source + 1]].tolist()
    return targets
