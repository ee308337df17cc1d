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
fn directed_rows_are_refused() {
    let late = format!("{}a\tb\t2\tD\n", "a\tb\t2\tU\n".repeat(3000));
    check(&[
        (late.as_str(), "", "", "error: edges:3001: this edge is directed"),
        (
            "Source,Target,Type,Weight\na,b,Undirected,2\nb,c,Directed,2\n",
            "",
            "",
            "error: edges:3: this edge is directed",
        ),
        ("from,to,cost,directed\na,b,2,false\nb,c,2,TRUE\n", "", "", "error: edges:3: this edge is directed"),
        ("a b D\n", "", "", "error: edges:1: this edge is directed"),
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
        (
            "from,to,cost,required,forbidden\na,b,2,1,\nb,c,2,0,x\n",
            "",
            "",
            "a-b:2 b-c:2 | ~ \"required\", \"forbidden\"",
        ),
        (
            "a,b,2\n",
            "node,prize,depot,node_cost\na,1,yes,4\n",
            "",
            "a-b:2 | a:1 ~ nodes: columns \"depot\", \"node_cost\"",
        ),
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
