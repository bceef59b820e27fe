import type { RatingTable } from '../../core/dataset';
import { allocateMatrix, rowOf, transpose } from '../../core/sparse';
import type { PlainFactors } from '../../core/storedModel';

/**
 * The histories and titles in `source`, under the ids of Spark's factors and in their order.
 * Ratings by users or of items that have no factors are left out.
 */
export function tableFor(
  { userIds, itemIds }: PlainFactors,
  source: RatingTable | null,
): RatingTable {
  const room = allocateMatrix(userIds.length, itemIds.length, source?.ratings.values.length ?? 0);
  if (!source) return { userIds, itemIds, ratings: room, catalogue: null };

  const newItems = placesIn(itemIds, source.itemIds);
  let size = 0;
  placesIn(source.userIds, userIds).forEach((oldUser, user) => {
    if (oldUser >= 0) {
      const { columns, values } = rowOf(source.ratings, oldUser);
      for (let at = 0; at < columns.length; at++) {
        if (newItems[columns[at]] < 0) continue;
        room.columns[size] = newItems[columns[at]];
        room.values[size++] = values[at];
      }
    }
    room.offsets[user + 1] = size;
  });
  const [columns, values] = [room.columns.subarray(0, size), room.values.subarray(0, size)];
  // Transposing twice puts each row's columns in rising order.
  const ratings = transpose(transpose({ ...room, columns, values }));

  const oldItems = Array.from(placesIn(source.itemIds, itemIds));
  const { titles, categories } = source.catalogue ?? {};
  const catalogue = source.catalogue && {
    titles: oldItems.map((item) => titles?.[item] ?? null),
    categories: oldItems.map((item) => categories?.[item] ?? []),
    fields: source.catalogue.fields.map(({ name, cells }) => ({
      name,
      cells: oldItems.map((item) => cells[item] ?? null),
    })),
  };
  return { userIds, itemIds, ratings, catalogue };
}

/** The position in `list` of each of `ids`, or -1. */
function placesIn(list: string[], ids: string[]): Int32Array {
  const places = new Map(list.map((id, place) => [id, place]));
  return Int32Array.from(ids, (id) => places.get(id) ?? -1);
}
