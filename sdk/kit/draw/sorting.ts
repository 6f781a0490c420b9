// Stable sorts of numbers, which unlike `sort` call no function for each pair.
"use fast";

/** With more keys than this in one bucket, insertion could take longer than merging. */
const FULLEST_BUCKET = 96;

function mergedOrder(keys: Float64Array): Int32Array {
  const count = keys.length;
  let from = new Int32Array(count);
  let to = new Int32Array(count);
  for (let index = 0; index < count; index++) from[index] = index;
  for (let run = 1; run < count; run *= 2) {
    for (let start = 0; start < count; start += 2 * run) {
      const middle = Math.min(start + run, count);
      const end = Math.min(middle + run, count);
      for (let at = start, left = start, right = middle; at < end; at++) {
        const takesRight = left >= middle || (right < end && keys[from[right]] < keys[from[left]]);
        to[at] = takesRight ? from[right++] : from[left++];
      }
    }
    const merged = to;
    to = from;
    from = merged;
  }
  return from;
}

/** Deals the keys into as many buckets, each an equal part of their range. Undefined if they are spread too unevenly. */
function bucketedOrder(keys: Float64Array): Int32Array | undefined {
  const count = keys.length;
  let least = keys[0];
  let most = least;
  for (let index = 1; index < count; index++) {
    least = Math.min(least, keys[index]);
    most = Math.max(most, keys[index]);
  }
  const scale = (count - 1) / (most - least);
  if (!(scale > 0 && scale < Number.POSITIVE_INFINITY)) return undefined;
  const starts = new Int32Array(count + 1);
  for (let index = 0; index < count; index++) {
    if (++starts[(((keys[index] - least) * scale) | 0) + 1] > FULLEST_BUCKET) return undefined;
  }
  for (let bucket = 1; bucket < count; bucket++) starts[bucket] += starts[bucket - 1];
  const ends = starts.slice();
  const order = new Int32Array(count);
  for (let index = 0; index < count; index++) {
    const key = keys[index];
    const bucket = ((key - least) * scale) | 0;
    let at = ends[bucket]++;
    for (; at > starts[bucket] && keys[order[at - 1]] > key; at--) order[at] = order[at - 1];
    order[at] = index;
  }
  return order;
}

/** The indices of `keys` from the least key up. */
export function orderOf(keys: Float64Array): Int32Array {
  return bucketedOrder(keys) ?? mergedOrder(keys);
}
