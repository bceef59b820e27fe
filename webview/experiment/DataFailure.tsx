import type { VNode } from 'preact';
import { hasCode, UserError } from '../../src/protocol/errors';
import type { DataSpec } from '../../src/protocol/experiment';
import { Disclosure } from '../controls/Disclosure';
import { command } from '../host/command';
import { useDraft } from '../host/pageState';
import { Failure } from '../status/Failure';
import { DataForm } from './DataForm';

interface Props {
  error: unknown;
  data: DataSpec;
  /** Resolves with something if the data could be used. */
  onRetry: (data: DataSpec) => Promise<unknown>;
}

/** The failure of a job that reads a file, with the reading options to mend it in place. */
export function DataFailure({ error, data, onRetry }: Props): VNode | null {
  const [correction, setCorrection] = useDraft<{ of: string; data: DataSpec } | null>(
    'correction',
    null,
  );
  if (!error) return null;

  const of = JSON.stringify(data);
  const draft = correction?.of === of ? correction.data : data;
  const apply = async (): Promise<void> => {
    if (await onRetry(draft)) command('rememberData', { data: draft });
  };
  const form = (
    <DataForm
      data={draft}
      reading={{ columns: columnsOf(error) }}
      onChange={(data) => setCorrection({ of, data })}
      onSubmit={() => void apply()}
    />
  );

  return (
    <>
      <Failure error={error} onRetry={() => void onRetry(data)} />
      {hasCode(error, 'ambiguous-columns') && form}
      {(hasCode(error, 'bad-input') || hasCode(error, 'too-large')) && (
        <Disclosure title="Reading options" hint="columns, filters and format">
          {form}
        </Disclosure>
      )}
    </>
  );
}

export function columnsOf(error: unknown): string[] | undefined {
  return error instanceof UserError ? error.details.columns : undefined;
}
