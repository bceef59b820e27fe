import assert from 'node:assert/strict';
import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'mocha';
import { enginePids } from './support/processes.mjs';
import { figureOf } from './support/reading.mjs';
import { useWindow } from './support/suite.mjs';
import { copySample } from './support/vscode.mjs';

const { RECLAB_SHARED } = process.env;
const CATALOGUE = RECLAB_SHARED ? 'movies.csv' : 'books.csv';
const USER = '42';

function copyMovieLens(folder) {
  for (const name of ['ratings.csv', CATALOGUE]) {
    copyFileSync(join(RECLAB_SHARED, 'data', 'ml-latest-small-2018', name), join(folder, name));
  }
}

async function listsOfUser(workbench) {
  const panel = await workbench.sidePanel();
  await panel.getByRole('textbox', { name: 'Search users' }).fill(USER);
  const matches = panel.getByRole('list', { name: 'Matches' });
  await matches.getByText(`User ${USER}`, { exact: true }).click();
  await panel.getByRole('status').getByText(`User ${USER}`, { exact: true }).waitFor();
  const entriesOf = async (name) => {
    const entries = panel.locator('[aria-busy=false]').getByRole('list', { name, exact: true });
    await entries.waitFor();
    return entries.getByRole('listitem').allInnerTexts();
  };
  return { recommended: await entriesOf('Recommended'), favourites: await entriesOf('Favourites') };
}

const dataName = RECLAB_SHARED ? 'MovieLens' : 'the sample (set RECLAB_SHARED for MovieLens)';

describe(`the main job, on ${dataName}`, () => {
  const ui = useWindow(RECLAB_SHARED ? copyMovieLens : copySample);
  const pathOf = (name) => join(ui.workbench.folder, name);
  let rmse, lists;

  it('trains from a right-click, and leaves the Explorer in view', async () => {
    await ui.workbench.rightClick('ratings.csv', 'Train ALS on this file');
    rmse = await figureOf(await ui.workbench.frame('results'), 'RMSE');
    // Spark's best on MovieLens is 0.864.
    assert.ok(rmse > 0.3 && rmse < (RECLAB_SHARED ? 0.864 : 1), `RMSE is ${rmse}`);
    assert.ok(await ui.workbench.page.locator('.explorer-folders-view').isVisible());
  });

  it("shows a user's favourites, and ten other titles", async () => {
    const results = await ui.workbench.frame('results');
    await results.getByRole('button', { name: 'Show Recommendations' }).click();
    await ui.workbench.frame('explorer');
    lists = await listsOfUser(ui.workbench);
    const titles = (entries) => entries.map((entry) => entry.split('\n')[0]);
    assert.equal(lists.recommended.length, 10);
    for (const title of titles(lists.recommended)) {
      assert.match(title, /[a-z]{2}/i);
      assert.ok(!titles(lists.favourites).includes(title));
    }
  });

  it('saves the model', async () => {
    await ui.workbench.runCommand('Recommender Lab: Save Model');
    await ui.workbench.chooseFile(pathOf('mine.recmodel'));
    await ui.workbench.notification('Saved mine.recmodel.');
  });

  it('loads it in a new engine with the data gone, and recommends the same', async () => {
    await ui.workbench.tidy();
    for (const name of ['ratings.csv', CATALOGUE]) rmSync(pathOf(name));
    for (const pid of enginePids(ui.workbench)) process.kill(pid);
    await ui.workbench.showSideBar('Explorer');
    await ui.workbench.runCommand('Recommender Lab: Load Model');
    await ui.workbench.pick('mine.recmodel');
    assert.equal(await figureOf(await ui.workbench.frame('model'), 'RMSE'), rmse);
    assert.deepEqual(await listsOfUser(ui.workbench), lists);
  });

  it('opens it on a double click, and again after a reload', async () => {
    await ui.workbench.tidy();
    await ui.workbench.openFile('mine.recmodel');
    assert.equal(await figureOf(await ui.workbench.frame('model'), 'RMSE'), rmse);
    await ui.workbench.reload();
    assert.equal(await figureOf(await ui.workbench.frame('model'), 'RMSE'), rmse);
    assert.deepEqual(await listsOfUser(ui.workbench), lists);
  });
});
