import { expect, it } from 'vitest';
import { isOn, withSwitch } from '../../../webview/dataset/featureEdits';

const column = (table, name, leak = null) => ({ table, name, leak, leftOut: leak });
const COLUMNS = [
  column('items', 'town'),
  column('users', 'town'),
  column('items', 'stars', 'leak-by-mean'),
];

it.each([
  [{}],
  [{ skipFeatures: ['Town'] }],
  [{ skipFeatures: ['all'] }],
  [{ skipFeatures: ['all', 'stars'], keepFeatures: ['town', 'stars'] }],
])('a switch changes its own column and no other, from %j', (switches) => {
  const draft = { file: 'a.csv', ...switches };
  for (const changed of COLUMNS) {
    const next = withSwitch(COLUMNS, draft, changed, !isOn(changed, draft));
    expect(COLUMNS.map((other) => isOn(other, next))).toEqual(
      COLUMNS.map((other) => isOn(other, draft) !== (other === changed)),
    );
  }
});

it('leaves no trace when it is switched back', () => {
  const draft = { file: 'a.csv' };
  const off = withSwitch(COLUMNS, draft, COLUMNS[1], false);
  expect(off).toEqual({ file: 'a.csv', skipFeatures: ['user.town'] });
  expect(withSwitch(COLUMNS, off, COLUMNS[1], true)).toEqual(draft);
});
