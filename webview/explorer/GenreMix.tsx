import './GenreMix.css';
import type { VNode } from 'preact';
import { formatPercent } from '../../src/protocol/format';
import type { Profile } from '../../src/protocol/inspection';
import { Bar } from '../charts/Bar';
import { Legend } from '../charts/Chart';
import { Section } from '../layout/Section';
import { TableTools } from '../table/TableTools';

const CATEGORIES_SHOWN = 8;

export function GenreMix({ mix }: { mix: Profile['categoryMix'] }): VNode | null {
  if (mix.length === 0) return null;
  const shown = mix
    .toSorted(
      (first, second) => second.history + second.recommended - first.history - first.recommended,
    )
    .slice(0, CATEGORIES_SHOWN);
  const largest = Math.max(...shown.flatMap(({ history, recommended }) => [history, recommended]));
  const rows = mix.map(({ category, recommended, history }) => [category, recommended, history]);
  return (
    <Section
      title="Genre mix"
      tools={
        <TableTools
          title="Genre mix"
          data={{ columns: ['Genre', 'Recommended', 'History'], rows }}
        />
      }
    >
      <ul class="genre-mix">
        {shown.map(({ category, history, recommended }) => (
          <li>
            <bdi class="clipped" title={category}>
              {category}
            </bdi>
            <Bar share={recommended / largest} />
            <span>
              {formatPercent(recommended, 0)}
              <span class="visually-hidden"> of the recommendations</span>
            </span>
            <Bar share={history / largest} second />
            <span>
              {formatPercent(history, 0)}
              <span class="visually-hidden"> of the history</span>
            </span>
          </li>
        ))}
      </ul>
      <Legend names={['Recommended', 'History']} />
    </Section>
  );
}
