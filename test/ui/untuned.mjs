import assert from 'node:assert/strict';
import { describe, it } from 'mocha';
import { button, textbox } from './support/pages.mjs';
import { useWindow } from './support/suite.mjs';

describe('the quick search', () => {
  const ui = useWindow();

  it('marks the untuned model among its candidates, and gives margins', async () => {
    await ui.workbench.rightClick('ratings.csv', 'Recommender Lab', 'Tune Hyperparameters');
    const tuning = await ui.workbench.frame('tuning');
    await textbox(tuning, 'Rank').fill('1');
    await button(tuning, 'Quick Grid').click();
    await button(tuning, 'Start Search').click();
    await button(tuning, 'Open Winner').waitFor();

    const rows = tuning.getByRole('table', { name: 'Candidates' }).locator('tbody tr');
    const [winner, ...others] = await rows.allInnerTexts();
    assert.match(winner, /Winner/);
    for (const row of others) assert.match(row, /± \d\.\d{4}\s+(Tied|Worse)/);
    assert.equal(await rows.filter({ hasText: 'Untuned' }).count(), 1);
  });
});
