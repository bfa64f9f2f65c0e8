import type { VersionSummary } from '#client';
import { placeInLanes } from './lanes.js';

export const ROW_HEIGHT = 52;
const LANE_WIDTH = 16;
/** Many lanes move closer together instead of pushing the list away. */
const WIDEST = 112;

const middleOf = (row: number) => (row + 0.5) * ROW_HEIGHT;

/** Stands beside the list of versions, row for row. The list says the same in words. */
export function VersionGraph({ versions }: { versions: VersionSummary[] }) {
  const placed = placeInLanes(versions);
  const lanes = Math.max(...placed.map(({ lane }) => lane + 1), 1);
  const step = Math.min(LANE_WIDTH, WIDEST / lanes);
  const x = (lane: number) => LANE_WIDTH + lane * step;
  return (
    <svg className="graph" width={x(lanes - 1) + LANE_WIDTH / 2} height={versions.length * ROW_HEIGHT} aria-hidden>
      {placed.map(({ version, lane, parentRow }, row) => {
        if (parentRow === null) return null;
        const [from, to, end] = [x(lane), x(placed[parentRow]?.lane ?? lane), middleOf(parentRow)];
        const bend = ROW_HEIGHT / 2;
        return (
          <path
            key={version}
            d={`M${from} ${middleOf(row)}V${end - 1.5 * bend}C${from} ${end - bend / 2} ${to} ${end - bend} ${to} ${end}`}
          />
        );
      })}
      {placed.map(({ version, lane }, row) => (
        <circle key={version} cx={x(lane)} cy={middleOf(row)} r={5} data-status={versions[row]?.status} />
      ))}
    </svg>
  );
}
