import './CommandFailure.css';
import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { messageOf } from '../../src/protocol/errors';
import { Button } from '../controls/Button';
import { onCommandFailure } from '../host/command';
import { Notice } from './Notice';

/** Says that a save, an export or another command failed, wherever the page is scrolled to. */
export function CommandFailure(): VNode | null {
  const [message, setMessage] = useState<string | null>(null);
  useLayoutEffect(() => onCommandFailure((error) => setMessage(messageOf(error))), []);
  if (message === null) return null;
  return (
    <div class="command-failure">
      <Notice tone="error" prominent>
        <p>{message}</p>
        <Button onClick={() => setMessage(null)}>Dismiss</Button>
      </Notice>
    </div>
  );
}
