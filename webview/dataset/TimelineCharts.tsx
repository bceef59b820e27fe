import { rectY, ruleX, ruleY, text, type Markish } from '@observablehq/plot';
import type { VNode } from 'preact';
import type { Timeline } from '../../src/protocol/datasetReport';
import { countOf, formatCount, formatPercent } from '../../src/protocol/format';
import { periodName, timeLabel } from '../../src/protocol/periods';
import { Chart, Legend, textWidth } from '../charts/Chart';
import { Section } from '../layout/Section';
import { TableTools } from '../table/TableTools';

type Bin = Timeline['bins'][number];

const COLOURS = ['var(--accent)', 'var(--second)'];
const TICK_SPACING = 70;
/** With less room than this for each bar, gaps would leave only slivers. */
const GAPPED_WIDTH = 8;

/** What happened when, in a log. */
export function TimelineCharts({ timeline }: { timeline: Timeline }): VNode {
  const { unit, cutoff, untimedEvents, bestSellerTurnover } = timeline;
  const period = periodName(unit);
  const untimed =
    untimedEvents > 0 ? ` Not shown: ${countOf(untimedEvents, 'event')} with no time.` : '';
  return (
    <>
      <TimeChart
        title="Events over time"
        note={`By default, a split by time holds out the events from ${timeLabel(cutoff, unit)} on.${untimed}`}
        yLabel={`Events per ${period}`}
        series={[['Events', ({ events }) => events]]}
        timeline={timeline}
        marksCutoff
      />
      <div class="columns">
        <TimeChart
          title="New and returning users"
          note="Each user is new once, at their first event."
          yLabel={`Users per ${period}`}
          series={[
            ['Returning', ({ returningUsers }) => returningUsers],
            ['New', ({ newUsers }) => newUsers],
          ]}
          timeline={timeline}
        />
        {bestSellerTurnover !== null && (
          <TimeChart
            title="Change in the best sellers"
            note={`Each ${period}'s top ten, against the one before.`}
            yLabel="New in the top ten"
            series={[
              [
                'Share new',
                ({ bestSellersKept: kept }) =>
                  kept === null ? null : Number((1 - kept).toFixed(4)),
              ],
            ]}
            timeline={timeline}
            areShares
          />
        )}
      </div>
    </>
  );
}

interface TimeChartProps {
  title: string;
  note: string;
  yLabel: string;
  /** One, or two that are stacked. */
  series: [name: string, value: (bin: Bin) => number | null][];
  timeline: Timeline;
  marksCutoff?: boolean;
  areShares?: boolean;
}

function TimeChart(props: TimeChartProps): VNode {
  const { title, note, yLabel, series, timeline, marksCutoff, areShares } = props;
  const { bins, unit, cutoff } = timeline;
  const names = series.map(([name]) => name);
  const place = (time: number): number | Date => (unit === 'step' ? time : new Date(time * 1000));
  const format = (amount: number): string =>
    areShares ? formatPercent(amount, 0) : Number.isInteger(amount) ? formatCount(amount) : '';
  const tip = (bin: Bin): string =>
    [
      `The ${periodName(unit)} from ${timeLabel(bin.from, unit)}`,
      ...series.map(([name, value]) => `${name}: ${format(value(bin) ?? 0)}`),
    ].join('\n');
  const bars = series.flatMap(([, value], at) =>
    bins
      .filter((bin) => value(bin) !== null)
      .map((bin) => ({ bin, y: value(bin), colour: COLOURS[at] })),
  );
  const rows = bins.map((bin) => [
    timeLabel(bin.from, unit),
    ...series.map(([, value]) => value(bin)),
  ]);
  const tallest = Math.max(
    ...bins.map((bin) => series.reduce((sum, [, value]) => sum + (value(bin) ?? 0), 0)),
  );
  const cutoffMarks: Markish[] = [
    ruleX([place(cutoff)], { stroke: 'var(--strong)', strokeDasharray: '4 3', insetTop: -6 }),
    text([place(cutoff)], {
      x: (time: unknown) => time,
      text: () => 'Cut-off',
      frameAnchor: 'top',
      dy: -19,
      fill: 'var(--strong)',
    }),
  ];
  return (
    <Section
      title={title}
      note={note}
      tools={<TableTools title={title} data={{ columns: ['From', ...names], rows }} />}
    >
      <Chart
        description={`${title}. ${names.join(' and ')}. ${rows.map((row) => row.join(' ')).join('; ')}`}
        data={timeline}
        options={(width) => ({
          marginLeft: textWidth([format(tallest), '100%']) + 12,
          x: {
            label: null,
            domain: [place(bins[0].from), place(bins[bins.length - 1].to)],
            ticks: width / TICK_SPACING,
          },
          y: { label: yLabel, tickFormat: format, ...(areShares && { domain: [0, 1] }) },
          color: { type: 'identity' },
          marks: [
            rectY(bars, {
              x1: bars.map(({ bin }) => place(bin.from)),
              x2: bars.map(({ bin }) => place(bin.to)),
              y: 'y',
              fill: 'colour',
              insetRight: width / bins.length < GAPPED_WIDTH ? 0.5 : 2,
              title: bars.map(({ bin }) => tip(bin)),
              tip: true,
            }),
            ruleY([0], { strokeOpacity: 0.5 }),
            marksCutoff ? cutoffMarks : null,
          ],
        })}
      />
      {names.length > 1 && <Legend names={[names[0], names[1]]} />}
    </Section>
  );
}
