"""GML and GraphML, as their specifications say and as other programs write them."""

import math
from functools import cache

import networkx as nx
import pytest
from environment import ROOT
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import Model, vector

import symsig as ss
from symsig.readers.files import read_system

CASES = ROOT / "tests" / "readers" / "cases"


def links(graph):
    def one(u, v, two_way):
        one_way = graph.is_directed() and not two_way
        return f"{u}>{v}" if one_way else "-".join(sorted(map(str, (u, v))))

    return sorted(one(*link) for link in graph.edges(data="two_way"))


def gml(inside, head=""):
    nodes = "".join(f'node [ id {i} label "{x}" ]\n' for i, x in enumerate("sat"))
    return f"{head}\ngraph [\n{nodes}{inside}\n]"


def graphml(inside, default="undirected", keys=""):
    nodes = "".join(f'<node id="{x}"/>' for x in "sat")
    return (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y">'
        f'{keys}<graph edgedefault="{default}">{nodes}\n{inside}</graph></graphml>'
    )


@pytest.mark.parametrize(
    ("name", "terminals", "signature"),
    [
        ("mixed.gml", "st", "0 2/3 1/3"),
        ("mixed.graphml", "st", "1/3 1/3 1/3"),
        ("overridden.graphml", "ts", "1 0"),
        ("key_no_name.graphml", "st", "1 0"),
        ("comment.gml", "st", "0 1"),
        ("drawn.graphml", "abc", "0 1 0"),
    ],
)
def test_cases(name, terminals, signature):
    system = ss.System.from_graph(ss.read_network(CASES / name), list(terminals))
    assert tuple(system.signature()) == vector(signature)


def test_values():
    ((*_, data),) = ss.read_network(CASES / "exponent.gml").edges(data=True)
    assert data == {"q": 0.00001, "capacity": math.inf}
    assert list(ss.read_network(CASES / "multiline.gml")) == ["Main station", "t"]
    graph = ss.read_network(CASES / "key_default.graphml")
    assert list(graph.edges(data="p")) == [("s", "a", 0.9), ("a", "t", 0.5)]


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("1e+20", 1e20),
        ("1.0E-5", 1e-5),
        ("-.5", -0.5),
        ("+7", 7),
        ("-Inf", -math.inf),
        ("Infinity", math.inf),
        ('"# [ ] \\"', "# [ ] \\"),
        ('"&quot;R&D&quot; &#252;&uuml; &copy=1 &nothing;"', '"R&D" üü &copy=1 &nothing;'),
        ('"a\n# b\n  c"', "a # b c"),
        ("[ x 1 x 2 ] # a comment ]", {"x": [1, 2]}),
    ],
)
def test_gml_values(saved, written, value):
    graph = ss.read_network(saved(gml(f"edge [ source 0 target 1 größe-2 {written}\n]")))
    assert graph.edges["s", "a", 0] == {"größe-2": value}


def test_gephi(saved):
    text = "graph\n[\n node [ id n-1 ] node [ id Inf ] edge [ id 0 source n-1 target Inf ]]"
    assert links(ss.read_network(saved(text))) == ["Inf-n-1"]
    keys = '<key id="k" for="node" attr.name="kind" attr.type="liststring"/>'
    keys += '<key id="k" for="edge" attr.name="km" attr.type="double"/>'
    inside = '<node id="b"><data key="k">[x]</data></node>'
    inside += '<edge source="s" target="b"><data key="k"> 2.5 </data></edge>'
    graph = ss.read_network(saved(graphml(inside, keys=keys)))
    assert (graph.nodes["b"]["kind"], graph.edges["s", "b", 0]["km"]) == ("[x]", 2.5)


def test_igraph_names_are_terminals_unless_they_could_be_ids(saved):
    text = 'Creator "igraph" Version 1 graph [ node [ id 0 name "1" ] node [ id 1 name "a" ] '
    file = saved(
        text + 'node [ id 2 name "t" ] edge [ source 1 target 0 ] edge [ source 2 target 1 ] ]'
    )
    assert list(ss.read_network(file)) == [0, 1, 2]
    for terminals, order in (("a,t", 1), ("name=1,t", 2), ("id=1,2", 1), ("0,2", 2)):
        assert read_system(file, terminals=terminals).relevant().order == order
    with pytest.raises(ss.SymsigError, match="'1' could be any of the nodes 0, 1"):
        read_system(file, terminals="1,t")


def test_defaults_are_for_their_own_kind_and_name_no_node(saved):
    keys = '<key id="u" attr.name="up" attr.type="boolean"><default>TRUE</default></key>'
    keys += '<key id="l" for="node" attr.name="label"><default>none</default></key>'
    keys += '<key id="w" for="edge" attr.name="w" attr.type="int"><default/></key>'
    graph = ss.read_network(saved(graphml('<edge source="s" target="t"/>', keys=keys)))
    assert graph.nodes["s"] == {"id": "s", "up": True, "label": "none"}
    assert graph.edges["s", "t", 0] == {"up": True} and graph.graph["up"] is True


def drawn(form, source, target):
    if form == "gml":
        heads = 'sourceArrow "standard" ' * source + 'targetArrow "delta"' * target
        edge = f'directed 1 edge [ source 0 target 1 graphics [ fill "#000000" {heads} ] ]'
        return gml(edge, 'Creator "yFiles"')
    source, target = ("standard" if head else "none" for head in (source, target))
    arrows = f'<y:ArcEdge><y:Arrows source="{source}" target="{target}"/></y:ArcEdge>'
    edge = f'<edge source="s" target="a"><data key="g">{arrows}</data></edge>'
    return graphml(edge, "directed", '<key id="g" for="edge" yfiles.type="edgegraphics"/>')


@pytest.mark.parametrize("form", ["gml", "graphml"])
def test_yed_arrowheads(saved, form):
    for heads, expected in (((0, 0), "a-s"), ((1, 1), "a-s"), ((0, 1), "s>a"), ((1, 0), None)):
        file = saved(drawn(form, *heads))
        assert links(ss.read_network(file, directed=True)) == ["s>a"]
        assert links(ss.read_network(file, directed=False)) == ["a-s"]
        if expected:
            assert links(ss.read_network(file)) == [expected]
        else:
            with pytest.raises(ss.SymsigError, match=r"line \d.*arrowhead at the source"):
                ss.read_network(file)


def test_groups_are_opened(saved):
    label = '<data key="n"><y:ShapeNode><y:NodeLabel>Bern<y:M/> </y:NodeLabel></y:ShapeNode></data>'
    box = f'<node id="g"><graph edgedefault="directed"><node id="g::0">{label}</node>'
    box += '<edge source="g::0" target="t"/></graph></node><edge source="s" target="{}"/>'
    keys = '<key id="n" for="node" yfiles.type="nodegraphics"/>'
    graph = ss.read_network(saved(graphml(box.format("g::0"), keys=keys)))
    assert (list(graph), links(graph)) == (["s", "a", "t", "Bern"], ["Bern-s", "Bern>t"])
    assert list(ss.read_network(saved(gml("node [ id 9 isGroup 1 ]")))) == ["s", "a", "t"]
    with pytest.raises(ss.SymsigError, match="'g' is a group"):
        ss.read_network(saved(graphml(box.format("g"), keys=keys)))


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml])
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_what_networkx_writes_comes_back(tmp_path, write, kind):
    data = {"p": 1.5e-7, "n": -4, "note": ' "é" & <\n', "far": math.inf}
    data |= {"one": [1], "two": [1, 2], "none": []} if write is nx.write_gml else {}
    write(kind([("b c", "a", data), ("b c", "a", {}), ("a", "a", {})]), tmp_path / "graph")
    graph = ss.read_network(tmp_path / "graph")
    assert type(graph) is kind and graph.number_of_edges() == 3
    assert dict(graph["b c"]["a"]) == {0: data, 1: {}}


def as_file(form, arcs, default):
    if form == "csv":
        kinds = ("Undirected", "Directed")
        return "Source,Target,Type\n" + "".join(f"n{u},n{v},{kinds[x]}\n" for u, v, x in arcs)
    if form == "gml":
        own = ["" if x == default else f"directed {x:d}" for *_, x in arcs]
        edges = (
            f"edge [ source n{u} target n{v} {x} ]" for (u, v, _), x in zip(arcs, own, strict=True)
        )
        nodes = (f"node [ id n{i} ]" for i in range(5))
        return "\n".join([f"graph [ directed {default:d}", *edges, *nodes, "]"])
    own = ["" if x == default else f'directed="{str(x).lower()}"' for *_, x in arcs]
    edges = (
        f'<edge source="n{u}" target="n{v}" {x}/>' for (u, v, _), x in zip(arcs, own, strict=True)
    )
    nodes = (f'<node id="n{i}"/>' for i in range(5))
    start = f'<graphml><graph edgedefault="{"un" * (not default)}directed">'
    return "\n".join([start, *edges, *nodes, "</graph></graphml>"])


@settings(max_examples=50)
@given(
    st.lists(
        st.tuples(st.integers(0, 4), st.integers(0, 4), st.booleans()), min_size=2, max_size=4
    ),
    st.lists(st.booleans(), min_size=3, max_size=3),
    st.sampled_from(["gml", "graphml", "csv"]),
    st.sampled_from([[0, 3], [0, 3, 2]]),
    st.sampled_from(["edges", "both"]),
)
def test_mixed_graphs_agree_with_brute_force(saved, arcs, flags, form, ends, fails):
    # A chain joins the terminals. Where it is two-way, it is written against the flow.
    arcs = arcs + [(i, i + 1, True) if x else (i + 1, i, False) for i, x in enumerate(flags)]
    graph = ss.read_network(saved(as_file(form, arcs, flags[0])))
    assert links(graph) == sorted(
        f"n{u}>n{v}" if x else f"n{min(u, v)}-n{max(u, v)}" for u, v, x in arcs
    )
    system = ss.System.from_graph(graph, [f"n{i}" for i in ends], fails)
    parts = system.graph_elements

    def works(up):
        down = {part for c, part in parts.items() if c not in up}
        reached = {"n0"}
        for _ in range(4):
            for *link, data in graph.edges(keys=True, data=True):
                both = not graph.is_directed() or data.get("two_way")
                for u, v in (link[:2], link[1::-1])[: 1 + bool(both)]:
                    if u in reached and not {tuple(link), v} & down:
                        reached.add(v)
        return all(f"n{i}" in reached for i in ends)

    model = Model(system.components, cache(works))
    assert set(system.min_paths()) == set(model.min_paths())
    assert ss.check(ss.prove_order(system.signature(), system, "st"))  # It starts from the links.


def test_a_two_way_link_is_one_component_with_either_key():
    system = ss.System.from_graph(ss.read_network(CASES / "mixed.gml"), ["s", "t"])
    assert [c.name for c in system.components] == ["a-t", "s->a", "s->t"]
    assert system.reliability({("a", "t"): 1, ("s", "a"): 1, ("s", "t"): 0}) == 1


def test_edge_lists_state_directions(saved):
    text = "from,to,directed\ns,a,TRUE\nt,a,{}\ns,t,false\n"
    assert links(ss.read_network(saved(text.format(0)))) == ["a-t", "s-t", "s>a"]
    with pytest.raises(ss.SymsigError, match="line 3.*does not say"):
        ss.read_network(saved(text.format("")))


EDGE = '<edge source="s" target="t"{}</edge>'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (gml("edge [ source 0 target 1 p 0,5 ]"), "line 6.*'p' is followed by '0,5'"),
        (gml("edge [ source 0 target 1 target 2 ]"), "target twice"),
        (gml("edge [ source 0 ]"), "as its target"),
        (gml("edge 3"), "takes a list"),
        (gml("node [ id 1 ]"), "node 1 is defined twice"),
        (gml("Edge [ source 0 target 1 ]"), "Write 'edge'"),
        (gml("] edge [ source 0 target 1"), "lies directly in the file"),
        (gml("node [ id 3 edge [ source 0 target 1 ] ]"), "lies directly in the node"),
        (gml('node [ id 3 label "x ]\nnode [ id 4 label y" ]'), "runs on over a node"),
        (gml('label "x'), "line 6.*never closed"),
        (gml("directed 2"), "0 or 1, not 2"),
        (gml("node [ id ]"), "'id' has no value"),
        (gml("") * 2, "graph twice"),
        (graphml(EDGE.format(' directed="yes">')), "line 2: directed is 'true' or 'false'"),
        (graphml(EDGE.format('><data key="p">1</data>')), "no <key> declares 'p'"),
        (
            graphml(
                EDGE.format('><data key="p">1,5</data>'), keys='<key id="p" attr.type="float"/>'
            ),
            "'1,5' is not",
        ),
        (graphml("", "mixed"), "edgedefault is"),
        (graphml('<link source="s" target="t"/>'), "<link> in <graph> would be lost"),
        (graphml('<node id="b"><edge source="s" target="t"/></node>'), "would be lost"),
        (graphml('<node id="b"><locator/></node>'), "another file"),
        (graphml("</graph><graph>"), "there are 2"),
    ],
    ids=lambda value: value[-24:],
)
def test_refusals(saved, text, message):
    with pytest.raises(ss.SymsigError, match=message):
        ss.read_network(saved(text))


def test_an_undirected_file_is_not_given_directions(saved):
    with pytest.raises(ss.SymsigError, match="its graph is undirected"):
        ss.read_network(saved(gml("edge [ source 0 target 1 ]")), directed=True)
