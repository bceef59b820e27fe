// Mocha hooks. All suites share one server and browser; each gets its own window and folder.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { after, afterEach, before } from 'mocha';
import { ROOT } from '../../../scripts/setup/checkout.mjs';
import { copySample, launchVsCode } from './vscode.mjs';

const FAILURES = join(ROOT, '.cache', 'failures');

let launched;

/** `npm run test:ui` names the package to install. Plain `npx mocha FILE` tests dist/ as it is. */
export const sharedVsCode = () => (launched ??= launchVsCode({ vsix: process.env.RECLAB_VSIX }));

after(async () => (await launched)?.stop());

/**
 * Opens a window for the enclosing suite, on a folder that `fill` puts files in.
 *
 *     describe('the side panel', () => {
 *       const ui = useWindow();
 *       it('opens', () => ui.workbench.sidePanel());
 *     });
 */
export function useWindow(fill = copySample) {
  const ui = {};
  before(async () => {
    const vscode = await sharedVsCode();
    const folder = vscode.newFolder('data');
    await fill(folder);
    ui.workbench = await vscode.openWindow(folder);
  });
  screenshotOnFailure(ui);
  after(() => ui.workbench?.close());
  return ui;
}

export function screenshotOnFailure(ui) {
  afterEach(async function () {
    if (this.currentTest.state !== 'failed' || ui.workbench.page.isClosed()) return;
    mkdirSync(FAILURES, { recursive: true });
    const path = join(FAILURES, `${this.currentTest.title.replace(/\W+/g, '-')}.png`);
    await ui.workbench.page.screenshot({ path });
    console.error(`The window at the time of the failure: ${path}`);
  });
}
