/** `<prox-lesson>` in a lecturer's own page. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { files, HEAD, pageTest, press, url } from "./page.js";

const sample = (name) => readFileSync(new URL(`../format-1/${name}`, import.meta.url), "utf8");
files["/week/lesson.md"] = sample("lesson.md");
files["/week/licao.md"] = sample("lesson.pt-BR.md");
const SCENE = "```scene\nminimize (x - 2)^2 subject to x <= 1\n---\nmethod=barrier view.table=true\n```";

async function open(page, body) {
  files["/lesson.html"] = `${HEAD}<script type="module" src="proxlab-lesson.js"></script>${body}`;
  await page.goto(`${url}lesson.html`);
  await page
    .locator("prox-lesson")
    .evaluate((lesson) => customElements.whenDefined("prox-lesson").then(() => lesson.ready));
}

const heading = (page, name) => page.getByRole("heading", { name }).waitFor();
const figure = (page) => page.locator("prox-lesson").evaluate((lesson) => lesson.figure.scene);

pageTest(
  "a released lesson plays under a strict policy, and resumes in another language",
  { path: null },
  async (page) => {
    await page.route("**/lesson.html", async (route) => {
      const response = await route.fetch();
      const policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
      await route.fulfill({ response, headers: { ...response.headers(), "content-security-policy": policy } });
    });
    await open(page, '<prox-lesson src="week/lesson.md"></prox-lesson>');
    await press(page, "a narrow one");
    assert.equal((await figure(page)).options.r, 0.05);
    await press(page, "Next");
    await press(page, "No, it is closer but still outside");
    await open(page, '<prox-lesson lang="pt-BR" src="week/licao.md" original="week/lesson.md"></prox-lesson>');
    await page.getByText("Ele continua fora").waitFor();
    assert.equal((await figure(page)).options.r, 0.002);
    await page.locator("prox-lesson").evaluate((lesson) => (lesson.screen = 4));
    await page.locator("[data-option=beta] input[type=text]").fill("0,35");
    await press(page, "Conferir minha figura");
    await page.locator("p.right").waitFor();
  },
);

pageTest(
  "a lesson's HTML keeps its text, pictures and colours, and nothing that acts",
  { path: null },
  async (page) => {
    files["/week/dot.svg"] = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>';
    files["/week/html.md"] = `# Title <img src="dot.svg" onload="window.ran = 1">\n## One\n${SCENE}
<b style="color: rgb(255, 0, 0); position: fixed">red</b> [notes](notes.pdf) [bad](javascript:ran=1)
<script>window.ran = 1</script><style>p { display: none }</style><iframe src="embed.html"></iframe><form><input></form>`;
    await open(page, '<prox-lesson src="week/html.md"></prox-lesson>');
    const article = page.locator("article");
    assert.equal(await article.locator("script, style, iframe, form, input, [onload], [href^=javascript]").count(), 0);
    assert.equal(await article.locator("b").getAttribute("style"), "color: rgb(255, 0, 0);");
    assert.equal(await article.getByRole("link").getAttribute("href"), `${url}week/notes.pdf`);
    assert.equal(await article.locator("img").evaluate((image) => image.decode().then(() => image.naturalWidth)), 9);
    assert.equal(await page.evaluate("window.ran"), undefined);
  },
);

pageTest("mistakes are shown by line, and a missing file by name", { path: null }, async (page, _requests, faults) => {
  const text = `\n# Title\n## One\n${SCENE}\n[go](<set r>)`.replaceAll("\n", "\n    ");
  await open(page, `<prox-lesson><script type="text/markdown">${text}</script></prox-lesson>`);
  assert.match(await page.getByRole("alert").innerText(), /^Line 8\. “r” should be name=value/);
  assert.equal((await figure(page)).method, "barrier");
  files["/week/bad.md"] = `# Title\n## One\n${SCENE.replace(" subject to x <= 1", "\nsubject to x <= (")}`;
  await page.locator("prox-lesson").evaluate((lesson) => lesson.setAttribute("src", "week/bad.md"));
  await page.getByRole("alert").getByText("Line 5.").waitFor();
  assert.equal(await page.locator("canvas:visible").count(), 0);
  await page.locator("prox-lesson").evaluate((lesson) => lesson.setAttribute("src", "week/none.md"));
  await page.getByText("week/none.md could not be loaded.").waitFor();
  assert.equal(await page.locator("canvas:visible").count(), 0);
  assert.match(faults.pop(), /404/);
});

pageTest(
  "a prediction holds back the table and the controls, but not the problem or the charts",
  { path: null },
  async (page) => {
    files["/week/ask.md"] = `# Title\n## One\n${SCENE}\n\`\`\`predict\nask: Well?\n+ Yes\nshow: r=0.1\n\`\`\``;
    await open(page, '<prox-lesson src="week/ask.md"></prox-lesson>');
    const counts = () =>
      Promise.all([".statement", ".charts", "table", ".timeline"].map((part) => page.locator(part).count()));
    await page.locator(".statement").waitFor();
    assert.deepEqual(await counts(), [1, 1, 0, 0]);
    await press(page, "Yes");
    await page.locator("table").waitFor();
    assert.deepEqual(await counts(), [1, 0, 1, 1]);
  },
);

pageTest("a page's own store is given the progress, and is resumed from", { path: null }, async (page) => {
  await open(page, "<prox-lesson></prox-lesson>");
  await page.locator("prox-lesson").evaluate((lesson) => {
    lesson.store = {
      load: () => window.kept ?? { version: 1, screen: 2, answers: {} },
      save: (_, progress) => (window.kept = progress),
    };
    lesson.setAttribute("src", "week/lesson.md");
  });
  await press(page, "Yes, since the penalty is almost the exact one");
  const [{ screen, answers }, stored] = await page.evaluate(() => [kept, localStorage.length]);
  assert.deepEqual([screen, Object.values(answers), stored], [2, [{ right: false, given: "0" }], 0]);
});

pageTest("a clicker goes through the phrases, the prediction and the screens", { path: null }, async (page) => {
  await open(page, '<prox-lesson src="week/lesson.md"></prox-lesson>');
  const size = () => page.locator("article").evaluate((text) => Number.parseFloat(getComputedStyle(text).fontSize));
  const usual = await size();
  await press(page, "Present");
  assert.ok((await size()) > 1.2 * usual);
  const seen = [];
  for (let i = 0; i < 5; i++) {
    await page.keyboard.press("PageDown");
    seen.push((await figure(page)).options.r);
  }
  assert.deepEqual(seen, [1, 0.05, 0.2, 0.002, 1]);
  await heading(page, "Twice the threshold");
  await page.keyboard.press("Escape");
  assert.equal(await size(), usual);
});
