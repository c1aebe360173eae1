"""The manual's shell examples run, and its reference is complete. Its Python runs as doctests."""

import re
import shlex

from environment import ROOT

import symsig as ss
from symsig.cli import main


def test_the_commands_in_the_manual_succeed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = re.findall(r"^\$ symsig (.*)", (ROOT / "docs" / "command.md").read_text("utf-8"), re.M)
    assert len(lines) >= 5 and [main(shlex.split(line)) for line in lines] == [0] * len(lines)


def test_every_public_name_is_in_the_reference():
    reference = (ROOT / "docs" / "api.md").read_text("utf-8")
    assert set(re.findall(r":: symsig\.(\w+)$", reference, re.M)) == set(ss.__all__)
