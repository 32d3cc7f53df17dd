// Feature models in XML have no extension of their own, so their root element tells them from other XML.
import * as vscode from "vscode";

export const FEATURE_MODEL_XML = "feature-model-xml";

const START = new vscode.Range(0, 0, 100, 0);
const ROOTS = ["featureModel", "extendedFeatureModel", "feature_model"];

// Each is looked at once, so that the user can switch it back to XML.
const seen = new WeakSet<vscode.TextDocument>();

export function recognise(document: vscode.TextDocument): void {
  if (document.languageId !== "xml" || seen.has(document)) return;
  seen.add(document);
  const root = /<(\w+)/.exec(document.getText(START).replace(/<!--.*?-->/gs, ""))?.[1];
  if (root !== undefined && ROOTS.includes(root)) {
    void vscode.languages.setTextDocumentLanguage(document, FEATURE_MODEL_XML);
  }
}
