//! Formats that are known and not read. Naming them helps more than the error of a table reader.

use super::error::Fault;

/// A position, the bytes there, and the format.
const SIGNATURES: [(usize, &[u8], &str); 16] = [
    (0, b"\xd0\xcf\x11\xe0", "an old Excel workbook (.xls), or one with a password"),
    (0, b"\xfd7zXZ\0", "an xz archive"),
    (0, b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (0, b"7z\xbc\xaf", "a 7z archive"),
    (0, b"Rar!\x1a", "a RAR archive"),
    (257, b"ustar\0", "a tar archive"),
    (257, b"ustar  \0", "a tar archive"),
    (0, b"%PDF-", "a PDF document"),
    (0, b"PAR1\x15", "a Parquet file"),
    (0, b"ARROW1\0", "a Feather (Arrow) file"),
    (0, b"\x89HDF", "an HDF5 file"),
    (0, b"\x93NUMPY", "a NumPy array"),
    (0, b"MATLAB 5.0 MAT", "a MATLAB file"),
    (0, b"SQLite format 3\0", "a GeoPackage or SQLite database"),
    (0, b"\0\0\x27\x0a", "an ESRI Shapefile"),
    (0, b"X\n\0\0\0", "an R data file (RDS)"),
];

pub fn refusal(format: &str) -> Fault {
    if ["GeoJSON", "GeoPackage", "Shapefile"].iter().any(|name| format.contains(name)) {
        return Fault::whole(format!(
            "this is {format}; to read it as the streets of a map, give --customers and its layer"
        ));
    }
    let advice = if format.ends_with("archive") {
        "unpack it first"
    } else {
        "save the network as CSV tables, an .xlsx workbook, GraphML or STP"
    };
    Fault::whole(format!("this is {format}, which is not read; {advice}"))
}

pub fn binary(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [b'B', b'Z', b'h', _, rest @ ..] if rest.starts_with(b"1AY&SY") => Some("a bzip2 archive"),
        [0, 0, _, _, _, _, rest @ ..] if rest.starts_with(b"OSMHeader") => Some("an OpenStreetMap PBF file"),
        [0x80, 2..=5, ..] => Some("a Python pickle"),
        [b'R', b'D', b'X', b'2' | b'3', b'\n', ..] => Some("an R data file (RData)"),
        _ => SIGNATURES
            .iter()
            .find(|(position, signature, _)| bytes.get(*position..).is_some_and(|rest| rest.starts_with(signature)))
            .map(|entry| entry.2),
    }
}

/// By the name of the outermost element.
pub fn xml(element: &str) -> &'static str {
    match element.to_ascii_lowercase().as_str() {
        "gexf" => "a GEXF file",
        "graph" => "an XGMML file",
        "osm" => "an OpenStreetMap XML file",
        "kml" => "a KML file",
        "gpx" => "a GPX file",
        "gxl" => "a GXL file",
        "pathway" => "a KGML file",
        "sbml" => "an SBML file",
        "entryset" => "a PSI-MI XML file",
        "rdf" => "an RDF (BioPAX) file",
        "html" | "table" => "an HTML page",
        "svg" => "an SVG picture",
        "workbook" => "an Excel 2003 XML workbook",
        _ => "an XML file other than GraphML",
    }
}

/// By the first lines, which no table starts with.
pub fn text(text: &str) -> Option<&'static str> {
    let lines = text.lines().take(200).map(str::trim).filter(|line| !line.is_empty());
    let lines: Vec<_> = lines.map(|line| line.chars().take(200).collect::<String>().to_ascii_lowercase()).collect();
    let is_comment = |line: &&String| line.starts_with(['#', '%']) || line.starts_with("//");
    let start: Vec<_> = lines.iter().filter(|line| !is_comment(line)).take(4).map(String::as_str).collect();
    let (first, joined) = (start.first().copied().unwrap_or_default(), start.join(" "));
    let words: Vec<_> = joined.split_whitespace().collect();
    let is_dimacs_problem = |line: &String| {
        let words: Vec<_> = line.split_whitespace().collect();
        matches!(words[..], ["p", "edge" | "col" | "sp" | "min" | "max" | "tw", _, count] if count.parse::<u64>().is_ok())
    };
    Some(match lines.first()? {
        line if line.starts_with("%%matrixmarket") => "a Matrix Market file",
        line if line.starts_with("?sndlib") => "an SNDlib file",
        _ if first.starts_with("*vertices") || first.starts_with("*network") => "a Pajek file",
        _ if first.starts_with("leda.graph") => "a LEDA file",
        _ if first.starts_with("nodedef>") => "a GDF file",
        _ if first.starts_with("dl n") && first.contains('=') => "a UCINET DL file",
        _ if first.starts_with("(tlp ") => "a Tulip file",
        _ if words.windows(2).any(|pair| pair == ["graph", "["]) || first.starts_with("graph[") => "a GML file",
        _ if matches!(words[..], ["graph" | "digraph" | "strict", ..]) && joined.contains('{') => "a Graphviz DOT file",
        _ if lines.iter().find(|line| *line != "c" && !line.starts_with("c ")).is_some_and(is_dimacs_problem) => {
            "a DIMACS graph file"
        }
        _ if lines.iter().any(|line| line == "node_coord_section" || line == "edge_weight_section") => "a TSPLIB file",
        _ if first.starts_with("name") && start.contains(&"rows") => "an MPS model",
        _ => return None,
    })
}
