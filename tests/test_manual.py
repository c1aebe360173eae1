"""The manual's shell examples run, and its reference is complete. Its Python runs as doctests."""

import re
import shlex

import random_lifetimes
from environment import ROOT

import symsig as ss
from symsig import checker
from symsig.cli import main
from symsig.proofs.orders import ORDERS
from symsig.proofs.properties import CLASSES


def test_the_commands_in_the_manual_succeed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = re.findall(r"^\$ symsig (.*)", (ROOT / "docs" / "command.md").read_text("utf-8"), re.M)
    assert len(lines) >= 5 and [main(shlex.split(line)) for line in lines] == [0] * len(lines)


def test_every_public_name_is_in_the_reference():
    reference = (ROOT / "docs" / "api.md").read_text("utf-8")
    assert set(re.findall(r":: symsig\.(\w+)$", reference, re.M)) == set(ss.__all__)


def test_every_order_and_class_is_in_the_manual_the_checker_and_the_oracle():
    for page, names in (("proofs.md", ORDERS), ("claims.md", CLASSES)):
        lines = (ROOT / "docs" / page).read_text("utf-8").splitlines()
        cells = " ".join(line.split("|")[1] for line in lines if line.startswith('| `"'))
        assert set(re.findall(r'`"([\w-]+)"`', cells)) == set(names)
    assert set(checker.LIFETIME_PROPERTIES) == {*ORDERS, *CLASSES}
    assert {*random_lifetimes.ORDERS, *random_lifetimes.CLASSES} == {*ORDERS, *CLASSES}
