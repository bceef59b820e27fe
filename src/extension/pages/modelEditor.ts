import type * as vscode from 'vscode';
import type { Lab } from '../lab';
import { Page, type SharedHostApi } from './page';
import type { SidePanel } from './sidePanel';

export const MODEL_EDITOR_TYPE = 'reclab.model';

/** Opens a model file on a double click, and hands the model to the side panel. */
export class ModelEditor implements vscode.CustomReadonlyEditorProvider {
  constructor(
    private readonly lab: Lab,
    private readonly api: SharedHostApi,
    private readonly sidePanel: SidePanel,
  ) {}

  openCustomDocument(uri: vscode.Uri): vscode.CustomDocument {
    return { uri, dispose: () => undefined };
  }

  resolveCustomEditor({ uri }: vscode.CustomDocument, panel: vscode.WebviewPanel): void {
    const path = uri.fsPath;
    // Only a model that has loaded replaces the side panel's. The page shows why one has not.
    const describeModel: SharedHostApi['describeModel'] = async (request, job) => {
      const summary = await this.api.describeModel(request, job);
      this.sidePanel.setModel({ kind: 'file', path });
      return summary;
    };
    new Page(this.lab, panel, {
      route: { view: 'model', path },
      api: { ...this.api, describeModel },
    });
  }
}
