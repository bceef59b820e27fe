import assert from 'node:assert/strict';
import { describe, it } from 'mocha';
import { button, namesIn, overflowAt, seriousAxeViolations, textbox } from './support/pages.mjs';
import { useWindow } from './support/suite.mjs';

describe('finding the best model of ratings', () => {
  const ui = useWindow();

  it('searches again for ratings only, and checks its ranges', async () => {
    await ui.workbench.rightClick('ratings.csv', 'Find Best Recommender');
    const page = await ui.workbench.frame('auto', { ready: false });
    await page.getByText('Leading').first().waitFor();
    await button(page, 'Stop').dispatchEvent('click');

    await page.getByLabel('Goal').selectOption({ label: 'Ratings only' });
    await page.getByRole('radio', { name: /^Quick/ }).check();
    await button(page, 'Search Again').click();
    await page
      .getByText(/On test rows it held/)
      .first()
      .waitFor();
    await page.getByRole('table', { name: 'Leaderboard for ratings' }).waitFor();
    assert.equal(await page.getByRole('table', { name: 'Leaderboard for lists' }).count(), 0);
    assert.deepEqual(await seriousAxeViolations(page), []);
    assert.equal(await overflowAt(page, 300), 0);
  });

  it('gives a prediction its range', async () => {
    const panel = await ui.workbench.sidePanel();
    const [title] = await namesIn(panel, 'Recommended');
    await panel.getByText('Predict for one item').click();
    await textbox(panel, 'Item to predict').fill(title);
    await textbox(panel, 'Item to predict').press('Enter');
    await panel.getByText(/lies between \d\.\d+ and \d\.\d+ in about 80%/).waitFor();
  });
});
