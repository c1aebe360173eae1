"""No other format passes for a list, and no whole set for one name."""

import csv
import io

import pytest
from environment import ROOT
from hypothesis import given, settings
from hypothesis import strategies as st

import symsig as ss
from symsig.readers.files import read_system

CASES = ROOT / "tests" / "readers" / "cases"
FAN = ss.System.from_cuts([["valve"], ["fan", "belt"], ["fan", "motor"]])
READERS = (
    read_system,
    ss.read_fault_tree,
    ss.read_network,
    lambda path: ss.read_sets(path, "cuts"),
    lambda path: read_system(path, kind="cuts"),
)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ((CASES / "saphire.ftl").read_text(), "SAPHIRE"),
        ("PLANT, DRY, 0001=\nA * B +\nC .\n", "SAPHIRE"),
        ("* Events\nPLANT   =\nPUMP-A, 1, L\n", "SAPHIRE"),
        ("A * B +\nC .\n^EOS\n", "SAPHIRE"),
        ("TOP + G1 C\nG1 * A B\nENDTREE\nPROCESS TOP\n", "CAFTA"),
        ("plant.ped\nS NULL 0\n9 Dry, hot\nM Top 1\nO Or1 2\nB A 0\nB C 0\n", "OpenFTA"),
        ("?SNDlib native format; type: network; version: 1.0\nNODES (\n a\n)\n", "SNDlib"),
        ("# network x\nLINKS (\n L1 ( a b ) 0.00\n)\n", "SNDlib"),
        ('<network xmlns="urn:sndlib"><networkStructure/></network>', "SNDlib"),
        ("gate top = a or b;\nbasic-event a = 0.1;\n", "S2ML"),
        ("<xfta><load/></xfta>", "XFTA script"),
        ("<report><information/></report>", "report from SCRAM"),
        ("<gexf/>", "GEXF"),
        ("digraph G {\n graph [rankdir=LR];\n a -> b;\n}\n", "Graphviz"),
        ('*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2\n', "Pajek"),
        ("c a graph\np edge 2 1\ne 1 2\n", "DIMACS"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", "Matrix Market"),
        ('{\n "toplevel": "1",\n "nodes": []\n}', "JSON"),
        ("[[1, 2],\n [3]]", "JSON"),
        ("a,b\nTOP OR G1 C\n", "line 2: 'TOP OR G1 C' looks like a gate"),
        ("top := (a & g1);\ng1 := (b | c);\n", "line 1.*an equation"),
        ("<html/>", "begins with <html>"),
    ],
    ids=lambda value: value[:12],
)
def test_other_formats_are_refused_by_name(saved, text, name):
    for reader in READERS:
        with pytest.raises(ss.SymsigError, match=name):
            reader(saved(text))


def test_a_suffix_counts_only_where_the_contents_tell_nothing(saved):
    for contents in (b"\xd0\xcf\x11\xe0\0", b"\x01\0\0\xfe\xff", "TOP * A B\n"):
        for reader in (read_system, ss.read_fault_tree, ss.read_sets):
            with pytest.raises(ss.SymsigError, match="by its name, is a CAFTA"):
                reader(saved(contents, "plant.CAF"))
    assert ss.read_sets(saved("a,b\n", "plant.cut"), "cuts") == ss.parallel("a", "b")


def test_each_reader_points_to_the_right_one(saved):
    tree = saved((CASES / "galileo.dft").read_text(), "tree.txt")
    assert read_system(tree).system == ss.parallel("left", "right")
    for reader in READERS[2:]:
        with pytest.raises(ss.SymsigError, match="is a Galileo fault tree"):
            reader(tree)
    with pytest.raises(ss.SymsigError, match="GML network, not a list of sets. Use read_network"):
        ss.read_sets(CASES / "mixed.gml", "cuts")
    with pytest.raises(ss.SymsigError, match="not a fault tree.*use read_sets"):
        ss.read_fault_tree(CASES / "accent.txt")


def test_options_for_two_files_do_not_turn_links_into_cuts(saved):
    with pytest.raises(ss.SymsigError, match="could be the list of sets or the network"):
        read_system(saved("s,a\na,t\n"), kind="cuts", terminals="s,t", strict=False)


@pytest.mark.parametrize(
    "text",
    [
        (CASES / "cell_commas.csv").read_text(),
        (CASES / "cell_dots.tsv").read_text(),
        'Cut set\nvalve\n"fan, belt"\n"fan, motor"\n',
        'valve\n"fan,belt"\n"fan,motor"\n',
        "cuts\nvalve\nfan*belt\nfan*motor\n",
        "Cut set;Cut set probability\nvalve;0,1\nfan,belt;0,2\nfan,motor;0,3\n",
        "No.,Events\n1,valve\n2,fan;belt\n3,fan;motor\n",
        'Cut set,Events\n1,{valve}\n2,"{fan, belt}"\n3,"{fan, motor}"\n',
        ",cut_set\n0,\"('valve',)\"\n1,\"('fan', 'belt')\"\n2,\"frozenset({'fan', 'motor'})\"\n",
        "Rank,Cut set\n1,valve\n2,fan AND belt\n3,fan AND motor\n",
        "Size,Cut set\n1,valve\n2,fan belt\n2,fan motor\n",
        "Cut set,Cut set order\nvalve,1\nfan. belt,2\nfan. motor,2\n",
        'Order,Cut set\n1,valve\n2,"fan,belt"\n3,"fan,motor"\n',
    ],
)
def test_a_set_in_one_cell(saved, text):
    assert ss.read_sets(saved(text), "cuts") == FAN


@pytest.mark.parametrize(
    ("text", "cuts"),
    [
        ("No.,Cut set\n1,x1\n2,x2 x3\n", [[1], [2, 3]]),
        ("No.,Cut set\n1,pump 1\n2,K1.2\n", [["pump 1"], ["K1.2"]]),
        ("No.,Component\n1,fan belt\n2,a.b\n", [["fan belt"], ["a.b"]]),
        ("Order,Cut set\n1,fan belt\n1,a.b\n", [["fan belt"], ["a.b"]]),
        ('No.,Cut set\n1,Main valve\n2,"fan belt,a.b"\n', [["Main valve"], ["fan belt", "a.b"]]),
        ("graph cuts\n{1, 2}\n{3}\n", [[1, 2], [3]]),
        ('cuts\n"fan belt"\n"a.b"\n', [["fan belt"], ["a.b"]]),
        ("cuts\nR and D,a=1\ngraph,toplevel\n", [["R and D", "a=1"], ["graph", "toplevel"]]),
    ],
)
def test_names_stay_whole(saved, text, cuts):
    assert ss.read_sets(saved(text), "cuts") == ss.System.from_cuts(cuts)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ((CASES / "cell_spaces.csv").read_text(), "line 3: 'fan belt' may be one name or several"),
        ("No.,Cut set\n1,a.b\n2,a.c\n", "'a.b' may be one name"),
        ("No.,Cut set\n1,a+b\n", "may be one name"),
        ("cuts\nA.B\nA.C\n", "may be one name"),
        ('"Cut set"\n"valve"\n"fan belt"\n', "may be one name"),
        ("Order,Cut set\n1,valve\n2,fan belt\n", "may be one name"),
        ('"Paris, TX"\nRome\n', "may be one name"),
        ("Order,Cut set\n2,a-b\n2,a-c\n", "'a-b' does not have the 2 members"),
        ('No.,Cut set\n1,"a,b"\n2,a*c\n', "line 3.*another separator"),
        ("No.,Cut set\n1,a*b + c\n", "formula"),
        ('No.,Cut set\n1,"a,,b"\n', "no name"),
        ('No.,Cut set\n1,"{a,b},{c}"\n', "not one set"),
        ('Name,Cut set\nC1,a1\nC2,"b1,c1"\n', "'Name' may or may not hold members"),
        ('No.,MCS\n1,Valve\n2,"Fan,Belt"\n', "may be a header"),
        ('1,valve\n2,"fan,belt"\n', "number of the row"),
        ("Cut set,Event\n1,valve\n2,fan\n2,belt\n", "line 4.*repeats '2'.*several rows"),
        ("No.,Cut set\n1,valve\n2,fan\n,belt\n", "line 4.*is blank"),
        ("Probability,Cut set\n0.1,fan\n,belt\n", "line 3.*is blank"),
    ],
)
def test_unclear_cells(saved, text, message):
    with pytest.raises(ss.SymsigError, match=message):
        ss.read_sets(saved(text), "cuts")


NAMES = ["fan", "belt", "x1", "V-101", "main valve", "pump 2", "K1.2", "Öl"]


@settings(max_examples=300)
@given(
    st.lists(
        st.lists(st.sampled_from(NAMES), min_size=1, max_size=3, unique=True),
        min_size=1,
        max_size=4,
    ),
    st.sampled_from([",", ", ", ";", " | ", "*", " & ", " ", "."]),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.permutations(["Cut set", "No.", "Probability", "Order"]),
    st.integers(2, 4),
)
def test_a_table_is_read_back_or_refused(saved, sets, joint, mark, quoting, columns, count):
    columns = list(dict.fromkeys([*columns[:count], "Cut set"]))
    buffer = io.StringIO()
    table = csv.DictWriter(buffer, columns, delimiter=mark, quoting=quoting, extrasaction="ignore")
    table.writeheader()
    for i, cut in enumerate(sets, 1):
        table.writerow(
            {"Cut set": joint.join(cut), "No.": i, "Probability": 0.01, "Order": len(cut)}
        )
    try:
        system = ss.read_sets(saved(buffer.getvalue()))
    except ss.SymsigError:
        assert joint in " ." or all(len(cut) == 1 for cut in sets)
    else:
        assert system == ss.System.from_cuts(sets)
