/** Untidy tables in the data dialog, and what is exported of them. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { pageTest, press, saved, scene } from "./page.js";

const sample = (name) => readFileSync(`tests/tables/${name}`, "utf8");
const CLEAN = sample("reference.csv");
const ROWS = CLEAN.trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(",").map(Number));

async function type(page, table) {
  await press(page, "Data");
  await page.getByRole("textbox", { name: "Table" }).fill(table);
}

async function pick(page, file) {
  await press(page, "Data");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Pick a file")]);
  await chooser.setFiles(file);
}

/** Takes the table, and gives its rows with the response last. */
async function used(page) {
  await press(page, "Use this table");
  await page.getByRole("dialog").waitFor({ state: "detached" });
  const { M, b } = (await scene(page)).problem.lasso;
  return M.map((row, i) => [...row, b[i]]);
}

pageTest("each sample gives the clean table", {}, async (page) => {
  for (const name of [
    "average-then-stddev-rows.csv",
    "dot-thousands-reais.tsv",
    "python-list.txt",
    "unit-in-response.csv",
  ]) {
    await type(page, sample(name));
    assert.deepEqual(await used(page), ROWS, name);
  }
});

pageTest("a table with two readings is settled by a click", {}, async (page) => {
  const body = CLEAN.slice(CLEAN.indexOf("\n") + 1);
  for (const [table, answers] of [
    [sample("dot-thousands-reais.tsv").replaceAll("R$ ", ""), ["It is 1250"]],
    [`${body}11105,26,139,2087250`, ["Leave out row 9"]],
    [`2015,2018,2019,2024\n${body}`, ["It holds names"]],
    [CLEAN.replace("\n", "\nsize,beds,since built,asked\n"), ["Row 1: area, rooms, age, price"]],
    [`${CLEAN}900,,3,150000\nNA,2,7,9`, ["Leave out row 10", "Leave out row 11"]],
    [`${CLEAN}900,,3,150000\nNA,2,7,9`, ["Leave out the 2 rows that lack a number"]],
    [
      CLEAN.replace(/^(?=\d)/gm, "7,")
        .replace("7,", ",")
        .replace("area", "lot,area"),
      ["Leave out column 1"],
    ],
  ]) {
    await type(page, table);
    await page.getByRole("alert").waitFor();
    assert.ok(await page.getByRole("button", { name: "Use this table" }).isDisabled());
    for (const answer of answers) await press(page, answer);
    assert.deepEqual(await used(page), ROWS, table);
    // These two stay as they were set while the text is edited.
    await press(page, "Data");
    await page.getByLabel("Header").selectOption("");
    await page.getByLabel("Decimal mark").selectOption("");
    await page.keyboard.press("Escape");
  }
});

pageTest("a row or a column of the preview is left out, and can be had back", {}, async (page) => {
  await type(page, CLEAN);
  await press(page, "Leave out row 9");
  await press(page, "Leave out rooms");
  const rest = ROWS.slice(0, -1).map((row) => row.toSpliced(1, 1));
  assert.deepEqual(await used(page), rest);
  await press(page, "Data");
  await press(page, "Reset rows and columns");
  assert.deepEqual(await used(page), ROWS);
});

pageTest("a matrix that is pasted into the problem stays there", {}, async (page) => {
  const wasTaken = await page.getByRole("textbox", { name: "Problem" }).evaluate((box) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", "A = [1 2\n3 4\n5 6]");
    return !box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
  });
  assert.equal(wasTaken, false);
});

pageTest("the reader of workbooks is downloaded when one is picked", {}, async (page, requests) => {
  assert.ok(!requests.includes("proxlab-workbook.js"));
  await pick(page, "tests/tables/houses.xlsx");
  assert.deepEqual(await used(page), ROWS);

  await pick(page, "tests/tables/two-sheets.ods");
  await page.getByLabel("Sheet").selectOption({ label: "Tide levels" });
  await page.getByRole("cell", { name: "2.375" }).waitFor();
  await page.getByLabel("Sheet").selectOption({ label: "Houses" });
  assert.deepEqual(await used(page), ROWS);

  const buffer = readFileSync("tests/tables/houses.xlsx").subarray(0, 900);
  await pick(page, { name: "cut.xlsx", mimeType: "application/zip", buffer });
  await page.getByText("cannot be read as a workbook").waitFor();
  assert.equal(requests.filter((path) => path === "proxlab-workbook.js").length, 1);
});

pageTest("without that reader, a workbook is refused with a way round", {}, async (page, _, faults) => {
  await page.route("**/proxlab-workbook.js", (route) => route.abort());
  await pick(page, "tests/tables/houses.xlsx");
  await page.getByText(/could not be downloaded. Save the sheet as CSV/).waitFor();
  assert.match(faults.pop(), /Failed to load/);
});

pageTest("the CSV holds the model on the screen, with decimal commas in Portuguese", {}, async (page) => {
  await type(page, CLEAN);
  await used(page);
  await page.getByText(/The intercept is/).waitFor();
  const { coefficients, intercept } = await page.evaluate(() => lab.trace);
  await press(page, "More");
  await press(page, "Export…");
  const exported = async (name) => readFileSync(await saved(page, () => press(page, name)), "utf8");
  const english = await exported("Table (CSV)");
  const last = english.trim().split("\n").at(-1).split(",").map(Number);
  assert.deepEqual(last.slice(1, 5), [...coefficients, intercept]);
  // In the table's units, the model gives about the price of a house.
  const predicted = ROWS[0].slice(0, 3).reduce((sum, value, j) => sum + value * coefficients[j], intercept);
  assert.ok(Math.abs(predicted / ROWS[0][3] - 1) < 0.05);

  await page.evaluate(() => lab.setAttribute("lang", "pt-BR"));
  assert.equal(await exported("Tabela (CSV)"), english.replaceAll(",", ";").replaceAll(".", ","));
});
