import assert from 'node:assert/strict';
import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'mocha';
import { button, namesIn, textbox, train } from './support/pages.mjs';
import { figureOf } from './support/reading.mjs';
import { useWindow } from './support/suite.mjs';

const { RECLAB_SHARED } = process.env;
const FILES = ['events.csv.gz', 'items.csv'];
const CUSTOMER = '17850';

function copyLog(folder) {
  for (const name of FILES) {
    copyFileSync(join(RECLAB_SHARED, 'data', 'online-retail', name), join(folder, name));
  }
}

async function showCustomer(workbench, modelName) {
  const panel = await workbench.sidePanel();
  await panel.getByRole('heading', { name: modelName }).waitFor();
  await textbox(panel, 'Search users').fill(CUSTOMER);
  await textbox(panel, 'Search users').press('Enter');
  await panel.getByRole('status').getByText(`User ${CUSTOMER}`, { exact: true }).waitFor();
  return panel;
}

const suite = RECLAB_SHARED ? describe : describe.skip;
const skipped = RECLAB_SHARED ? '' : ' (skipped: set RECLAB_SHARED for online-retail)';

suite(`the main job, on a shop's log${skipped}`, () => {
  const ui = useWindow(copyLog);
  const pathOf = (name) => join(ui.workbench.folder, name);
  let ndcg, recommended;

  it('trains from a right-click, and is judged by time against trending', async () => {
    const results = await train(ui.workbench, 'events.csv.gz');
    assert.match(
      await results.locator('.page-header').innerText(),
      /by time, held out from 2011-11-01/,
    );
    assert.match(await results.locator('.notice-prominent').innerText(), /what is trending/);
    ndcg = await figureOf(results, 'NDCG@10');
    // A random split, or one that divides merged pairs, gives over 0.2.
    assert.ok(ndcg > 0.08 && ndcg < 0.12, `NDCG@10 is ${ndcg}`);
  });

  it('recommends new products to a customer, and says why', async () => {
    const panel = await showCustomer(ui.workbench, 'ALS on events.csv.gz');
    recommended = await namesIn(panel, 'Recommended');
    const history = await namesIn(panel, 'History');
    assert.equal(recommended.length, 10);
    assert.ok(recommended.every((title) => !/^Item /.test(title) && !history.includes(title)));
    await button(panel, 'Why this?').first().click();
    await panel.getByText('Because of this history').waitFor();
    assert.doesNotMatch(await panel.locator('main').innerText(), /\brat(ing|ed)/i);
  });

  it('saves the model, and loads it with the log gone', async () => {
    await ui.workbench.runCommand('Recommender Lab: Save Model');
    await ui.workbench.chooseFile(pathOf('shop.recmodel'));
    await ui.workbench.notification('Saved shop.recmodel.');
    await ui.workbench.tidy();
    for (const name of FILES) rmSync(pathOf(name));
    await ui.workbench.showSideBar('Explorer');
    await ui.workbench.runCommand('Recommender Lab: Load Model');
    await ui.workbench.pick('shop.recmodel');
    assert.equal(await figureOf(await ui.workbench.frame('model'), 'NDCG@10'), ndcg);
    const panel = await showCustomer(ui.workbench, 'shop.recmodel');
    assert.deepEqual(await namesIn(panel, 'Recommended'), recommended);
  });
});
