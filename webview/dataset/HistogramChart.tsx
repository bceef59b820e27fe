import { rectY, ruleY } from '@observablehq/plot';
import type { VNode } from 'preact';
import type { Histogram, HistogramScale } from '../../src/protocol/datasetReport';
import { countOf, formatCount } from '../../src/protocol/format';
import { Chart, textWidth } from '../charts/Chart';
import { Section } from '../layout/Section';
import { TableTools } from '../table/TableTools';
import { binText, binTicks, logTicks } from './bins';

const AXIS_WIDTH = 60;
/** A lone bar would otherwise fill the chart. */
const FEWEST_SLOTS = 5;

interface Props {
  title: string;
  /** What is binned. */
  xLabel: string;
  /** What is counted, in the singular. */
  noun: string;
  bins: Histogram;
  scale: HistogramScale;
}

/** Bars are equally wide whatever their bins span, so that long tails stay readable. */
export function HistogramChart({ title, xLabel, noun, bins, scale }: Props): VNode | null {
  if (bins.length === 0) return null;
  const yLabel = `${noun[0].toUpperCase()}${noun.slice(1)}s`;
  const tip = (bin: Histogram[number]): string => `${binText(bin)}: ${countOf(bin.count, noun)}`;
  const rows = bins.map(({ from, to, count }) => [from, to, count]);
  const ticks = binTicks(bins);
  const spare = Math.max(0, FEWEST_SLOTS - bins.length) / 2;
  const heights = logTicks(bins);
  const starts = [...bins.keys()];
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
            (bins.length * textWidth([...ticks.values()])) / (width - AXIS_WIDTH),
          );
          return {
            marginLeft:
              textWidth((heights ?? bins.map(({ count }) => count)).map(formatCount)) + 12,
            x: {
              label: scale === 'log' ? `${xLabel}, in growing steps` : xLabel,
              domain: [-spare, bins.length + spare],
              ticks: [...ticks.keys()].filter((_, index) => index % every === 0),
              tickFormat: (position: number) => ticks.get(position),
            },
            y: {
              label: yLabel,
              tickFormat: (count: number) => (Number.isInteger(count) ? formatCount(count) : ''),
              ...(heights && {
                label: `${yLabel}, on a log scale`,
                type: 'symlog',
                ticks: heights,
                nice: false,
              }),
            },
            marks: [
              rectY(bins, {
                x1: starts,
                x2: starts.map((start) => start + 1),
                y: 'count',
                insetLeft: 1,
                insetRight: 1,
                ry2: 2,
                fill: 'var(--accent)',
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
