// The count of the active document in the status bar.
import * as vscode from "vscode";

/** The server's `$/recount/status` notification. */
export interface Status {
  uri: string;
  version: number;
  state: "counting" | "counted" | "stopped" | "error";
  text: string;
  detail: string;
  count?: string;
}

const icons = { counting: "sync~spin", counted: "symbol-number", stopped: "watch", error: "warning" };

export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("count", vscode.StatusBarAlignment.Left);
  private readonly statuses = new Map<string, Status>();
  private readonly parts: vscode.Disposable;
  private fault: string | undefined;

  constructor(private readonly selector: vscode.DocumentSelector) {
    this.item.name = "Solution count";
    const draw = this.draw.bind(this);
    this.parts = vscode.Disposable.from(
      this.item,
      vscode.window.onDidChangeActiveTextEditor(draw),
      vscode.workspace.onDidChangeTextDocument(draw),
      vscode.workspace.onDidOpenTextDocument(draw),
      vscode.workspace.onDidCloseTextDocument((document) => this.statuses.delete(document.uri.toString())),
    );
  }

  receive(status: Status): void {
    this.statuses.set(status.uri, status);
    this.draw();
  }

  /** Forgets every count. With a fault, says that the server is not running, and why. */
  reset(fault?: string): void {
    this.fault = fault;
    this.statuses.clear();
    this.draw();
  }

  /** The status of the text as it is now, never that of an earlier version. */
  current(document: vscode.TextDocument): Status | undefined {
    const status = this.statuses.get(document.uri.toString());
    return status?.version === document.version ? status : undefined;
  }

  dispose(): void {
    this.parts.dispose();
  }

  private draw(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (document === undefined || vscode.languages.match(this.selector, document) === 0) {
      this.item.hide();
      return;
    }
    const status = this.current(document);
    if (this.fault !== undefined) {
      this.item.text = "$(error) recount is not running";
      this.item.tooltip = this.fault;
      this.item.command = "recount.restart";
    } else {
      this.item.text = `$(${icons[status?.state ?? "counting"]}) ${status?.text ?? "counting…"}`;
      this.item.tooltip = status?.detail;
      this.item.command = status?.state === "error" ? "workbench.actions.view.problems" : "recount.showSample";
    }
    this.item.show();
  }
}
