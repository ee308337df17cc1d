"""Map layers from and to GeoDataFrames. They cross as GeoJSON, in their own coordinate system."""

from __future__ import annotations

import json
import os
from typing import TYPE_CHECKING, Any

from ._tables import is_a

if TYPE_CHECKING:
    import geopandas as gpd

_LAYERS = ("customers", "sources")
_AMOUNTS = ("cost_per_metre", "drop_per_metre", "customer_prize")


def is_map(flags: dict[str, Any]) -> bool:
    """Without these keywords, a GeoDataFrame is a frame of edges like any other."""
    return any(flags.get(keyword) is not None for keyword in (*_LAYERS, *_AMOUNTS))


def layers(streets: Any, flags: dict[str, Any]) -> tuple[Any, list[tuple[str, str]]]:
    """Puts a name in the place of each frame. Gives the streets' name or path, and the text for each name."""
    given, texts = {"streets": streets, **{keyword: flags.get(keyword) for keyword in _LAYERS}}, []
    for role, layer in given.items():
        if is_a(layer, "geopandas", "GeoDataFrame") or is_a(layer, "geopandas", "GeoSeries"):
            frame, system = layer if layer.ndim == 2 else layer.to_frame(), getattr(streets, "crs", None)
            given[role] = f"<{role}>"
            # pyproj knows the shifts between datums, which the solver refuses to guess.
            texts.append((given[role], _geojson(frame.to_crs(system) if system and frame.crs else frame)))
        elif layer is not None and not isinstance(layer, (str, os.PathLike)):
            raise TypeError(f"the {role} of a map must be a GeoDataFrame or a path, not {type(layer).__name__}")
    for keyword in _AMOUNTS:
        if isinstance(flags.get(keyword), tuple):
            flags[keyword] = "..".join(map(str, flags[keyword]))
    streets = given.pop("streets")
    flags.update(given)
    return streets, texts


def _geojson(layer: gpd.GeoDataFrame) -> str:
    crs = None
    if layer.crs is not None:
        code = layer.crs.to_epsg(min_confidence=100)
        name = f"EPSG:{code}" if code else layer.crs.to_wkt("WKT1_GDAL")
        crs = {"type": "name", "properties": {"name": name}}
    return json.dumps({**layer.to_geo_dict(na="null"), "crs": crs}, default=str)


def frames(text: bytes) -> tuple[gpd.GeoDataFrame, gpd.GeoDataFrame]:
    """The lines and the points of a plan."""
    import geopandas as gpd

    plan = json.loads(text)
    crs = plan["crs"] and plan["crs"]["properties"]["name"] if "crs" in plan else "EPSG:4326"

    def frame(kind: str) -> gpd.GeoDataFrame:
        features = [feature for feature in plan["features"] if (feature["geometry"] or {}).get("type") == kind]
        return gpd.GeoDataFrame.from_features(features, crs) if features else gpd.GeoDataFrame(geometry=[], crs=crs)

    return frame("LineString"), frame("Point")
