import type { Route } from '../../src/protocol/pageApi';

/** What VS Code keeps while a page is hidden, and across a reload of the window. */
interface SavedState {
  route: Route;
  drafts: Record<string, unknown>;
}

export const vscode = acquireVsCodeApi<SavedState>();
