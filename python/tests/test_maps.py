import pickle

import geopandas as gpd
import pandas as pd
import pytest
from shapely import LineString, Point

from hedgerow import solve, sweep

X, Y = 500_000, 6_700_000


@pytest.fixture
def layers():
    """The mill is 10 m off the street and 200 m along it. The hut is too far away."""
    line = LineString([(X, Y), (X + 100, Y), (X + 100, Y + 900)])
    streets = gpd.GeoDataFrame({"rate": [2], "built": [pd.Timestamp("2020-01-01")]}, geometry=[line], crs=3067)
    places = [Point(X + 110, Y + 100), Point(X + 110, Y + 900)]
    customers = gpd.GeoDataFrame({"name": ["mill", "hut"], "revenue": [900, 70]}, geometry=places, crs=3067)
    keywords = {"sources": gpd.GeoSeries([Point(X, Y - 5)], crs=3067), "customer_prize": "revenue"}
    return streets, {"customers": customers, **keywords}


def test_frames_go_in_and_come_back_in_their_own_system(layers):
    streets, keywords = layers
    result = solve(streets, **keywords, cost_per_metre="rate")
    assert result.objective == pytest.approx(2 * 215 + 70)
    for edges, nodes in (result.to_geopandas(), pickle.loads(pickle.dumps(result)).to_geopandas()):
        assert edges.crs == nodes.crs == streets.crs
        assert edges.length.sum() == pytest.approx(215)
        assert nodes.set_index("name").loc[["mill", "hut"], "served"].tolist() == [True, False]


@pytest.mark.parametrize("crs", [4326, "+proj=tmerc +lon_0=27 +ellps=GRS80 +x_0=1000"])
def test_other_systems_give_the_same_plan(layers, crs):
    streets, keywords = layers
    moved = {**keywords, **{name: keywords[name].to_crs(crs) for name in ("customers", "sources")}}
    result = solve(streets.to_crs(crs), **moved, cost_per_metre=2)
    assert result.objective == pytest.approx(500, rel=1e-3)
    assert result.to_geopandas()[0].to_crs(3067).length.sum() == pytest.approx(215)


def test_a_pair_is_an_interval_and_files_mix_with_frames(layers, tmp_path):
    streets, keywords = layers
    streets.to_file(tmp_path / "streets.gpkg")
    results = sweep(tmp_path / "streets.gpkg", **keywords, cost_per_metre=(2, 3), gamma_edges=[0, 1])
    assert [result.objective for result in results] == pytest.approx([500, 700])


def test_a_frame_of_edges_keeps_its_geometry(layers):
    edges = layers[0].assign(u="a", v="b", cost=1)
    assert solve(edges, 5).edge_frame().geometry.equals(edges.geometry)


def test_bad_layers_name_their_cause(layers, village):
    streets, keywords = layers
    with pytest.raises(ValueError, match=r"<streets>.*crs"):
        solve(streets.set_crs(None, allow_override=True), **keywords)
    with pytest.raises(TypeError, match="customers of a map must be a GeoDataFrame"):
        solve(streets, customers=pd.DataFrame(keywords["customers"]))
    with pytest.raises(ValueError, match="position"):
        solve(village).to_geopandas()
