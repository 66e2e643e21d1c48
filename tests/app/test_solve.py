import json

import pytest

RTPP = {
    "problem": "rtpp",
    "start": 70,
    "end": 70,
    "min_cost": 5,
    "max_cost": 11,
    "arcs": [[70, 9_000_000_000, 2, 10], [9_000_000_000, 70, 3, 20], [9_000_000_000, 9_000_000_000, 1, -1]],
    "penalties": [[0, 1, 5], [0, 0, 7]],
}
PCTSP = {
    "problem": "pctsp",
    "root": 1,
    "quota": 4,
    "prizes": [1, 1, 1, 1, 9],
    "edges": [[0, 1, 1], [1, 2, 1], [2, 0, 1], [2, 3, 2], [3, 0, 3], [3, 4, 0]],
}


@pytest.fixture
def solve(run, tmp_path):
    def solve(content, *words):
        path = tmp_path / "instance.json"
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        status, out, err = run("solve", path, "--json", *words)
        return status, json.loads(out) if out else None, err

    return solve


def test_the_search_is_the_default_and_claims_nothing(solve):
    status, answer, _ = solve(RTPP, "--time-limit", "0.1")
    assert answer.pop("seconds") > 0
    assert (status, answer) == (
        0,
        {"status": "feasible", "objective": 48, "bound": None, "tour": [0, 1, 0, 1]},
    )


@pytest.mark.parametrize(
    ("instance", "words", "best"), [(RTPP, "--method flow", 48), (PCTSP, "--method exact", 7)]
)
def test_an_exact_method_proves(solve, instance, words, best):
    status, answer, _ = solve(instance, *words.split())
    assert (status, answer["status"], answer["objective"], answer["bound"]) == (0, "optimal", best, best)


def test_a_pctsp_tour_lists_the_root_first_and_last(solve):
    assert solve(PCTSP, "--method", "sbl-pec")[1]["tour"] in ([1, 0, 3, 2, 1], [1, 2, 3, 0, 1])


@pytest.mark.parametrize(
    ("instance", "words", "expected"),
    [
        (RTPP | {"min_cost": 8, "max_cost": 9}, "--moves 500", "unknown"),
        (RTPP | {"min_cost": 8, "max_cost": 9}, "--method exact", "infeasible"),
        (RTPP, "--method cut --setting ctpp", "infeasible"),
        (RTPP | {"arcs": [], "penalties": []}, "", "infeasible"),
        (PCTSP | {"quota": 5}, "", "infeasible"),
        (PCTSP | {"edges": []}, "", "infeasible"),
    ],
)
def test_without_a_tour_the_status_is_1_and_says_what_is_proved(solve, instance, words, expected):
    status, answer, err = solve(instance, *words.split())
    assert (status, answer["status"], answer["objective"], answer["tour"]) == (1, expected, None, [])
    assert "Widen" in err or "Lower" in err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_usual_encoding_and_a_note_change_nothing(solve, encoding):
    text = json.dumps(RTPP | {"name": "Große Runde"}, indent=2, ensure_ascii=False).replace("\n", "\r\n")
    assert solve(text.encode(encoding), "--moves", "2000")[1]["objective"] == 48


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b'{"problem": "rtpp",', "not valid JSON"),
        (b"[" * 100_000, "not valid JSON"),
        (b"[1]", "one JSON object"),
        (b'{"problem": "rtpp", "end": 1, "end": 2}', '"end" is given twice'),
        ({"problem": "tsp"}, '"problem" is "tsp"'),
        ({"problem": "rtpp"}, '"arcs" is missing'),
        (
            RTPP | {"arcs": [[0, 1, 2, 3], [1, 0, 2]]},
            "arcs[1] is [1, 0, 2], and must be [source, target, cost, profit]",
        ),
        (RTPP | {"arcs": [[0, 1, -2, 3]]}, "arcs[0]: cost is -2"),
        (RTPP | {"arcs": [[0, 1, "2,5", 3]]}, 'arcs[0]: cost is "2,5", and must be a number'),
        (RTPP | {"arcs": [[0, 1, 2, float("nan")]]}, "arcs[0]: profit is NaN"),
        (RTPP | {"arcs": [[0.5, 1, 2, 3]]}, "arcs[0]: source is 0.5, and must be a whole number"),
        (RTPP | {"penalties": [[0, 3, 1]]}, "penalties[0]: second arc is 3, and must lie between 0 and 2"),
        (RTPP | {"min_cost": 12}, '"min_cost" (12) is above'),
        (RTPP | {"start": True}, '"start": the node is true'),
        ({k.replace("penalties", "penalty"): v for k, v in RTPP.items()}, 'Did you mean "penalties"'),
        (RTPP | {"arcs": [[0, 0, 1, 1]] * 6000}, "too dense"),
        (PCTSP | {"root": 5}, '"root": the vertex is 5'),
        (PCTSP | {"prizes": [1, None]}, "prizes[1]"),
        (PCTSP | {"edges": [[0, 7, 1]]}, "edges[0]: v is 7"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_instance_gets_its_faulty_entry_named(solve, content, cause):
    status, answer, err = solve(content)
    assert (status, answer) == (2, None)
    assert cause in err


def test_a_method_of_another_problem_is_refused(solve):
    assert solve(RTPP, "--method", "sbl")[::2] == (
        2,
        "The method 'sbl' is unknown for rtpp. Choose from search, exact, cut, flow, mixed.\n",
    )
