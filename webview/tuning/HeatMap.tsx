import './HeatMap.css';
import type { VNode } from 'preact';
import type { MetricName } from '../../src/protocol/experimentDefaults';
import { PARAMETERS, type Grid, type Params } from '../../src/protocol/parameters';
import type { Candidate } from '../../src/protocol/reports';
import { Icon } from '../controls/Icon';
import { labelledParamsText, metricText, paramsText, valueText } from '../experiment/wording';
import { bestCandidate, heatMapLayout, heatOf, pointKey } from './heatMaps';

const MOST_MAPS = 12;

interface Props {
  grid: Grid;
  metric: MetricName;
  candidates: Candidate[];
  onOpen: (candidate: Candidate) => void;
}

export function HeatMap({ grid, metric, candidates, onOpen }: Props): VNode | null {
  const layout = heatMapLayout(grid);
  if (!layout) return null;
  const { rows, columns, maps } = layout;
  const finished = new Map(candidates.map((candidate) => [pointKey(candidate.params), candidate]));
  const best = bestCandidate(metric, candidates);
  const heat = heatOf(metric, candidates);

  function cell(params: Params): VNode {
    const candidate = finished.get(pointKey(params));
    if (!candidate)
      return (
        <span class="heat-cell heat-empty">
          <span class="visually-hidden">Not scored</span>
        </span>
      );
    const { mean, stddev, error } = candidate;
    if (mean === null)
      return (
        <span class="heat-cell heat-empty" title={error}>
          Failed
        </span>
      );
    const isBest = candidate === best;
    return (
      <button
        type="button"
        class={`heat-cell ${isBest ? 'heat-best' : ''}`}
        style={{ '--heat': heat(mean) }}
        onClick={() => onOpen(candidate)}
      >
        <span>
          {isBest && <Icon name="star-full" />}
          {metricText(metric, mean)}
        </span>
        {Boolean(stddev) && <small>± {metricText(metric, stddev)}</small>}
        <span class="visually-hidden">
          at {paramsText(params)}
          {isBest && ', the best'}
        </span>
      </button>
    );
  }

  return (
    <>
      <div class="columns heat-maps">
        {maps.slice(0, MOST_MAPS).map((fixed) => (
          <div
            class="heat-map"
            tabIndex={0}
            role="group"
            aria-label={`Heat map ${labelledParamsText(fixed)}`}
          >
            <table style={{ '--cells': columns.values.length }}>
              {Object.keys(fixed).length > 0 && <caption>{labelledParamsText(fixed)}</caption>}
              <thead>
                <tr>
                  {rows && <td />}
                  <th scope="colgroup" colSpan={columns.values.length}>
                    {PARAMETERS[columns.name].label}
                  </th>
                </tr>
                <tr>
                  {rows && (
                    <th scope="col" class="heat-side">
                      {PARAMETERS[rows.name].label}
                    </th>
                  )}
                  {columns.values.map((value) => (
                    <th scope="col" class="heat-value">
                      {valueText(value)}
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {(rows?.values ?? [undefined]).map((row) => (
                  <tr>
                    {row !== undefined && (
                      <th scope="row" class="heat-side heat-value">
                        {valueText(row)}
                      </th>
                    )}
                    {columns.values.map((column) => (
                      <td>
                        {cell({
                          ...fixed,
                          ...(rows && { [rows.name]: row }),
                          [columns.name]: column,
                        })}
                      </td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        ))}
      </div>
      <p class="note heat-legend">
        Worse <span /> Better
      </p>
      {maps.length > MOST_MAPS && (
        <p class="note">
          The first {MOST_MAPS} of {maps.length} maps. The table has every candidate.
        </p>
      )}
    </>
  );
}
