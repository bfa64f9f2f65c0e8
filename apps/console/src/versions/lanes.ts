interface Node {
  version: number;
  parentVersion: number | null;
}

export interface Placed {
  version: number;
  lane: number;
  /** The row of its parent; one past the last if that is not loaded, and `null` if it has none. */
  parentRow: number | null;
}

/**
 * Gives each version, newest first, a lane. A lane is kept free from a version down to its parent, so no line runs
 * through a version that it has nothing to do with.
 */
export function placeInLanes(newestFirst: readonly Node[]): Placed[] {
  const rows = new Map(newestFirst.map(({ version }, row) => [version, row]));
  let awaited: (number | null)[] = [];
  return newestFirst.map(({ version, parentVersion }) => {
    const lane = [awaited.indexOf(version), awaited.indexOf(null)].find((index) => index >= 0) ?? awaited.length;
    awaited = awaited.map((one) => (one === version ? null : one));
    awaited[lane] = parentVersion;
    return { version, lane, parentRow: parentVersion === null ? null : (rows.get(parentVersion) ?? rows.size) };
  });
}
