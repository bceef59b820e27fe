// `node scripts/activation.mjs [WINDOWS]` prints how long the installed package takes to activate,
// by VS Code's own figures, beside an extension that does nothing.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { copySample, launchVsCode } from '../test/ui/support/vscode.mjs';
import { installAndBuild, readJson } from './setup/checkout.mjs';
import { packageExtension } from './vscode/vsix.mjs';

const WINDOWS = Number(process.argv[2] ?? 6);
const OURS = { name: 'Recommender Lab', command: 'Recommender Lab: Show Log' };
const CONTROL = { name: 'Empty Control', command: 'Start the Empty Control' };
/** For the window's start, or the last command, to finish before the next is timed. */
const SETTLE_MS = 2000;
/** The list draws only the rows that fit. */
const VIEWPORT = { width: 1000, height: 1600 };

installAndBuild();
const scratch = mkdtempSync(join(tmpdir(), 'reclab-control-'));
const vscode = await launchVsCode({ vsix: [await packageExtension(), await packageControl()] });
try {
  const rows = [];
  for (let index = 0; index < WINDOWS; index++) {
    // Whichever starts first may pay for work that both need.
    rows.push(await measure(index % 2 === 0 ? [OURS, CONTROL] : [CONTROL, OURS]));
  }
  console.table(rows);
} finally {
  await vscode.stop();
  rmSync(scratch, { recursive: true });
}

/** Each window has a new extension host. */
async function measure(extensions) {
  const workbench = await vscode.openWindow(copySample(vscode.newFolder('books')), {
    viewport: VIEWPORT,
  });
  await workbench.page.waitForTimeout(SETTLE_MS);
  for (const { command } of extensions) {
    await workbench.runCommand(command);
    await workbench.page.waitForTimeout(SETTLE_MS);
  }
  await workbench.runCommand('Developer: Show Running Extensions');
  const list = workbench.page.getByRole('dialog', { name: 'Running Extensions' });
  await list.getByRole('button', { name: /^Maximize/ }).click();
  const row = { first: extensions[0].name, load: loadavg()[0] };
  for (const { name } of extensions) {
    const entry = list.locator('.monaco-list-row', { hasText: name });
    const text = await entry.getByText(/Activation: \d+ms/).innerText();
    row[`${name}, ms`] = Number(/\d+/.exec(text)[0]);
  }
  await workbench.close();
  return row;
}

async function packageControl() {
  const manifest = {
    name: 'control',
    displayName: CONTROL.name,
    publisher: 'control',
    version: '1.0.0',
    engines: { vscode: readJson('package.json').engines.vscode },
    main: 'main.js',
    files: ['main.js'],
    activationEvents: [],
    contributes: { commands: [{ command: 'control.start', title: CONTROL.command }] },
  };
  writeFileSync(join(scratch, 'package.json'), JSON.stringify(manifest));
  writeFileSync(
    join(scratch, 'main.js'),
    "exports.activate = () => require('vscode').commands.registerCommand('control.start', () => {});",
  );
  const packagePath = join(scratch, 'control.vsix');
  await createVSIX({
    cwd: scratch,
    packagePath,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
  return packagePath;
}
