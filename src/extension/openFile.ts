import * as vscode from 'vscode';

/** Shows a file at a line, counted from 1. Unlike `showTextDocument`, this works above 50 MB. */
export async function openFile(path: string, line?: number): Promise<void> {
  const row = Math.max((line ?? 1) - 1, 0);
  const options = line === undefined ? {} : { selection: new vscode.Range(row, 0, row, 0) };
  await vscode.commands.executeCommand('vscode.open', vscode.Uri.file(path), options);
}
