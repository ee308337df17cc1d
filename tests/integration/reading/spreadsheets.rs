//! Currencies, units and totals.

use super::check;

#[test]
fn currency_signs_are_ordinary() {
    check(&[
        ("from,to,cost,cost_high\na,b,$40,$55.50\n", "a,$ 7\n", "", "a-b:40..55.5 | a:7 ~ quiet"),
        ("from;to;cost\na;b;1.200,50 €\nb;c;EUR 3\n", "", "", "a-b:1200.5 b-c:3 |"),
        ("from,to,cost\na,b,\"£1,200\"\n", "", "", "a-b:1200 | ~ read as thousands"),
        ("from,to,cost\na,b, $ -   \nb,c,$2\n", "", "", "a-b b-c:2 |"),
        ("from;to;cost\na;b;1.200 €\n", "", "", "a-b:1200 |"),
        ("a,b\nb,c\n", "a,-$5\nb,($6)\nc,$-7\n", "", "a-b b-c | a:-5 b:-6 c:-7"),
        ("from,to,cost\na,b,$4\nb,c,€4\n", "", "", "error: edges:3: the table has amounts in both $ and €"),
        ("from,to,cost\na,b,$4\n", "a,£5\n", "", "error: the prizes are in £"),
        ("from,to,cost\na,b,$4k\n", "", "", "error: edges:2: the cost must be a finite number"),
    ]);
}

#[test]
fn a_row_of_units_is_skipped() {
    check(&[
        (
            "from,to,cost,cost_high\n,,EUR,EUR\na,b,2,3\n",
            "node,prize\n-,[€/year]\na,1\n",
            "",
            "a-b:2..3 | a:1 ~ edges: line 2 is skipped as a row of units",
        ),
        ("a,b,2\n", "node,prize,root\n,-,-\na,1,0\n", "", "a-b:2 | a:1 ~ units"),
        ("from,to,cost,length\ntext,text,USD,m\na,b,2,3\n", "", "", "a-b:2 |"),
        ("from,to,cost,deviation\n,,EUR,%\na,b,2,3\n", "", "", "error: edges:2: the amounts have the units"),
        ("from,to,cost (EUR),cost_high (kEUR)\na,b,2,3\n", "", "", "error: have different units"),
        ("from,to,cost\na,b,unknown\nb,c,2\n", "", "", "error: edges:2: the cost must be"),
    ]);
}

#[test]
fn a_total_is_skipped() {
    check(&[
        (
            "from,to,cost\na,b,2\nb,c,3\nTotal,,5\n",
            "node,prize,root\na,1,1\nc,2,1\nSum:,3,2\n",
            "",
            "a-b:2 b-c:3 | a:1! c:2! ~ edges: line 4 is skipped as a total ~ nodes: line 4",
        ),
        ("from,to,cost\na,b,2\n,Subtotal,2\nb,c,3\n", "", "", "a-b:2 b-c:3 |"),
        ("from,to,cost\na,b,2\nb,c,3\n,,5\n", "", "", "a-b:2 b-c:3 | ~ total"),
        ("from,to,cost\na,b,2\nb,c,3\nTotal,all,5\n", "", "", "a-b:2 b-c:3 | ~ total"),
        ("from,to,cost\na,Total,2\nb,c,3\nb,Total,5\n", "", "", "a-Total:2 b-c:3 b-Total:5 |"),
        ("from to cost\na b 2\nTotal 2\n", "", "", "a-b:2 | ~ total"),
        ("from,to,cost\na,b,2\nb,c,3\n,,6\n", "", "", "error: edges:4: the source is missing"),
        ("from,to,cost\na,b,2\nTotal,b,3\n", "a,1\nTotal,4\n", "", "a-b:2 Total-b:3 | a:1 Total:4 ~ quiet"),
    ]);
}

#[test]
fn an_empty_low_prize_is_zero() {
    check(&[("a,b,2\n", "node,prize,prize_high\na,,75\n", "", "a-b:2 | a:0..75 ~ 1 row has no prize")]);
}

#[test]
fn costs_and_prizes_in_different_money_are_reported() {
    check(&[
        ("u,v,cost (kEUR)\na,b,4\n", "node,prize (EUR)\na,9\n", "", "a-b:4 | a:9 ~ in EUR and the costs in kEUR"),
        ("u,v,cost\n,,USD\na,b,4\n", "node,prize\na,9 €\n", "", "a-b:4 | a:9 ~ in € and the costs in USD"),
        ("u,v,cost [k€]\na,b,4\n", "node,prize (kEUR)\na,9\n", "", "a-b:4 | a:9 ~ quiet"),
    ]);
}

#[test]
fn a_total_with_a_longer_label_must_be_the_sum() {
    check(&[
        ("u,v,cost\na,b,4\nb,c,5\nTotal length,,9\n", "", "", "a-b:4 b-c:5 | ~ line 4 is skipped as a total"),
        ("u,v,cost\na,b,4\nb,c,5\nTotal station,,8\n", "", "", "error: edges:4: the target is missing"),
        ("u,v,cost\na,b,4\nb,c,5\nTotal station,c,9\n", "", "", "a-b:4 b-c:5 Total station-c:9 |"),
    ]);
}
