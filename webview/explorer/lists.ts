// The side panel's lists as tables, for copying and exporting.
import type { TableData } from '../../src/protocol/engineApi';
import type { Item, User } from '../../src/protocol/inspection';

type Figures<Entry> = Record<string, (entry: Entry) => number>;

export function itemTable<Entry extends Item>(items: Entry[], figures: Figures<Entry>): TableData {
  return {
    columns: ['Item', 'Title', 'Categories', 'Users', ...Object.keys(figures)],
    rows: items.map((entry) => [
      entry.item,
      entry.title,
      entry.categories.join('|'),
      entry.ratingCount,
      ...Object.values(figures).map((read) => read(entry)),
    ]),
  };
}

export function userTable<Entry extends User>(users: Entry[], figures: Figures<Entry>): TableData {
  return {
    columns: ['User', 'Items', ...Object.keys(figures)],
    rows: users.map((entry) => [
      entry.user,
      entry.ratingCount,
      ...Object.values(figures).map((read) => read(entry)),
    ]),
  };
}
