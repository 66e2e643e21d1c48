"""What the panel says in each state."""

from core.planning import wording
from core.planning.loop import Proof
from ui.planning import Planning

WELCOME = "Click the map where you want to start, or search for a street above. A loop appears at once."
COMPILING = "Getting the planner ready. This takes 10 to 20 seconds, on the first start only."


def status_text(planning: Planning, *, has_start: bool) -> str:
    if planning.error:
        return str(planning.error)
    if planning.is_compiling:
        return COMPILING + ("" if has_start else " You can choose a start meanwhile.")
    if not has_start:
        return WELCOME
    if planning.plan is None:
        return "Stopped before a loop was found." if planning.was_stopped else "Looking for a loop…"
    if planning.is_proof:
        return _proof_text(planning.plan.proof, is_running=planning.is_busy)
    state = "Improving…" if planning.is_busy else "Stopped." if planning.was_stopped else "Done."
    return f"{state} {wording.start_moved(planning.plan)}"


def _proof_text(proof: Proof | None, *, is_running: bool) -> str:
    if is_running:
        return "Proving… This can take minutes. You can stop at any time."
    if proof and proof.failure:
        return f"{proof.failure} The loop is kept."
    return f"{'Proved' if proof and proof.is_best else 'Stopped'}. {wording.PROOF_SCOPE}"
