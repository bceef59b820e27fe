import type { ComponentChildren, VNode } from 'preact';
import { namesDataField } from '../../src/protocol/fieldLabels';
import type { ExperimentPatch, Finding } from '../../src/protocol/findings';
import { formatCount } from '../../src/protocol/format';
import { Button, LinkButton } from '../controls/Button';
import { command } from '../host/command';
import { Notice } from './Notice';

interface FindingsProps {
  findings: Finding[];
  /** Without it, findings are shown without their actions. */
  onAction?: (patch: ExperimentPatch) => void;
  /** On a page without the reading options, the way to those that a finding names. */
  readingLink?: ComponentChildren;
}

/** Warnings first. */
export function Findings({ findings, onAction, readingLink }: FindingsProps): VNode | null {
  if (findings.length === 0) return null;
  const weight = ({ severity }: Finding): number => Number(severity === 'warning');
  return (
    <ul class="stack" aria-label="Findings">
      {findings
        .toSorted((first, second) => weight(second) - weight(first))
        .map(({ severity, message, source, action }) => (
          <li>
            <Notice tone={severity}>
              <p>
                {message} {namesDataField(message) && readingLink}
              </p>
              {source && <SourceLines {...source} message={message} />}
              {action && onAction && (
                <Button onClick={() => onAction(action.patch)}>{action.label}</Button>
              )}
            </Notice>
          </li>
        ))}
    </ul>
  );
}

function SourceLines({
  file,
  lines,
  message,
}: NonNullable<Finding['source']> & { message: string }): VNode {
  return (
    <ul class="note source-lines">
      {lines.map(({ line, reason }) => (
        <li>
          <LinkButton onClick={() => command('openFile', { file, line })}>
            Line {formatCount(line)}
          </LinkButton>{' '}
          {(lines.length > 1 || !message.includes(reason)) && <bdi>{reason}</bdi>}
        </li>
      ))}
    </ul>
  );
}
