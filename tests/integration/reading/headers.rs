//! Which row is the header, and which column is which.

use super::check;
use crate::common::*;

#[test]
fn a_row_of_data_is_never_the_header() {
    check(&[
        ("EGFR\tpp\tSRC\nSRC\tpp\tDST\nDST\tpp\tKRT5\n", "", "", "EGFR-SRC SRC-DST DST-KRT5 |"),
        ("SRC\tpp\tDST\nA\tpp\tB\n", "", "", "SRC-DST A-B |"),
        ("A\tB\nSRC\tDST\nC\tD\n", "", "", "A-B SRC-DST C-D |"),
        ("SRC\tDST\nDST\tB\n", "", "", "SRC-DST DST-B |"),
        ("node1 node2\nnode2 node3\n", "", "", "node1-node2 node2-node3 | ~ line 1 could be a header"),
        ("u v\nv w\n", "", "", "u-v v-w |"),
        ("SRC\tDST\t2\tU\nA\tB\t3\tU\n", "", "", "SRC-DST:2 A-B:3 |"),
        ("A\tB\t3\tU\nID1\tID2\t2\nMIN\tMAX\t4\tU\n", "", "", "A-B:3 ID1-ID2:2 MIN-MAX:4 |"),
        ("node1,node2,kind\nnode1,node3,road\n", "", "", "node1-node3 |"),
        ("src,dst\na,b\n", "", "", "a-b |"),
        ("source,target\nsource,a\na,target\n", "", "", "source-a a-target |"),
        ("source,target\na,b\nsource,target\nb,c\n", "", "", "a-b b-c | ~ line 3 is skipped as the header again"),
    ]);
}

#[test]
fn rows_above_a_header_must_not_look_like_data() {
    check(&[
        ("a,b,1\nsource,target,cost,note\nb,c,2,x\n", "", "", "error: edges:1: this looks like data"),
        ("a,b\nsource,target\nb,c\n", "", "", "error: edges:1: this looks like data"),
        ("New York b 1\nb a 2\na d 2\n", "", "", "error: edges:1: this looks like data"),
        ("a b\nb c 2\nc d 2\n", "", "", "error: edges:1: this looks like data"),
        ("a,b,NA\nb,c,2\nc,d,2\n", "", "cost=3", "error: edges:1: this looks like data"),
        ("a,b,1\n", "a,5\nnode,prize,root\nb,2,1\n", "", "error: nodes:1: this looks like data"),
        ("Plan,draft\nsource,target\nsource,a\n", "", "", "source-a | ~ line 1 is skipped as a title"),
        ("Network,draft\nsource,target\nb,c\n", "", "", "b-c | ~ line 1 is skipped as a title"),
        ("3 2\n1 2 5\n2 3 4\n", "1 9\n", "", "1-2:5 2-3:4 | 1:9 ~ line 1 is skipped as a title"),
    ]);
}

#[test]
fn an_identifier_is_never_the_cost() {
    let biogrid =
        "#Row ID\tEntrez A\tEntrez B\tSymbol A\tSymbol B\tMethod\n1\t101\t202\tGA\tGB\ty2h\n2\t202\t303\tGB\tGC\ty2h\n";
    let tab3 = "#BioGRID Interaction ID\tEntrez Gene Interactor A\tEntrez Gene Interactor B\tOfficial Symbol Interactor A\tOfficial Symbol Interactor B\tScore\n103\t6416\t2318\tGA\tGB\t-\n";
    check(&[
        (biogrid, "", "source=4 target=5", "GA-GB GB-GC |"),
        (&biogrid[1..], "", "source=4 target=5", "GA-GB GB-GC |"),
        (biogrid, "", "", "error: edges:1: cannot tell which of"),
        (tab3, "", "", "GA-GB |"),
        ("1,101,202,GA,GB\n2,202,303,GB,GC\n", "", "source=4 target=5", "error: may or may not be the cost"),
        ("1,101,202,GA,GB\n2,202,303,GB,GC\n", "", "source=4 target=5 cost=none", "GA-GB GB-GC |"),
        ("1,101,202\n2,202,303\n", "", "", "1-101:202 2-202:303 | ~ looks like identifiers"),
        ("a,b,7\nb,c,3\n", "", "source=2 target=1", "b-a:7 c-b:3 |"),
        ("a,b,7\n", "", "cost=2", "error: column 2 cannot have two roles"),
        ("edge_id,source,target\n7,a,b\n", "", "", "a-b |"),
    ]);
}

#[test]
fn a_relation_is_never_a_node() {
    check(&[
        ("11\tpp\t22\n22\tpp\t33\n", "", "", "11-22 22-33 |"),
        ("11 touches 22\n22 touches 33\n", "", "", "11-22 22-33 | ~ read as SIF"),
        ("a pp b c\nz\nc pd d\n", "", "", "a-b a-c c-d | z"),
        ("Mill Lane\tinteracts with\tOld Farm\n", "", "", "Mill Lane-Old Farm |"),
        ("a,pp,b\nb,pp,c\n", "", "", "a-b b-c |"),
        ("a pp b 0.9\nb pp c 0.8\n", "", "", "error: edges:1: SIF would make \"0.9\" a node"),
        ("a pp b 9\nb pp c 8\n", "", "source=1 target=3 cost=4", "a-b:9 b-c:8 |"),
        ("a pp b\nb pp\n", "", "", "error: edges:2: a row of SIF"),
        ("source\tinteraction\ttarget\na\tpp\tb\n", "", "", "a-b |"),
        ("a\tb\tpp\nb\tc\tpp\n", "", "", "a-b b-c |"),
        ("a hub 5\nb hub 7\n", "", "", "a-hub:5 b-hub:7 |"),
        ("1 hub 5\n2 hub 7\n", "", "", "1-hub:5 2-hub:7 |"),
        ("Mill Lane\tSchool\nSchool\tOld Farm\n", "", "", "Mill Lane-School School-Old Farm |"),
    ]);
    let scratch = Scratch::new();
    assert_eq!(run(&["info", &scratch.write("named.sif", "1 near 2\n"), "--json"]).json()["files"][0]["format"], "SIF");
}

#[test]
fn lists_without_costs_are_read() {
    check(&[
        ("a\tb\nb\tc\n", "a\t3\nb\t-1\n", "", "a-b b-c | a:3 b:-1"),
        ("a b 0\nb c 0\n", "a 3\nb -1\n", "", "a-b b-c | a:3 b:-1 ~ nodes: a prize is negative and every cost is 0"),
        ("a b 0\nb c 1\n", "a 3\nb -1\n", "", "a-b b-c:1 | a:3 b:-1 ~ a tree pays for holding that node"),
        ("#nodeA\tnodeB\tscore1\n1\t2\t0\n", "#label\tscore1\n1\t-2.5\n2\t4\n", "", "1-2 | 1:-2.5 2:4"),
        ("a,b,road\nb,c,duct\n", "", "", "a-b b-c |"),
        ("# a comment here\n1 2\n2 3\n", "", "", "1-2 2-3 |"),
        ("TF\tTarget gene\nA\tB\nB\tC\n", "", "", "A-B B-C | ~ line 1 is read as a header"),
        ("left,right\n1,2\n2,3\n", "", "", "1-2 2-3 | ~ line 1 is read as a header"),
        ("a\tb\n#b\tc\n", "", "", "a-b | ~ line 2 starts with #"),
        ("a b\nb\nc d\nd e\n", "", "", "error: edges:2:"),
        ("node,prize\na,1\nb,2\n", "", "", "error: cannot tell which of"),
        ("a,1\nb,2\n", "", "", "error: this looks like a node table"),
        ("Dear all\nthe network follows soon\nbest wishes from me and you\n", "", "", "error: edges:"),
        ("a b 1\nb c 2\n", "a\nc\n", "", "a-b:1 b-c:2 | a! c! ~ nodes: this has one column"),
        ("Mill Lane,b,1\n", "terminals\nMill Lane\nb\n", "", "Mill Lane-b:1 | Mill Lane! b!"),
        ("1 2 1\n2 3 2\n", "1\n3\n", "", "1-2:1 2-3:2 | 1! 3!"),
        ("a b 1\nb c 2\n", "a\nC\n", "", "error: nodes:2: the required node \"C\" is in no edge; the edges have \"c\""),
    ]);
}

#[test]
fn the_default_headers_of_pandas_and_r_are_known() {
    check(&[
        ("0,1,2\na,b,4\n", ",0\na,3\n", "", "a-b:4 | a:3 ~ edges: line 1 is the default header of pandas"),
        (",0,1,2\n0,1,2,4\n1,2,3,5\n", ",0,1\n0,1,7\n", "", "1-2:4 2-3:5 | 1:7"),
        (
            "0,1,2\n0,1,9\n",
            "",
            "source=1 target=2 cost=3",
            "0-1:2 0-1:9 | ~ default header of pandas, but is read as data",
        ),
        ("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",\"a\",\"b\",4\n", "\"\",\"x\"\n\"a\",3\n", "", "a-b:4 | a:3"),
        ("\"V1\" \"V2\"\n\"1\" \"a\" \"b\"\n", "V1,V2\na,3\n", "", "a-b | a:3"),
        ("V1 V2\nV2 V3\n", "", "", "V1-V2 V2-V3 |"),
        (",left,right,cost\n0,a,b,4\n", ",prize\na,3\n", "", "a-b:4 | a:3 ~ quiet"),
    ]);
}

#[test]
fn the_tables_of_cytoscape_and_osmnx_are_read() {
    let streets = "u,v,key,osmid,oneway,lanes,maxspeed,reversed,length,geometry\n10,20,0,\"[7, 8]\",True,2,50,False,30.5,\"LINESTRING (1 2, 3 4)\"\n";
    check(&[
        (streets, "osmid,y,x,street_count,prize\n10,1.5,2.5,3,99\n", "", "10-20:30.5 | 10:99 ~ quiet"),
        ("u,v,osmid,length,travel_time\n1,2,7,30,4\n", "", "", "1-2:30 | ~ \"travel_time\" is not used"),
        (
            "\"SUID\",\"interaction\",\"name\",\"selected\",\"weight\"\n\"80\",\"pp\",\"a (pp) b c\",\"true\",\"2\"\n",
            "\"SUID\",\"name\",\"score\",\"selected\",\"shared name\"\n\"61\",\"a\",\"5\",\"false\",\"a\"\n",
            "",
            "a-b c:2 | a:5 ~ quiet",
        ),
        ("SUID,shared name\n80,a (interacts with) b\n", "", "", "a-b |"),
        ("a,b,2\n", "name,display name,score\n9606.E1,a,5\n", "", "a-b:2 | a:5"),
    ]);
}

#[test]
fn info_shows_the_roles_and_what_was_passed_over() {
    let scratch = Scratch::new();
    let edges = scratch.write("edges.csv", "Plan\nfrom,to,weight,note\n,,EUR,\na,b,4,x\nTotal,,4,\n");
    let flags = format!("--prizes {}", scratch.write("nodes.csv", "a,1\nz,2\n"));
    let files = &run_on("info", &edges, &format!("{flags} --json")).json()["files"];
    let listed = |list: &serde_json::Value, key: &str| {
        list.as_array().unwrap().iter().map(|item| item[key].to_string()).collect::<String>()
    };
    assert_eq!(listed(&files[0]["columns"], "roles"), r#"["source"]["target"]["cost"][]"#);
    assert_eq!(
        (listed(&files[0]["passed_over"], "lines"), listed(files, "rows")),
        ("[1][3][5]".to_owned(), "11".to_owned())
    );
    let text = run_on("info", &edges, &flags).succeeds().stdout;
    for part in ["\"weight\": cost", "\"note\": passed over", "line 5: a total", "line 2: no node of the network"] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn flags_mix_numbers_and_names() {
    let (known, unknown) = ("from,to,cost\na,b,4\nb,c,5\n", "p,q,w,z\na,b,4,6\nb,c,5,5\n");
    check(&[
        (known, "", "source=1 target=to cost=3", "a-b:4 b-c:5 |"),
        (known, "", "source=from target=2 cost=3", "a-b:4 b-c:5 |"),
        (known, "", "source=1 target=too cost=3", "error: there is no column \"too\""),
        (known, "a,9\n", "source=1 target=2 cost=3", "a-b:4 b-c:5 | a:9 ~ quiet"),
        (unknown, "a,9\n", "source=1 target=2 cost=3 cost_high=z", "a-b:4..6 b-c:5 | a:9 ~ quiet"),
        (unknown, "", "source=q target=1 cost=4", "b-a:6 c-b:5 | ~ column \"w\" is not used"),
        ("p,q,2024\na,b,4\n", "", "source=p target=2 cost=3", "a-b:4 |"),
        ("Ducts from north to south\nfrom to cost\na b 4\n", "", "source=1 target=to cost=3", "a-b:4 |"),
        ("V1,V2,V3\na,b,4\nb,c,5\n", "", "source=V1 target=2 cost=3", "a-b:4 b-c:5 |"),
        ("price,from,to\n4,a,b\n5,b,c\n", "", "source=2 cost=1", "a-b:4 b-c:5 |"),
        ("from,to,w,directed\na,b,4,true\n", "", "source=1 target=2 cost=3", "a>b:4 |"),
        ("SRC,DST,NA\nDST,b,4\nb,c,5\n", "", "source=1 target=2 cost=3", "error: edges:1: this looks like data"),
    ]);
}

#[test]
fn row_numbers_are_not_nodes() {
    let (named, numbered) = ("a,b,4\nb,c,5\n", "u,v,cost\n0,1,4\n1,2,5\n");
    check(&[
        (numbered, ",terminal\n0,1\n1,2\n", "", "0-1:4 1-2:5 | 1! 2!"),
        (numbered, ",terminal\n0,1\n1,0\n2,1\n", "", "0-1:4 1-2:5 | 0! 2!"),
        (numbered, ",0\n0,1\n1,2\n", "", "0-1:4 1-2:5 | 0:1 1:2 ~ default header"),
        (numbered, "terminals\n0 1\n1 2\n", "", "0-1:4 1-2:5 | 0:1 1:2"),
        (numbered, "0\n2\n", "", "0-1:4 1-2:5 | 0! 2! ~ could be the default header"),
        (named, ",required\na,1\nb,0\n", "", "a-b:4 b-c:5 | a! ~ quiet"),
        (named, ",0\n0,a\n1,c\n", "", "a-b:4 b-c:5 | a! c!"),
        (named, "0\na\nc\n", "", "a-b:4 b-c:5 | a! c! ~ line 1 is skipped"),
        (named, "\"x\"\n\"1\" \"a\"\n\"2\" \"c\"\n", "", "a-b:4 b-c:5 | a! c!"),
        (named, "Customers\na\nc\n", "", "a-b:4 b-c:5 | a! c!"),
        (named, "d\na\nc\n", "", "error: the required node \"d\" is in no edge"),
        (named, ",city,prize\n0,a,7\n1,c,8\n", "", "a-b:4 b-c:5 | a:7 c:8 ~ quiet"),
    ]);
}
