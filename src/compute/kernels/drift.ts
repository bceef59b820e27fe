// How high a user rates drifts with time. The drift is Σ spread_c · p_c over a few paths, and from
// one rating to the next each path moves as  p′ = a·p + √(1 − a²)·z,  for its own decay a.
// `rows` has each user's entries in the order of time, and a path's arrays follow that order.
import {
  biases,
  columns,
  columnWeights,
  decays,
  factors,
  featureCount,
  meanSums,
  offsets,
  otherBiases,
  otherColumns,
  otherFactors,
  otherValues,
  output,
  paths,
  rows,
  rowWeights,
  spreads,
  stride,
  values,
} from './inputs';
import { nextNormal, startDraws } from './normals';
import { resetScratch, takeScratch } from './scratch';
import { dot, floatAt, intAt, setFloat, skip } from './vectors';

/** For each of one user's ratings: what nothing explains, and the variance of its noise. */
let errors: usize;
let noises: usize;
/** The Kalman filter's belief about the path at each rating, given those up to it. */
let means: usize;
let variances: usize;

/** Draws each user's paths. Their output is what the spreads are drawn from: see `record`. */
export function samplePaths(begin: i32, end: i32): void {
  for (let user = begin; user < end; user++) {
    const first = intAt(offsets, user),
      count = intAt(offsets, user + 1) - first;
    resetScratch();
    errors = takeScratch(count);
    noises = takeScratch(count);
    means = takeScratch(count);
    variances = takeScratch(count);
    startDraws(user);
    measure(user, first, count);
    for (let path = 0; path < featureCount; path++) {
      filterForward(path, first, count);
      sampleBackward(path, first, count);
    }
    record(user, first, count);
  }
}

/** Writes the ratings less their drift, by user and by item, for the next draw of the factors. */
export function subtractDrift(begin: i32, end: i32): void {
  for (let at = intAt(offsets, begin), last = intAt(offsets, end); at < last; at++) {
    const entry = intAt(rows, at),
      rest = floatAt(values, entry) - driftAt(at);
    setFloat(output, entry, rest);
    setFloat(otherValues, intAt(otherColumns, entry), rest);
    if (!meanSums) continue;
    for (let path = 0, slot = at * featureCount; path < featureCount; path++, slot++) {
      const part = floatAt(spreads, path) * floatAt(paths, slot);
      setFloat(meanSums, slot, floatAt(meanSums, slot) + part);
    }
  }
}

// @inline
function driftAt(at: i32): f32 {
  let sum: f32 = 0;
  for (let path = 0; path < featureCount; path++)
    sum += floatAt(spreads, path) * floatAt(paths, at * featureCount + path);
  return sum;
}

function measure(user: i32, first: i32, count: i32): void {
  const own = skip(factors, user * stride);
  for (let j = 0; j < count; j++) {
    const entry = intAt(rows, first + j),
      item = intAt(columns, entry);
    const taste = dot(own, skip(otherFactors, item * stride), stride);
    const steady = floatAt(biases, user) + floatAt(otherBiases, item) + taste;
    setFloat(errors, j, floatAt(values, entry) - steady - driftAt(first + j));
    setFloat(noises, j, 1 / (floatAt(rowWeights, user) * floatAt(columnWeights, item)));
  }
}

/** A user's first rating has a decay of 0. This hands the path's part back to `errors`. */
function filterForward(path: i32, first: i32, count: i32): void {
  const spread = floatAt(spreads, path);
  let mean: f32 = 0,
    variance: f32 = 0;
  for (let j = 0, slot = first * featureCount + path; j < count; j++, slot += featureCount) {
    const decay = floatAt(decays, slot),
      noise = floatAt(noises, j),
      error = floatAt(errors, j) + spread * floatAt(paths, slot);
    mean *= decay;
    variance = decay * decay * variance + (1 - decay * decay);
    const share = variance / (spread * spread * variance + noise);
    mean += spread * share * (error - spread * mean);
    variance = share * noise;
    setFloat(errors, j, error);
    setFloat(means, j, mean);
    setFloat(variances, j, variance);
  }
}

function sampleBackward(path: i32, first: i32, count: i32): void {
  const spread = floatAt(spreads, path);
  let next: f32 = 0,
    decay: f32 = 0;
  for (let j = count - 1; j >= 0; j--) {
    const slot = (first + j) * featureCount + path,
      mean = floatAt(means, j),
      variance = floatAt(variances, j),
      step: f32 = 1 - decay * decay,
      share = variance / (decay * decay * variance + step);
    next = mean + decay * share * (next - decay * mean) + nextNormal() * sqrt(share * step);
    decay = floatAt(decays, slot);
    setFloat(paths, slot, next);
    setFloat(errors, j, floatAt(errors, j) - spread * next);
  }
}

/** For each path c: Σ p_c·p_d / noise for every path d, and then Σ p_c·error / noise. */
function record(user: i32, first: i32, count: i32): void {
  const width = featureCount + 1;
  for (let path = 0; path < featureCount; path++) {
    for (let other = 0; other < width; other++) {
      let sum: f32 = 0;
      for (let j = 0, slot = first * featureCount; j < count; j++, slot += featureCount) {
        const partner = other < featureCount ? floatAt(paths, slot + other) : floatAt(errors, j);
        sum += (floatAt(paths, slot + path) * partner) / floatAt(noises, j);
      }
      setFloat(output, (user * featureCount + path) * width + other, sum);
    }
  }
}
