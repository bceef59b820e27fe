import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { describeRange } from '../../src/protocol/format';
import type { Item } from '../../src/protocol/inspection';
import { useQuery } from '../host/useQuery';
import { Answer } from '../status/Answer';
import { Notice } from '../status/Notice';
import { useExplorer } from './context';
import { ItemSearch } from './Search';
import { Recommendations } from './Recommendations';

/** The model's score for one user and any item. */
export function Predict({ userId }: { userId: string }): VNode {
  const [item, setItem] = useState<Item>();
  return (
    <>
      <ItemSearch label="Item to predict" onPick={setItem} />
      {item && <Prediction key={item.item} userId={userId} item={item} />}
    </>
  );
}

function Prediction({ userId, item }: { userId: string; item: Item }): VNode {
  const { model, summary } = useExplorer();
  const query = useQuery('predict', { model, userId, itemId: item.item });
  return (
    <Answer query={query} label="Predicting">
      {({ prediction, rawScore, fallback, range }) => (
        <>
          {prediction !== null && (
            <Recommendations
              title="Prediction"
              {...{ model, summary }}
              person={{ userId }}
              order="rating"
              items={[{ ...item, score: prediction, rawScore: rawScore ?? prediction }]}
            />
          )}
          {range && <p class="muted">{describeRange(range)}</p>}
          {(fallback !== null || prediction === null) && (
            <Notice tone="info">
              <p>{fallback ?? 'The model gives no prediction for this user and item.'}</p>
            </Notice>
          )}
        </>
      )}
    </Answer>
  );
}
