/** The sample homework as a student has it: in a page, and as a SCORM package in scorm-again. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { files, HEAD, pageTest, press, url } from "./page.js";
import { answer, download, openEditor, sample, solvedByHand, textBox } from "./writing.js";

const withCommas = (numbers) => numbers.map((value) => String(value).replace(".", ",")).join("; ");
const figureScene = (page) => page.locator("prox-lesson").evaluate(({ figure }) => figure.scene);
const marks = (page, text) => page.locator(".summary summary", { hasText: text }).waitFor();

async function begin(page, student) {
  await page.getByLabel("Your student id").fill(student);
  await page.keyboard.press("Enter");
  return solvedByHand(page);
}

async function setPenalty(page, multiplier) {
  const box = page.getByLabel("beta, typed", { exact: true });
  await box.fill(`${10 * multiplier - 1}/2`);
  await box.press("Enter");
  await press(page, "Check my figure");
}

files["/homework.md"] = sample("homework");
files["/homework.html"] =
  `${HEAD}<meta http-equiv="Content-Security-Policy" content="default-src 'self'; script-src 'self' 'wasm-unsafe-eval'">
  <script type="module" src="proxlab-lesson.js"></script><p>The course's own page.</p><prox-lesson src="homework.md"></prox-lesson>`;

pageTest("homework hides its solution, counts tries, and prints a summary", { path: null }, async (page) => {
  await page.goto(`${url}homework.html`);
  const { numbers, x, multiplier } = await begin(page, "Ana <b>7");
  assert.ok((await figureScene(page)).problem.startsWith(`let a = ${numbers[0]}\nlet b = ${numbers[1]}\n`));
  const isHidden = async () =>
    (await figureScene(page)).view.hide?.includes("solution") === true &&
    (await page.getByRole("slider").count()) === 0;
  assert.ok(await isHidden());
  await press(page, "Next");
  await press(page, "It vanishes");
  await page.getByText("locked until you answer the question on screen 1").waitFor();
  assert.ok(await isHidden());
  await press(page, "Back");

  await answer(page, "1,5,2");
  await page.getByText("Type 2 numbers").waitFor();
  await answer(page, `(${x[0] + 0.02}, ${x[1]})`);
  await press(page, "Check");
  await page.reload();
  await page.getByText("Tries left: 2.").waitFor();
  await answer(page, withCommas(x));
  await marks(page, "2 of 6");
  assert.ok(await isHidden());
  for (const wrong of [1.02, 0.98, -1]) await answer(page, String(wrong * multiplier));
  await page.getByText(`The answer is ${multiplier}.`).waitFor();
  assert.ok(!(await isHidden()));
  await press(page, "Next");
  await press(page, "Next");
  await setPenalty(page, multiplier);
  await marks(page, "4 of 6 (passed)");
  assert.equal(await page.getByText(/Clear my answers|Present/).count(), 0);

  await page.evaluate(() => (window.print = () => {}));
  await press(page, "Print the summary");
  await page.emulateMedia({ media: "print" });
  assert.ok(
    !(await page.getByText("The course's own page.").isVisible()) && !(await page.locator("prox-lesson").isVisible()),
  );
  const printed = (await page.locator("proxlab-summary").locator("p, h2, td").allInnerTexts()).join("\n");
  for (const part of [
    "Ana <b>7",
    `a = ${numbers[0]}`,
    `${withCommas(x)} 2 tries`,
    "It vanishes",
    "4 of 6",
    "not examinations",
  ])
    assert.ok(printed.includes(part), part);
  await page.emulateMedia({ media: "screen" });

  await press(page, "Use another student id");
  assert.notDeepEqual((await begin(page, "Bia")).numbers, numbers);
  await marks(page, "0 of 6");
});

files["/scorm12.js"] = readFileSync("node_modules/scorm-again/dist/scorm12.js", "utf8");
files["/lms.html"] = `${HEAD}<script src="scorm12.js"></script><iframe width="1300" height="680"></iframe>`;

/** Downloads the real zip, serves its files, and returns the address that its manifest launches. */
async function upload(page, text) {
  await openEditor(page);
  await textBox(page).fill(text);
  const zip = unzipSync(readFileSync(await download(page, "SCORM", ".zip")));
  for (const [name, bytes] of Object.entries(zip)) files[`/package/${name}`] = strFromU8(bytes);
  const manifest = await page.evaluate((xml) => {
    const parsed = new DOMParser().parseFromString(xml, "application/xml");
    const resource = parsed.querySelector(
      `resource[identifier="${parsed.querySelector("item").getAttribute("identifierref")}"]`,
    );
    return {
      kind: [parsed.querySelector("schemaversion").textContent, resource.getAttribute("adlcp:scormtype")],
      files: [...parsed.querySelectorAll("file")].map((file) => file.getAttribute("href")),
      launch: resource.getAttribute("href"),
      errors: parsed.querySelectorAll("parsererror").length,
    };
  }, files["/package/imsmanifest.xml"]);
  assert.deepEqual([manifest.kind, manifest.errors], [["1.2", "sco"], 0]);
  assert.deepEqual(Object.keys(zip).sort(), ["imsmanifest.xml", ...manifest.files].sort());
  return `${url}package/${manifest.launch}`;
}

/** A visit on a computer that remembers nothing. `record` is what the LMS has from the last one. */
async function visit(page, address, { core = {}, suspend_data = "" } = {}) {
  await page.goto(`${url}lms.html`);
  const { lesson_status = "not attempted", score, lesson_mode } = core;
  const cmi = { suspend_data, core: { student_id: "ra123456", lesson_status, score, lesson_mode } };
  await page.evaluate(
    ([address, cmi]) => {
      localStorage.clear();
      window.API = new Scorm12API({ logLevel: 5 });
      API.loadFromJSON({ cmi });
      window.refused = [];
      const set = API.LMSSetValue.bind(API);
      API.LMSSetValue = (name, value) => {
        const result = set(name, value);
        // scorm-again allows more than the standard does.
        if (result !== "true" || (name === "cmi.suspend_data" && value.length > 4096)) refused.push(name);
        return result;
      };
      document.querySelector("iframe").src = address;
    },
    [address, JSON.parse(JSON.stringify(cmi))],
  );
  return page.frameLocator("iframe");
}

/** Closes the lesson, and returns the LMS's record. */
async function leave(page) {
  await page.evaluate(() => (document.querySelector("iframe").src = "about:blank"));
  await page.waitForFunction(() => API.isTerminated());
  assert.deepEqual(await page.evaluate("refused"), []);
  return page.evaluate(() => API.renderCMIToJSONObject().cmi);
}

const result = ({ core }) => [core.lesson_status, core.score.raw, core.exit];

pageTest("the SCORM package reports its score and status, and resumes", { path: null }, async (page) => {
  const address = await upload(page, sample("homework").replace("Homework:", "R&D <1>:"));
  let lesson = await visit(page, address);
  const { numbers, x, multiplier } = await solvedByHand(lesson);
  assert.deepEqual(result(await leave(page)), ["incomplete", "", "suspend"]);

  lesson = await visit(page, address);
  assert.deepEqual((await solvedByHand(lesson)).numbers, numbers);
  await answer(lesson, withCommas(x));
  await marks(lesson, "ra123456 · Marks: 2 of 6");
  await press(lesson, "Give up");
  await press(lesson, "Yes, show the answer");
  await press(lesson, "Next");
  let record = await leave(page);
  assert.deepEqual(result(record), ["incomplete", "33.33", "suspend"]);

  lesson = await visit(page, address, record);
  await press(lesson, "It becomes a third as large");
  await press(lesson, "Next");
  await press(lesson, "Check my figure");
  await marks(lesson, "3 of 6 (not passed)");
  record = await leave(page);
  assert.deepEqual(result(record), ["failed", "50", "suspend"]);

  lesson = await visit(page, address, { ...record, core: { ...record.core, lesson_mode: "review" } });
  await setPenalty(lesson, multiplier);
  await marks(lesson, "5 of 6");
  assert.equal((await leave(page)).core.score.raw, "50");

  lesson = await visit(page, address, record);
  await setPenalty(lesson, multiplier);
  await marks(lesson, "5 of 6 (passed)");
  record = await leave(page);
  assert.deepEqual(result(record), ["passed", "83.33", "suspend"]);

  lesson = await visit(page, address, { ...record, suspend_data: record.suspend_data.slice(0, 30) });
  await answer(lesson, withCommas(x));
  await marks(lesson, "2 of 6");
  assert.deepEqual(result(await leave(page)), ["passed", "83.33", "suspend"]);
});

pageTest("long answers fit suspend_data, and the page says when marks are not kept", { path: null }, async (page) => {
  const questions = Array.from({ length: 6 }, (_, i) => `\`\`\`question\nask: One?\nanswer: x[0] + 0 * ${i}\n\`\`\`\n`);
  const address = await upload(page, `# Long\n## S\n\`\`\`scene\nmin (x - 1)^2\n---\n\`\`\`\n${questions.join("")}`);
  let lesson = await visit(page, address);
  for (let i = 1; i <= 5; i++) {
    await answer(lesson, `${"β".repeat(290)} = 1`);
    await marks(lesson, `${i} of 6`);
  }
  lesson = await visit(page, address, await leave(page));
  await marks(lesson, "5 of 6");
  await page.evaluate(() => {
    API.LMSCommit = () => "false";
  });
  await answer(lesson, "1");
  await lesson.getByText("is not saving your marks").waitFor();
  assert.deepEqual(result(await leave(page)), ["completed", "100", "suspend"]);

  await page.goto(address);
  await page.getByText("No course platform was found").waitFor();
  await page.getByLabel("Your student id").fill("Ana");
  await press(page, "Begin");
  await page.getByRole("button", { name: "Print the summary" }).waitFor();
});
