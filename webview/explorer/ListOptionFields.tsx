import type { ComponentChildren, VNode } from 'preact';
import type { ListOptions } from '../../src/protocol/inspection';
import { Checkbox } from '../controls/Checkbox';
import { Disclosure } from '../controls/Disclosure';
import { plainOptions, Select } from '../controls/Select';
import { NumberField } from '../controls/TextField';
import { useExplorer } from './context';
import { hasHistory } from './wording';

const LENGTHS = [5, 10, 20, 50, 100];

export function ListOptionFields({ children }: { children?: ComponentChildren }): VNode {
  const { summary, options, choose } = useExplorer();
  const asScored = summary.experiment?.includeSeen ?? false;
  const { count, minRatings, includeSeen = asScored } = options;
  const set = (change: Partial<ListOptions>): void =>
    choose({ options: { ...options, ...change } });
  const hint = [
    `top ${count}`,
    minRatings && `at least ${minRatings}`,
    includeSeen && 'with repeats',
  ];
  return (
    <Disclosure title="List options" hint={hint.filter(Boolean).join(', ')} lazy>
      <div class="fields">
        <Select
          label="List length"
          options={plainOptions(LENGTHS)}
          value={count}
          onChange={(count) => set({ count })}
        />
        {hasHistory(summary) && (
          <NumberField
            label={summary.hasRatings ? 'Minimum ratings' : 'Minimum users'}
            range={{ kind: 'integer', min: 0, max: 1e9 }}
            placeholder="per item"
            value={minRatings}
            onChange={(least) => set({ minRatings: least ?? undefined })}
          />
        )}
      </div>
      {hasHistory(summary) && (
        <Checkbox
          label={
            summary.hasRatings ? 'Include items already rated' : 'Include items they already have'
          }
          checked={includeSeen}
          // Left unset, it follows the next model too.
          onChange={(wanted) => set({ includeSeen: wanted === asScored ? undefined : wanted })}
        />
      )}
      {children}
    </Disclosure>
  );
}
