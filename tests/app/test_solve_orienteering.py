import json
import math

import numpy as np
import pytest

from core.instances.reading import read_instance

TIMES = [[0, 3, 4, 50], [3, 0, 5, 50], [4, 5, 0, 50], [50, 50, 50, 0]]
OP = {"problem": "op", "start": 0, "end": 0, "budget": 12, "profits": [1, 10, 20, 99], "times": TIMES}
OPVP = {
    "problem": "opvp",
    "collection": "discrete",
    "budget": 18,
    "profits": [7, 16, 40, 99],
    "times": TIMES,
    "compulsory": [0, 1],
    "rate": [0, 0.5, 0.5, 0.5],
    "min_stay": [0, 2, 2, 2],
    "max_stay": [0, 4, 4, -82],
}
OPLIB = """NAME : four
COMMENT : Grötschel's: a test
TYPE : OP
DIMENSION : 4
COST_LIMIT : 12
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 0
3 0 4.2
4 5e1 50
NODE_SCORE_SECTION
1 1
2 10
3 20
4 99
DEPOT_SECTION
1
-1
EOF
"""
CLASSIC = "7.5\t1\n0\t0\t0\n3\t4\t0\n3\t0\t10\n-1.5\t4\t20\n"


@pytest.fixture
def save(tmp_path):
    def save(content, encoding="utf-8"):
        path = tmp_path / "instance.txt"
        path.write_bytes((content if isinstance(content, str) else json.dumps(content)).encode(encoding))
        return path

    return save


@pytest.fixture
def solve(run, save):
    def solve(content, *words):
        status, out, err = run("solve", save(content), "--json", *words)
        return status, json.loads(out) if out else None, err

    return solve


@pytest.mark.parametrize(
    ("content", "best"), [(OP, 31), (OPLIB, 31), (CLASSIC, 10)], ids=["json", "oplib", "classic"]
)
@pytest.mark.parametrize("words", ["--moves 200", "--method greedy"])
def test_each_format_is_solved(solve, content, best, words):
    status, answer, _ = solve(content, *words.split())
    assert (status, answer["objective"]) == (0, best)
    assert list(answer) == ["status", "objective", "bound", "tour", "seconds"]
    assert answer["tour"] in ([[0, 2, 1]] if content is CLASSIC else [[0, 1, 2, 0], [0, 2, 1, 0]])


def test_an_exact_method_proves_and_gives_a_stay_for_each_entry_of_the_tour(solve):
    status, answer, _ = solve(OPVP, "--method", "exact")
    assert (status, answer["status"], answer["objective"], answer["bound"]) == (0, "optimal", 38, 38)
    assert sorted(zip(answer["tour"], answer["stays"], strict=True)) == [(0, 0), (0, 0), (1, 2), (2, 4)]


@pytest.mark.parametrize(
    ("collection", "best"),
    [
        ("Concave", 56 - 2 * math.sqrt(16 * 40) * math.exp(-1.5)),
        ("convex", 40 + 16 * (math.exp(0.5) - 1) / (math.e - 1)),
    ],
)
def test_the_objective_is_the_true_profit_of_the_stays(solve, collection, best):
    assert solve(OPVP | {"collection": collection}, "--moves", 200)[1]["objective"] == pytest.approx(best)


@pytest.mark.parametrize("content", [OP | {"end": 3}, OPVP | {"compulsory": [3]}])
def test_without_a_tour_the_status_is_1(solve, content):
    status, answer, err = solve(content)
    assert (status, answer["status"], answer["objective"], answer["tour"]) == (1, "infeasible", None, [])
    assert "Raise the budget" in err


@pytest.mark.parametrize("content", [OPLIB, CLASSIC], ids=["oplib", "classic"])
@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (str, "utf-8-sig"),
        (str, "utf-16"),
        (str, "cp1252"),
        (str.lower, "utf-8"),
        (lambda text: "\n# a note\n" + text.replace("\n", " \r\n\r\n  "), "utf-8"),
        (lambda text: text.replace("\t", ", ").replace(" : ", ":").replace("EOF", ""), "utf-8"),
        (lambda text: text.replace(" ", "\t").replace("\n", "\r"), "utf-8"),
    ],
)
def test_the_way_a_file_is_saved_changes_nothing(save, content, change, encoding):
    plain, saved = read_instance(save(content)), read_instance(save(change(content), encoding))
    for name, value in vars(plain).items():
        assert np.array_equal(getattr(saved, name), value)


def explicit(layout, weights):
    before, after = OPLIB[: OPLIB.index("EUC_2D")], OPLIB[OPLIB.index("NODE_SCORE") :]
    return f"{before}EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{weights}\n{after}"


@pytest.mark.parametrize(
    ("layout", "weights"),
    [
        ("FULL_MATRIX", "0 1 2 3 1 0 4 5\n2 4 0 6 3 5 6 0"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_explicit_weights(save, layout, weights):
    times = read_instance(save(explicit(layout, weights))).times
    assert times.tolist() == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]


# 4.2 is 4 degrees and 20 minutes: 482.4 km along the equator.
@pytest.mark.parametrize(("kind", "time"), [("EUC_2D", 4), ("CEIL_2D", 5), ("ATT", 2), ("GEO", 483)])
def test_distances_are_rounded_as_in_tsplib(save, kind, time):
    assert read_instance(save(OPLIB.replace("EUC_2D", kind))).times[0, 2] == time


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (OP | {"times": TIMES[:3]}, '"times" has 3 rows'),
        (OP | {"times": [*TIMES[:3], [1, 2]]}, "times[3] is [1, 2]"),
        (OP | {"times": [*TIMES[:3], [1, -2, 3, 4]]}, "times[3][1]: the time is -2"),
        (OP | {"times": [*TIMES[:3], [1, math.nan, 3, 4]]}, "times[3][1]: the time is NaN"),
        (OP | {"times": [*TIMES[:3], [1, "2", 3, 4]]}, 'times[3][1]: the time is "2"'),
        (OP | {"profits": []}, '"profits" is empty'),
        (OP | {"profits": [1] * 3001}, "the limit is 3,000"),
        (OP | {"budget": -1}, "the budget is -1"),
        (OP | {"end": 4}, '"end": the vertex is 4'),
        (OPVP | {"collection": "linear"}, '"collection" is "linear"'),
        (OPVP | {"rate": [0, 50, 50, 50]}, "rate[1]: the share of a pass is 50"),
        (OPVP | {"min_stay": [2, 2]}, '"min_stay" has 2 entries'),
        (OPVP | {"min_stay": [0, 5, 2, 2]}, "min_stay[1] (5) is above max_stay[1] (4)"),
        (OPVP | {"min_stay": [0, 2, 0, 2]}, "min_stay[2] is 0"),
        (OPVP | {"compulsory": [4]}, "compulsory[0]"),
        (OPVP | {"start": 1}, '"start" must be 0'),
        ({key.replace("max_stay", "maxstay"): value for key, value in OPVP.items()}, 'mean "max_stay"'),
        (OPLIB.replace("COST_LIMIT : 12\n", ""), "COST_LIMIT is missing"),
        (OPLIB.replace("COST_LIMIT", "NOTE").partition("NODE_SCORE")[0], "plain TSPLIB"),
        (OPLIB.replace("DIMENSION : 4", "DIMENSION : 85900"), "the limit is 3,000"),
        (OPLIB.replace("EUC_2D", "XRAY1"), 'EDGE_WEIGHT_TYPE is "XRAY1"'),
        (OPLIB.replace("4.2", "4,2"), 'Line 10: y is "4,2"'),
        (OPLIB.replace("4 99\n", ""), "NODE_SCORE_SECTION holds 6 numbers"),
        (OPLIB.replace("4 99", "3 99"), "lacks node 4"),
        (OPLIB.replace("1\n-1", "1\n2\n-1"), "2 depots"),
        (explicit("UPPER_ROW", "1 2 3"), "UPPER_ROW needs 6"),
        (CLASSIC.replace("7.5\t1", "7.5\t2"), "2 paths"),
        (CLASSIC.replace("-1.5", "-1,5"), 'Line 5: x is "-1,5"'),
        (CLASSIC.replace("7.5\t1\n", ""), "Line 1 must hold the budget"),
        (CLASSIC + "1 2\n", 'Line 6 is "1 2"'),
        ("15 1\n0 0 0\n", "at least two points"),
        ("Dear reader", "Nor is it an OPLib"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_bad_instance_gets_its_fault_named(solve, content, cause):
    status, answer, err = solve(content)
    assert (status, answer) == (2, None)
    assert cause in err


@pytest.mark.parametrize(
    ("content", "method", "cause"),
    [
        (OPVP, "greedy", "unknown for opvp. Choose from search, exact, branch-and-cut."),
        (OP | {"times": [[0, 1, 1, 1], *TIMES[1:]]}, "undirected", "the same both ways"),
        ("9 1\n" + "0 0 1\n" * 1001, "exact", "up to 1,000 vertices"),
    ],
    ids=["stays", "asymmetric", "large"],
)
def test_a_method_that_cannot_take_the_instance_is_refused(solve, content, method, cause):
    status, _, err = solve(content, "--method", method)
    assert status == 2
    assert cause in err


@pytest.mark.parametrize(
    ("name", "best"),
    [
        ("oplib/gen2/att48-gen2-50.oplib", 1717),
        ("oplib/gen3/hk48-gen3-50.oplib", 1764),
        ("oplib/gen1/gr96-gen1-50.oplib", 64),
        ("op_classic/Tsiligirides_1/tsiligirides_problem_1_budget_30.txt", 110),
    ],
)
def test_the_search_reaches_published_optima(run, shared, name, best):
    _, out, _ = run("solve", shared / "data" / "benchmarks" / name, "--json", "--moves", 30_000)
    assert json.loads(out)["objective"] == best
