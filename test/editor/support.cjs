const { subscribe } = require('node:diagnostics_channel');
const { cpSync, mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { afterEach, beforeEach } = require('mocha');
const vscode = require('vscode');

const children = [];
subscribe('child_process', (event) => children.push(event.process));

/** Every engine that this extension host has forked. */
exports.engines = () => children.filter((child) => child.spawnargs?.[1]?.endsWith('engine.js'));

exports.extension = vscode.extensions.getExtension('recommender-lab.recommender-lab');

exports.reclab = (name, ...args) => vscode.commands.executeCommand(`reclab.${name}`, ...args);

exports.tabLabels = () =>
  vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map((tab) => tab.label));

/** Gives each test a copy of the sample, and returns what names a file in it. */
exports.useSample = () => {
  let folder;
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'reclab-'));
    cpSync(join(__dirname, '..', '..', 'media', 'sample'), folder, { recursive: true });
  });
  afterEach(async () => {
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  return (name) => vscode.Uri.file(join(folder, name));
};

exports.until = async (...args) => (await import('../ui/support/until.mjs')).until(...args);
