import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { BatchRequest } from '../../src/protocol/inspection';
import { Button } from '../controls/Button';
import { Disclosure } from '../controls/Disclosure';
import { TextField } from '../controls/TextField';
import { command } from '../host/command';
import { useExplorer } from './context';

/** The lists of everyone (or every item), or of a few, in one file. */
export function ExportLists({ of }: { of: BatchRequest['for'] }): VNode {
  const { model, options } = useExplorer();
  const [text, setText] = useState<string | null>(null);
  const ids = text
    ?.split(',')
    .map((id) => id.trim())
    .filter(Boolean);
  const listOptions = of === 'users' ? options : { count: options.count, order: options.order };
  return (
    <Disclosure title={`Export for all ${of}`}>
      <TextField
        label={`Only these ${of}`}
        help="Ids between commas. Leave it blank for all."
        placeholder="all"
        value={text ?? undefined}
        onChange={setText}
      />
      <div class="row">
        <Button
          icon="desktop-download"
          onClick={() => command('exportRecommendations', { model, for: of, ids, ...listOptions })}
        >
          Export Top {options.count} {of === 'users' ? 'Items' : 'Users'}…
        </Button>
      </div>
    </Disclosure>
  );
}
