//! HiGHS's writers of LP and MPS files.
//!
//! Safety: the pointer comes from a live model, and each string outlives the call that reads it.

use std::ffi::CString;
use std::io;

use highs::Model;
use highs_sys as sys;

/// The model as the text of an `lp` or `mps` file.
pub fn model_file(mut model: Model, column_names: &[String], extension: &str) -> io::Result<String> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("model").with_extension(extension);
    for (column, name) in (0..).zip(column_names) {
        let text = CString::new(name.as_str())?;
        if unsafe { sys::Highs_passColName(model.as_ptr(), column, text.as_ptr()) } == sys::STATUS_ERROR {
            return Err(io::Error::other(format!("HiGHS refused the column name {name}")));
        }
    }
    let file_name = CString::new(path.as_os_str().as_encoded_bytes())?;
    let status = unsafe { sys::Highs_writeModel(model.as_mut_ptr(), file_name.as_ptr()) };
    drop(model);
    let mut text = std::fs::read_to_string(path)?;
    // HiGHS does not notice a full disk.
    if status == sys::STATUS_ERROR || !["end", "ENDATA"].iter().any(|last| text.trim_end().ends_with(last)) {
        return Err(io::Error::other("HiGHS could not write the model to the temporary folder"));
    }
    // Some readers take HiGHS's short section names for variables, and then ignore integrality.
    for (short, long) in [("\nbin\n", "\nbinary\n"), ("\ngen\n", "\ngeneral\n"), ("\nsemi\n", "\n")] {
        if let Some(start) = text.find(short) {
            text.replace_range(start..start + short.len(), long);
        }
    }
    // GLPK refuses an objective without terms.
    if let (Some(start), Some(name)) = (text.find(" obj: \n"), column_names.first()) {
        text.insert_str(start + " obj: ".len(), &format!("0 {name}"));
    }
    Ok(text)
}
