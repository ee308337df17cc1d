//! Gzip and text encodings. Any bytes must be handled, and a text must give the same network in each encoding.

#![no_main]

use std::io::Write;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let read =
        |bytes: &[u8]| hedgerow_fuzz::read("instance", bytes, &Default::default()).map(|instance| instance.network);
    let plain = read(data);
    let is_ordinary = |text: &&str| !text.contains(['\0', '\u{feff}']) && plain.is_some();
    let Some(text) = str::from_utf8(data).ok().filter(is_ordinary) else { return };
    let marked = format!("\u{feff}{text}");
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(data).unwrap();
    let forms = [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        [packed.finish().unwrap(), vec![0; 3]].concat(),
        marked.into_bytes(),
    ];
    forms.iter().for_each(|form| assert!(read(form) == plain));
});
