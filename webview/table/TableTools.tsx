import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { TableData } from '../../src/protocol/engineApi';
import { IconButton } from '../controls/Button';
import { command } from '../host/command';
import { clipboardText } from './columns';

const CONFIRMATION_MILLISECONDS = 1500;

/** Copy and Export, for any table or list. */
export function TableTools({ title, data }: { title: string; data: TableData }): VNode {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setCopied(false), CONFIRMATION_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [copied]);
  const name =
    title
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join('-') ?? 'table';
  return (
    <>
      <IconButton
        icon={copied ? 'check' : 'copy'}
        label={copied ? 'Copied' : `Copy “${title}”`}
        onClick={() => command('copyText', { text: clipboardText(data) }, () => setCopied(true))}
      />
      <IconButton
        icon="desktop-download"
        label={`Export “${title}”`}
        onClick={() => command('exportTable', { name, ...data })}
      />
    </>
  );
}
