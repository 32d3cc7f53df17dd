// A user's steps in VS Code, in the present folder. What is checked is the page.
import assert from "node:assert/strict";
import { mkdirSync, symlinkSync } from "node:fs";
import { PATIENCE, withWorkbench } from "./workbench.js";

const STATUS = ".statusbar-item";
const LINE = ".view-line";
const settings = { "editor.quickSuggestions": false, "editor.wordBasedSuggestions": "off" };
const start = { folder: process.cwd(), file: "car.uvl", program: "bin/recount", settings };

await withWorkbench(start, async ({ page, see, run }) => {
  await see(".notification-toast", /bin\/recount" was not found.*recount.path/);
  await see(STATUS, /recount is not running/);
  mkdirSync("bin");
  symlinkSync(process.env.RECOUNT, "bin/recount");
  await page.getByRole("button", { name: "Try Again" }).click();

  // Of 8 cars, 2 have a radio and no screen.
  await see(STATUS, /\b6 solutions/);
  await see(".codelens-decoration", /^6 solutions \(exact\)/);
  await see(LINE, /Radio => Screen.*removes 25.0% \(8 → 6\)/);
  await see(LINE, /Screen.*66.7%/);

  await page.locator(LINE, { hasText: "constraints" }).click();
  await page.keyboard.press("Control+End");
  await page.keyboard.type("    Größe | Radio");
  await see(STATUS, /\b4 solutions/);
  await see(".codelens-decoration", /^4 solutions \(exact\)/);
  await see(LINE, /Größe \| Radio.*removes 33.3%/);

  await page.keyboard.type("\nScreen => !Rad");
  await see(STATUS, /no count/);
  await page.keyboard.press("Control+Space");
  await see(".suggest-widget .focused", /Radio/);
  await page.keyboard.press("Enter");
  await see(STATUS, /\b2 solutions/);
  await page.locator(".squiggly-warning").first().waitFor();
  await page.keyboard.press("F8");
  await see(".marker-widget", /Dead feature: no solution has Radio/);
  await page.keyboard.press("Escape");
  await run("Show or Focus Hover");
  await see(".monaco-hover", /Radio: selected in 0% of the solutions/);

  await run("recount: Copy the Count");
  const deadline = Date.now() + PATIENCE;
  while ((await page.evaluate(() => navigator.clipboard.readText())) !== "2") {
    assert(Date.now() < deadline, "the count never reached the clipboard");
    await page.waitForTimeout(100);
  }
  await page.locator(".codelens-decoration a").click();
  await see(".tab", /car.uvl solution/);
  await see(".editor-group-container:not(.active) .view-lines", /Größe/);

  const colours = await page
    .locator(".editor-group-container.active .view-line", { hasText: /optional|features|Car/ })
    .evaluateAll((lines) => lines.map((line) => getComputedStyle(line.querySelector("span > span:last-child")).color));
  assert.equal(new Set(colours).size, 3, "the grammar does not colour the text");

  const choose = (name) => page.locator(".explorer-item", { hasText: name }).first().click();
  const open = async (name) => {
    await choose(name);
    await see(".editor-group-container.active .tab.active", new RegExp(name));
  };
  await run("View: Close Editors in Other Groups");
  await open("lamp.xml");
  await see(STATUS, /\b7 solutions/);

  // Of 3 * 2 bikes, one has a disc and no bell.
  await open("bike.uvl");
  await see(STATUS, /\b5 solutions/);
  await page.locator(".squiggly-inline-unnecessary").first().click();
  await page.keyboard.press("Control+Period");
  await see(".action-widget", /Delete this redundant constraint/);
  await page.keyboard.press("Enter");
  await page.locator(LINE, { hasText: /=>\sb.Brakes/ }).waitFor({ state: "detached" });
  await choose("parts");
  await open("Brakes.uvl");
  await see(STATUS, /\b2 solutions/);
  await page.locator(LINE, { hasText: "alternative" }).click();
  await page.keyboard.press("Control+End");
  await page.keyboard.type("            Drum");
  await see(STATUS, /\b3 solutions/);
  await open("bike.uvl");
  await see(STATUS, /\b7 solutions/);
});
