import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'mocha';
import { button, namesIn, textbox } from './support/pages.mjs';
import { useWindow } from './support/suite.mjs';

const FLAVOURS = ['Sweet', 'Sour', 'Bitter'];
const [USERS, ITEMS] = [150, 60];

/** Each club buys one flavour. Three more users and three more items have no rows. */
function writeShop(folder) {
  const write = (name, header, length, row) =>
    writeFileSync(
      join(folder, name),
      [header, ...Array.from({ length }, (_, at) => row(at)).flat()].join('\n'),
    );
  write(
    'items.csv',
    'item,title',
    ITEMS + 3,
    (item) => `i${item},${FLAVOURS[item % 3]} jar ${item}`,
  );
  write(
    'users.csv',
    'user,club',
    USERS + 3,
    (user) => `u${user},${['chess', 'rowing', 'choir'][user % 3]}`,
  );
  let state = 1;
  write('orders.csv', 'user,item', USERS, (user) =>
    Array.from({ length: 8 }, () => {
      state = (state * 48271) % 2147483647;
      return `u${user},i${3 * (state % (ITEMS / 3)) + (user % 3)}`;
    }),
  );
}

describe('new users and new items', () => {
  const ui = useWindow(writeShop);
  let panel;

  async function search(label, id) {
    await textbox(panel, label).fill(id);
    await textbox(panel, label).press('Enter');
  }

  it("gives a new user their club's flavour, and says why", async () => {
    await ui.workbench.rightClick('orders.csv', 'Find Best Recommender');
    await ui.workbench.frame('auto');
    panel = await ui.workbench.sidePanel();
    await search('Search users', `u${USERS + 1}`);
    await panel
      .getByRole('status')
      .getByText(`User u${USERS + 1}`, { exact: true })
      .waitFor();
    const names = await namesIn(panel, 'Recommended');
    assert.deepEqual(
      names.map((name) => name.split(' ')[0]),
      Array(10).fill('Sour'),
    );
    await button(panel, 'Why this?').first().click();
    await panel.getByText('users with these attributes').waitFor();
  });

  it('finds items like a new one', async () => {
    await panel.getByRole('tab', { name: 'Items' }).click();
    await search('Search items', `i${ITEMS + 2}`);
    await panel.getByText('Nobody has chosen this item yet').waitFor();
    assert.ok((await namesIn(panel, 'Similar items')).every((name) => name.startsWith('Bitter')));
  });
});
