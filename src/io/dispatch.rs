//! Tells formats apart by their content, and hands each file to its reader.

use std::path::Path;

use super::error::Fault;
use super::fields::Fields;
use super::graph::{self, graphml, json, networkx, sif};
use super::interpretation::Interpretation;
use super::table::{self, Table, Tables};
use super::watch::Watch;
use super::{
    Instance, ReadError, ReadOptions, bytes, folder, foreign, node_link, or_library, sstp, stp, text, workbook,
};

/// A file, decoded.
pub enum Content {
    Text(String),
    Workbook(Vec<workbook::Sheet>),
}

type LineReader = fn(&str, &Watch) -> Result<Instance, Fault>;

pub fn read(path: &Path, options: &ReadOptions, watch: &Watch) -> Result<Instance, ReadError> {
    if path == Path::new("-") && options.prizes.as_deref() == Some(path) {
        return Err(Fault::whole("standard input cannot hold both the edges and the prizes").in_file(path));
    }
    if path.is_dir() {
        return read_folder(path, options, watch);
    }
    let mut warnings = Vec::new();
    let main = load(path, watch, &mut warnings)?;
    let prizes = options.prizes.as_deref().map(|path| Ok((path, load(path, watch, &mut warnings)?))).transpose()?;
    let mut instance = parse((path, main), prizes, options, watch)?;
    instance.warnings.extend(warnings);
    Ok(instance)
}

pub fn load(path: &Path, watch: &Watch, warnings: &mut Vec<String>) -> Result<Content, ReadError> {
    let bytes = bytes::load(path, watch).map_err(|fault| fault.in_file(path))?;
    let foreign_line = text::foreign_line(&bytes);
    let content = decode(bytes, watch).map_err(|fault| fault.in_file(path))?;
    if let (Content::Text(_), Some(line)) = (&content, foreign_line) {
        let cause =
            "this is read as Windows-1252, but looks like another code page; if names look wrong, save it in UTF-8";
        warnings.push(format!("{}:{line}: {cause}", path.display()));
    }
    Ok(content)
}

fn read_folder(path: &Path, options: &ReadOptions, watch: &Watch) -> Result<Instance, ReadError> {
    let [edges, nodes] = folder::tables(path).ok_or_else(|| {
        Fault::whole("a folder is an instance only if it holds edges.csv and nodes.csv").in_file(path)
    })?;
    let Some(prizes) = &options.prizes else { return read(&edges, &options.clone().with_prizes(nodes), watch) };
    let mut instance = read(&edges, options, watch)?;
    if prizes.canonicalize().ok() != nodes.canonicalize().ok() {
        instance.warnings.push(format!(
            "{}: this is not read, as {} takes its place",
            nodes.display(),
            prizes.display()
        ));
    }
    Ok(instance)
}

pub fn decode(bytes: Vec<u8>, watch: &Watch) -> Result<Content, Fault> {
    if bytes.starts_with(b"PK\x03\x04") {
        return workbook::sheets(&bytes, watch).map(Content::Workbook);
    }
    if let Some(format) = foreign::binary(&bytes) {
        return Err(foreign::refusal(format));
    }
    let text = text::decode(bytes, watch)?;
    foreign::text(&text).map_or(Ok(Content::Text(text)), |format| Err(foreign::refusal(format)))
}

pub fn parse(
    (path, main): (&Path, Content),
    prizes: Option<(&Path, Content)>,
    options: &ReadOptions,
    watch: &Watch,
) -> Result<Instance, ReadError> {
    let is_for_tables = prizes.is_some() || options.is_for_tables();
    if let Content::Text(text) = &main
        && let Some((format, reader)) = line_reader(text, is_for_tables)
    {
        if is_for_tables {
            let cause = "this is not a table, so a prize table and options for tables do not apply";
            return Err(Fault::whole(cause).in_file(path));
        }
        let read = text::check_line_lengths(text).and_then(|()| reader(text, watch));
        let mut instance = read.map_err(|fault| fault.in_file(path))?;
        options.direct(&mut instance.network).map_err(|error| Fault::whole(error).in_file(path))?;
        let (file, format) = (path.display().to_string(), format.to_owned());
        instance.interpretations.push(Interpretation { file, format, ..Interpretation::default() });
        return Ok(instance);
    }
    let main = match main {
        Content::Text(text) => match as_graph(path, &text, options, watch).map_err(|fault| fault.in_file(path))? {
            Some(graph) => graph.into_tables(path),
            None => Tables::Plain(Table::of_text(path, text)),
        },
        Content::Workbook(sheets) => of_sheets(path, sheets),
    };
    let prizes = prizes.map(|(path, content)| prize_tables(path, content).map_err(|fault| fault.in_file(path)));
    table::parse(main, prizes.transpose()?, options, watch)
}

/// The formats that hold a whole instance, line by line.
fn line_reader(text: &str, is_for_tables: bool) -> Option<(&'static str, LineReader)> {
    let mut first_words =
        text.lines().map(Fields::new).filter_map(|mut fields| Some((fields.next()?, fields.next()))).take(4).peekable();
    let is_stp = |(key, next): (&str, Option<&str>)| {
        key.eq_ignore_ascii_case("33d32945")
            || (key.eq_ignore_ascii_case("section") && next.is_some_and(stp::is_first_section))
    };
    match first_words.peek().copied() {
        Some((key, None)) if key.eq_ignore_ascii_case("node") => Some(("node/link file", node_link::parse)),
        Some((key, None)) if key.eq_ignore_ascii_case("general") => Some(("SSTP file", sstp::parse)),
        _ if first_words.any(is_stp) => Some(("STP", stp::parse)),
        _ if !is_for_tables && or_library::is_recognised(text) => Some(("OR-Library file", or_library::parse)),
        _ => None,
    }
}

fn as_graph(path: &Path, text: &str, options: &ReadOptions, watch: &Watch) -> Result<Option<graph::Graph>, Fault> {
    if json::is_recognised(text) {
        return json::parse(text, watch).map(Some);
    }
    if graphml::is_recognised(text) {
        return graphml::parse(text, watch).map(Some);
    }
    text::check_line_lengths(text)?;
    if networkx::is_recognised(text) {
        return networkx::parse(text, watch).map(Some);
    }
    if table::names_columns(&options.edge_columns) { Ok(None) } else { sif::parse(path, text, watch) }
}

fn prize_tables(path: &Path, content: Content) -> Result<Vec<Table<'_>>, Fault> {
    match content {
        Content::Text(text) if json::is_recognised(&text) || graphml::is_recognised(&text) => {
            Err(Fault::whole("this is JSON or XML, but prizes come from a table, a workbook or a list of terminals"))
        }
        Content::Text(text) => text::check_line_lengths(&text).map(|()| vec![Table::of_text(path, text)]),
        Content::Workbook(sheets) => Ok(sheets.into_iter().map(|sheet| Table::of_sheet(path, sheet)).collect()),
    }
}

fn of_sheets(path: &Path, sheets: Vec<workbook::Sheet>) -> Tables<'_> {
    Tables::Sheets(sheets.into_iter().map(|sheet| Table::of_sheet(path, sheet)).collect())
}
