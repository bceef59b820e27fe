import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'mocha';
import { ROOT } from '../../scripts/setup/checkout.mjs';
import { button, namesIn, train } from './support/pages.mjs';
import { useWindow } from './support/suite.mjs';

describe('Copy Code', () => {
  const ui = useWindow();
  const clipboard = () => ui.workbench.page.evaluate(() => navigator.clipboard.readText());

  it("offers to save the model, and gives a program that prints the side panel's list", async () => {
    const { workbench } = ui;
    const { folder } = workbench;
    await workbench.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await button(await train(workbench), 'Copy Code').click();
    await button(await workbench.notification('not saved there yet'), 'Save Model').click();
    await workbench.chooseFile(join(folder, 'mine.recmodel'));
    await workbench.notification('serves mine.recmodel');

    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules', 'recommender-lab'));
    writeFileSync(join(folder, 'serve.mjs'), await clipboard());
    const output = execFileSync(process.execPath, ['serve.mjs'], { cwd: folder, encoding: 'utf8' });
    assert.deepEqual(
      [...output.matchAll(/title: .(.*?)['"](?:,|$| })/gm)].map(([, title]) => title),
      await namesIn(await workbench.sidePanel(), 'Recommended'),
    );
  });

  it("names an open model's own file", async () => {
    const { workbench } = ui;
    await workbench.tidy();
    await workbench.page.evaluate(() => navigator.clipboard.writeText(''));
    await workbench.openFile('mine.recmodel');
    await button(await workbench.frame('model'), 'Copy Code').click();
    await workbench.notification('serves mine.recmodel');
    assert.match(await clipboard(), /loadModel\('mine\.recmodel'\)/);
  });
});
