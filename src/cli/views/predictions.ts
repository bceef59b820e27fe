import { describeRange, formatNumber } from '../../protocol/format';
import type { Prediction, PredictionRow } from '../../protocol/inspection';
import { headline, paragraph, table } from './layout';
import type { Look } from './look';

function valueOf(prediction: number | null, predictsRatings: boolean): string {
  return prediction === null ? 'none' : formatNumber(prediction, predictsRatings ? 2 : 4);
}

export function predictionView(
  look: Look,
  userId: string,
  itemId: string,
  { prediction, predictsRatings, fallback, range }: Prediction,
): string[] {
  const what = predictsRatings ? 'Predicted rating' : 'Score';
  const value = valueOf(prediction, predictsRatings);
  return [
    headline(look, `${what} of item ${itemId} for user ${userId}: ${value}`),
    paragraph(look, range ? describeRange(range) : '', 0),
    paragraph(look, fallback ?? '', 0),
  ];
}

export function predictionsView(
  look: Look,
  rows: PredictionRow[],
  predictsRatings: boolean,
): string {
  const ends = rows.some(({ low }) => low !== undefined) ? (['low', 'high'] as const) : [];
  return table(look, rows, [
    { heading: 'User', cell: ({ user }) => user },
    { heading: 'Item', cell: ({ item }) => item },
    {
      heading: predictsRatings ? 'Predicted' : 'Score',
      numeric: true,
      cell: ({ prediction }) => valueOf(prediction, predictsRatings),
    },
    ...ends.map((end) => ({
      heading: end === 'low' ? 'Low' : 'High',
      numeric: true,
      cell: (row: PredictionRow) => valueOf(row[end] ?? null, true),
    })),
    { heading: 'Fallback', cell: ({ fallback }) => fallback ?? '' },
  ]);
}
