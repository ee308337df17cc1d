//! The tables `sites`, `customers` and `links` as an instance.

use super::{Instance, LinkPrices, SiteState};
use crate::io::ReadError;
use crate::io::input::Input;
use crate::io::table::named::{Column, Field, Form, NamedTable};
use crate::model::{ModelError, NodeId};

const SITE: Field = Field::label("site facility");
const CUSTOMER: Field = Field::label("customer client");
const OPEN: Field = Field::number("open");
const ASSIGN: Field = Field::number("assign");
const SITES: Form =
    Form::new("sites", &[SITE, OPEN, OPEN.by_scenario(), Field::number("penalty").by_scenario(), Field::X, Field::Y]);
const CUSTOMERS: Form = Form::new("customers", &[CUSTOMER, Field::flag("present").by_scenario(), Field::X, Field::Y]);
const LINKS: Form =
    Form::new("links", &[CUSTOMER, SITE, ASSIGN, ASSIGN.by_scenario(), Field::number("reassign").by_scenario()]);

/// The sites are the first nodes, and the customers follow.
pub fn read(input: &mut Input) -> Result<Instance, ReadError> {
    let [sites, customers, links] = input.tables([SITES, CUSTOMERS, LINKS])?;
    let (site_labels, customer_labels) = (sites.column("site").labels()?, customers.column("customer").labels()?);
    let present = customers.by_scenario("present", Column::flags)?;
    let mut instance = Instance::new(present.len());
    let (open, positions) = (sites.column("open").amounts()?, sites.positions()?);
    for (row, states) in site_states(&sites)?.into_iter().enumerate() {
        let site = instance.add_site(site_labels.names[row], open[row], &states);
        place(&mut instance, site, positions[row]).map_err(|error| sites.fault(Some(row), error))?;
    }
    for (row, position) in customers.positions()?.into_iter().enumerate() {
        let is_present: Vec<_> = present.iter().map(|column| column[row]).collect();
        let customer = instance.add_customer(customer_labels.names[row], &is_present);
        place(&mut instance, customer, position).map_err(|error| customers.fault(Some(row), error))?;
    }
    let (from, to) = (links.column("customer").rows_in(&customer_labels)?, links.column("site").rows_in(&site_labels)?);
    let assign = links.column("assign").amounts()?;
    for (row, prices) in link_prices(&links)?.into_iter().enumerate() {
        let (customer, site) = (NodeId::new(sites.row_count() + from[row]), NodeId::new(to[row]));
        instance.add_link(customer, site, assign[row], &prices).map_err(|error| links.fault(Some(row), error))?;
    }
    Ok(instance)
}

fn place(
    instance: &mut Instance,
    node: Result<NodeId, ModelError>,
    position: Option<[f64; 2]>,
) -> Result<(), ModelError> {
    let node = node?;
    position.map_or(Ok(()), |position| instance.set_position(node, position))
}

fn site_states(sites: &NamedTable) -> Result<Vec<Vec<SiteState>>, ReadError> {
    paired(sites, ["open", "penalty"], |number, cells| match cells {
        [Some(open), _] => Ok(SiteState::Available { open }),
        [None, Some(penalty)] => Ok(SiteState::Unavailable { penalty }),
        [None, None] => Err(format!("open_{number} is empty, so the site is unavailable, and needs penalty_{number}")),
    })
}

fn link_prices(links: &NamedTable) -> Result<Vec<Vec<Option<LinkPrices>>>, ReadError> {
    paired(links, ["assign", "reassign"], |number, cells| match cells {
        [Some(assign), Some(reassign)] => Ok(Some(LinkPrices { assign, reassign })),
        [Some(_), None] => Err(format!("assign_{number} is given, so the link is usable, and needs reassign_{number}")),
        [None, _] => Ok(None),
    })
}

/// By row and scenario, what `read` makes of the scenario's number and its cells in two groups of columns.
fn paired<Value>(
    table: &NamedTable,
    groups: [&str; 2],
    read: impl Fn(usize, [Option<f64>; 2]) -> Result<Value, String>,
) -> Result<Vec<Vec<Value>>, ReadError> {
    let (first, second) = (
        table.by_scenario(groups[0], Column::optional_amounts)?,
        table.by_scenario(groups[1], Column::optional_amounts)?,
    );
    let row = |row: usize| {
        let values = (0..first.len()).map(|index| read(index + 1, [first[index][row], second[index][row]]));
        values.collect::<Result<_, _>>().map_err(|cause| table.fault(Some(row), cause))
    };
    (0..table.row_count()).map(row).collect()
}
