//! Excel workbooks. The input holds the XML parts, separated by `~`, since a changed archive would
//! seldom get past its checksums. The archive is then also read with one byte changed.

#![no_main]

use std::io::{Cursor, Write};

const PARTS: [&str; 7] = [
    "xl/worksheets/sheet1.xml",
    "xl/worksheets/sheet2.xml",
    "xl/sharedStrings.xml",
    "xl/styles.xml",
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
    "_rels/.rels",
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, part) in PARTS.into_iter().zip(data.split(|&byte| byte == b'~')) {
        archive.start_file(name, stored).unwrap();
        archive.write_all(part).unwrap();
    }
    let (mut bytes, options) = (archive.finish().unwrap().into_inner(), hedgerow::ReadOptions::default());
    hedgerow_fuzz::read("plan.xlsx", &bytes, &options);
    let hash = data.iter().fold(0_usize, |hash, &byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    let position = hash % bytes.len();
    bytes[position] ^= (hash >> 24) as u8;
    hedgerow_fuzz::read("plan.xlsx", &bytes, &options);
});
