"""Malformed input gets a clean refusal: no other exception, no hang and no acceptance.

Set SYMSIG_FUZZ to multiply the number of cases.
"""

import json
import os
import random
from pathlib import Path

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import subsets
from random_claims import altered, places

import symsig as ss

SCALE = int(os.environ.get("SYMSIG_FUZZ", "1"))
SAVED = sorted((Path(__file__).parent / "certificates").glob("*/*.json"))
WORDS = [*"abc&&||~(()),10'\"\\é²-/.", "AtLeast(", "And(", "Or(", "Not(", "2,", "True", "and"]
WORDS += ["'a", "\\U0011ffff", "e9", "1e9999"]
MALFORMED = [
    None,
    True,
    1.5,
    float("nan"),
    "",
    "x",
    "1/0",
    "1e9",
    " 1",
    "½",
    {},
    {"rule": []},
    [[[]]],
    10**30,
]
PLAUSIBLE = [
    0,
    1,
    -1,
    2,
    99_999,
    "0",
    "-1",
    "9" * 5000,
    [],
    ["0"],
    [["1", 99_999]],
    {"rule": "coefficients"},
]


@settings(max_examples=600 * SCALE)
@given(
    st.one_of(
        st.lists(st.sampled_from(WORDS), max_size=12).map(" ".join),
        st.lists(st.sampled_from(WORDS), max_size=8).map("".join),
        st.text(),
    )
)
def test_text_gives_an_object_or_a_clear_error(text):
    for read in (ss.System, ss.Signature):
        try:
            thing = read(text)
        except ss.SymsigError as error:
            assert str(error)
        else:
            assert thing.reliability(1) == 1 and thing.reliability(0) == 0


@settings(max_examples=300 * SCALE)
@given(
    st.recursive(
        st.sampled_from("abc"),
        lambda x: st.one_of(
            st.builds("{} & {}".format, x, x),
            st.builds("{}|{}".format, x, x),
            st.builds("({})".format, x),
            st.builds("~~{}".format, x),
            st.builds("~(~({}) | ~({}))".format, x, x),
        ),
    )
)
def test_text_means_what_it_means_in_sympy(text):
    system, expression = ss.System(text), sp.parse_expr(text)
    for up in subsets(system.components):
        state = {x: x in up for x in system.components}
        assert system.reliability({x: int(state[x]) for x in state}) == int(
            bool(expression.subs(state))
        )


@pytest.mark.sampled
@pytest.mark.parametrize("file", SAVED, ids=lambda file: f"{file.parent.name}-{file.stem}")
def test_a_damaged_certificate_is_refused_cleanly(file):
    text, rng = file.read_text(encoding="utf-8"), random.Random(0)
    certificate = json.loads(text)
    paths = [(path, old) for path, old in places(certificate) if path]
    opposite = {"proved": "refuted", "refuted": "proved"}[certificate["verdict"]]
    for _ in range(60 * SCALE):
        (path, old), value = rng.choice(paths), rng.choice(MALFORMED)
        # A name may be any text, and null or true stand in a few places by right.
        fair = (
            value is None
            or type(value) is type(old) is bool
            or (
                isinstance(value, str)
                and isinstance(old, str)
                and path[0] == "claim"
                and {"name", "components", "variables", "types", "nodes", "laws"} & set(path[-3:])
                and path[-3:-2] != ("laws",)
            )
        )
        assert not ss.check(altered(certificate, path, value)) or fair, (path, value)
        twin = altered(certificate, path, rng.choice(PLAUSIBLE))
        assert not (ss.check(twin) and ss.check({**twin, "verdict": opposite}))
        assert not ss.check(text[: rng.randrange(len(text.rstrip()))])
    for value in (
        *MALFORMED,
        *PLAUSIBLE,
        b"\xff\xfe",
        text.replace('"version"', '"verdict": 0, "version"'),
    ):
        assert ss.check(value) is False
