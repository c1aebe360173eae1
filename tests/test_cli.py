import json
import subprocess
import sys

import pytest

from symsig.cli import main

D, C = "x1 & (x2 | x3 | x4)", "x2 | (x1 & x3)"


def test_the_module_runs_and_proves_result_5(tmp_path):
    command = [sys.executable, "-m", "symsig", "compare", D, C]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0 and "p(1 - p)(p^2 - p + 1)" in done.stdout


def test_describe(capsys):
    assert main(["describe", C]) == 0
    assert "(0, 2/3, 1/3)" in capsys.readouterr().out


@pytest.mark.parametrize(("a", "b", "status"), [(D, "0,2/3,1/3", 0), (C, D, 1)])
def test_prove_then_check(a, b, status, tmp_path, capsys):
    file = tmp_path / "proof.json"
    assert main(["prove", a, b, "--order", "hr", "--certificate", str(file)]) == status
    assert main(["check", str(file)]) == status
    assert "T_a <=_hr T_b" in capsys.readouterr().out
    certificate = json.loads(file.read_text())
    certificate["claim"].update(a=certificate["claim"]["b"], b=certificate["claim"]["a"])
    file.write_text(json.dumps(certificate))
    assert main(["check", str(file)]) == 2
    file.write_text(json.dumps({**certificate, "verdict": "undecided"}))
    assert main(["check", str(file)]) == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["describe", "a and b"], "Write &"),
        (["describe", "0.5,0.6"], "11/10"),
        (["prove", C, D, "--order", "hz"], "Choose from"),
        (["prove", C, "0,1", "--of", "structure"], "does not determine a structure"),
        (["prove", C, D, "--certificate", "no/such/folder/proof.json"], "No such file"),
        (["check", "missing.json"], "No such file"),
    ],
)
def test_bad_input_has_status_2_and_a_message(arguments, message, capsys):
    assert main(arguments) == 2
    assert message in capsys.readouterr().err
