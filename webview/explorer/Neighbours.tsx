import type { VNode } from 'preact';
import { countOf, formatNumber } from '../../src/protocol/format';
import type { Item, Neighbours } from '../../src/protocol/inspection';
import { useQuery } from '../host/useQuery';
import { Answer } from '../status/Answer';
import { Findings } from '../status/Findings';
import { useExplorer } from './context';
import { ItemEntry, UserEntry } from './Entry';
import { ListRules } from './ListRules';
import { itemTable, userTable } from './lists';
import { ListSection } from './ListSection';
import { MeasureFields, useSimilarOptions } from './MeasureFields';
import { itemCountText, itemName, overlapWords } from './wording';

type Neighbour = Neighbours<unknown>['neighbours'][number];

function exported(overlap: string): Record<string, (neighbour: Neighbour) => number> {
  return { Cosine: ({ score }) => score, [overlap]: ({ coRatings }) => coRatings };
}

const LIST = { valueLabel: 'Cosine', empty: 'None has enough in common. Try a lower threshold.' };

function figuresOf({ score, coRatings }: Neighbour, noun: string): { value: string; note: string } {
  return { value: formatNumber(score), note: coRatings > 0 ? countOf(coRatings, noun) : '' };
}

export function SimilarItems({ itemId }: { itemId: string }): VNode {
  const { model, summary, options } = useExplorer();
  const { rules, savedRules } = options;
  const { noun, label } = overlapWords(summary, 'items');
  const query = useQuery('similarItems', {
    model,
    itemId,
    rules,
    savedRules,
    ...useSimilarOptions('items'),
  });
  // An item that nobody has chosen can be compared in one way only.
  const isNew = query.result?.by === 'features' && query.result.target.ratingCount === 0;
  return (
    <>
      {query.result && !query.error && <Subject {...query.result.target} />}
      {!isNew && (
        <MeasureFields of="items" overlap={label} threshold={query.result?.moreCoRatingsThan} />
      )}
      <ListRules />
      <Answer query={query} label="Finding similar items">
        {({ neighbours, by, findings }) => (
          <>
            <Findings findings={findings} />
            <ListSection
              {...LIST}
              {...(by === 'features' && { empty: 'None has a feature in common.' })}
              title="Similar items"
              data={itemTable(neighbours, exported(label))}
            >
              {neighbours.map((item) => (
                <ItemEntry key={item.item} item={item} {...figuresOf(item, noun)} />
              ))}
            </ListSection>
          </>
        )}
      </Answer>
    </>
  );
}

function Subject(item: Item): VNode {
  const { summary } = useExplorer();
  const details = [
    item.title && `Item ${item.item}`,
    itemCountText(summary, item.ratingCount),
    item.categories.join(', '),
  ];
  return (
    <p class="subject" role="status">
      <strong>
        <bdi>{itemName(item)}</bdi>
      </strong>{' '}
      <span class="note">
        {details.filter(Boolean).map((detail, index) => (
          <>
            {index > 0 && ' · '}
            <bdi>{detail}</bdi>
          </>
        ))}
      </span>
    </p>
  );
}

export function SimilarUsers({ userId }: { userId: string }): VNode {
  const { model, summary } = useExplorer();
  const { noun, label } = overlapWords(summary, 'users');
  const query = useQuery('similarUsers', { model, userId, ...useSimilarOptions('users') });
  return (
    <>
      <MeasureFields of="users" overlap={label} threshold={query.result?.moreCoRatingsThan} />
      <Answer query={query} label="Finding similar users">
        {({ neighbours, findings }) => (
          <>
            <Findings findings={findings} />
            <ListSection
              {...LIST}
              title="Closest in taste"
              data={userTable(neighbours, exported(label))}
            >
              {neighbours.map((user) => (
                <UserEntry key={user.user} user={user} {...figuresOf(user, noun)} />
              ))}
            </ListSection>
          </>
        )}
      </Answer>
    </>
  );
}
