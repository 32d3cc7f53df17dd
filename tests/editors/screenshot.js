// Takes the picture in the docs: run `tests/editors/setup-vscode`, then
// `node tests/editors/screenshot.js build/recount OUT.png` and `pngquant OUT.png`.
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { withWorkbench } from "./workbench.js";

const file = "bicycle.uvl";
const scratch = mkdtempSync(path.join(tmpdir(), "recount-"));
const folder = path.join(scratch, "shop");
cpSync(path.join(import.meta.dirname, "../../editors", file), path.join(folder, file));

const program = path.resolve(process.argv[2]);
const settings = {
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.activityBar.location": "hidden",
  "breadcrumbs.enabled": false,
  "editor.hover.above": false,
  "editor.occurrencesHighlight": "off",
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.stickyScroll.enabled": false,
};
const view = { viewport: { width: 860, height: 800 }, deviceScaleFactor: 1.5 };

await withWorkbench({ folder, file, program, settings, view }, async ({ page, see, run }) => {
  await see(".codelens-decoration", /solutions/);
  await run("Toggle Primary Side Bar Visibility");
  await see(".view-line", /removes nothing/);
  await page.locator(".squiggly-inline-unnecessary").first().waitFor();
  await page.locator(".view-line span span", { hasText: "Motor" }).last().hover();
  await see(".monaco-hover", /selected in/);
  await page.waitForTimeout(1000);
  const { y } = await page.locator(".part.editor").boundingBox();
  const { width, height } = view.viewport;
  await page.screenshot({ path: process.argv[3], clip: { x: 0, y, width, height: height - y } });
});
rmSync(scratch, { recursive: true });
