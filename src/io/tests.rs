use super::*;
use crate::testing::seeds;

const NODE_LINK: &str = "#\nnode\n#name v h weight\na 0 0 5\nb 1 2 7.5\nlink\n1 a b 3\n";

fn read(main: &[u8], prizes: Option<&[u8]>) -> Result<Instance, String> {
    let watch = watch::Watch::default();
    let decode = |bytes: &[u8]| match dispatch::decode(bytes.to_vec(), &watch) {
        Ok(content) => Ok((Path::new("file"), content)),
        Err(fault) => Err(fault.cause),
    };
    dispatch::parse(decode(main)?, prizes.map(decode).transpose()?, &ReadOptions::default(), &watch)
        .map_err(|error| error.to_string())
}

#[test]
fn node_link_files_are_recognised() {
    let network = read(NODE_LINK.as_bytes(), None).unwrap().network;
    let node = network.find("b").unwrap();
    assert_eq!((network.prize(node).low, network.position(node), network.edge_count()), (7.5, Some([1.0, 2.0]), 1));
    assert_eq!(read(NODE_LINK.replace("1 a b", "1 a c").as_bytes(), None).unwrap_err(), "file:7: unknown node \"c\"");
}

#[test]
fn no_damage_to_a_file_causes_a_panic() {
    let samples = [
        &include_bytes!("../../data/town.stp")[..],
        include_bytes!("../../data/town-edges.csv"),
        include_bytes!("../../data/town-nodes.csv"),
        NODE_LINK.as_bytes(),
        include_bytes!("../../data/estate.stp"),
    ];
    let pieces: [&[u8]; 16] = [
        b"\n",
        b"\r",
        b"\"",
        b",",
        b";",
        b"\t",
        b" ",
        b"#",
        b"-",
        b"1e999",
        b"99999999999999999999",
        b"\xff",
        "\u{2212}".as_bytes(),
        b"END\n",
        b"0",
        b"'",
    ];
    let (mut accepted, mut refused) = (0, 0);
    for (seed, mut random) in seeds(8000) {
        let kind = seed as usize % samples.len();
        let mut bytes = samples[kind].to_vec();
        for _ in 0..random.u32(1..4) {
            let reach = if random.bool() { bytes.len() } else { bytes.len().min(80) };
            let start = random.usize(..=reach);
            let end = (start + [0, 1, 5, 2000][random.usize(..4)]).min(bytes.len());
            bytes.splice(start..end, pieces[random.usize(..pieces.len())].iter().copied());
        }
        let outcome = match kind {
            1 => read(&bytes, Some(samples[2])),
            2 => read(samples[1], Some(&bytes)),
            _ => read(&bytes, None),
        };
        *if outcome.is_ok() { &mut accepted } else { &mut refused } += 1;
    }
    assert!(accepted > 100 && refused > 100);
}
