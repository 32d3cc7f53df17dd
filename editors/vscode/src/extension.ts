import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  LanguageClient,
  State,
} from "vscode-languageclient/node";
import { configuredProgram, faultOf, offerSettings } from "./program";
import { Samples } from "./samples";
import { type Status, StatusBar } from "./status";
import { FEATURE_MODEL_XML, recognise } from "./xml";

// Other schemes hold old revisions and previews, which nobody wants counted.
const documentSelector = ["uvl", FEATURE_MODEL_XML, "dimacs", "smt-lib", "recount"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

function settings(): unknown {
  return vscode.workspace.getConfiguration().get("recount");
}

class Extension {
  readonly statusBar = new StatusBar(documentSelector);
  readonly samples = new Samples();
  readonly log = vscode.window.createOutputChannel("recount", { log: true });
  private client: LanguageClient | undefined;
  private wanted = false;
  private restarts: Promise<void> = Promise.resolve();

  /** Restarts take turns, so that two quick changes of a setting leave one server. */
  restart(): Promise<void> {
    this.wanted = true;
    this.restarts = this.restarts
      .then(() => this.stop())
      .then(() => this.start())
      .catch((error: unknown) => {
        this.statusBar.reset(String(error));
      });
    return this.restarts;
  }

  /** Any XML file wakes the extension, but the server waits for a file that it counts. */
  async notice(document: vscode.TextDocument): Promise<void> {
    recognise(document);
    if (!this.wanted && vscode.languages.match(documentSelector, document) > 0) await this.restart();
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    if (client?.isRunning()) await client.dispose();
  }

  async sendSettings(): Promise<void> {
    await this.client?.sendNotification(DidChangeConfigurationNotification.type, { settings: { recount: settings() } });
  }

  async showSample(uri: vscode.Uri | undefined): Promise<void> {
    if (uri === undefined || this.client === undefined) return;
    const request = { command: "recount.sample", arguments: [uri.toString(), { quiet: true }] };
    try {
      const sample = (await this.client.sendRequest(ExecuteCommandRequest.type, request)) as { text: string };
      await this.samples.show(uri, sample.text);
    } catch (error) {
      void vscode.window.showWarningMessage((error as Error).message);
    }
  }

  async copyCount(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    const count = document && this.statusBar.current(document)?.count;
    if (count === undefined) void vscode.window.showWarningMessage("There is no count to copy.");
    else await vscode.env.clipboard.writeText(count);
  }

  private async start(): Promise<void> {
    const command = configuredProgram();
    const fault = await faultOf(command);
    this.statusBar.reset(fault);
    if (fault !== undefined) {
      void offerSettings(fault);
      return;
    }
    this.client = new LanguageClient(
      "recount",
      { command, args: ["lsp"] },
      {
        documentSelector,
        outputChannel: this.log,
        initializationOptions: settings,
        middleware: {
          // The server's only command, which the lens with the count runs.
          executeCommand: (_command, [uri]) =>
            this.showSample(typeof uri === "string" ? vscode.Uri.parse(uri) : undefined),
        },
      },
    );
    this.client.onNotification("$/recount/status", (status: Status) => {
      this.statusBar.receive(status);
    });
    this.client.onDidChangeState(({ newState }) => {
      this.statusBar.reset(newState === State.Stopped ? "The server stopped. Click to start it." : undefined);
    });
    await this.client.start();
  }
}

let extension: Extension | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const active = (extension = new Extension());
  context.subscriptions.push(
    active.statusBar,
    active.log,
    vscode.workspace.registerTextDocumentContentProvider(Samples.scheme, active.samples),
    vscode.commands.registerCommand("recount.restart", () => active.restart()),
    vscode.commands.registerCommand("recount.copyCount", () => active.copyCount()),
    vscode.commands.registerCommand("recount.showSample", () =>
      active.showSample(vscode.window.activeTextEditor?.document.uri),
    ),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("recount.path")) void active.restart();
      else if (change.affectsConfiguration("recount")) void active.sendSettings();
    }),
    vscode.workspace.onDidOpenTextDocument((document) => active.notice(document)),
  );
  await Promise.all(vscode.workspace.textDocuments.map((document) => active.notice(document)));
}

export async function deactivate(): Promise<void> {
  await extension?.stop();
}
