// The best columns of each row of scores.
import { finishList, offer, startList, worstScore } from './bestList';
import { allowed, columnCount, columns, offsets, rows, stride, values } from './inputs';
import { floatAt, intAt, skip } from './vectors';

export function topOfRows(begin: i32, end: i32): void {
  for (let list = begin; list < end; list++) {
    const scores = skip(values, list * stride),
      width = columnCount;
    let excluded = offsets ? intAt(offsets, intAt(rows, list)) : 0;
    const lastExcluded = offsets ? intAt(offsets, intAt(rows, list) + 1) : 0;
    startList(list);
    // Columns come in rising order, so a score that only equals the worst never enters.
    let worst = f32x4.splat(-Infinity);
    for (let left = 0; left < width; left += 4) {
      if (!v128.any_true(f32x4.gt(v128.load(skip(scores, left)), worst))) continue;
      for (let column = left; column < min(left + 4, width); column++) {
        const score = floatAt(scores, column);
        if (!(score > worstScore(list)) || (allowed && !intAt(allowed, column))) continue;
        while (excluded < lastExcluded && intAt(columns, excluded) < column) excluded++;
        if (excluded === lastExcluded || intAt(columns, excluded) !== column)
          offer(list, score, column);
      }
      worst = f32x4.splat(worstScore(list));
    }
    finishList(list);
  }
}
