"""Open-PSA as other programs write it, and the ranges of its parameters."""

import numpy as np
import pytest
import sympy as sp
from environment import ROOT
from oracles import R

import symsig as ss

CASES = ROOT / "tests" / "readers" / "cases"
TIME = "<system-mission-time/>"
t = sp.Symbol("t")


def call(tag, *arguments):
    inside = (x if isinstance(x, str) else f'<float value="{x}"/>' for x in arguments)
    return f"<{tag}>{''.join(inside)}</{tag}>"


@pytest.fixture
def chance(saved):
    def of(expression):
        gate = '<define-gate name="top"><event name="a"/></define-gate>'
        event = f'<define-basic-event name="a">{expression}</define-basic-event>'
        return ss.read_fault_tree(saved(f"<opsa-mef>{gate}{event}</opsa-mef>")).probabilities["a"]

    return of


def test_xfta(saved):
    tree = ss.read_fault_tree(CASES / "xfta.xml")
    assert (tree.probability() - (1 - sp.exp(-t / 1000)) / 10).expand() == 0
    gate = (
        '<or><and><event name="a"/><true/></and><and><event name="b"/><event name="H"/></and></or>'
    )
    house = '<define-house-event name="H"><false/></define-house-event>'
    text = (
        f'<!DOCTYPE open-psa><open-psa><define-gate name="g">{gate}</define-gate>{house}</open-psa>'
    )
    assert ss.read_fault_tree(saved(text)).system.relevant() == ss.System("a")


def test_the_lognormal_with_two_arguments():
    assert ss.read_fault_tree(CASES / "lognormal.xml").probabilities["a"] == sp.exp(R(-9, 2))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("negative_rate", "failure rate of <exponential> cannot be negative, but is -0.001"),
        ("glm_gamma", r"\(gamma\) of <GLM> must lie between 0 and 1, but is 2"),
        ("weibull_neg", "shape of <Weibull> must be positive, but is -2"),
    ],
)
def test_a_bad_parameter_is_refused_whatever_the_time(name, message):
    tree = ss.read_fault_tree(CASES / f"{name}.xml")
    for time in (None, sp.Symbol("x"), 0, 5, np.array([1.0])):
        with pytest.raises(ss.SymsigError, match=f"line 1: the .*{message}"):
            tree.probability(time)


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        (call("exponential", call("sub", 1, "<pi/>"), TIME), "failure rate"),
        (call("exponential", -1, -1), "failure rate"),
        (call("exponential", 0, -1), "the time"),
        (call("Weibull", -5, 2, 0, TIME), "scale"),
        (call("Weibull", 5, 0, 0, TIME), "shape"),
        (call("GLM", 0, -1, 2, TIME), "failure rate"),
        (call("GLM", 0, 2, -1, TIME), "repair rate"),
        (call("periodic-test", 1, -3, 1, TIME), "time between tests"),
        (call("periodic-test", 1, 3, -1, TIME), "first test"),
        (call("gamma-deviate", -0.5, -0.5), "shape"),
        (call("beta-deviate", -1, -1), "first shape"),
        (call("lognormal-deviate", -5, -1), "sigma"),
        (call("exponential", call("lognormal-deviate", 0.001, 3), TIME), "add a confidence level"),
        (call("sub", 1, call("exp", call("mul", 0.001, TIME))), "after time 0 it is negative"),
        (call("exponential", 0.001, call("neg", TIME)), "negative"),
        (call("add", 1, call("exponential", 1e-9, TIME)), "above 1"),
        (call("pow", 2, call("div", 1, TIME)), "above 1"),
        (call("sqrt", call("neg", TIME)), "not real"),
        (call("exponential", 1, '<mission-time value="5"/>'), "takes no value"),
    ],
    ids=lambda value: value[:20],
)
def test_out_of_range(chance, expression, message):
    with pytest.raises(ss.SymsigError, match=message):
        chance(expression)


def test_what_is_a_probability_for_some_mission_is_kept(chance):
    late = call("exponential", 0.5, call("sub", TIME, 10))
    assert chance(call("ite", call("gt", TIME, 10), late, 0)).subs(t, 12) == 1 - sp.exp(-1)
    assert chance(call("mul", 0.001, TIME)) == t / 1000
    mean = call("sub", 1, call("div", call("exponential", 1, TIME), TIME))
    assert chance(mean).subs(t, 1) == sp.exp(-1)
    assert chance(call("GLM", 1, 0, 0, TIME)) == 1


def test_xml_base(tmp_path):
    def data(value):
        event = f'<define-basic-event name="a"><float value="{value}"/></define-basic-event>'
        return f"<opsa-mef>{event}</opsa-mef>"

    folder = tmp_path / "model"
    (folder / "new" / "er").mkdir(parents=True)
    for place, value in ((".", 0.1), ("new", 0.2), ("new/er", 0.3), ("..", 0.4)):
        (folder / place / "data.xml").write_text(data(value))

    def read(outer, inner, more=""):
        (folder / "main.xml").write_text(
            f'<opsa-mef xmlns:xi="http://www.w3.org/2001/XInclude" xml:base="{outer}">{more}'
            '<define-gate name="g"><event name="a"/></define-gate>'
            f'<xi:include xml:base="{inner}" href="data.xml"/></opsa-mef>'
        )
        return ss.read_fault_tree(folder / "main.xml").probability() * 10

    assert [read("", ""), read("new", ""), read("new/er/", "../.."), read("new/", "")] == [
        1,
        1,
        1,
        2,
    ]
    assert [read("", "new/x.xml"), read("new/", "er/"), read("new/x.xml", "e%72/")] == [2, 3, 3]
    copy = '<define-basic-event name="a" xml:base="data.xml"><float value="0.1"/>'
    assert read("", "", copy + "</define-basic-event>") == 1
    for outside in ("../", tmp_path.as_uri() + "/", f"{tmp_path}/"):
        with pytest.raises(ss.SymsigError, match="outside the model's own folder"):
            read(outside, "")
