import './EmptyState.css';
import type { ComponentChildren, VNode } from 'preact';
import { Icon } from '../controls/Icon';

interface EmptyStateProps {
  icon: string;
  title: string;
  text: string;
  /** The ways forward. */
  children?: ComponentChildren;
}

export function EmptyState({ icon, title, text, children }: EmptyStateProps): VNode {
  return (
    <div class="empty-state">
      <Icon name={icon} />
      <h2>{title}</h2>
      <p class="muted">{text}</p>
      {children && <div class="row">{children}</div>}
    </div>
  );
}
