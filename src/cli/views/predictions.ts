import { formatNumber } from '../../protocol/format';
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
  { prediction, predictsRatings, fallback }: Prediction,
): string[] {
  const what = predictsRatings ? 'Predicted rating' : 'Score';
  const value = valueOf(prediction, predictsRatings);
  return [
    headline(look, `${what} of item ${itemId} for user ${userId}: ${value}`),
    paragraph(look, fallback ?? '', 0),
  ];
}

export function predictionsView(
  look: Look,
  rows: PredictionRow[],
  predictsRatings: boolean,
): string {
  return table(look, rows, [
    { heading: 'User', cell: ({ user }) => user },
    { heading: 'Item', cell: ({ item }) => item },
    {
      heading: predictsRatings ? 'Predicted' : 'Score',
      numeric: true,
      cell: ({ prediction }) => valueOf(prediction, predictsRatings),
    },
    { heading: 'Fallback', cell: ({ fallback }) => fallback ?? '' },
  ]);
}
