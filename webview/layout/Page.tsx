import './Page.css';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';

interface PageProps {
  title: string;
  subtitle?: string;
  /** Icon buttons, beside the title. */
  tools?: ComponentChildren;
  actions?: ComponentChildren;
  /** Whether the page shows an answer or a failure, and no longer only progress. */
  ready: boolean;
  children: ComponentChildren;
}

export function Page({ title, subtitle, tools, actions, ready, children }: PageProps): VNode {
  useLayoutEffect(() => {
    if (ready) document.body.dataset.ready = '';
  }, [ready]);
  return (
    <main class="page" tabIndex={-1}>
      <header class="page-header">
        <div class="page-title">
          <h1>
            <bdi>{title}</bdi>
          </h1>
          {tools}
        </div>
        {subtitle && <p class="muted">{subtitle}</p>}
        {actions && <div class="row page-actions">{actions}</div>}
      </header>
      {children}
    </main>
  );
}

interface SplitProps {
  asideTitle: string;
  aside: ComponentChildren;
  /** The content is about to be replaced. */
  stale?: boolean;
  children: ComponentChildren;
}

/** The answer, with the form that changes it to its right, or below it when there is no room. */
export function WithAside({ asideTitle, aside, stale = false, children }: SplitProps): VNode {
  return (
    <div class="with-aside">
      <div class="page-content" inert={stale}>
        {children}
      </div>
      <section class="page-aside stack" aria-label={asideTitle}>
        <h2>{asideTitle}</h2>
        {aside}
      </section>
    </div>
  );
}
