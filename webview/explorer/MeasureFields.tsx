import type { VNode } from 'preact';
import type { SimilarOptions } from '../../src/protocol/inspection';
import { Select } from '../controls/Select';
import { NumberField } from '../controls/TextField';
import { useExplorer } from './context';
import { hasHistory } from './wording';

export function useSimilarOptions(): SimilarOptions {
  const { summary, options, measure } = useExplorer();
  if (!hasHistory(summary)) return { by: 'factors', count: options.count };
  return { ...measure, by: summary.hasFactors ? measure.by : 'co-ratings', count: options.count };
}

/** How similarity is measured. `threshold` is the one that the list on show rests on. */
export function MeasureFields({
  overlap,
  threshold,
}: {
  overlap: string;
  threshold?: number;
}): VNode | null {
  const { summary, measure, choose } = useExplorer();
  if (!hasHistory(summary)) return null;
  return (
    <div class="field">
      <div class="fields">
        {summary.hasFactors && (
          <Select
            label="Similar by"
            options={[
              ['co-ratings', overlap],
              ['factors', 'Model factors'],
            ]}
            value={measure.by}
            onChange={(by) => choose({ measure: { ...measure, by } })}
          />
        )}
        <NumberField
          label={`${overlap} over`}
          range={{ kind: 'number', min: 0, max: 1e9 }}
          placeholder={
            threshold === undefined || measure.coRatingsOver !== undefined
              ? 'auto'
              : `auto (${threshold})`
          }
          value={measure.coRatingsOver}
          onChange={(least) =>
            choose({ measure: { ...measure, coRatingsOver: least ?? undefined } })
          }
        />
      </div>
      <p class="note">A higher threshold gives fewer, surer matches.</p>
    </div>
  );
}
