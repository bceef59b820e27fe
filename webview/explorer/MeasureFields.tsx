import type { VNode } from 'preact';
import type { ModelSummary, SimilarOptions } from '../../src/protocol/inspection';
import { Select } from '../controls/Select';
import { NumberField } from '../controls/TextField';
import { useExplorer } from './context';
import { hasHistory } from './wording';

type Side = 'items' | 'users';
type Measure = [by: SimilarOptions['by'], label: string];

/** What there is to compare by, besides co-ratings. */
function otherMeasures({ hasFactors, hasItemFeatures }: ModelSummary, of: Side): Measure[] {
  const measures: Measure[] = [];
  if (hasFactors) measures.push(['factors', 'Model factors']);
  if (hasItemFeatures && of === 'items') measures.push(['features', 'Features']);
  return measures;
}

export function useSimilarOptions(of: Side): SimilarOptions {
  const { summary, options, measure } = useExplorer();
  if (!hasHistory(summary)) return { by: 'factors', count: options.count };
  const isOffered = otherMeasures(summary, of).some(([by]) => by === measure.by);
  return { ...measure, by: isOffered ? measure.by : 'co-ratings', count: options.count };
}

/** How similarity is measured. `threshold` is the one that the list on show rests on. */
export function MeasureFields({
  of,
  overlap,
  threshold,
}: {
  of: Side;
  overlap: string;
  threshold?: number;
}): VNode | null {
  const { summary, measure, choose } = useExplorer();
  const { by } = useSimilarOptions(of);
  if (!hasHistory(summary)) return null;
  const others = otherMeasures(summary, of);
  return (
    <div class="field">
      <div class="fields">
        {others.length > 0 && (
          <Select
            label="Similar by"
            options={[['co-ratings', overlap], ...others]}
            value={by}
            onChange={(by) => choose({ measure: { ...measure, by } })}
          />
        )}
        {by !== 'features' && (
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
        )}
      </div>
      {by !== 'features' && <p class="note">A higher threshold gives fewer, surer matches.</p>}
    </div>
  );
}
