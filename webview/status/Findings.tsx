import './Findings.css';
import type { ComponentChildren, VNode } from 'preact';
import { namesDataField } from '../../src/protocol/fieldLabels';
import type { ExperimentPatch, Finding } from '../../src/protocol/findings';
import { countOf, formatCount } from '../../src/protocol/format';
import { Button, LinkButton } from '../controls/Button';
import { Disclosure } from '../controls/Disclosure';
import { command } from '../host/command';
import { Notice } from './Notice';

interface FindingsProps {
  findings: Finding[];
  /** Without it, findings are shown without their actions. */
  onAction?: (patch: ExperimentPatch) => void;
  /** On a page without the reading options, the way to those that a finding names. */
  readingLink?: ComponentChildren;
  /** Whether scores follow, which notes must not push off the page. So it is with a `readingLink`. */
  folds?: boolean;
}

const isWarning = ({ severity }: Finding): boolean => severity === 'warning';

/** Notes that say how the run ended, without which its result would mislead or be lost. */
const OUTCOMES = ['search-cancelled', 'too-little-data', 'spark-output'];

/** A warning about the model, a next step for it, or an outcome. */
const staysInView = (finding: Finding): boolean =>
  finding.about !== 'reading' &&
  (isWarning(finding) || finding.action !== undefined || OUTCOMES.includes(finding.code));

export function Findings(props: FindingsProps): VNode {
  const { findings, folds = Boolean(props.readingLink) } = props;
  const folded = folds ? findings.filter((finding) => !staysInView(finding)) : [];
  if (folded.length === 0) return <FindingList {...props} label="Findings" />;
  const warnings = folded.filter(isWarning);
  const title =
    warnings.length > 0 ? 'Check how the file was read' : countOf(folded.length, 'note');
  const more = warnings.length > 1 ? `${warnings.length} warnings. ` : '';
  return (
    <div class="stack findings">
      <FindingList {...props} label="Findings" findings={findings.filter(staysInView)} />
      <Disclosure
        title={title}
        warns={warnings.length > 0}
        hint={more + (warnings.at(0) ?? folded[0]).message}
      >
        <FindingList {...props} label="Notes" findings={folded} />
      </Disclosure>
    </div>
  );
}

/** Warnings first. */
function FindingList(props: FindingsProps & { label: string }): VNode | null {
  const { findings, label, onAction, readingLink } = props;
  if (findings.length === 0) return null;
  const weight = (finding: Finding): number => Number(isWarning(finding));
  return (
    <ul class="stack" aria-label={label}>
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
