import { ALGORITHMS, type AlgorithmName } from '../../protocol/algorithms';
import { gain, METRICS, type MetricName } from '../../protocol/experimentDefaults';
import { countOf, formatCount, formatNumber, formatSeconds } from '../../protocol/format';
import { paramsInEffect, type ParamName, type Params } from '../../protocol/parameters';
import type {
  Candidate,
  CompareReport,
  Metrics,
  TrainReport,
  TuneReport,
} from '../../protocol/reports';
import { readingFacts, sizeOf } from './dataset';
import { facts, headline, table, titled, type Column } from './layout';
import type { Look } from './look';

const ERROR_METRICS: MetricName[] = ['rmse', 'mae'];
const LIST_METRICS: MetricName[] = ['precision', 'recall', 'map', 'ndcg'];
const CANDIDATES_SHOWN = 25;

interface ScoredModel {
  algorithm: AlgorithmName;
  metrics: Metrics;
}

export function trainingView(look: Look, report: TrainReport, k: number): string[] {
  const { testRows, trainRows, coldRows } = report;
  const baselines = Object.entries(report.baselines)
    .filter(([algorithm]) => algorithm !== report.algorithm)
    .map(([algorithm, metrics]) => ({ algorithm: algorithm as AlgorithmName, metrics }));
  const columns = scoreColumns([...ERROR_METRICS, ...LIST_METRICS], k);
  const split = `${countOf(testRows, 'test row')} (${formatCount(coldRows)} cold), ${countOf(trainRows, 'training row')}`;
  const times = Object.entries(report.seconds)
    .filter(([, seconds]) => seconds > 0)
    .map(([stage, seconds]) => `${stage} ${formatSeconds(seconds)}`);
  return [
    headline(look, report.verdict),
    testRows > 0 ? table(look, [report, ...baselines], columns, (row) => row === report) : '',
    facts(look, [
      ['Data', sizeOf(report.data)],
      ...readingFacts(report.data.reading),
      ['Split', testRows > 0 ? split : ''],
      ['Model', settingsOf(report.params)],
      ['Time', times.join(', ')],
    ]),
  ];
}

export function searchView(look: Look, { grid, metric, candidates }: TuneReport): string {
  const order = ({ mean }: Candidate): number =>
    mean === null ? Number.MAX_VALUE : -gain(metric, mean);
  const ranked = candidates.toSorted((a, b) => order(a) - order(b));
  const shown = ranked.filter(({ mean }, place) => place < CANDIDATES_SHOWN || mean === null);
  const columns: Column<Candidate>[] = [
    ...(Object.keys(grid) as ParamName[]).map((name) => ({
      heading: name,
      numeric: true,
      cell: ({ params }: Candidate) => String(params[name] ?? ''),
    })),
    {
      heading: `Validation ${METRICS[metric].label}`,
      numeric: true,
      cell: ({ mean }) => formatNumber(mean),
    },
    { heading: '±', numeric: true, cell: ({ stddev }) => (stddev ? formatNumber(stddev) : '') },
    { heading: 'Time', numeric: true, cell: ({ seconds }) => formatSeconds(seconds) },
    { heading: 'Failure', cell: ({ error }) => error ?? '' },
  ];
  const rest = ranked.length - shown.length;
  const footer = rest > 0 ? look.dim(`\nand ${formatCount(rest)} more, which --json lists`) : '';
  const list = table(look, shown, columns, (row) => row === ranked[0] && row.mean !== null);
  return titled(look, `${countOf(ranked.length, 'candidate')}, best first`, list) + footer;
}

export function comparisonView(look: Look, report: CompareReport, k: number): string[] {
  const best = [report.bestForRatings, report.bestForLists];
  const columns: Column<CompareReport['leaderboard'][number]>[] = [
    ...scoreColumns([...ERROR_METRICS, 'precision', 'ndcg', 'coverage'], k),
    { heading: 'Time', numeric: true, cell: ({ seconds }) => formatSeconds(seconds) },
    { heading: 'Failure', cell: ({ error }) => error ?? '' },
  ];
  return [
    headline(look, report.verdict),
    table(look, report.leaderboard, columns, ({ algorithm }) => best.includes(algorithm)),
    facts(look, [['Data', sizeOf(report.data)], ...readingFacts(report.data.reading)]),
  ];
}

function scoreColumns(names: MetricName[], k: number): Column<ScoredModel>[] {
  return [
    { heading: '', cell: ({ algorithm }) => ALGORITHMS[algorithm].label },
    ...names.map((name) => ({
      heading: METRICS[name].label + (LIST_METRICS.includes(name) ? `@${k}` : ''),
      numeric: true,
      cell: ({ metrics }: ScoredModel) => {
        const value = metrics[name];
        if (value === undefined) return '';
        return value === null ? 'NaN' : formatNumber(value);
      },
    })),
  ];
}

/** Switches are named when they are on. */
function settingsOf(params: Params): string {
  const settings = Object.entries(paramsInEffect(params)).flatMap(([name, value]) => {
    if (typeof value === 'boolean') return value ? name : [];
    return `${name} ${typeof value === 'number' ? Number(value.toPrecision(6)) : value}`;
  });
  return settings.join(', ');
}
