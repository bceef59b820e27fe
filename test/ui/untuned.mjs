import assert from 'node:assert/strict';
import { describe, it } from 'mocha';
import { button, follow, textbox } from './support/pages.mjs';
import { figureOf, tabOf } from './support/reading.mjs';
import { useWindow } from './support/suite.mjs';

describe('a search beside the untuned model', () => {
  const ui = useWindow();

  it('says so when its winner is no better', async () => {
    await ui.workbench.rightClick('ratings.csv', 'Recommender Lab', 'Tune Hyperparameters');
    const tuning = await ui.workbench.frame('tuning');
    // The sample's readers have several tastes, which one factor cannot hold.
    await textbox(tuning, 'Rank').fill('1');
    await button(tuning, 'Start Search').click();
    const rmse = await figureOf(
      await follow(ui.workbench, tuning, 'Train Untuned', 'results'),
      'RMSE',
    );

    await tabOf(ui.workbench, 'Tuning').click();
    const sentence = await tuning.getByText('Untuned, the model scores').innerText();
    assert.ok(sentence.includes(rmse.toFixed(4)));
    assert.match(sentence, /did not improve/);
    assert.equal(
      await figureOf(await follow(ui.workbench, tuning, 'Open Untuned', 'results'), 'RMSE'),
      rmse,
    );
  });
});
