import csv
import io
import re

import networkx as nx
import pytest
from environment import ROOT
from hypothesis import given, settings
from hypothesis import strategies as st

import symsig as ss
from symsig.readers.files import read_system

SAMPLES = ROOT / "tests" / "samples"
COOLING = ss.series("valve", ss.k_out_of_n(2, "pump1", "pump2", "pump3"))
RING = ["Bern Buchs#3", "Bern Zürich", "Bern Zürich", "Buchs#2 Buchs#3", "Buchs#2 Zürich"]


def links(graph):
    return sorted(" ".join(link if graph.is_directed() else sorted(link)) for link in graph.edges())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", " \n\n"])
def test_encodings_and_line_ends(saved, encoding, end):
    def variant(name):
        text = (SAMPLES / name).read_text("utf-8")
        return saved((end + text.replace("\n", end)).encode(encoding), name)

    for name in ("ring.gml", "ring.graphml", "ring.csv"):
        assert links(ss.read_network(variant(name))) == RING
    assert ss.read_sets(variant("cooling.csv")) == COOLING
    assert ss.read_sets(variant("bridge.txt"), "cuts") == ss.bridge()
    assert ss.read_fault_tree(variant("cooling.dft")).system == COOLING
    assert ss.read_sets(variant("report.csv")) == COOLING
    tree = ss.read_fault_tree(variant("cooling.xml"))
    assert (tree.system, tree.labels["valve"]) == (COOLING, "The valve sticks above 90 °C")


@pytest.mark.parametrize("encoding", ["ISO-8859-1", "Shift_JIS"])
def test_xml_is_read_in_the_encoding_that_it_declares(saved, encoding):
    text = (SAMPLES / "cooling.xml").read_text("utf-8").replace("UTF-8", encoding)
    assert ss.read_fault_tree(saved(text.encode(encoding))).labels["valve"].endswith("°C")


@pytest.mark.parametrize("reader", [ss.read_fault_tree, ss.read_network, ss.read_sets, read_system])
def test_files_that_are_not_text(saved, reader, tmp_path):
    for contents, message in (
        ("a,b\nZürich,b".encode("cp1252"), "line 2: the byte 0xFC.*Save it as UTF-8"),
        (b" \n", "is empty"),
        (b"PK\x03\x04rest", "workbook"),
        (b"a,b\nc,\0d\n" * 9, "NUL"),
        (b'<?xml version="1.0" encoding="base64"?><a/>', "unknown encoding"),
    ):
        with pytest.raises(ss.SymsigError, match=message):
            reader(saved(contents))
    for path, message in (
        (tmp_path / "none", "Cannot read"),
        (tmp_path, "Cannot read"),
        (3, "path"),
    ):
        with pytest.raises(ss.SymsigError, match=message):
            reader(path)


@pytest.mark.parametrize(
    "text",
    [
        "1,2\n4,5\n1,3,5\n2,3,4",
        "1 2\n4  5\n1 3 5\n2 3 4\n",
        "x1 x2\nx4 x5\nx1 x3 x5\nx2 x3 x4\n",
        "1;2;\n;;\n4;5;\n1;3;5\n2;3;4\n",
        "\t1\t2\n\t4\t5\n\t1\t3\t5\n\t2\t3\t4\n",
        "{1, 2},\n{4, 5},\n{1, 3, 5},\n{2, 3, 4}\n",
        'sep=;\n"1";"2"\n4;5\n1;3;5\n2;3;4\n',
        "1,2,\n4,5,\n1,3,5.0\n2,3,4.0\n",
        "# The bridge, as built\n1,2\n4,5\n# Longer ones\n1,3,5\n2,3,4\n",
        "The bridge\nMinimal cut sets\n\n1,2\n4,5\n1,3,5\n2,3,4\n",
        "Bridge,,\nComponent 1,Component 2,Component 3\n1,2,\n4,5,\n1,3,5\n2,3,4\n",
        "#;Probability;Event 1;Event 2;Event 3\n1;0,01;1;2\n2;0,01;4;5\n3;1e-3;1;3;5\n4;1e-3;2;3;4",
        "Cut set,Events\n1,1,2\n2,4,5\n3,1,3,5\n4,2,3,4\n",
        ",item1,item2,item3\n0,1,2,\n1,4,5,\n2,1,3,5\n3,2,3,4\n",
    ],
)
def test_ways_to_save_a_list(saved, text):
    assert ss.read_sets(saved(text), "cuts") == ss.bridge()


NAMES = ["a", "b", "pump 1", "pump 2", "V-101", "Ölfilter", "cut-off", "path A", "event 1", "K1.2"]


@given(
    st.lists(st.lists(st.sampled_from(NAMES), min_size=1, max_size=4), min_size=1, max_size=5),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.booleans(),
)
@settings(max_examples=300)
def test_a_saved_list_is_read_back_or_refused_but_never_misread(saved, sets, mark, quoting, headed):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=mark, quoting=quoting).writerows([["paths"]] * headed + sets)
    try:
        system = ss.read_sets(saved(buffer.getvalue()), "paths")
    except ss.SymsigError as error:
        assert re.search("may be a title or|may be one name or", str(error))
    else:
        assert system == ss.System.from_paths(sets)


def test_cuts_or_paths_is_never_guessed(saved):
    assert ss.read_sets(saved("# Path sets\na,b\n")) == ss.series("a", "b")
    assert ss.read_sets(saved("{Bridge}\n1\n"), "cuts") == ss.series("Bridge", 1)
    assert ss.read_sets(saved("cuts\na,b\n")) == ss.parallel("a", "b")
    for text in ("a,b\n", "Cuts and paths\na,b\n"):
        with pytest.raises(ss.SymsigError, match="cut sets or path sets"):
            ss.read_sets(saved(text, "cuts.csv"))
    with pytest.raises(ss.SymsigError, match="headed as cuts"):
        ss.read_sets(SAMPLES / "cooling.csv", "paths")
    with pytest.raises(ss.SymsigError, match="Did you mean 'cuts'"):
        ss.read_sets(SAMPLES / "cooling.csv", "cut")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Bridge\n1,2\n4,5\n", "line 1: 'Bridge' may be a title"),
        ("Cooling plant\nvalve\npump1,pump2\n", "may be a title"),
        ("first,second\nx1,x2\nx1,x3\n", "may be a title"),
        ("Cooling plant\nSecond draft\npump1,pump2\n", "line 2.*may be a title"),
        ("cooling\n\nvalve\npump1,pump2\n", "may be a title"),
        ("pump,a\nPump,a\n", "'Pump' is nearly 'pump' on line 1"),
        ("1,2\n#N/A,4\n", "line 2: the spreadsheet left the error #N/A"),
        ("a,b,Remarks\na,c,checked\n", "'Remarks' heads a column"),
        ("pump A\npump B\n", "one name or several"),
        ("a,b\nc,d\ne;f\n", "line 3.*one kind of separator"),
        ("a,b,0.01\n", "'0.01' is not a component's name"),
        ("cuts\na,b\npaths\na\nb\n", "one list"),
        ("a,b\nb,c\nTotal,2\n", "total"),
        ("Cut set,Event 1,Cost\n1,a,5\n", "'Cost' may or may not"),
        ('a,"b\n', "not closed"),
        ("{1,2},{3}\n", "not one name"),
        ("{1}\n{}\n", "hold nothing"),
        ("Minimal cut sets\n", "no sets"),
    ],
)
def test_unclear_lists(saved, text, message):
    with pytest.raises(ss.SymsigError, match=message):
        ss.read_sets(saved(text), "cuts")


@pytest.mark.parametrize(
    "text",
    [
        "s,u\nu,s\nu,t\n",
        "u s\nu s 0.5\nu t\n",
        "Links\n\ns;u;1,5\ns;u;2\nt;u;3\n",
        "Links, as built\nid,To,From\n1,s,u\n2,s,u\n3,t,u\n",
        '# comment\n"Node 1"\t"Node 2"\n s \tu\ns\tu\nt\tu\n',
        ",s,u\n,s,u\n,,\n,t,u\n",
    ],
)
def test_ways_to_save_an_edge_list(saved, text):
    assert links(ss.read_network(saved(text))) == ["s u", "s u", "t u"]


def test_directed_networks_and_attributes(saved, tmp_path):
    assert links(ss.read_network(saved("b,a\n"), directed=True)) == ["b a"]
    graph = ss.read_network(saved("Target,Source,Type\na,b,Directed\n"))
    assert list(graph.edges(data=True)) == [("b", "a", {"Type": "Directed"})]
    for write in (nx.write_gml, nx.write_graphml):
        write(nx.MultiDiGraph(["ba", "ba", "ab", "cc"]), tmp_path / "graph")
        assert links(ss.read_network(tmp_path / "graph")) == ["a b", "b a", "b a", "c c"]
        with pytest.raises(ss.SymsigError, match="its graph is directed"):
            ss.read_network(tmp_path / "graph", directed=False)


GRAPHML = '<graphml><graph edgedefault="undirected"><node id="a"/>{}</graph></graphml>'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Site A,Site B\ns,a\na,t\n", "may be a title, a header or a link"),
        ("from,to\nBern.,Chur\nBern,Chur\n", "'Bern' is nearly 'Bern.'"),
        ("from,to\n\x1b[32ms\x1b[0m,a\ns,a\n", "colour codes"),
        ("from,to,type\ns,a,Directed\na,t,Undirekted\n", "line 3.*does not say"),
        ("s,a\na\n", "line 2: a link needs two ends"),
        ("1,2,3\n2,3,4\n", "which two"),
        ("s,a,b\na,t\n", "which two"),
        ("source,target\n", "no links"),
        ("graph [ node [ id 0 ] edge [ source 0 target 1 ] ]", "target 1 is not a node"),
        ("graph [\n node [ id 0 ]", "not valid GML"),
        ("graph [ " + "a [ " * 3000, "too deeply"),
        (GRAPHML.format('<edge source="a" target="b"/>'), "target 'b' is not a node"),
        (GRAPHML.format('<edge id="e" source="a" target="a"/>' * 2), "same id"),
        (GRAPHML.format("<hyperedge/>"), "hyperedges"),
        ("<opsa-mef/>", "Open-PSA fault tree, not a network"),
    ],
    ids=lambda value: value[:24],
)
def test_unclear_networks(saved, text, message):
    with pytest.raises(ss.SymsigError, match=message):
        ss.read_network(saved(text))


def test_any_file_becomes_a_system(saved):
    assert (
        read_system(SAMPLES / "cooling.xml").system
        == read_system(SAMPLES / "cooling.csv")
        == COOLING
    )
    assert read_system(SAMPLES / "cooling.xml", top="pumps").system.order == 3
    assert read_system(SAMPLES / "bridge.txt", kind="cuts") == ss.bridge()
    ring = ss.System.from_graph(ss.read_network(SAMPLES / "ring.gml"), ["Bern", "Buchs#2"], "both")
    for name in ("ring.gml", "ring.graphml", "ring.csv"):
        assert read_system(SAMPLES / name, terminals="Bern, Buchs#2", fails="both") == ring
    assert read_system(SAMPLES / "ring.gml", terminals=["0", "2"], fails="both") == ring
    commas = saved('"Paris, TX",b\nb,c\n')
    assert read_system(commas, terminals="Paris, TX,b").relevant().order == 1
    assert read_system(SAMPLES / "cooling.xml", fails="both", strict=False).system == COOLING
    for names, options, message in (
        (["bridge.txt"], {}, "cut sets, path sets or links"),
        (["cooling.xml"], {"fails": "both"}, "'fails' cannot be chosen"),
        (["ring.gml", "ring.csv"], {}, "several files"),
        (["ring.gml"], {"terminals": "Bern,Zurich"}, "Did you mean 'Zürich'"),
    ):
        with pytest.raises(ss.SymsigError, match=message):
            read_system(*(SAMPLES / name for name in names), **options)


@pytest.mark.parametrize(
    ("content", "message"), [("a*b\nb*c\n", "formula"), ("1,1,0\n0,1,1\n", "matrix")]
)
def test_other_notations_for_sets_are_refused(tmp_path, content, message):
    (tmp_path / "sets.txt").write_text(content)
    with pytest.raises(ss.SymsigError, match=message):
        ss.read_sets(tmp_path / "sets.txt", "cuts")
