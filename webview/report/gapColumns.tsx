import './gapColumns.css';
import { formatNumber } from '../../src/protocol/format';
import type { Gap } from '../../src/protocol/reports';
import { Icon } from '../controls/Icon';
import type { Column } from '../table/columns';

const STANDINGS = {
  winner: { icon: 'star-full', text: 'Winner' },
  leader: { icon: 'star-empty', text: 'Leading' },
  better: { icon: 'pass', text: 'Better' },
  worse: { icon: 'close', text: 'Worse' },
  level: { icon: 'circle-large', text: 'Tied' },
};

export interface RowGap extends Partial<Gap> {
  standing: keyof typeof STANDINGS | null;
}

/** A difference, its margin, and what the two amount to under the heading `label`. */
export function gapColumns<Row>(label: string, gapOf: (row: Row) => RowGap): Column<Row>[] {
  const figure = (label: string, part: keyof Gap, sign: string): Column<Row> => ({
    label,
    numeric: true,
    value: (row) => gapOf(row)[part] ?? null,
    render(row) {
      const amount = gapOf(row)[part];
      return (amount !== undefined && amount >= 0 ? sign : '') + formatNumber(amount);
    },
  });
  return [
    figure('Difference', 'difference', '+'),
    figure('Margin', 'margin', '± '),
    {
      label,
      value(row) {
        const { standing } = gapOf(row);
        return standing && STANDINGS[standing].text;
      },
      render(row) {
        const { standing } = gapOf(row);
        return (
          standing && (
            <span class={`standing standing-${standing}`}>
              <Icon name={STANDINGS[standing].icon} />
              {STANDINGS[standing].text}
            </span>
          )
        );
      },
    },
  ];
}
