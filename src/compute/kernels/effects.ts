// Draws the effect w_f of each feature f on the prior means of the rows that have it (see gibbs.ts).
// For those rows' amounts a_r and their deviations d_r from their prior means, entry k of w_f has
//
//   precision = q + priorPrecision_k,   mean = ((Λ Σ a_r d_r)_k + q·w_fk) / precision,   q = Λ_kk Σ a_r².
//
// Each draw moves the deviations that the next one reads, so the tasks must run in order.
import {
  baseMatrix,
  columns,
  columnWeights,
  factors,
  meanSums,
  norms,
  offsets,
  output,
  rank,
  stride,
  values,
} from './inputs';
import { nextNormal, startDraws } from './normals';
import { resetScratch, takeScratch } from './scratch';
import { addScaled, clear, dot, floatAt, intAt, padded, setFloat, skip } from './vectors';

export function sampleEffects(begin: i32, end: i32): void {
  const size = rank + 1,
    width = padded(size),
    records = output,
    length = stride;
  resetScratch();
  const sum = takeScratch(length),
    change = takeScratch(width);
  clear(change, width);

  for (let feature = begin; feature < end; feature++) {
    const first = intAt(offsets, feature),
      last = intAt(offsets, feature + 1);
    // What only one row has cannot be told from that row's own deviation.
    if (last - first < 2) continue;
    clear(sum, length);
    let squares: f32 = 0;
    for (let at = first; at < last; at++) {
      const amount = floatAt(values, at);
      addScaled(sum, amount, skip(records, intAt(columns, at) * length), length);
      squares += amount * amount;
    }

    startDraws(feature);
    const effect = skip(factors, feature * width);
    for (let k = 0; k < size; k++) {
      const pulls = skip(baseMatrix, k * length),
        old = floatAt(effect, k),
        evidence = squares * floatAt(pulls, k),
        variance: f32 = 1 / (evidence + floatAt(columnWeights, k));
      const draw =
        (dot(pulls, sum, length) + evidence * old) * variance + nextNormal() * sqrt(variance);
      setFloat(effect, k, draw);
      setFloat(change, k, draw - old);
      setFloat(sum, k, floatAt(sum, k) - squares * (draw - old));
      setFloat(norms, k, floatAt(norms, k) + draw * draw);
    }

    for (let at = first; at < last; at++)
      addScaled(skip(records, intAt(columns, at) * length), -floatAt(values, at), change, width);
    if (meanSums) addScaled(skip(meanSums, feature * width), 1, effect, width);
  }
}
