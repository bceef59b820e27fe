import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'mocha';
import { button, list, namesIn, seriousAxeViolations, textbox, train } from './support/pages.mjs';
import { useWindow } from './support/suite.mjs';
import { until } from './support/until.mjs';

describe('rules', () => {
  const ui = useWindow();
  let results, panel;
  const listed = () => namesIn(panel, 'Recommended');
  const next = (before) =>
    until('another list', async () => {
      const names = await listed();
      return names.join() !== before.join() && names;
    });

  it('filter the side panel once they are entered, and keep its list full', async () => {
    results = await train(ui.workbench);
    panel = await ui.workbench.sidePanel();
    const plain = await listed();
    await panel.getByText('Rules', { exact: true }).click();
    await textbox(panel, 'Only items where').pressSequentially(`title != "${plain[0]}"`);
    assert.deepEqual(await listed(), plain);
    await textbox(panel, 'Only items where').press('Enter');
    const filtered = await next(plain);
    assert.deepEqual(filtered.slice(0, 9), plain.slice(1));

    for (const label of ['Gothic', 'Adventure'])
      await panel.getByLabel('Categories', { exact: true }).selectOption({ label });
    const ofTwo = await next(filtered);
    assert.equal(ofTwo.length, 10);
    await until('every entry to be of those', async () =>
      (await list(panel, 'Recommended').getByRole('listitem').allTextContents()).every((text) =>
        /Gothic|Adventure/.test(text),
      ),
    );
    const relevant = await listed();
    await panel.getByRole('slider', { name: 'Variety' }).fill('0.8');
    assert.equal((await next(relevant))[0], relevant[0]);
    assert.deepEqual(await seriousAxeViolations(panel), []);
  });

  it('hold for an export', async () => {
    const [allowed, out] = ['allowed.txt', 'lists.csv'].map((name) =>
      join(ui.workbench.folder, name),
    );
    writeFileSync(allowed, '1\n2\n3\n');
    for (const name of ['Gothic', 'Adventure']) await button(panel, `Remove ${name}`).click();
    await panel.getByText('Files of items').click();
    await textbox(panel, 'Allow list').fill(allowed);
    await textbox(panel, 'Allow list').press('Enter');
    await panel.getByText('Export for all users').click();
    await button(panel, 'Export Top 10 Items…').click();
    await ui.workbench.chooseFile(out);
    await ui.workbench.notification('lists.csv');
    const rows = readFileSync(out, 'utf8').trim().split('\n').slice(1);
    assert.deepEqual([...new Set(rows.map((row) => row.split(',')[1]))].sort(), ['1', '2', '3']);
  });

  it('show their cost as part of an experiment', async () => {
    await results.getByText('Rules', { exact: true }).click();
    await textbox(results, 'Most of a category').fill('1');
    await textbox(results, 'Most of a category').press('Enter');
    await results
      .getByText(/under the rules and .* without them/)
      .first()
      .waitFor();
    await results.getByRole('columnheader', { name: 'Without the rules' }).waitFor();
  });
});
