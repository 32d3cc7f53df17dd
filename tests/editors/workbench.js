// VS Code with the packed extension, served by code-server on loopback and shown in Chromium.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { chromium } from "playwright-core";

export const PATIENCE = 120_000; // milliseconds; only a failing test waits that long

const entry = path.join(import.meta.dirname, "node_modules/code-server/out/node/entry.js");
const extension = path.join(import.meta.dirname, "../../editors/vscode/recount.vsix");
const quiet = {
  "workbench.startupEditor": "none",
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "git.enabled": false,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
};

function addressOf(server) {
  return new Promise((resolve, reject) => {
    let output = "";
    server.stdout.on("data", (bytes) => {
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec((output += bytes));
      if (address) resolve(address[1]);
    });
    server.stderr.on("data", (bytes) => (output += bytes));
    server.on("exit", () => reject(new Error(`code-server ended:\n${output}`)));
  });
}

/** Opens `file` of `folder`, and runs `steps` with the page and a few things to do with it. */
export async function withWorkbench({ folder, file, program, settings, view }, steps) {
  const data = mkdtempSync(path.join(tmpdir(), "code-"));
  // A remote window takes the path of a program only from the machine's settings.
  const scopes = { User: { ...quiet, ...settings }, Machine: { "recount.path": program } };
  for (const [scope, values] of Object.entries(scopes)) {
    mkdirSync(path.join(data, scope));
    writeFileSync(path.join(data, scope, "settings.json"), JSON.stringify(values));
  }
  const common = [entry, "--user-data-dir", data, "--extensions-dir", path.join(data, "extensions")];
  common.push("--config", path.join(data, "config.yaml"));
  // With no gallery, VS Code asks nobody about extensions.
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };
  execFileSync(process.execPath, [...common, "--install-extension", extension], { env, stdio: "pipe" });
  const flags = ["--auth=none", "--bind-addr=127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
  flags.push("--disable-workspace-trust", "--disable-proxy");
  const server = spawn(process.execPath, [...common, ...flags], { env, stdio: "pipe", detached: true });
  const ended = once(server, "exit");
  let browser;
  try {
    const address = await addressOf(server);
    browser = await chromium.launch({
      executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
      args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const page = await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"], ...view });
    page.setDefaultTimeout(PATIENCE);
    const uri = `vscode-remote://${new URL(address).host}${encodeURI(path.join(folder, file))}`;
    const payload = JSON.stringify([["openFile", uri]]);
    await page.goto(`${address}/?folder=${encodeURIComponent(folder)}&payload=${encodeURIComponent(payload)}`);
    // The editor draws blanks as no-break spaces.
    const see = (selector, text) =>
      page.locator(selector, { hasText: new RegExp(text.source.replaceAll(" ", "\\s")) }).first().waitFor();
    const run = async (command) => {
      await page.keyboard.press("F1");
      await page.keyboard.type(command);
      await page.locator(".quick-input-list .monaco-list-row", { hasText: command }).first().click();
    };
    await steps({ page, see, run }).catch(async (failure) => {
      console.error(await page.locator("body").innerText());
      throw failure;
    });
  } finally {
    await browser?.close();
    if (server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    await ended;
    rmSync(data, { recursive: true, force: true, maxRetries: 5 });
  }
}
