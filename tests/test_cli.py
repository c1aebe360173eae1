import csv
import io
import json
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from environment import ROOT, needs_tex

import symsig as ss
from symsig.cli import main
from symsig.proofs.orders import ORDERS

D, C = "x1 & (x2 | x3 | x4)", "x2 | (x1 & x3)"


@pytest.mark.slow
def test_the_module_runs_and_proves_result_5(tmp_path):
    command = [sys.executable, "-m", "symsig", "compare", D, C]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0 and "p(1 - p)(1 - p + p^2)" in done.stdout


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
        (["describe", "missing.xml"], "There is no file missing.xml"),
        (["describe", "a", "b"], "Put Boolean text in quotes"),
        (["describe", C, "--cuts"], "need a file"),
        (["catalogue", "7"], "stops at order 6"),
        (["audit", "kochr"], "Did you mean 'kochar'"),
    ],
)
def test_bad_input_has_status_2_and_a_message(arguments, message, capsys):
    assert main(arguments) == 2
    assert message in capsys.readouterr().err


def output(capsys, *arguments, status=0):
    assert main(list(map(str, arguments))) == status
    return capsys.readouterr().out


def test_json(capsys):
    assert json.loads(output(capsys, "describe", C, "--format", "json"))["signature"] == [
        "0",
        "2/3",
        "1/3",
    ]
    verdict = json.loads(output(capsys, "prove", C, D, "--format", "json", status=1))
    assert verdict["witness"] == {"p": "1/2"} and ss.check(verdict["certificate"])
    rows = json.loads(output(capsys, "compare", D, C, "--format", "json"))["rows"]
    assert [row["a_below_b"]["holds"] for row in rows if row["order"] == "lr"] == [True, False]
    (paper,) = json.loads(output(capsys, "audit", "pseudo-signatures", "--format", "json"))[
        "papers"
    ]
    assert {x["place"]: x["outcome"] for x in paper["claims"]}["Result 5"] == "refuted"


def test_the_catalogue_reads_back_from_csv_and_json(capsys):
    rows = list(csv.reader(io.StringIO(output(capsys, "catalogue", 4, "--format", "csv"))))[1:]
    assert tuple(ss.System(row[1]) for row in rows) == ss.coherent_systems(4)
    assert all(ss.System(row[1]).signature() == ss.Signature(row[2:]) for row in rows)
    data = json.loads(output(capsys, "catalogue", 4, "--format", "json"))
    assert [x["structure"] for x in data] == [row[1] for row in rows]
    assert len(output(capsys, "catalogue", 4).splitlines()) == 2 + 20


@pytest.mark.slow
@needs_tex
@pytest.mark.parametrize(
    "arguments",
    [("describe", C), ("prove", D, C), ("compare", D, C), ("catalogue", 5), ("audit", "cut-sets")],
)
def test_latex_compiles(arguments, capsys, tmp_path):
    fragment = output(capsys, *arguments, "--format", "latex")
    assert "$" in fragment and "documentclass" not in fragment
    document = output(capsys, *arguments, "--format", "latex", "--standalone")
    (tmp_path / "out.tex").write_text(document, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "out.tex"]
    done = subprocess.run(command, capture_output=True, cwd=tmp_path)
    assert done.returncode == 0 and b"Overfull" not in done.stdout


def test_files_stand_for_systems(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tree = '<opsa-mef><define-fault-tree name="T{0}"><define-gate name="{0}">{1}'
    tree += "</define-gate></define-fault-tree></opsa-mef>"
    files = {
        "sets.txt": "1\n2 3\n",
        "net.csv": "source,target\ns,a\ns,a\na,t\n",
        "top.xml": tree.format("top", '<or><event name="a"/><gate name="g"/></or>'),
        "more.xml": tree.format("g", '<and><event name="b"/><event name="c"/></and>'),
    }
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    for arguments in (
        ["sets.txt", "--cuts"],
        ["net.csv", "--terminals", "s,t"],
        ["top.xml", "more.xml"],
    ):
        assert "(1/3, 2/3, 0)" in output(capsys, "describe", *arguments)
    assert "same law" in output(
        capsys, "compare", "top.xml+more.xml", "net.csv", "--terminals", "s,t"
    )
    output(capsys, "prove", "sets.txt", "sets.txt", "--cuts", "--paths", status=0)
    output(capsys, "prove", "sets.txt", "sets.txt", "--paths", "--cuts", status=1)
    output(capsys, "describe", "sets.txt", status=2)
    output(capsys, "prove", "sets.txt", C, "--cuts", "--certificate", "sets.txt", status=2)
    assert (tmp_path / "sets.txt").read_text() == files["sets.txt"]


@pytest.mark.parametrize("word", ["bridge", "Bridge", "series3", "k_out_of_n", "pumps", "(tree)"])
def test_a_bare_word_is_one_component_with_a_warning(word, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["describe", word, "--format", "json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["components"] == [word.strip("()")]
    assert err.startswith("symsig: warning:") and "one component" in err
    for command in (["compare", word, "a"], ["prove", "a & b", word]):
        assert main(command) == 0 and capsys.readouterr().err == err


@pytest.mark.parametrize("source", ["a", "x12", "1", "1/1", "'bridge'", "bridge & x1", "Or(a, b)"])
def test_what_is_plainly_meant_gets_no_warning(source, capsys):
    assert main(["describe", source]) == 0 and not capsys.readouterr().err


@pytest.mark.parametrize(
    ("source", "system"),
    [
        ("bridge()", ss.bridge()),
        ("ss.series(3)", ss.series(3)),
        ("parallel(3)", ss.parallel(3)),
        ("k_out_of_n(2, 3)", ss.k_out_of_n(2, 3)),
        ("k-out-of-n", ss.k_out_of_n(2, 3)),
        ("consecutive(2,4)", ss.consecutive(2, 4)),
    ],
)
def test_a_call_is_refused_with_text_that_works(source, system, capsys):
    assert main(["describe", source]) == 2
    assert ss.System(capsys.readouterr().err.split('"')[1]) == system


def test_a_missing_file_without_a_suffix(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["describe", "models/pumps"]) == 2
    assert "no file models/pumps" in capsys.readouterr().err


def test_json_states_its_hypotheses(capsys):
    main(["describe", C, "--format", "json"])
    assert "independent" in json.loads(capsys.readouterr().out)["assumed"]
    main(["compare", D, C, "--format", "json"])
    for row in json.loads(capsys.readouterr().out)["rows"]:
        assert ("exponential" in row["a_below_b"]["statement"]) == (row["order"] == "mrl")


def described(capsys, *arguments):
    assert main(["describe", *map(str, arguments)]) == 0
    return " ".join(capsys.readouterr().out.split())


def test_describe_gives_a_top_probability(capsys, tmp_path):
    cooling, vote = ROOT / "tests/samples/cooling.xml", ROOT / "tests/readers/trees/vote24.xml"
    assert "about 0.0486519 at t = 1000" in described(capsys, cooling, "--at", "1e3")
    assert "exp(-t/5000)" in described(capsys, cooling)
    assert "give one with --at" in described(capsys, vote)
    assert "Top probability" not in described(capsys, C)
    gate = '<define-gate name="g"><or><event name="a"/><event name="b"/></or></define-gate>'
    event = '<define-basic-event name="{}"><float value="0.1"/></define-basic-event>'
    file = tmp_path / "tree.xml"
    for names, words in (("ab", "19/100"), ("a", "unknown. The fault tree gives no probability")):
        file.write_text(f"<opsa-mef>{gate}{''.join(map(event.format, names))}</opsa-mef>")
        assert f"Top probability: {words}" in described(capsys, file)
    assert main(["describe", str(file), "--at", "1"]) == 2


def test_describe_at_a_reliability(capsys):
    words = described(capsys, "a | b", "--p", "0.9")
    assert "Reliability at p = 9/10: 99/100" in words and "9/10: 1/100" in words
    data = json.loads(described(capsys, "0,0,1", "--p", "0.9999999", "--format", "json"))
    assert data["unreliability_at_p"] == f"1/{10**21}"


@pytest.mark.parametrize(
    ("options", "message"),
    [("--p 90", "percentage"), ("--p high", "reliability"), ("--at 1", "Only a fault tree")],
)
def test_describe_refuses_a_bad_value(options, message, capsys):
    assert main(["describe", C, *options.split()]) == 2 and message in capsys.readouterr().err


CASES = ROOT / "tests" / "readers" / "cases"


def test_galileo_and_directions(capsys):
    assert "h(p) = 2p - p^2" in described(capsys, CASES / "galileo.dft")
    assert "about 0.0486519" in described(capsys, ROOT / "tests/samples/cooling.dft", "--at", 1000)
    assert main(["describe", str(CASES / "galileo.dft"), "--cuts"]) == 2
    assert "is a Galileo fault tree" in capsys.readouterr().err
    assert "(0, 1, 0)" in described(capsys, CASES / "drawn.graphml", "--undirected")
    assert "(1/3, 2/3, 0)" in described(capsys, CASES / "drawn.graphml", "--directed")
    mixed = [CASES / "mixed.graphml", "--terminals", "s,t"]
    assert "(1/3, 1/3, 1/3)" in described(capsys, *mixed)
    assert "(0, 2/3, 1/3)" in described(capsys, *mixed, "--undirected")


@pytest.mark.parametrize("encoding", ["cp1252", "ascii", "utf-16"])
def test_files_are_written_as_utf_8_whatever_the_platform_prefers(encoding, monkeypatch):
    def written(*options):
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
        assert main(["describe", str(CASES / "accent.txt"), *options]) == 0
        return sys.stdout.buffer.getvalue()

    assert "Kühler" in written("--format", "latex").decode("utf-8")
    assert "Kühler" in written("--format", "latex", "--standalone").decode("utf-8")
    assert "Kühler" in json.loads(written("--format", "json").decode("utf-8"))["components"]
    assert ("K\\xfchler" if encoding == "ascii" else "Kühler") in written().decode(encoding)


def help_of(capsys, *command):
    with pytest.raises(SystemExit):
        main([*command, "--help"])
    return capsys.readouterr().out


@pytest.mark.parametrize("command", [[], ["prove"], ["compare"]])
def test_the_help_says_what_each_order_means(command, capsys):
    words = " ".join(help_of(capsys, *command).split())
    assert words.isascii() and "examples: symsig" in words
    assert all(f" {order.name} {order.title}: " in words for order in ORDERS.values())
    assert "hazard rate: P(T_b > t) / P(T_a > t) increases in t" in words


@pytest.mark.slow
def test_the_examples_in_the_help_succeed(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "tests" / "samples", tmp_path / "samples"))
    for command in ("describe", "compare", "prove", "check", "audit", "catalogue"):
        lines = re.findall(r"^  symsig (.*)", help_of(capsys, command), re.MULTILINE)
        assert lines and [main(shlex.split(line)) for line in lines] == [0] * len(lines)
