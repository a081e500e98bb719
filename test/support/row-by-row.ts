type Size = readonly [number, number];

/** One strategy's figures, by a plain loop over `[width, height, group]` rows. It shares no code with the search. */
export function rowByRow(rows: readonly (readonly number[])[], cap: Size, quantum: Size) {
  const fit = (usable: number, side: number) =>
    usable > cap[side] ? cap[side] : Math.max(quantum[side], usable - (usable % quantum[side]));
  const sets = new Map<number, number>();
  let lostPixels = 0;
  let lostShare = 0;
  let oversized = 0;
  for (const row of rows) {
    const area = row[0] * row[1];
    const width = fit(Math.floor(0.95 * row[0]), 0);
    const height = fit(Math.floor(0.95 * row[1]) - 70, 1);
    const key = ((row[2] ?? 0) * 8192 + width) * 8192 + height;
    sets.set(key, (sets.get(key) ?? 0) + 1);
    lostPixels += Math.abs(area - width * height);
    lostShare += 1 - (width * height) / area;
    if (width > row[0] || height > row[1]) oversized++;
  }
  const count = rows.length;
  const figures = {
    entropy: 0,
    unique: 0,
    atMost10: 0,
    lostPixels: lostPixels / count,
    lostShare: lostShare / count,
    oversized: oversized / count,
  };
  for (const size of sets.values()) {
    figures.entropy += (size / count) * Math.log2(count / size);
    if (size === 1) figures.unique += 1 / count;
    if (size <= 10) figures.atMost10 += size / count;
  }
  return figures;
}

export function isBetter(strategy, reference) {
  return (
    ["lostPixels", "lostShare"].every((loss) => strategy[loss] < reference[loss] - 1e-9) &&
    ["entropy", "unique", "atMost10"].every((metric) => strategy[metric] <= reference[metric] + 1e-9)
  );
}
