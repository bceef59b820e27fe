import './Why.css';
import type { VNode } from 'preact';
import { formatNumber } from '../../src/protocol/format';
import type { Explanation, ModelRef, ModelSummary, Person } from '../../src/protocol/inspection';
import { Bar } from '../charts/Bar';
import { LinkButton } from '../controls/Button';
import { amountText } from '../experiment/wording';
import { useQuery } from '../host/useQuery';
import { Answer } from '../status/Answer';
import { useExplorer } from './context';
import { itemName, scoreLabel } from './wording';

const DECIMALS = 3;

const signed = (amount: number): string => (amount < 0 ? '' : '+') + formatNumber(amount, DECIMALS);

interface Props {
  model: ModelRef;
  summary: ModelSummary;
  person: Person;
  itemId: string;
}

/** The person's own ratings that led to one recommendation. */
export function Why({ summary, ...request }: Props): VNode {
  const query = useQuery('explain', request);
  return (
    <div class="why" role="group" aria-label="Explanation">
      <Answer query={query} label="Explaining">
        {(explanation) => <Reasons {...explanation} summary={summary} person={request.person} />}
      </Answer>
    </div>
  );
}

function Reasons({
  summary,
  person,
  contributions,
  terms,
  additive,
  score,
  rawScore,
}: Explanation & Pick<Props, 'summary' | 'person'>): VNode {
  const { go } = useExplorer();
  const largest = Math.max(...contributions.map(({ amount }) => Math.abs(amount)));
  const history = summary.hasRatings ? 'these ratings' : 'this history';
  function strengthText(value: number): string {
    if (summary.hasRatings) return `rated ${amountText(value)}`;
    return 'ratings' in person ? 'liked' : `count ${amountText(value)}`;
  }
  return (
    <>
      <p class="muted">
        {contributions.length > 0
          ? `Because of ${history}:`
          : 'Nothing in the history bears on this item.'}
      </p>
      <ul>
        {contributions.map((item) => (
          <li>
            <span>
              <LinkButton onClick={() => go({ tab: 'items', itemId: item.item })}>
                <bdi>{itemName(item)}</bdi>
              </LinkButton>
            </span>
            <span>{signed(item.amount)}</span>
            <span class="why-strength muted">
              {strengthText(item.rating)}
              <Bar share={Math.abs(item.amount) / largest} second={item.amount < 0} />
            </span>
          </li>
        ))}
        {terms
          .filter(({ amount }) => Number(amount.toFixed(DECIMALS)) !== 0)
          .map(({ label, amount }) => (
            <li class="muted">
              <span>{label}</span>
              <span>{signed(amount)}</span>
            </li>
          ))}
        {additive && (
          <li class="why-total">
            <strong>
              {score === rawScore
                ? scoreLabel(summary)
                : `Total, shown as ${formatNumber(score, 2)} on the scale`}
            </strong>
            <strong>{formatNumber(rawScore, DECIMALS)}</strong>
          </li>
        )}
      </ul>
    </>
  );
}
