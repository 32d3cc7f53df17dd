// Finds the recount program, and helps when it is not there.
import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

export function configuredProgram(): string {
  const program = vscode.workspace.getConfiguration("recount").get("path", "").trim() || "recount";
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  if (program.startsWith("~/")) return path.join(homedir(), program.slice(2));
  return folder !== undefined && program.includes("/") ? path.resolve(folder, program) : program;
}

/** Why the program cannot serve, or undefined if it can. */
export async function faultOf(program: string): Promise<string | undefined> {
  try {
    const { stdout } = await promisify(execFile)(program, ["--version"], { timeout: 20_000 });
    return stdout.startsWith("recount") ? undefined : `"${program}" is not the recount program.`;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return code === "ENOENT"
      ? `The program "${program}" was not found.`
      : `The program "${program}" does not run (${message.trim()}).`;
  }
}

export async function offerSettings(fault: string): Promise<void> {
  const open = "Open Settings";
  const retry = "Try Again";
  const advice = "Install recount, or set recount.path to where it is.";
  const choice = await vscode.window.showErrorMessage(`${fault} ${advice}`, open, retry);
  if (choice === open) await vscode.commands.executeCommand("workbench.action.openSettings", "recount.path");
  if (choice === retry) await vscode.commands.executeCommand("recount.restart");
}
