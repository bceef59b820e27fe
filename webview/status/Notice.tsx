import './Notice.css';
import type { ComponentChildren, VNode } from 'preact';
import { Icon } from '../controls/Icon';

const ICONS = { good: 'pass', info: 'info', warning: 'warning', error: 'error' };

export type Tone = keyof typeof ICONS;

interface NoticeProps {
  tone: Tone;
  /** The page's answer, as opposed to a remark on it. */
  prominent?: boolean;
  children: ComponentChildren;
}

export function Notice({ tone, prominent = false, children }: NoticeProps): VNode {
  return (
    <div
      class={`notice notice-${tone} ${prominent ? 'notice-prominent' : ''}`}
      role={tone === 'error' ? 'alert' : prominent ? 'status' : undefined}
    >
      <Icon name={ICONS[tone]} />
      <div class="notice-body">{children}</div>
    </div>
  );
}
