//! A network in the plane, with the centres that disks may have: from named tables, a map, or any file with positions.

use super::input::Input;
use super::map::{NO_CUSTOMERS, NO_PRIZES, noting_degrees};
use super::table::named::{Field, Form, NamedTable, network_of};
use super::{Instance, ReadError};
use crate::model::{Centre, Network, are_far_off};

const X: Field = Field::number("x longitude lon easting");
const Y: Field = Field::number("y latitude lat northing");
const EDGES: Form = Form::new("edges", &[Field::SOURCE, Field::TARGET, Field::number("cost length weight")]);
const NODES: Form = Form::new("nodes", &[Field::NODE, X, Y]);
const CENTRES: Form =
    Form::new("centres", &[Field::label("centre center name id"), X, Y, Field::number("cost").optional()]);

pub struct Terrain {
    pub network: Network,
    /// `None` if no table lists them.
    pub centres: Option<Vec<Centre>>,
}

pub fn read(input: &mut Input) -> Result<Terrain, ReadError> {
    let named = input.take_centres(CENTRES)?;
    let (network, own) = if input.settle_on_tables() {
        let [edges, nodes, centres] = input.tables([EDGES, NODES, CENTRES.optional()])?;
        nodes.column("x").numbers()?;
        (
            on_the_earth(network_of(&nodes, &edges, "cost")?, &nodes, input)?,
            Some(centres).filter(NamedTable::is_present),
        )
    } else {
        let network = input.take_instance_without_scenarios("vulnerability")?.network;
        input.warnings.retain(|warning| !warning.ends_with(NO_CUSTOMERS) && !warning.ends_with(NO_PRIZES));
        if network.geography().is_some_and(|map| map.courses.is_empty() && map.reference.is_in_degrees) {
            input
                .warnings
                .push(input.fault(None, "the positions are taken for degrees, so the radius is in metres").to_string());
        }
        (network, None)
    };
    let Some(table) = named.or(own) else { return Ok(Terrain { network, centres: None }) };
    let centres = centres(&table, &network)?;
    if are_far_off(&network, centres.iter().map(|centre| centre.position)) {
        let cause = "no centre lies near the network; they must be in its coordinates, with x to the east";
        input.warnings.push(table.fault(None, cause).to_string());
    }
    Ok(Terrain { network, centres: Some(centres) })
}

/// Only a header says that positions are degrees. A guess could change what the radius means.
fn on_the_earth(network: Network, nodes: &NamedTable, input: &Input) -> Result<Network, ReadError> {
    let files = input.interpretations.iter().filter(|file| file.table == Some("nodes"));
    let mut headers =
        files.flat_map(|file| &file.columns).filter(|column| column.roles == ["y"]).flat_map(|column| &column.header);
    if !headers.any(|header| header.to_lowercase().starts_with("lat")) {
        return Ok(network);
    }
    let instance = Instance { interpretations: input.interpretations.clone(), ..Instance::new(network, false) };
    Some(noting_degrees(instance).network).filter(|network| network.geography().is_some()).ok_or_else(|| {
        nodes.fault(None, "these positions cannot be read as degrees; if they are none, call the columns x and y")
    })
}

fn centres(table: &NamedTable, network: &Network) -> Result<Vec<Centre>, ReadError> {
    let (labels, x, y) = (table.column("centre").labels()?, table.column("x").numbers()?, table.column("y").numbers()?);
    let cost = table.column("cost");
    let costs = if cost.is_present() { cost.amounts()? } else { vec![1.0; table.row_count()] };
    let is_in_degrees = network.geography().is_some_and(|map| map.reference.is_in_degrees);
    let centre = |row: usize| {
        if is_in_degrees && (x[row].abs() > 360.0 || y[row].abs() > 90.0) {
            return Err(table.fault(Some(row), "the network is in degrees, but this is no longitude and latitude"));
        }
        Ok(Centre::new(labels.names[row], [x[row], y[row]]).with_cost(costs[row]))
    };
    (0..table.row_count()).map(centre).collect()
}
