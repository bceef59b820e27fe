import assert from 'node:assert/strict';
import { before, describe, it } from 'mocha';
import { button, list, namesIn, showStatistics, textbox, train } from './support/pages.mjs';
import { useWindow } from './support/suite.mjs';
import { until } from './support/until.mjs';

const subjectOf = (panel) => panel.locator('.subject > strong');
const tab = (panel, name) => panel.getByRole('tab', { name });

describe('the side panel', () => {
  const ui = useWindow();
  let panel;

  it('finds similar items with no model, and goes back', async () => {
    const statistics = await showStatistics(ui.workbench);
    const mostRated = statistics
      .getByRole('table', { name: 'Most-rated items' })
      .locator('td button')
      .first();
    const title = await mostRated.textContent();
    await mostRated.click();

    panel = await ui.workbench.frame('explorer');
    await subjectOf(panel).getByText(title).waitFor();
    const [neighbour] = await namesIn(panel, 'Similar items');
    assert.notEqual(neighbour, title);
    assert.match(await list(panel, 'Similar items').innerText(), /\d+ co-ratings/);

    await button(panel, neighbour).first().click();
    await subjectOf(panel).getByText(neighbour).waitFor();
    await button(panel, 'Back').click();
    await subjectOf(panel).getByText(title).waitFor();
  });

  describe('with a model', () => {
    before(async () => {
      await train(ui.workbench);
      panel = await ui.workbench.sidePanel();
      await tab(panel, 'Users').click();
    });

    it('explains a recommendation in parts that add up', async () => {
      await button(panel, 'Why this?').first().click();
      const amounts = panel
        .getByRole('group', { name: 'Explanation' })
        .locator('li > :nth-child(2)');
      await amounts.first().waitFor();
      const parts = (await amounts.allTextContents()).map(Number);
      const total = parts.pop();
      assert.ok(parts.length > 2);
      const rounding = 0.0005 * (parts.length + 1);
      assert.ok(Math.abs(parts.reduce((sum, part) => sum + part) - total) <= rounding);
    });

    it('switches from top picks to the highest predicted ratings', async () => {
      const ratings = async () => {
        await namesIn(panel, 'Recommended');
        return (await list(panel, 'Recommended').locator('.entry-value').allInnerTexts()).map(
          Number,
        );
      };
      const falling = (values) => values.toSorted((a, b) => b - a);
      const ofPicks = await ratings();
      assert.ok(ofPicks.every((rating) => rating > 2 && rating <= 5));
      assert.notDeepEqual(ofPicks, falling(ofPicks));

      await button(panel, 'Highest predicted rating').click();
      const highest = await until('another list', async () => {
        const now = await ratings();
        return now.join() !== ofPicks.join() && now;
      });
      assert.deepEqual(highest, falling(highest));
      await button(panel, 'Why this?').last().click();
      await panel
        .locator('.why-total')
        .getByText(/Predicted rating|on the scale/)
        .waitFor();
    });

    it('is searched from the keyboard', async () => {
      const [title] = await namesIn(panel, 'Recommended');
      await tab(panel, 'Users').press('ArrowRight');
      await textbox(panel, 'Search items').fill(title);
      await textbox(panel, 'Search items').press('Enter');
      await subjectOf(panel).getByText(title).waitFor();
    });

    it("follows a new user's ratings, and keeps them while hidden", async () => {
      await tab(panel, 'Try it yourself').click();
      const [title] = await namesIn(panel, 'Items to rate');
      const stars = list(panel, 'Items to rate').getByRole('group').first().getByRole('button');
      await stars.first().click();
      const afterDislike = await namesIn(panel, 'Recommended for you');
      await stars.last().click();
      const afterLike = await until('another list', async () => {
        const names = await namesIn(panel, 'Recommended for you');
        return names.join() !== afterDislike.join() && names;
      });
      assert.equal(afterLike.length, 10);
      assert.ok(!afterLike.includes(title));

      await ui.workbench.showSideBar('Explorer');
      panel = await ui.workbench.sidePanel();
      assert.deepEqual(await namesIn(panel, 'Recommended for you'), afterLike);
    });
  });
});
