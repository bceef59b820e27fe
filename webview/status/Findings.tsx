import type { VNode } from 'preact';
import type { ExperimentPatch, Finding } from '../../src/protocol/findings';
import { formatCount } from '../../src/protocol/format';
import { Button, LinkButton } from '../controls/Button';
import { withFieldNames } from '../experiment/fieldLabels';
import { command } from '../host/command';
import { Notice } from './Notice';

interface FindingsProps {
  findings: Finding[];
  /** Without it, findings are shown without their actions. */
  onAction?: (patch: ExperimentPatch) => void;
}

/** Warnings first. */
export function Findings({ findings, onAction }: FindingsProps): VNode | null {
  if (findings.length === 0) return null;
  const weight = ({ severity }: Finding): number => Number(severity === 'warning');
  return (
    <ul class="stack" aria-label="Findings">
      {findings
        .toSorted((first, second) => weight(second) - weight(first))
        .map(({ severity, message, source, action }) => (
          <li>
            <Notice tone={severity}>
              <p>{withFieldNames(message)}</p>
              {source && <SourceLines {...source} />}
              {action && onAction && (
                <Button onClick={() => onAction(action.patch)}>{action.label}</Button>
              )}
            </Notice>
          </li>
        ))}
    </ul>
  );
}

function SourceLines({ file, lines }: NonNullable<Finding['source']>): VNode {
  return (
    <ul class="note source-lines">
      {lines.map(({ line, reason }) => (
        <li>
          <LinkButton onClick={() => command('openFile', { file, line })}>
            Line {formatCount(line)}
          </LinkButton>{' '}
          <bdi>{reason}</bdi>
        </li>
      ))}
    </ul>
  );
}
