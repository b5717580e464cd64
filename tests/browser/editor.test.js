/** Writing a lesson in the app. */

import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { PHONE, pageTest, press, url } from "./page.js";
import { download, fromMenu, openEditor, review, sample, textBox } from "./writing.js";

const FENCE = "```";
const block = (kind, text) => `${FENCE}${kind}\n${text}\n${FENCE}\n`;
const figureScene = (page) => page.locator("prox-lesson").evaluate(({ figure }) => figure.scene);

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.locator("canvas:visible").first().dispatchEvent("drop", { dataTransfer });
}

pageTest("only the editor loads the editor, and its samples have no mistakes", {}, async (page, requests) => {
  assert.ok(!requests.some((name) => /course|lesson|editor/.test(name)));
  await page.evaluate(() => (location.hash = "#lesson/barriers"));
  await page.locator("article h2").waitFor();
  assert.ok(!requests.includes("proxlab-editor.js"));
  await page.getByRole("link", { name: "Write a lesson" }).click();
  assert.match((await review(page)).verdict, /No mistakes. Claims checked: 2. Tasks checked: 2/);
  await fromMenu(page, "Open", "The sample homework");
  assert.match((await review(page)).verdict, /No mistakes.*Students tried: 100/);
});

pageTest("each mistake is listed by its line, and a click goes there", { path: null }, async (page) => {
  await openEditor(page);
  const text = sample("lesson")
    .replace("[0.095]", "[0.096]")
    .replace("violation > 0>", "violation === 0>")
    .replace("solution: beta=20", "solution: beta=19")
    .replace("## Sources", `## More\n${block("scene", "min x^2\nsubject to x >= *\n---")}## Sources`);
  await textBox(page).fill(text);
  const lineOf = (part) => text.slice(0, text.indexOf(part)).split("\n").length;
  const { faults } = await review(page);
  assert.deepEqual(
    faults.map((fault) => Number(fault.match(/\d+/))),
    ["[0.096]", "violation === 0", "beta=19", ">= *"].map(lineOf),
  );
  assert.match(faults[0], /the run gives 0\.0952/);
  await page.locator(".review li button").nth(2).click();
  assert.equal(await textBox(page).evaluate((box) => box.selectionStart), text.indexOf("solution: beta"));
  await page.getByRole("heading", { name: "Set an exercise" }).waitFor();
  // The text after a task is on view once the caret is there.
  await page.locator(".review li button").nth(1).click();
  await page.locator("article").getByText("This text appears once").waitFor();
});

pageTest("the trial finds the students for whom a homework fails", { path: null }, async (page) => {
  await openEditor(page);
  const scene = block(
    "scene",
    "let a = 0\nmin (x - 3)^2\nsubject to x >= a, x <= 2\n---\nmethod=multipliers r=1 step=0",
  );
  const question = block("question", "ask: Where?\nanswer: x[0]");
  const exercise = block("exercise", "change: r\ncheck: options.r > {{a}}\nsolution: r=9");
  const flat = `## Flat\n${block("scene", "min (x + y - 1)^2\n---\nmethod=multipliers")}${block("question", "ask: Where?\nanswer: x")}`;
  await textBox(page).fill(
    `# T\n${block("homework", "a = one of 0, 1, 3")}## S\n${scene}${question}${exercise}${flat}`,
  );
  const { faults } = await review(page);
  assert.equal(faults.length, 4, faults.join("\n"));
  assert.match(faults[0], /^Line 7\..*no solution.*For [2-4]\d of 100 students.*a = 3/s);
  assert.match(faults[1], /^Line 15\..*no solution.*a = 3/s);
  assert.match(faults[2], /^Line 19\..*already solved.*For [2-4]\d of 100 students.*a = 0/s);
  assert.match(faults[3], /not unique.*For 100 of 100/s);
  await page.locator(".review li button").first().click();
  await page.waitForFunction(
    (lesson) => lesson.figure.scene.problem.startsWith("let a = 3"),
    await page.locator("prox-lesson").elementHandle(),
  );
});

pageTest("a dropped file opens in the editor, and no text is lost to it or to a reload", {}, async (page) => {
  await drop(page, "week 3.md", sample("lesson").replace("My first", "Dropped").replaceAll("\n", "\r\n"));
  await page.getByRole("heading", { name: "Dropped lesson" }).waitFor();
  await textBox(page).press("Control+End");
  await page.keyboard.type("My own words.");
  await page.reload();
  const own = await textBox(page).inputValue();
  assert.match(own, /^# Dropped lesson.*My own words\.$/s);
  await review(page);
  await drop(page, "picture.md", "\x89PNG\0\0");
  await page.getByText("picture.md is not a lesson").waitFor();
  await drop(page, "other.md", sample("lesson").replace("My first", "Another"));
  await page.getByRole("heading", { name: "Another lesson" }).waitFor();
  await page.reload();
  await fromMenu(page, "Open", "The text that was replaced");
  assert.equal(await textBox(page).inputValue(), own);
});

pageTest("the buttons insert the scene on view, the lab's scene, and tasks that work", {}, async (page) => {
  const inLab = await page.evaluate(() => lab.scene);
  await page.evaluate(() => (location.hash = "#write"));
  await review(page);
  const box = page.getByRole("textbox", { name: "beta, typed" });
  await box.fill("5/2");
  await box.press("Enter");
  await page.getByRole("button", { name: "Step forward" }).click();
  await press(page, "Insert the scene on view");
  await review(page);
  const { options, view } = await figureScene(page);
  assert.deepEqual([String(options.beta).replace("5/2", "2.5"), view.step], ["2.5", 2]);
  assert.match(
    await textBox(page).inputValue(),
    /scene\nlet a = 2\nminimize .*\nsubject to .*\n---\nmethod=exterior-penalty /,
  );
  await page.keyboard.press("Control+z");
  assert.equal(await textBox(page).inputValue(), sample("lesson"));

  await textBox(page).fill("# Mine\n");
  await fromMenu(page, "Insert", "A screen with the lab's scene");
  await review(page);
  const { problem, method } = await figureScene(page);
  assert.deepEqual([problem, method], [inLab.problem.trim(), inLab.method]);
  for (const item of ["A prediction", "An exercise", "A question"]) {
    await fromMenu(page, "Insert", item);
    assert.deepEqual((await review(page)).faults, [], item);
  }
  await textBox(page).fill(`# Mine\n## S\n${block("scene", "let a = 20\nmin (x - a)^2\n---")}`);
  await fromMenu(page, "Insert", "Other numbers");
  assert.match((await review(page)).verdict, /No mistakes.*Different sets of numbers: 11/);
});

pageTest(
  "standalone.html writes a page that works from disk, in Portuguese",
  { path: null },
  async (page, requests) => {
    await openEditor(page, `${pathToFileURL("dist/standalone.html")}?lang=pt-BR`);
    assert.match((await review(page)).verdict, /Nenhum erro/);
    await fromMenu(page, "Abrir", "A tarefa de exemplo");
    assert.match((await review(page)).verdict, /Nenhum erro.*100/);
    const text = sample("lesson", "pt-BR").replace("Minha primeira", () => "`</script></title><!--` $& &");
    await textBox(page).fill(text);
    const path = await download(page, "HTML", ".html", "Baixar");

    await page.goto(pathToFileURL(path).href);
    await press(page, "uma penalidade maior");
    assert.equal((await figureScene(page)).options.beta, 10);
    assert.equal(await page.title(), "</script></title><!-- $& & lição");
    await press(page, "Avançar");
    assert.deepEqual([requests, await page.evaluate(() => customElements.get("prox-lesson-editor"))], [[], undefined]);

    await openEditor(page, `${pathToFileURL("dist/standalone.html")}?lang=en`);
    await textBox(page).fill("# Other");
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), fromMenu(page, "Open", "A file")]);
    await chooser.setFiles(path);
    await page.getByText("Your earlier text is kept").waitFor();
    assert.equal(await textBox(page).inputValue(), text);
  },
);

pageTest("the editor fills the window of a phone or a laptop, and no more", { path: null, ...PHONE }, async (page) => {
  await openEditor(page, `${url}?lang=pt-BR`);
  await review(page);
  for (const size of [PHONE.viewport, { width: 1366, height: 700 }]) {
    await page.setViewportSize(size);
    const { y, height } = await page.locator(".review").boundingBox();
    const scrolled = await page.locator("html").evaluate((html) => [html.scrollWidth, html.scrollHeight]);
    assert.deepEqual([Math.round(y + height), ...scrolled], [size.height, size.width, size.height]);
  }
});
