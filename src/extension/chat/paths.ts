import { existsSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import * as vscode from 'vscode';
import { UserError } from '../../protocol/errors';

/** A relative path is taken from the first folder of the workspace that has it. */
export function inWorkspace(path: string): string {
  if (isAbsolute(path)) return resolve(path);
  const folders = vscode.workspace.workspaceFolders ?? [];
  const places = folders.map(({ uri }) => resolve(uri.fsPath, path));
  if (places.length === 0)
    throw new UserError(`No folder is open. Give the whole path of ${path}.`);
  return places.find((place) => existsSync(place)) ?? places[0];
}
