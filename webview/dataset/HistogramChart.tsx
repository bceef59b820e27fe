import { barY, ruleY } from '@observablehq/plot';
import type { VNode } from 'preact';
import type { Histogram } from '../../src/protocol/datasetReport';
import { countOf, formatCount } from '../../src/protocol/format';
import { Chart } from '../charts/Chart';
import { Section } from '../layout/Section';
import { TableTools } from '../table/TableTools';
import { binText, binTick } from './bins';

const CHARACTER_WIDTH = 7;
const AXIS_WIDTH = 60;

interface Props {
  title: string;
  /** What is binned. */
  xLabel: string;
  /** What is counted, in the singular. */
  noun: string;
  bins: Histogram;
}

/** Bars are equally wide whatever their bins span, so that long tails stay readable. */
export function HistogramChart({ title, xLabel, noun, bins }: Props): VNode | null {
  if (bins.length === 0) return null;
  const yLabel = `${noun[0].toUpperCase()}${noun.slice(1)}s`;
  const tip = (bin: Histogram[number]): string => `${binText(bin)}: ${countOf(bin.count, noun)}`;
  const rows = bins.map(({ from, to, count }) => [from, to, count]);
  const longest = (texts: string[]): number =>
    Math.max(...texts.map(({ length }) => length)) * CHARACTER_WIDTH;
  return (
    <Section
      title={title}
      tools={<TableTools title={title} data={{ columns: ['From', 'To', yLabel], rows }} />}
    >
      <Chart
        description={`${title}. ${bins.map(tip).join('; ')}`}
        data={bins}
        options={(width) => {
          const every = Math.ceil(
            (bins.length * (longest(bins.map(binTick)) + 4)) / (width - AXIS_WIDTH),
          );
          return {
            marginLeft: longest(bins.map(({ count }) => formatCount(count))) + 12,
            x: {
              label: xLabel,
              type: 'band',
              padding: 0.12,
              ticks: [...bins.keys()].filter((index) => index % every === 0),
              tickFormat: (index: number) => binTick(bins[index]),
            },
            y: {
              label: yLabel,
              tickFormat: (count: number) => (Number.isInteger(count) ? formatCount(count) : ''),
            },
            marks: [
              barY(bins, {
                x: [...bins.keys()],
                y: 'count',
                fill: 'var(--accent)',
                ry2: 2,
                title: tip,
                tip: true,
              }),
              ruleY([0], { strokeOpacity: 0.5 }),
            ],
          };
        }}
      />
    </Section>
  );
}
