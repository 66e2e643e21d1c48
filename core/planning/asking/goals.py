"""What a route is planned for. All that differs between goals stands here."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from core.language import _, pphrase
from core.layers.attractiveness import attractiveness, discomfort
from core.layers.hills import hill_worth
from core.layers.pollution import exposure_rate
from core.numeric.arrays import Floats, Ints
from core.profiles.ratings import Ratings
from core.region.model import Region
from core.solvers.pctsp.on_streets import least_cost_cycle, sbl_pec_tours
from core.solvers.rtpp.problem import Rtpp
from core.solvers.stop_condition import StopCondition

if TYPE_CHECKING:
    from core.planning.asking.request import Request
    from core.planning.describing.loop import Plan

PAR = 0.5  # only streets better than this are a reason to go further than the least length
CLEAN_AIR_SOFT_CONSTRAINTS = 0.6
CLEAN_AIR_DISCOMFORT = 0.15  # the weight of stress and rough ground
CLEAN_AIR_REVISIT_M = 250.0


class Goal:
    """The interface of a goal, answered for a scenic route. It scores in metres of the best street."""

    name, title_phrase = "scenic", pphrase("goal", "Scenic")
    method = "route"  # the key of its planner
    has_stops = False  # it takes up to a duration, and chooses among stops
    is_about_air = False  # the map and the cards then show pollution
    scores_in_metres = True  # a proof then has a slack
    unused_preferences: tuple[str, ...] = ()
    comfort = 1.0  # the weight of turns, gates and crossings
    roundness = 1.0  # the weight of the reward for a round loop
    search_time = 1.0  # times the usual
    par = PAR  # what `street_rate` takes off each metre, and the score adds back for the least length

    @property
    def title(self) -> str:
        return str(self.title_phrase)

    def street_rate(
        self, region: Region, ratings: Ratings, request: "Request", streets: Ints, soft: Floats
    ) -> Floats:
        """The profit of a metre of each of the `streets`. `soft` is what the soft constraints give it."""
        profile, wants = request.profile, request.preferences
        return (
            attractiveness(region, profile, ratings, wants, streets)
            - PAR
            + hill_worth(region, profile, wants.hills, streets)
            + soft
        )

    def finished(self, problem: Rtpp, region: Region, street: Ints, scale: float) -> Rtpp:
        """Adds further terms. `street` is the region's for each arc; `scale` grows with the length."""
        return problem

    def first_tours(self, problem: Rtpp, stop: StopCondition) -> Sequence[Sequence[int]]:
        """Constructed tours, which compete with those of the search."""
        return ()

    def proof_scope(self, plan: "Plan") -> str:
        return _(
            "This compares {family} of this length from this start, by Loopwright's score.",
            family=plan.loops[0].family,
        )

    def slack_words(self, length: str) -> str:
        return _(
            "No route is better by more than {length} of the most pleasant street would add.", length=length
        )


class CleanAir(Goal):
    """The least exposure. A score is in metres of street far from all traffic."""

    name, title_phrase = "clean-air", pphrase("goal", "Clean air")
    method = "cycle"
    is_about_air = True
    unused_preferences = ("nature", "sights")
    comfort = 1.55
    roundness = 0.4
    search_time = 1.3  # the cleanest, the simplest and a scenic route are searched for too
    par = 0.0

    def street_rate(
        self, region: Region, ratings: Ratings, request: "Request", streets: Ints, soft: Floats
    ) -> Floats:
        profile, wants = request.profile, request.preferences
        weight = CLEAN_AIR_DISCOMFORT if wants.hills == 1 else CLEAN_AIR_SOFT_CONSTRAINTS
        rate = CLEAN_AIR_SOFT_CONSTRAINTS * soft + weight * hill_worth(region, profile, wants.hills, streets)
        return rate - CLEAN_AIR_DISCOMFORT * discomfort(profile, ratings, wants, streets)

    def finished(self, problem: Rtpp, region: Region, street: Ints, scale: float) -> Rtpp:
        return least_cost_cycle(
            problem, exposure_rate(region, street) * problem.cost, CLEAN_AIR_REVISIT_M * scale
        )

    def first_tours(self, problem: Rtpp, stop: StopCondition) -> Sequence[Sequence[int]]:
        return () if len(problem.required) or problem.start != problem.end else sbl_pec_tours(problem, stop)

    def proof_scope(self, plan: "Plan") -> str:
        return super().proof_scope(plan) + " " + _("That counts turns too, so another route may be cleaner.")

    def slack_words(self, length: str) -> str:
        return _("No route is better by more than the air of {length} far from traffic.", length=length)


class Outing(Goal):
    """The worth of its stops is its score. The streets' rates choose the ways between them."""

    name, title_phrase = "outing", pphrase("goal", "Outing")
    method = "orienteering"
    has_stops = True
    scores_in_metres = False
    unused_preferences = ("round",)
    roundness = 0.0
    par = 0.0

    def proof_scope(self, plan: "Plan") -> str:
        return _(
            "This compares outings to these {count} stops, by their worths and the ways between them.",
            count=len(plan.candidates),
        )


SCENIC, CLEAN_AIR, OUTING = Goal(), CleanAir(), Outing()
GOALS = {goal.name: goal for goal in (SCENIC, CLEAN_AIR, OUTING)}
