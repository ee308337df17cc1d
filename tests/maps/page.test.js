// The page in headless Chromium, used as a person would.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

import { VILLAGE, folder, run } from "./common.js";

const browser = await chromium.launch({ executablePath: run("which chromium").trim(), args: ["--disable-gpu", "--disable-quic"] });
after(() => browser.close());

/** Draws a page and uses it. An error, or a request for anything else, fails the test. */
function pageTest(name, command, use) {
  test(name, async () => {
    const file = `${name.replace(/\W+/g, "-")}.html`;
    run(`hedgerow ${command} --plot ${file}`);
    const [page, address, faults] = [await browser.newPage({ viewport: { width: 1400, height: 860 } }), pathToFileURL(join(folder, file)).href, []];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url() !== address && !request.url().startsWith("data:") && faults.push(request.url()));
    await page.goto(address);
    await use(page);
    await rest(page);
    if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, file.replace("html", "png")) });
    assert.deepEqual(faults, []);
    await page.close();
  });
}

const rest = (page) => page.waitForSelector('#stage[aria-busy="false"]');
const labels = (page) => page.locator("#labels span").allTextContents();
const labelBox = (page, name) => page.locator("#labels").getByText(name, { exact: true }).boundingBox();

/** The number of the canvas's pixels that have a colour. */
function pixels(page, colour) {
  return page.evaluate(([red, green, blue]) => {
    const canvas = document.querySelector("#picture");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((_, at) => at % 4 === 0 && data[at] === red && data[at + 1] === green && data[at + 2] === blue).length;
  }, colour);
}
const [BLUE, AMBER] = [[0, 114, 178], [230, 159, 0]];

async function search(page, text) {
  await page.fill("#search", text);
  await page.press("#search", "Enter");
  await rest(page);
}

pageTest("a map pans and zooms, and its labels stay apart", `solve ${VILLAGE} --gamma-edges 3`, async (page) => {
  assert.equal((await labels(page)).length, 19);
  const boxes = await page.locator("#labels span").evaluateAll((spans) => spans.map((span) => span.getBoundingClientRect().toJSON()));
  const overlaps = (first, second) => first.left < second.right && second.left < first.right && first.top + 2 < second.bottom && second.top + 2 < first.bottom;
  assert.ok(boxes.every((box, at) => !boxes.slice(0, at).some((other) => overlaps(box, other))));
  const before = await labelBox(page, "School");
  await page.mouse.move(800, 100);
  await page.mouse.down();
  await page.mouse.move(840, 130, { steps: 3 });
  await page.mouse.up();
  await rest(page);
  const dragged = await labelBox(page, "School");
  assert.deepEqual([dragged.x - before.x, dragged.y - before.y].map(Math.round), [40, 30]);
  const scale = await page.textContent("#scale");
  await page.click("#zoom-in");
  await page.click("#zoom-in");
  await rest(page);
  assert.ok((await labels(page)).length < 19 && (await page.textContent("#scale")) !== scale);
  await page.click("#fit");
  await rest(page);
  assert.deepEqual(await labelBox(page, "School"), before);
});

pageTest("search finds customers and streets, and hovering tells of them", `solve ${VILLAGE} --gamma-edges 3`, async (page) => {
  await search(page, "nowhere");
  assert.match(await page.textContent("#matches"), /nothing has this name/);
  await search(page, "hill tr");
  assert.match(await page.textContent("#details"), /cost deviates in the worst case.*highwaytrack/);
  await search(page, "FORGE");
  const ring = await page.locator("#found").boundingBox();
  await page.mouse.move(360, 5);
  assert.ok(await page.isHidden("#details"));
  await page.mouse.move(ring.x + ring.width / 2, ring.y + ring.height / 2);
  assert.match(await page.textContent("#details"), /^Forgestatecustomer left outprize3,000/);
});

pageTest("a sweep has a slider beside its curve", `sweep ${VILLAGE} --gamma-edges 0,3 --budget 30000..150000:30000`, async (page) => {
  assert.equal(await page.locator("#curve .change, #curve .same").count(), 10);
  const [least, ring] = [await pixels(page, BLUE), await page.getAttribute("#current", "transform")];
  await page.fill("#slider", "8");
  assert.match(await page.textContent("#subtitle"), /3 for edges.*budget 120,000/);
  assert.ok((await pixels(page, BLUE)) > 2 * least && (await page.getAttribute("#current", "transform")) !== ring);
  await page.locator("#curve .change").first().click();
  assert.equal(await page.inputValue("#slider"), "1");
});

for (const [noun, instance, legend] of [["period", "town.stp --periods 3 --period-budget 40000 --gap 5%", "built in this period"], ["scenario", "estate.stp", "bought late"]]) {
  pageTest(`a selector shows each ${noun}`, `solve ${instance}`, async (page) => {
    await page.selectOption("#selector", `${noun} 1`);
    const first = await pixels(page, AMBER);
    await page.selectOption("#selector", `${noun} 2`);
    assert.ok((await page.textContent("#legend")).includes(legend));
    assert.notEqual(await pixels(page, AMBER), first);
  });
}

pageTest("each scenario rings and names its open sites", "solve depots --model facility", async (page) => {
  await page.selectOption("#selector", "scenario 2");
  assert.ok((await page.textContent("#legend")).includes("site opened now"));
  await rest(page);
  assert.deepEqual((await labels(page)).filter((label) => ["Hill", "School"].includes(label)), ["Hill", "School"]);
});

const MARKUP = ["</script><b>x", "<img src=x onerror=a()>", "<!--<script>", "@@data@@ &amp;"];
writeFileSync(join(folder, "<i>&.csv"), `source,target,cost\n${MARKUP.map((label) => `hub,${label},1\n`).join("")}`);
writeFileSync(join(folder, "prizes.csv"), `node,prize\n${MARKUP.map((label) => `${label},9\n`).join("")}`);

pageTest("labels stay text, and connecting nodes have them", "solve <i>&.csv --prizes prizes.csv --directed", async (page) => {
  assert.deepEqual((await labels(page)).sort(), ["hub", ...MARKUP].sort());
  assert.equal(await page.textContent("h1"), "<i>&");
  await search(page, "<img");
  assert.equal(await page.textContent("#details strong"), MARKUP[1]);
  assert.equal(await page.locator("img, b, i").count(), 0);
});

run("hedgerow generate grid --nodes 10000 --seed 1 --output large.stp");

pageTest("a large scene is moved during a gesture, and drawn when it rests", "solve large.stp --time-limit 1", async (page) => {
  const drawings = await page.evaluate(async () => {
    let count = 0;
    new MutationObserver((changes) => (count += changes.length)).observe(document.querySelector("#picture"), { attributeFilter: ["width"] });
    const wheel = new WheelEvent("wheel", { deltaY: -100, clientX: 800, clientY: 400 });
    for (let step = 0; step < 10; step++) document.querySelector("#stage").dispatchEvent(wheel);
    await new Promise(requestAnimationFrame);
    return count;
  });
  assert.equal(drawings, 0);
  await rest(page);
  assert.ok((await labels(page)).length > 0);
});
