import { basename } from 'node:path';
import * as vscode from 'vscode';
import { ACTIVE_USERS, exampleUser } from '../protocol/exampleUser';
import type { ModelRef } from '../protocol/inspection';
import type { Lab } from './lab';
import type { Outputs } from './outputs';
import { servingCode } from './servingCode';

/** Copies the lines that serve a model. If it has no file yet, offers to save one. */
export async function copyCode(lab: Lab, outputs: Outputs, model: ModelRef): Promise<void> {
  const { engine, notifications } = lab;
  const users = await notifications.withProgress('Copy Code', (job) =>
    engine.searchUsers({ model, ...ACTIVE_USERS }, job),
  );
  const saved = await outputs.fileOf(model);
  const file = saved ?? (await outputs.suggestedModelFile(model));
  const folder = vscode.workspace.getWorkspaceFolder(file)?.uri.fsPath;
  await vscode.env.clipboard.writeText(servingCode(file.fsPath, folder, exampleUser(users)));

  const copied = `Copied the code that serves ${basename(file.fsPath)}.`;
  if (saved) return notifications.showOutcome(copied);
  // The user may choose another name, so the code is copied again.
  const saveAndCopy = async (): Promise<void> => {
    if (await outputs.saveModel(model)) await copyCode(lab, outputs, model);
  };
  notifications.showOutcome(`${copied} This model is not saved there yet.`, [], {
    'Save Model': () => notifications.reportingErrors(saveAndCopy),
  });
}
