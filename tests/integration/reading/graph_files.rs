//! networkx edge lists, node-link JSON, GraphML, and the formats that are refused by name.

use super::check;
use crate::common::*;

#[test]
fn networkx_edge_lists_are_read() {
    check(&[
        ("a b {'weight': 4}\nb c {'kind': 'x, {y}', 'weight': np.float64(3.5)}\n", "", "", "a-b:4 b-c:3.5 |"),
        ("a b {}\nb c {}\n", "a -1\n", "", "a-b b-c | a:-1"),
        ("Mill Lane,b,{'cost': 4, 'cost_high': 5}\n", "", "", "Mill Lane-b:4..5 |"),
        ("(0, 0) (0, 1) {'price': 2}\n", "", "cost=price", "(0, 0)-(0, 1):2 |"),
        ("a b {'weight': 4}\n\nb c {}\n", "", "", "error: edges:3: the cost is missing"),
        ("Mill Lane b {'weight': 4}\n", "", "", "error: edges:1: cannot tell the two nodes"),
    ]);
}

#[test]
fn node_link_json_is_read() {
    let json = |directed: bool, links: &str| {
        format!(
            r#"{{"directed": {directed}, "nodes": [{{"id": "a", "prize": 9}}, {{"id": 2, "root": true, "prize": NaN}}, {{"id": "z"}}], {links}}}"#
        )
    };
    let [there, back] =
        [r#"{"source": "a", "target": 2, "weight": 4, "key": 1}"#, r#"{"source": 2, "target": "a", "weight": 4}"#];
    check(&[
        (json(false, &format!(r#""edges": [{there}]"#)), "", "", "a-2:4 | a:9 2! z ~ 1 row has no prize"),
        (json(false, &format!(r#""links": [{there}]"#)), "z,3\n", "", "a-2:4 | 2! z:3 ~ \"prize\" is not used"),
        (json(true, &format!(r#""links": [{there}, {back}]"#)), "", "", "a-2:4 2-a:4 | a:9 2! z ~ read as undirected"),
        (json(true, &format!("\n\"links\": [{there}]")), "", "", "a>2:4 | a:9 2! z ~ read as arcs"),
        (json(true, &format!(r#""links": [{there}]"#)), "", "directed=none", "a-2:4 | a:9 2! z"),
        (
            json(false, r#""links": [{"source": "a", "target": "q"}]"#),
            "",
            "",
            "error: \"q\", which is not among the nodes",
        ),
        (json(false, r#""links": [{"source": "a"}]"#), "", "", "error: edge 1: it has no \"target\""),
        (r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}"#.into(), "", "", "a-b |"),
        (r#"{"nodes": [{"id": "a"}, {"id": "a"}], "links": []}"#.into(), "", "", "error: listed twice"),
    ]);
}

fn graphml(direction: &str, body: &str) -> String {
    let keys =
        [("node", "name"), ("node", "SUID"), ("node", "x"), ("node", "y"), ("edge", "length"), ("edge", "osmid")];
    let keys = keys.map(|(owner, name)| format!(r#"<key id="_{name}" for="{owner}" attr.name="{name}"/>"#)).concat();
    let prize = r#"<key id="p" for="node" attr.name="prize"><default>1</default></key>"#;
    format!(
        "<?xml version='1.0'?>\n<graphml>{keys}{prize}<graph edgedefault=\"{direction}\">\n{body}</graph></graphml>"
    )
}

#[test]
fn graphml_is_read() {
    let nodes = r#"<node id="a&amp;"><data key="p"> 5 </data></node><node id="b"/>"#;
    let edge = |data: &str| {
        format!(r#"{nodes}<edge source="a&amp;" target="b"><data key="_length">2.125</data>{data}</edge>"#)
    };
    let named = r#"<node id="n0"><data key="_name">x &lt; y</data></node><node id="n1"><data key="_name">z</data></node><edge source="n0" target="n1"/>"#;
    let whole = graphml("undirected", &edge(""));
    check(&[
        (whole.clone(), "", "", "a&-b:2.125 | a&:5 b:1 ~ quiet"),
        (graphml("directed", &edge("")), "", "", "error: edges:3: this edge is directed"),
        (graphml("directed", &edge(r#"<data key="_osmid">7</data>"#)), "b,9\n", "", "a&-b:2.125 | b:9 ~ streets"),
        (whole.replace("<edge ", "<edge directed=\"true\" "), "", "", "a&>b:2.125 | a&:5 b:1"),
        (graphml("undirected", named), "", "", "x < y-z | x < y:1 z:1"),
        (graphml("undirected", named), "z,4\n", "", "x < y-z | z:4"),
        (graphml("undirected", r#"<node id="a"><graph/></node>"#), "", "", "error: nested graphs"),
        (whole.replace("</graph></graphml>", ""), "", "", "error: cut off"),
    ]);
}

#[test]
fn a_saved_tree_is_an_instance() {
    let scratch = Scratch::new();
    let (tree, instance) = (scratch.path("tree.graphml"), scratch.stp(3, "E 1 2 4, E 2 3 5", "TP 1 20, TP 3 30"));
    solve(&instance, &format!("--output {tree}"));
    assert_optimum(&solve(&tree, ""), 9.0);
}

#[test]
fn other_formats_are_refused_by_name() {
    check::<&[u8]>(&[
        (b"graph [\n  node [\n    id 0\n  ]\n]\n", "", "", "error: a GML file"),
        (b"*Vertices 2\n1 \"a\"\n*Edges\n1 2 1\n", "", "", "error: a Pajek file"),
        (b"strict graph G {\na -- b\n}\n", "", "", "error: a Graphviz DOT file"),
        (b"%%MatrixMarket matrix coordinate real\n2 2 1\n1 2 5\n", "", "", "error: a Matrix Market file"),
        (b"c roads\np sp 2 1\na 1 2 5\n", "", "", "error: a DIMACS graph file"),
        (b"<?xml version='1.0'?><gexf/>", "", "", "error: a GEXF file"),
        (b"<graph label=\"x\"/>", "", "", "error: an XGMML file"),
        (br#"{"type": "FeatureCollection", "features": []}"#, "", "", "error: a GeoJSON file"),
        (br#"{"format_version": "1.0", "elements": {}}"#, "", "", "error: a Cytoscape.js file"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "", "", "error: (.xls)"),
        (b"BZh91AY&SY", "", "", "error: a bzip2 archive"),
        (b"\0\0\0\x0d\n\tOSMHeader", "", "", "error: an OpenStreetMap PBF file"),
        (b"a,b,1\nOSMHeader,b,2\n", "", "", "a-b:1 OSMHeader-b:2 |"),
        (b"PAR1\x15\x04", "", "", "error: a Parquet file"),
    ]);
}

#[test]
fn sif_relations_may_be_signs_and_arrows_are_directions() {
    check(&[
        ("a -> b\nb <- c\nc pp d\n", "", "", "a>b c>b c-d | ~ read as arcs"),
        ("a -> b\nb -> c\n", "", "directed=none", "a-b b-c |"),
    ]);
    let scratch = crate::common::Scratch::new();
    let instance = hedgerow::ReadOptions::default().read(scratch.write("signed.sif", "a 1 b\nb -1 c\n")).unwrap();
    assert_eq!(super::shown(&instance), "a-b b-c |");
}
