import assert from 'node:assert/strict';
import { before, describe, it } from 'mocha';
import { button, figure, follow, train } from './support/pages.mjs';
import { tabOf } from './support/reading.mjs';
import { useWindow } from './support/suite.mjs';

describe('comparing algorithms', () => {
  const ui = useWindow();
  let page, leaderboard;
  const column = (position) => leaderboard.locator(`td:nth-child(${position})`).allTextContents();

  before(async () => {
    page = await follow(ui.workbench, await train(ui.workbench), 'Compare', 'compare');
    leaderboard = page.getByRole('table', { name: 'Leaderboard' });
  });

  it('picks by the validation rows, and gives every rival a margin', async () => {
    const names = await column(1);
    assert.ok(['ALS', 'Implicit ALS', 'EASE', 'Global mean'].every((name) => names.includes(name)));
    assert.ok(names.includes(await figure(page, 'For top-N lists').textContent()));

    const margins = page.getByRole('table', { name: 'Is the lead real for predicting ratings?' });
    const [winner, ...rivals] = await margins.locator('tbody tr').allInnerTexts();
    const pick = await figure(page, 'For predicting ratings').textContent();
    assert.match(winner, new RegExp(`^${pick}\\t.*Winner`, 's'));
    assert.match(rivals.at(-1), /^Global mean\t.*\+0\.\d+\s+± 0\.\d+\s+Worse/s);
  });

  it('sorts by a column', async () => {
    await button(leaderboard, 'Algorithm').click();
    await leaderboard.locator('[aria-sort=ascending]').waitFor();
    const names = await column(1);
    assert.deepEqual(names, names.toSorted(Intl.Collator('en').compare));
  });

  it('trains the implicit row of ALS as implicit', async () => {
    const row = leaderboard.getByRole('row', { name: 'Implicit ALS' });
    const results = await follow(ui.workbench, row, 'Implicit ALS', 'results');
    await figure(results, 'Precision@10').waitFor();
    assert.equal(await figure(results, 'RMSE').count(), 0);
    await tabOf(ui.workbench, 'Algorithms: ').click();
  });

  it('trains the algorithm that is clicked, to the same score', async () => {
    const row = leaderboard.getByRole('row', { name: 'Item cosine' });
    const rmse = await row.getByRole('cell').nth(1).textContent();
    const results = await follow(ui.workbench, row, 'Item cosine', 'results');
    await results.getByRole('heading', { name: 'Item cosine on ratings.csv' }).waitFor();
    assert.equal(await figure(results, 'RMSE').textContent(), rmse);
  });
});
