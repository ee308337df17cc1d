// Hedgerow reads the layers that GDAL writes, and GDAL reads the plans that Hedgerow writes.

import assert from "node:assert/strict";
import { test } from "node:test";

import { RATES, VILLAGE, run } from "./common.js";

const solve = (layers, flags = "") => JSON.parse(run(`hedgerow solve ${layers} --gamma-edges 3 --json ${flags}`));
const reference = solve(VILLAGE, "-o plan.geojson -o plan.gpkg");

function assertClose(value, expected, share) {
  assert.ok(Math.abs(value / expected - 1) <= share, `${value}, expected ${expected}`);
}

/** The first value of a query's first row. */
function query(file, sql) {
  return Number(run(`ogrinfo -q ${file} -dialect SQLite -sql`, sql).match(/\) = (.*)/)[1]);
}

/** Saves one of the village's layers in another format and system. */
function converted(layer, extension, system, options = "") {
  const name = `${layer}-${system.replace(/\W/g, "")}${extension}`;
  run(`ogr2ogr -overwrite -t_srs ${system} ${options} ${name} village/${layer}.geojson`);
  return name;
}

function layers(streets, buildings, plant) {
  return `${streets} --customers ${buildings} --sources ${plant} ${RATES}`;
}

test("ogrinfo finds the plan's system, lengths, costs and customers in both formats", () => {
  for (const [file, edges, nodes] of [["plan.gpkg", "edges", "nodes"], ["plan.geojson", "plan", "plan"]]) {
    const report = run(`ogrinfo -so -al ${file}`);
    assert.match(report, /ID\["EPSG",4326\]/);
    assert.match(report, /deviates: Integer\(Boolean\)/);
    assert.match(report, /highway: String/);
    assertClose(query(file, `SELECT sum(cost) FROM ${edges}`), reference.nominal_cost, 1e-9);
    assertClose(query(file, `SELECT sum(worst_case_deviation) FROM ${edges} WHERE deviates`), reference.edge_protection, 1e-9);
    assertClose(query(file, `SELECT sum(revenue) FROM ${nodes} WHERE NOT served`), reference.lost_prize, 1e-9);
    const shape = file.endsWith("gpkg") ? "geom" : "geometry";
    assert.ok(query(file, `SELECT max(abs(ST_Length(${shape}, 1) - length_m)) FROM ${edges}`) < 0.001);
  }
});

// Each with the share by which its own scale may differ from the ground's: UTM, Web Mercator, Lambert, an old datum.
const SYSTEMS = [["EPSG:4326", 1e-6], ["EPSG:25831", 5e-4], ["EPSG:3857", 1e-5], ["EPSG:3034", 1e-4], ["EPSG:23031", 5e-4]];
const FEET = "+proj=utm +zone=31 +datum=WGS84 +units=us-ft";

for (const extension of [".geojson", ".gpkg", ".shp"]) {
  test(`${extension} layers in any system give the same plan, which goes back into that system`, () => {
    for (const [system, share] of SYSTEMS) {
      const files = ["streets", "buildings", "plant"].map((layer) => converted(layer, extension, system));
      const answer = solve(layers(...files), "-o own.gpkg -o own.geojson");
      assertClose(answer.objective, reference.objective, share);
      // With the other layers in degrees, Hedgerow converts them itself, unless the datums differ.
      const mixed = () => solve(layers(files[0], "village/buildings.geojson", "village/plant.geojson"));
      if (system === "EPSG:23031") assert.throws(mixed, /the shift between their datums/);
      else assertClose(mixed().objective, answer.objective, 1e-5);
      for (const file of ["own.gpkg nodes", "own.geojson"]) {
        const back = JSON.parse(run(`ogr2ogr -f GeoJSON -t_srs EPSG:4326 /vsistdout/ ${file}`));
        const [x, y] = back.features.find((feature) => feature.properties.node === "Exchange").geometry.coordinates;
        assert.ok(Math.hypot(x - 3.001205, y - 56.002021) < 1e-6 * (system === "EPSG:23031" ? 100 : 1), `${system} ${file}: ${x} ${y}`);
      }
    }
  });
}

test("feet, heights and multi-part types in one GeoPackage or zip file of several layers", () => {
  for (const [file, layerOf] of [["all.gpkg", (name) => `all.gpkg:${name}`], ["all.shp.zip", (name) => `all.shp.zip:${name}`]]) {
    ["streets", "buildings", "plant"].forEach((layer, index) => {
      run(`ogr2ogr ${index > 0 ? "-update" : ""} -nlt PROMOTE_TO_MULTI -dim XYZM -nln ${layer} ${file} village/${layer}.geojson -t_srs`, FEET);
    });
    assertClose(solve(layers(file, layerOf("buildings"), layerOf("plant"))).objective, reference.objective, 5e-4);
    assert.throws(() => solve(layers(file, file, layerOf("plant"))), /has the layers .*; name one/);
  }
});

test("convert writes the whole graph", () => {
  run(`hedgerow convert ${VILLAGE} -o graph.gpkg`);
  const facts = JSON.parse(run(`hedgerow info ${VILLAGE} --json`));
  assert.equal(query("graph.gpkg", "SELECT count(DISTINCT edge) FROM edges"), facts.edges);
  assert.equal(query("graph.gpkg", "SELECT count(*) FROM nodes"), facts.nodes);
});
