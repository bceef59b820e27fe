import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'mocha';
import { button, overflowAt, seriousAxeViolations, showStatistics } from './support/pages.mjs';
import { useWindow } from './support/suite.mjs';

function fill(folder) {
  const write = (name, header, count, rowOf) => {
    const rows = Array.from({ length: count }, (_, at) => rowOf(at));
    writeFileSync(join(folder, name), [header, ...rows].join('\n'));
  };
  write('ratings.csv', 'user,item,rating', 600, (at) => [at % 40, at % 31, 1 + ((at % 7) % 5)]);
  write('items.csv', 'item,title,<b>price</b>,avg_rating,url', 31, (at) => [
    at,
    `Thing ${at}`,
    ((at * 7) % 31) + 0.99,
    3 + (at % 9) / 10,
    `https://example.org/${at}`,
  ]);
  write('users.csv', 'user,plan', 40, (at) => [at, at % 3 ? 'free' : 'paid']);
}

describe('features', () => {
  const ui = useWindow(fill);
  const box = (frame, name) => frame.getByRole('checkbox', { name, exact: true });
  const row = (frame, name) => frame.getByRole('row').filter({ has: box(frame, name) });

  it('are listed, switched and remembered', async () => {
    const statistics = await showStatistics(ui.workbench);
    assert.match(await row(statistics, 'plan').innerText(), /Category[^]*2 values/);
    assert.match(await row(statistics, 'avg_rating').innerText(), /Would leak/);
    assert.equal(await box(statistics, 'avg_rating').isChecked(), false);
    assert.equal(await box(statistics, 'url').isDisabled(), true);
    assert.deepEqual(await seriousAxeViolations(statistics), []);

    await box(statistics, '<b>price</b>').click();
    await box(statistics, 'avg_rating').click();
    await button(statistics, 'Apply Features').click();
    await row(statistics, '<b>price</b>').getByText('Switched off').waitFor();
    await button(statistics, 'Leave it out').click();
    await row(statistics, 'avg_rating').getByText('Switched off').waitFor();

    await ui.workbench.runCommand('View: Close All Editors');
    const again = await showStatistics(ui.workbench);
    await row(again, '<b>price</b>').getByText('Switched off').waitFor();
    assert.equal(await overflowAt(again, 300), 0);
  });
});
