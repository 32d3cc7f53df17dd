// Shows a random solution in a read-only document beside the formula.
import * as path from "node:path";
import * as vscode from "vscode";

export class Samples implements vscode.TextDocumentContentProvider {
  static readonly scheme = "recount-solution";
  private readonly texts = new Map<string, string>();
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.texts.get(uri.path) ?? "";
  }

  async show(formula: vscode.Uri, text: string): Promise<void> {
    const uri = vscode.Uri.from({ scheme: Samples.scheme, path: `${path.posix.basename(formula.path)} solution` });
    this.texts.set(uri.path, text);
    this.changes.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }
}
