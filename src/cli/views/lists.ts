import { countOf, formatCount, formatList, formatNumber } from '../../protocol/format';
import type {
  BatchRequest,
  Item,
  Neighbours,
  Profile,
  RecommendationRow,
  User,
} from '../../protocol/inspection';
import type { TrainReport } from '../../protocol/reports';
import { brief } from './dataset';
import { table, titled, type Column } from './layout';
import type { Look } from './look';

const ITEM_COLUMNS: Column<Pick<Item, 'item' | 'title'>>[] = [
  { heading: 'Item', cell: ({ item }) => item },
  { heading: 'Title', cell: ({ title }) => title ?? '' },
];
const USER_COLUMN: Column<{ user: string }> = { heading: 'User', cell: ({ user }) => user };
const PLACE_COLUMN: Column<unknown> = { heading: '#', numeric: true, cell: (_, at) => `${at + 1}` };

/** Picks have a score, and a predicted rating beside it. */
function scoreColumns(predictsRatings: boolean): Column<{ score: number; prediction?: number }>[] {
  const predicted: Column<{ prediction?: number }> = {
    heading: 'Predicted',
    numeric: true,
    cell: ({ prediction }) =>
      predictsRatings || prediction === undefined ? '' : formatNumber(prediction, 2),
  };
  return [
    {
      heading: predictsRatings ? 'Predicted' : 'Score',
      numeric: true,
      cell: ({ score }) => formatNumber(score, predictsRatings ? 2 : 4),
    },
    predicted,
  ];
}

function itemName({ item, title }: Pick<Item, 'item' | 'title'>): string {
  return title === null || title === item ? `item ${item}` : `${title} (item ${item})`;
}

export function profileView(
  look: Look,
  userId: string,
  profile: Profile,
  { predictsRatings, params, data }: TrainReport,
): string[] {
  const { favourites, recommendations, ratingCount } = profile;
  const { feedback } = data.reading;
  const given = table(look, favourites, [
    {
      heading: feedback === 'counts' ? 'Count' : 'Rating',
      numeric: true,
      cell: ({ rating }) => (feedback === 'interactions' ? '' : brief(rating)),
    },
    ...ITEM_COLUMNS,
  ]);
  const offered = table(look, recommendations, [
    ...scoreColumns(predictsRatings && !params.picks),
    ...ITEM_COLUMNS,
  ]);
  return [
    titled(look, `Favourites of user ${userId}, who has ${countOf(ratingCount, 'item')}`, given),
    titled(look, `Recommended for user ${userId}`, offered),
  ];
}

/** One block for each user's (or item's) list. */
export function recommendationsView(
  look: Look,
  rows: RecommendationRow[],
  { for: owners, basket }: Pick<BatchRequest, 'for' | 'basket'>,
  predictsRatings: boolean,
): string[] {
  const lists: RecommendationRow[][] = [];
  for (const row of rows) {
    if (row.rank === 1) lists.push([]);
    lists[lists.length - 1].push(row);
  }
  const entryColumns = owners === 'users' ? ITEM_COLUMNS : [USER_COLUMN];
  const columns = [PLACE_COLUMN, ...scoreColumns(predictsRatings), ...entryColumns];
  return lists.map((list) => {
    const [first] = list;
    const title = basket
      ? `Goes with ${basket.length > 1 ? 'items' : 'item'} ${formatList(basket)}`
      : owners === 'users'
        ? `Recommended for user ${first.user}`
        : `Best users for ${itemName(first)}`;
    return titled(look, title, table<RecommendationRow>(look, list, columns));
  });
}

export function similarItemsView(look: Look, { target, neighbours }: Neighbours<Item>): string {
  return neighboursView(look, `Items like ${itemName(target)}`, neighbours, ITEM_COLUMNS);
}

export function similarUsersView(look: Look, { target, neighbours }: Neighbours<User>): string {
  return neighboursView(look, `Users like user ${target.user}`, neighbours, [USER_COLUMN]);
}

function neighboursView<Row extends { score: number; coRatings: number }>(
  look: Look,
  title: string,
  neighbours: Row[],
  entryColumns: Column<Row>[],
): string {
  const list = table(look, neighbours, [
    PLACE_COLUMN,
    { heading: 'Cosine', numeric: true, cell: ({ score }) => formatNumber(score) },
    { heading: 'Co-ratings', numeric: true, cell: ({ coRatings }) => formatCount(coRatings) },
    ...entryColumns,
  ]);
  return titled(look, title, list);
}
