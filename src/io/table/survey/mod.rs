//! A first pass over a whole table. It finds the rows that are no data, the decimal mark, and what
//! the columns without a role hold.

mod other_rows;
mod spare_columns;

use super::columns::Role;
use super::money;
use super::numbers::Evidence;
use super::sheet::Sheet;
use crate::io::Decimal;
use crate::io::error::Fault;
use crate::io::interpretation::PassedOver;
use other_rows::OtherRows;
use spare_columns::SpareColumns;

pub fn survey(sheet: &mut Sheet, decimal: Option<Decimal>, is_node: &dyn Fn(&str) -> bool) -> Result<(), Fault> {
    let (mut evidence, mut others, mut spare) = (Evidence::default(), OtherRows::default(), SpareColumns::new(sheet));
    let (mut rows, mut currency, mut passed_over) = (0, None::<String>, Vec::new());
    let mut unit = None;
    let numeric: Vec<_> = sheet.layout.columns.iter().copied().filter(|entry| entry.0.is_numeric()).collect();
    sheet.for_each_raw(|row| {
        sheet.watch.advance(row.bytes(), || 8 * others.lines.len())?;
        if Some(row.line) == sheet.layout.header_line {
            return Ok(());
        }
        if let Some(reason) = others.reason(sheet, row, rows, is_node)? {
            if reason == other_rows::UNITS {
                unit = sheet.field(row, Role::Value).filter(|cell| money::is_unit(cell)).map(str::to_owned);
            }
            PassedOver::add(&mut passed_over, reason, row.line);
            return Ok(());
        }
        sheet.check_width(row)?;
        rows += 1;
        for &(role, column) in &numeric {
            let field = row.get(column);
            evidence.observe(row.line, field);
            if role != Role::Length {
                money::check_currency(&mut currency, field)?;
            }
        }
        spare.observe(row);
        Ok(())
    })?;
    sheet.decimal = match decimal {
        Some(decimal) => decimal,
        None => {
            sheet.layout.notes.extend(evidence.doubt(sheet.layout.delimiter));
            evidence.verdict(sheet.layout.delimiter).map_err(|(line, cause)| Fault::at(line, cause))?
        }
    };
    let header = sheet.layout.column(Role::Value).map_or("", |column| sheet.layout.header(column));
    let in_header = header.find(['(', '[']).map(|start| &header[start..]).filter(|unit| money::is_unit(unit));
    sheet.unit = unit.as_deref().or(in_header).or(currency.as_deref()).map(|unit| money::unit(unit).to_owned());
    (sheet.skipped, sheet.rows, sheet.currency) = (std::mem::take(&mut others.lines), rows, currency);
    if let Some(line) = others.unmarked_total(sheet)? {
        sheet.skipped.insert(sheet.skipped.partition_point(|&other| other < line), line);
        sheet.rows -= 1;
        PassedOver::add(&mut passed_over, other_rows::TOTAL, line);
    }
    spare.find_directions(sheet)?;
    let notes = others.notes(&passed_over).chain(spare.note(sheet)).collect::<Vec<_>>();
    sheet.layout.notes.extend(notes);
    sheet.layout.passed_over = passed_over;
    Ok(())
}
