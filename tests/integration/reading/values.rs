//! What the numbers and flags of a table mean.

use super::check;

#[test]
fn a_confidence_is_not_a_cost() {
    let web = "#node1\tnode2\tnode1_string_id\tcoexpression\tcombined_score\na\tb\t9606.E1\t0.062\t0.999\n";
    check(&[
        ("protein1 protein2 combined_score\na b 900\nb c 1\n", "", "", "a-b:0.1 b-c:0.999 | ~ confidence out of 1000"),
        ("protein1 protein2 fusion combined_score\na b 40 900\n", "", "", "a-b:0.1 | ~ \"fusion\" is not used"),
        (web, "", "", "a-b:0.001 | ~ cost = 1 - confidence"),
        ("x1,x2,Confidence\na,b,1\nb,c,0.25\n", "", "", "a-b b-c:0.75 |"),
        ("protein1,protein2,confidence,cost\na,b,0.9,0.6\n", "", "", "a-b:0.6 | ~ \"confidence\" is not used"),
        ("from,to,weight,confidence\na,b,3,0.9\n", "", "", "a-b:3 |"),
        ("from,to,weight,confidence\na,b,3,0.9\n", "", "confidence=confidence", "a-b:0.1 |"),
        ("from,to,weight\na,b,0.9\n", "", "", "a-b:0.9 | ~ if they are confidences"),
        ("a\tb\t0.9\tU\n", "", "", "a-b:0.9 | ~ --edge-columns confidence=3"),
        ("a\tb\t0.9\tU\n", "", "confidence=3", "a-b:0.1 |"),
        ("from,to,cost\na,b,0.9\n", "a,1\n", "", "a-b:0.9 | a:1 ~ quiet"),
        ("from,to,score\na,b,0.9\n", "", "", "error: confidence=COLUMN"),
        ("from,to,confidence\na,b,0.5\nb,c,1001\n", "", "", "error: edges:3: the confidence 1001"),
        ("from,to,confidence (%)\na,b,90\n", "", "", "error: is in percent"),
        ("from,to,confidence\na,b,\n", "", "", "error: edges:2: the confidence is missing"),
        ("from,to,confidence,cost,cost_high\na,b,0.9,1,2\n", "a,-1\n", "cost=none", "a-b | a:-1"),
        ("a b 0.9\n", "a -1\n", "cost=none", "a-b | a:-1"),
    ]);
}

#[test]
fn directed_rows_are_arcs() {
    let late = format!("{}a\tb\t2\tD\n", "a\tb\t2\tU\n".repeat(3000));
    let expected = format!("{}a>b:2 | ~ column 4 is read as directions", "a-b:2 ".repeat(3000));
    check(&[
        (late.as_str(), "", "", expected.as_str()),
        ("Source,Target,Type,Weight\na,b,Undirected,2\nb,c,Directed,2\n", "", "", "a-b:2 b>c:2 |"),
        ("from,to,cost,directed\na,b,2,false\nb,c,2,TRUE\n", "", "", "a-b:2 b>c:2 |"),
        ("from,to,cost,directed\na,b,2,1\nb,a,2,1\n", "a,1\n", "", "a>b:2 b>a:2 | a:1 ~ quiet"),
        ("a b D\n", "", "", "a>b |"),
        (
            "from,to,cost,note\na,b,2,new\nb,c,2,directed\n",
            "",
            "",
            "error: edges:3: column \"note\" calls this edge directed",
        ),
        ("from,to,cost,p,q\na,b,2,D,U\nb,c,2,U,D\n", "", "", "error: is not the one column of directions"),
        ("from,to,cost,p,q\na,b,2,D,U\nb,c,2,U,D\n", "", "directed=q", "a-b:2 b>c:2 |"),
        ("a\tb\t2\tD\n", "", "directed=none", "a-b:2 |"),
        ("from,to,cost,class\na,b,2,D\nb,c,2,A\n", "a,1\n", "", "a-b:2 b-c:2 | a:1 ~ quiet"),
        ("from,to,cost,oneway\na,b,2,yes\n", "a,1\n", "", "a-b:2 | a:1 ~ quiet"),
    ]);
}

#[test]
fn every_alias_takes_every_qualifier() {
    for (low, high) in [("", "_high"), ("_low", "_high"), ("_min", "_max"), (" (min)", " (max)")] {
        for (cost, prize) in [
            ("cost", "prize"),
            ("weight", "revenue"),
            ("length", "profit"),
            ("distance", "score"),
            ("edge_cost", "value"),
        ] {
            let nodes = format!("node,{prize}{high},{prize}{low}\na,5,4\n");
            check(&[(format!("from,to,{cost}{low},{cost}{high}\na,b,2,3\n"), &nodes, "", "a-b:2..3 | a:4..5 ~ quiet")]);
        }
    }
    check(&[
        ("from,to,price,price_max\na,b,2,3\n", "", "cost=price", "a-b:2..3 |"),
        ("from,to,cost,length_max\na,b,2,3\n", "", "", "a-b:2 | ~ \"length_max\" is not used"),
    ]);
}

#[test]
fn columns_that_could_matter_are_named() {
    check(&[
        ("from,to,cost,worst_cost\na,b,2,3\n", "", "", "a-b:2 | ~ edges: column \"worst_cost\" is not used"),
        ("from,to,cost,existing,fixed\na,b,2,1,\nb,c,2,0,x\n", "", "", "a-b:2 b-c:2 | ~ \"existing\", \"fixed\""),
        ("a,b,2\n", "node,prize,depot,upkeep\na,1,yes,4\n", "", "a-b:2 | a:1 ~ nodes: columns \"depot\", \"upkeep\""),
        ("a,b,2\n", "node,prize,No. of homes\na,1,4\n", "", "a-b:2 | a:1 ~ \"No. of homes\" is not used"),
        ("a,b,2,yes\n", "", "", "a-b:2 | ~ column 4 is not used"),
        (",id,from,to,cost,year,street,done\n0,7,a,b,2,2021,High St,no\n", "a,1\n", "", "a-b:2 | a:1 ~ quiet"),
        ("a,b,2\n", "name,type\na,terminal\n", "", "a-b:2 | ~ nodes: no node has a prize"),
    ]);
}

#[test]
fn labels_that_look_alike_are_named() {
    check(&[
        (
            "Mill Lane,b,2\nmill  lane,b,3\n",
            "",
            "",
            "Mill Lane-b:2 mill  lane-b:3 | ~ (\"Mill Lane\" and \"mill  lane\")",
        ),
        ("Farm,b,2\n\u{ff26}arm.,b,3\n", "", "", "Farm-b:2 \u{ff26}arm.-b:3 | ~ 1 pair of labels differs"),
        ("TP53,b,2\n", "b,1\nTp53,4\n", "", "TP53-b:2 | b:1 ~ nodes: 1 pair of labels differs ~ `isolated`"),
    ]);
}

#[test]
fn labels_that_a_program_may_have_spoiled_are_reported() {
    check(&[
        ("u,v,cost\n1,2.0,4\n2,3,5\n", "", "", "1-2.0:4 2-3:5 | ~ \"2.0\" and \"2\""),
        ("u,v,cost\n1,1e+05,4\n100000,3,5\n", "", "", "1-1e+05:4 100000-3:5 | ~ \"1e+05\" and \"100000\""),
        ("u,v,cost\n7,007,4\n1.1,1.10,5\n1e1,10,6\n", "7,1\n", "", "7-007:4 1.1-1.10:5 1e1-10:6 | 7:1 ~ quiet"),
        ("u,v,cost\na,NA,4\nNA,c,5\n", "", "", "a-NA:4 NA-c:5 | ~ \"NA\" is read as one node with 2 edges"),
        ("u,v,cost\na,NA,4\n", "a,1\n", "", "a-NA:4 | a:1 ~ quiet"),
    ]);
}

#[test]
fn columns_give_node_costs_sources_and_fixed_items() {
    let edges = "from,to,cost,required,Forbidden\na,b,2,yes,\nb,c,3,0,x\nc,d,4,,\n";
    let nodes = "node,prize,Node cost (EUR),is_source,forbidden\na,5,1.5,1,0\nc,-2,,0,0\nd,7,0,no,yes\n";
    check(&[
        (edges, nodes, "", "a-b:2! b-c:3? c-d:4 | a:5$1.5* c:-2 d:7? ~ a prize is negative"),
        (edges, "a,1\n", "required=none forbidden=none", "a-b:2 b-c:3 c-d:4 | a:1 ~ quiet"),
        (edges, "a,1\n", "source=1 target=2 cost=3", "a-b:2! b-c:3? c-d:4 | a:1"),
        ("from,to,cost,closed\n2,1,2,1\n", "node,node_cost\n2,4\n", "forbidden=closed", "2-1:2? | 2$4"),
        (
            "from,to,cost,required,forbidden\na,b,2,1,1\n",
            "",
            "",
            "error: edges:2: this edge is both required and forbidden",
        ),
        ("from,to,cost,required\na,b,2,maybe\n", "", "", "error: edges:2: required must be 1 or 0"),
        ("a,b,2\n", "node,prize,node_cost\na,1,n/a\n", "", "a-b:2 | a:1 ~ 1 row has no node cost, which counts as 0"),
        (edges, "node,prize,node_cost\na,1,-3\n", "", "error: nodes:2: the cost -3 is negative"),
        (
            edges,
            "node,prize,root,forbidden\na,1,1,1\n",
            "",
            "error: nodes:2: node \"a\" is both required and forbidden",
        ),
        (edges, "node,prize,is_source\na,1,0\nz,0,1\n", "", "error: nodes:3: the source \"z\" is in no edge"),
    ]);
}
