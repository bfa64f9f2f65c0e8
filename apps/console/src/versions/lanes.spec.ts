import fc from 'fast-check';
import { placeInLanes } from './lanes.js';

const treeOf = (parents) => parents.map((parentVersion, index) => ({ version: index + 1, parentVersion })).reverse();

test('a straight history takes one lane, and a fork another', () => {
  expect(placeInLanes(treeOf([null, 1, 2])).map(({ lane }) => lane)).toEqual([0, 0, 0]);
  expect(placeInLanes(treeOf([null, 1, 1, 2]))).toEqual([
    { version: 4, lane: 0, parentRow: 2 },
    { version: 3, lane: 1, parentRow: 3 },
    { version: 2, lane: 0, parentRow: 3 },
    { version: 1, lane: 0, parentRow: null },
  ]);
});

test('no line runs through another version', () => {
  const trees = fc
    .array(fc.nat(), { maxLength: 40 })
    .map((picks) => treeOf(picks.map((pick, index) => pick % (index + 1) || null)));
  fc.assert(
    fc.property(trees, (tree) => {
      const placed = placeInLanes(tree);
      for (const [row, { lane, parentRow }] of placed.entries())
        expect(placed.slice(row + 1, parentRow ?? row).filter((other) => other.lane === lane)).toEqual([]);
    }),
    { seed: 8 },
  );
});
