import type { VNode } from 'preact';
import { Disclosure } from '../controls/Disclosure';
import { useQuery } from '../host/useQuery';
import { Answer } from '../status/Answer';
import { useExplorer } from './context';
import { ItemEntry, UserEntry } from './Entry';
import { ExportLists } from './ExportLists';
import { itemTable, userTable } from './lists';
import { ListSection } from './ListSection';
import { SimilarItems } from './Neighbours';
import { OrderSwitch } from './OrderSwitch';
import { ItemSearch } from './Search';
import { hasHistory, scoreLabel, scoreText, shownScore } from './wording';

export function ItemTab({ itemId }: { itemId?: string }): VNode {
  const { model, go } = useExplorer();
  const hasModel = model.kind !== 'data';
  return (
    <>
      <ItemSearch label="Search items" onPick={({ item }) => go({ tab: 'items', itemId: item })} />
      {itemId === undefined ? <PopularItems /> : <SimilarItems itemId={itemId} />}
      {hasModel && itemId !== undefined && (
        <Disclosure title="Best users for this item" lazy>
          <OrderSwitch />
          <BestUsers itemId={itemId} />
        </Disclosure>
      )}
      {hasModel && <ExportLists of="items" />}
    </>
  );
}

function PopularItems(): VNode {
  const { model, summary, options } = useExplorer();
  const query = useQuery('searchItems', { model, query: '', count: options.count });
  return (
    <Answer query={query} label="Listing items">
      {(items) => (
        <ListSection
          title={hasHistory(summary) ? 'Most popular' : 'Some items'}
          note="Pick an item to find others like it."
          valueLabel=""
          empty="There are no items."
          data={itemTable(items, {})}
        >
          {items.map((item) => (
            <ItemEntry key={item.item} item={item} />
          ))}
        </ListSection>
      )}
    </Answer>
  );
}

function BestUsers({ itemId }: { itemId: string }): VNode {
  const { model, summary, options } = useExplorer();
  const query = useQuery('bestUsers', {
    model,
    itemId,
    count: options.count,
    order: options.order,
  });
  const label = scoreLabel(summary);
  return (
    <Answer query={query} label="Finding users">
      {(users) => (
        <ListSection
          title={
            summary.hasPicks && options.order !== 'rating'
              ? 'Likeliest to choose it'
              : 'Likeliest to enjoy it'
          }
          valueLabel={label}
          empty="No user is left to recommend it to."
          data={userTable(users, { [label]: shownScore })}
        >
          {users.map((user) => (
            <UserEntry key={user.user} user={user} value={scoreText(summary, shownScore(user))} />
          ))}
        </ListSection>
      )}
    </Answer>
  );
}
