//! A toy family with a format and a flag of its own: the `--count` shortest of a list of lengths, laid along a path.

use hedgerow::catalog::description::{Datum, Description, Figure, Headline, Table, ends_of};
use hedgerow::catalog::interface::{Arity, Family, Metadata, Parameter, Request, check_objective};
use hedgerow::catalog::{Claim, Input, Rejection};
use hedgerow::{EdgeId, Network, Options, ReadError, SolveError, Status};

const COUNT: Parameter = Parameter {
    name: "count",
    value_name: "K",
    help: "How many edges to take",
    arity: Arity::One,
    requires: None,
    normalise: |text| text.parse::<usize>().map(|count| count.to_string()).map_err(|error| error.to_string()),
};

/// A solve that is asked for this many edges takes one too few, for the audit to find.
pub const FAULTY_COUNT: usize = 3;

pub struct Shortest;

fn lengths(input: &Input) -> Result<Vec<f64>, ReadError> {
    let text = std::fs::read_to_string(input.path()).map_err(|error| input.fault(None, error))?;
    let length = |(index, line): (usize, &str)| line.parse().map_err(|_| input.fault(Some(index + 1), "not a length"));
    text.lines().enumerate().map(length).collect()
}

fn total(network: &Network, edges: &[EdgeId]) -> f64 {
    edges.iter().map(|&edge| network.cost(edge).low).sum()
}

impl Family for Shortest {
    const METADATA: Metadata = Metadata {
        name: "shortest",
        about: "The shortest few edges",
        scope: "--model shortest, which only counts",
        variants: &["shortest"],
        shared_flags: &[],
        parameters: &[COUNT],
        formats: &["json", "csv", "graphml", "dot"],
    };

    type Data = Network;
    type Problem = usize;
    type Solution = (Vec<EdgeId>, f64);

    fn read(input: &mut Input) -> Result<Network, ReadError> {
        let edges: Vec<_> = lengths(input)?.into_iter().zip(0..).map(|(length, at)| (at, at + 1, length)).collect();
        Network::from_arrays(vec![0.0; edges.len() + 1], edges).map_err(|error| input.fault(None, error))
    }

    fn network(network: &Network) -> &Network {
        network
    }

    fn pose(_: &Network, request: &Request) -> Result<usize, String> {
        request.parameters.value(&COUNT)?.ok_or_else(|| request.refusal("--count is missing"))
    }

    fn solve(network: &Network, &count: &usize, _: &Options) -> Result<Self::Solution, SolveError> {
        let mut edges: Vec<_> = network.edges().collect();
        edges.sort_by(|&first, &second| network.cost(first).low.total_cmp(&network.cost(second).low));
        edges.truncate(count - usize::from(count == FAULTY_COUNT));
        let length = total(network, &edges);
        Ok((edges, length))
    }

    fn audit(network: &Network, &count: &usize, (edges, length): &Self::Solution) -> Result<(), String> {
        if edges.len() != count {
            return Err(format!("{} edges were taken, not {count}", edges.len()));
        }
        check_objective(Some(*length), total(network, edges))
    }

    fn describe<'a>(network: &'a Network, &count: &'a usize, (edges, length): &'a Self::Solution) -> Description<'a> {
        let headline = Headline::new("shortest", "sorting", Status::Optimal);
        let headline = Headline { objective: Some(*length), bound: Some(*length), ..headline };
        let table = Table::new("taken", edges.len())
            .column("edge", |row| Datum::Edge(edges[row]))
            .column("length", |row| network.cost(edges[row]).low);
        Description::new(headline, network, ends_of(network, edges.iter().copied()), edges)
            .with_figures([Figure::new("edge_count", count)])
            .with_table(table)
    }
}

/// The checker, which a family of the crate has in `verify/`.
pub fn check(input: &mut Input, claim: &Claim) -> Result<String, Rejection> {
    let (lengths, details) = (lengths(input)?, claim.details::<serde_json::Value>()?);
    if details["edge_count"] != claim.edges.len() {
        return Err(Rejection::Wrong("the edges are miscounted".to_owned()));
    }
    let length = claim.edge_numbers.iter().flatten().map(|number| lengths[number - 1]).sum();
    Ok(claim.verdict("edges of the length", length, 0.0, false)?)
}
