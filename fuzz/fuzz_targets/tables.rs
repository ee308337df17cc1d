//! Tables, SIF and edge lists. The first byte chooses the flags, and a `~` starts the node table.

#![no_main]

use hedgerow::{Decimal, ReadOptions};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, data)) = data.split_first() else { return };
    let mut tables = data.splitn(2, |&byte| byte == b'~');
    let (edges, nodes) = (tables.next().unwrap_or_default(), tables.next());
    let options = match (ReadOptions::default(), choice % 16) {
        (options, 1) => options.with_edge_column("cost", "none"),
        (options, 2) => options.with_edge_column("confidence", "3"),
        (options, 3) => options.with_edge_column("source", "2").with_edge_column("target", "4"),
        (options, 4) => options.with_edge_column("cost", "score").with_edge_column("directed", "none"),
        (options, 5) => options.with_node_column("node", "2").with_node_column("root", "1"),
        (options, 6) => options.with_node_column("prize", "none"),
        (options, 7) => options.with_decimal(Decimal::Comma),
        (options, _) => options,
    };
    let options = match nodes {
        Some(nodes) => options.with_prizes(hedgerow_fuzz::file("nodes.csv", nodes)),
        None => options,
    };
    hedgerow_fuzz::read(if choice % 16 == 8 { "edges.sif" } else { "edges.csv" }, edges, &options);
});
